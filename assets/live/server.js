// Carries requests to the server of `preview --live`.

/** @import {Carry} from "./types.js" */

/** @type {Carry} The server has a thread for each request, so it needs no queues. */
export async function carry(address) {
  try {
    const response = await fetch(address);
    return { isRefusal: !response.ok, body: await response.arrayBuffer() };
  } catch {
    throw new Error("fringehop does not answer. Start preview --live again, and open its new address.");
  }
}

/** @param {string} address Gives where a link to its answer leads. */
export function linkTo(address) {
  return address;
}
