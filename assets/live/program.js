// Asking the library, wherever it runs.

import { carry } from "./carrier.js";
import { byId } from "./page.js";

/** @import {Catalogue, Problem, Queue} from "./types.js" */

/**
 * What an address gave: a value, or a problem.
 * @template T
 * @typedef {{address: string, value?: T, problem?: Problem}} Answer
 */

/** @param {ArrayBuffer} body */
function asJson(body) {
  return JSON.parse(new TextDecoder().decode(body));
}

/**
 * @template T
 * @param {string} address
 * @param {Queue} queue
 * @param {(body: ArrayBuffer) => T} read
 * @returns {Promise<Answer<T>>}
 */
export async function ask(address, queue = "view", read = asJson) {
  try {
    const { isRefusal, body } = await carry(address, queue);
    return isRefusal ? { address, problem: asJson(body) } : { address, value: read(body) };
  } catch (error) {
    return { address, problem: { error: error instanceof Error ? error.message : String(error) } };
  }
}

/**
 * As `ask`, but a problem is thrown.
 * @template T
 * @param {string} name
 * @param {Record<string, string>} values
 * @returns {Promise<T>}
 */
export async function demand(name, values = {}) {
  if (!fitsQuery(values)) throw new Error("it is too long for this page; use the command line");
  const { value, problem } = await ask(`${name}?${new URLSearchParams(values)}`);
  if (problem) throw new Error(problem.error);
  return /** @type {T} */ (value);
}

/** @param {Record<string, string>} values */
export function fitsQuery(values) {
  return new URLSearchParams(values).toString().length <= catalogue.longestQuery;
}

/** @param {ArrayBuffer} buffer */
export function base64(buffer) {
  const bytes = new Uint8Array(buffer);
  // A call takes only so many arguments.
  const atOnce = 8192;
  let text = "";
  for (let start = 0; start < bytes.length; start += atOnce) {
    text += String.fromCharCode(...bytes.subarray(start, start + atOnce));
  }
  return btoa(text);
}

/** @returns {Promise<Catalogue>} Without it there is no page, so a failure is all that is shown. */
async function start() {
  const notice = byId("starting", HTMLElement);
  const { value, problem } = await ask("form");
  if (problem) {
    notice.textContent = problem.error;
    notice.className = "failed";
    // Nothing that imports this may run.
    await new Promise(() => {});
  }
  notice.remove();
  return /** @type {Catalogue} */ (value);
}

export const catalogue = await start();
