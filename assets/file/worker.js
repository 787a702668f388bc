// Runs the library in a worker. src/live/worker.rs is its other half.

import { Answer, initSync } from "./library.js";

/** @typedef {{address: string, library: WebAssembly.Module}} Order */
/** @typedef {"taken" | "failed" | {isRefusal: boolean, body: ArrayBuffer}} Report */

onmessage = (/** @type {MessageEvent<Order>} */ { data }) => {
  postMessage("taken");
  try {
    // Only the first call does anything.
    initSync({ module: data.library });
    const answer = new Answer(data.address);
    const isRefusal = answer.isRefusal();
    const body = answer.intoBody().buffer;
    postMessage({ isRefusal, body }, { transfer: [body] });
  } catch {
    // A panic or a lack of memory leaves the module in no state to go on.
    postMessage("failed");
  }
};
