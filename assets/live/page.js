// What every part of the page needs: its elements, and answers from the program.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${id}`);
  return element;
}

/**
 * A new element. Strings among its children stay text, whatever they hold.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** The library's message on a recipe, and the options that it names. */
export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {string[]} options
   */
  constructor(message, options) {
    super(message);
    this.options = options;
  }
}

/**
 * @param {string} address
 * @returns {Promise<Response>}
 */
export async function ask(address) {
  const stopped = "fringehop does not answer. Start preview --live again, and open its new address.";
  const response = await fetch(address).catch(() => undefined);
  if (response?.ok) return response;
  const problem = await response?.json().catch(() => undefined);
  throw problem ? new Refusal(problem.error, problem.options) : new Error(stopped);
}

/**
 * Runs one piece of work at a time. Calls that come meanwhile are merged into one more run, so
 * the last change always shows and none waits in a queue.
 * @param {() => Promise<void>} work
 * @returns {() => Promise<void>}
 */
export function oneAtATime(work) {
  let isRunning = false;
  let isDue = false;
  return async () => {
    isDue = true;
    if (isRunning) return;
    isRunning = true;
    try {
      while (isDue) {
        isDue = false;
        await work();
      }
    } finally {
      isRunning = false;
    }
  };
}

/**
 * A picture as the address of its own bytes. A browser shows that sooner than a blob, which passes
 * through another process twice.
 * @param {Response} answer
 * @returns {Promise<string>}
 */
export async function pictureOf(answer) {
  const bytes = new Uint8Array(await answer.arrayBuffer());
  // A call takes only so many arguments.
  const atOnce = 8192;
  let text = "";
  for (let start = 0; start < bytes.length; start += atOnce) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + atOnce));
  }
  return `data:image/png;base64,${btoa(text)}`;
}
