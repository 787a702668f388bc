// Keeps the program's answers in the state up to date. Each answer carries its address, so an
// outdated one is known as such.

import { ask, base64, catalogue } from "./program.js";
import { change, currentView, ofFrame, ofSet, state, viewAddress, watch } from "./state.js";
import { swatchesAddress } from "./swatches.js";

/** @import {Answer} from "./program.js" */
/** @import {State} from "./state.js" */
/** @import {View} from "./types.js" */

/** The width and the height of a thumbnail, in CSS pixels. */
const THUMBNAIL = [96, 54];
/** Milliseconds without a change before thumbnails are asked for, so that they never delay the pattern. */
const PAUSE = 200;

/** @param {State} state */
export function thumbnailsAddress(state) {
  return ofSet(state, `thumbnails/${THUMBNAIL.map((side) => Math.round(side * devicePixelRatio)).join("x")}`);
}

/** @param {State} state */
export function pixelAddress(state) {
  return state.probe && currentView(state)?.value ? ofFrame(state, `pixel/${state.probe.x}/${state.probe.y}`) : "";
}

/**
 * Asks one question at a time. Addresses that are outdated before their turn are never asked.
 * @param {(state: State) => string} addressIn It gives nothing while no answer is wanted.
 * @param {(address: string) => Promise<Partial<State>>} answer
 */
function follow(addressIn, answer) {
  const questionIn = (/** @type {State} */ state) => addressIn(state) && `${state.attempt} ${addressIn(state)}`;
  let answered = "";
  let isBusy = false;
  const catchUp = async () => {
    if (isBusy) return;
    isBusy = true;
    while (questionIn(state) && questionIn(state) !== answered) {
      const question = questionIn(state);
      const changes = await answer(addressIn(state));
      // After an undo, the state still holds the wanted answer, which this one must not replace.
      if (questionIn(state) === answered) break;
      answered = question;
      change(changes);
    }
    isBusy = false;
  };
  watch(
    (state) => [questionIn(state)],
    (question) => question && catchUp(),
  );
}

/**
 * @template T
 * @param {string} address
 * @returns {Promise<Answer<T>>}
 */
async function askIfItFits(address) {
  if (address.length - address.indexOf("?") <= catalogue.longestQuery) return ask(address);
  const error = `this page takes ${catalogue.longestQuery} characters of values in all; use fringehop batch with a set file`;
  return { address, problem: { error, options: [] } };
}

follow(viewAddress, async (address) => {
  /** @type {Answer<View>} */
  const view = await askIfItFits(address);
  const { value, problem } = view;
  // A set that is only too large to draw is a design of its own, and nothing of the last one applies.
  const lastView = problem?.batch ? undefined : (value ?? state.lastView);
  return { view, lastView, lastBatch: value?.batch ?? problem?.batch ?? state.lastBatch };
});

follow(swatchesAddress, async (address) => ({ swatches: await askIfItFits(address) }));

follow(pixelAddress, async (address) => ({ pixel: await ask(address) }));

follow(
  (state) => state.photoAddress,
  async (address) => ({ photo: await ask(address, "photo") }),
);

/** @param {State} state */
function wantedThumbnails(state) {
  const view = currentView(state)?.value;
  const address = thumbnailsAddress(state);
  return view?.isDrawable && (view.files.length > 1 || !view.command) && state.thumbnails?.address !== address ? address : "";
}

let timer = 0;
watch(
  (state) => [wantedThumbnails(state)],
  (address) => {
    clearTimeout(timer);
    if (!address) return;
    timer = setTimeout(async () => {
      const thumbnails = await ask(address, "thumbnails", (png) => `data:image/png;base64,${base64(png)}`);
      if (address === thumbnailsAddress(state)) change({ thumbnails });
    }, PAUSE);
  },
);
