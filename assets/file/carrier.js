// Carries requests to workers that run the library as WebAssembly. It takes the place of
// assets/live/carrier.js in the page that is one file.

/** @import {Carry, Queue} from "../live/types.js" */
/** @import {Order, Report} from "./worker.js" */

/** Milliseconds within which a worker that is alive takes up a request. */
const TAKING_UP = 5000;
const STOPPED =
  "The part of this page that draws has stopped, perhaps for lack of memory. Your design is kept. Try again, or make it smaller.";

/** @param {string} id Gives the text that the build has put into an element. */
function embedded(id) {
  return document.getElementById(id)?.textContent ?? "";
}

async function compile() {
  const needs = { WebAssembly: globalThis.WebAssembly, workers: globalThis.Worker, DecompressionStream: globalThis.DecompressionStream, "the JavaScript of 2023": [].toSpliced };
  const lacking = Object.entries(needs).find(([, feature]) => !feature);
  if (lacking) throw new Error(`This browser lacks ${lacking[0]}, which the page needs. Use a recent Chrome, Edge, Firefox or Safari.`);
  const text = atob(embedded("library"));
  const gzip = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) gzip[index] = text.charCodeAt(index);
  const stream = new Blob([gzip]).stream().pipeThrough(new DecompressionStream("gzip"));
  try {
    return await WebAssembly.compile(await new Response(stream).arrayBuffer());
  } catch {
    throw new Error("This browser cannot run the page's WebAssembly. Use a recent Chrome, Edge, Firefox or Safari, and a whole copy of the file.");
  }
}

/** @type {Promise<WebAssembly.Module> | undefined} */
let library;
const script = URL.createObjectURL(new Blob([embedded("worker")], { type: "text/javascript" }));

/** One worker, which answers one request at a time. After a failure, the next request gets a new one. */
class WorkerQueue {
  /** @type {Worker | undefined} */
  worker;
  /** @type {Promise<unknown>} */
  last = Promise.resolve();

  /** @param {string} address */
  add(address) {
    const answer = this.last.then(async () => this.send({ address, library: await (library ??= compile()) }));
    this.last = answer.catch(() => {});
    return answer;
  }

  /**
   * @param {Order} order
   * @returns {ReturnType<Carry>}
   */
  send(order) {
    const worker = (this.worker ??= new Worker(script));
    return new Promise((resolve, reject) => {
      const fail = () => {
        clearTimeout(timer);
        worker.terminate();
        this.worker = undefined;
        reject(new Error(STOPPED));
      };
      // A browser may end a worker without a word.
      const timer = setTimeout(fail, TAKING_UP);
      worker.onerror = fail;
      worker.onmessageerror = fail;
      worker.onmessage = (/** @type {MessageEvent<Report>} */ { data }) => {
        if (data === "taken") clearTimeout(timer);
        else if (data === "failed") fail();
        else resolve(data);
      };
      worker.postMessage(order);
    });
  }
}

/** @type {Partial<Record<Queue, WorkerQueue>>} */
const queues = {};

/** @type {Carry} */
export function carry(address, queue) {
  return (queues[queue] ??= new WorkerQueue()).add(address);
}

/** No answer has an address that a link could lead to. */
export function linkTo() {
  return "#";
}
