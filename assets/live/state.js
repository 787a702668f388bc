// The one state, from which the whole page is drawn. Undo, redo and a reload only replace it.

import { ofRecipe, queryOf } from "./design.js";
import { firstDesign } from "./dropped.js";
import { catalogue } from "./program.js";

/** @import {Address, Design} from "./design.js" */
/** @import {Answer} from "./program.js" */
/** @import {Batch, Picture, Pixel, Swatches, View} from "./types.js" */

/**
 * What undo and redo bring back.
 * @typedef {object} Step
 * @property {Design} design
 * @property {number} pattern The one whose controls are shown.
 * @property {Address | null} edited The field whose change led here.
 */

/**
 * @typedef {object} Rest
 * @property {Step[]} past
 * @property {Step[]} future
 * @property {number} offset The frame on view, within its pattern. It is no part of the design.
 * @property {number} zoom 0 fits the pattern to the stage.
 * @property {boolean} isOnWall
 * @property {boolean} isTyping Whether a further change of the edited field joins its step.
 * @property {string} room The stage's pixels, as in 800x450.
 * @property {{x: number, y: number} | null} probe The pixel that is being read.
 * @property {boolean} isHeld Whether that pixel stays, wherever the pointer goes.
 * @property {string[]} openFolds The ids of the form's folds that are open.
 * @property {{text: string} | null} notice Why a file could not be opened or saved.
 * @property {string[]} saving The addresses of the downloads that are being made.
 * @property {number} attempt It counts how often the user has had a lost question asked again.
 * @property {string} camera The size of the simulated photos, as typed.
 * @property {string} objectColor
 * @property {string} photoAddress That of the last photo that was asked for.
 * @property {Answer<View>} [view]
 * @property {View} [lastView] The last that was no refusal.
 * @property {Batch} [lastBatch] The last set file that the library wrote.
 * @property {Answer<Swatches>} [swatches]
 * @property {Answer<Pixel>} [pixel]
 * @property {Answer<string>} [thumbnails]
 * @property {Answer<{picture: Picture, verdict: string}>} [photo]
 */

/** @typedef {Step & Rest} State */

/** Earlier steps are forgotten, so that the browser's storage holds the rest. */
const MOST_STEPS = 200;
/** What a reload keeps. */
const KEPT = /** @type {const} */ (["design", "pattern", "edited", "past", "future", "offset", "zoom", "isOnWall", "camera", "objectColor"]);

/** A server's path holds its token, so another run starts from its own flags. */
const STORAGE_KEY = `${location.pathname} ${catalogue.version}`;

/** @returns {Partial<State>} A browser may keep its storage closed, and then a reload starts afresh. */
function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "{}");
  } catch {
    return {};
  }
}

const first = await firstDesign().then(
  (design) => ({ design, notice: null }),
  (error) => ({ design: ofRecipe({}), notice: { text: `Cannot open the set: ${error.message}.` } }),
);

/** @type {State} */
export let state = {
  design: first.design,
  pattern: 0,
  edited: null,
  past: [],
  future: [],
  offset: 0,
  zoom: 0,
  isOnWall: false,
  isTyping: false,
  room: "",
  probe: null,
  isHeld: false,
  openFolds: [],
  notice: first.notice,
  saving: [],
  attempt: 0,
  camera: "",
  objectColor: "",
  photoAddress: "",
  ...stored(),
};

/** @type {(() => void)[]} */
const watchers = [];

/**
 * Calls `draw` now, and whenever one of the values that `read` takes from the state has changed.
 * @template {unknown[]} Values
 * @param {(state: State) => [...Values]} read
 * @param {(...values: NoInfer<Values>) => void} draw
 */
export function watch(read, draw) {
  /** @type {Values | undefined} */
  let drawn;
  const check = () => {
    const values = read(state);
    if (drawn?.every((value, index) => value === values[index])) return;
    drawn = values;
    draw(...values);
  };
  watchers.push(check);
  check();
}

// A page that is a file may be read again before what it stores on leaving has arrived, so it stores at once.
watch(
  (state) => KEPT.map((key) => state[key]),
  () => {
    try {
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify(Object.fromEntries(KEPT.map((key) => [key, state[key]]))));
    } catch {
      // The design is still on the page.
    }
  },
);

/** @param {Partial<State>} changes */
export function change(changes) {
  state = { ...state, ...changes };
  watchers.forEach((check) => check());
}

/** @returns {Step} */
function step() {
  return { design: state.design, pattern: state.pattern, edited: state.edited };
}

/**
 * Makes one step.
 * @param {Design} design
 * @param {Partial<State>} more What changes with it.
 */
export function edit(design, more = {}) {
  const isSameField = more.edited && JSON.stringify(more.edited) === JSON.stringify(state.edited);
  const past = state.isTyping && isSameField ? state.past : [...state.past, step()].slice(-MOST_STEPS);
  change({ design: { defaults: design.defaults, patterns: design.patterns, pack: design.pack }, past, future: [], edited: null, isTyping: false, notice: null, ...more });
}

/** @param {Design} design A new one, in place of the whole set. */
export function load(design) {
  edit(design, { design, pattern: 0, offset: 0 });
}

export function undo() {
  const earlier = state.past.at(-1);
  if (earlier) change({ ...earlier, past: state.past.slice(0, -1), future: [...state.future, step()], isTyping: false, notice: null });
}

export function redo() {
  const later = state.future.at(-1);
  if (later) change({ ...later, past: [...state.past, step()], future: state.future.slice(0, -1), isTyping: false, notice: null });
}

/** @type {WeakMap<Design, string>} */
const queries = new WeakMap();

/**
 * @param {State} state
 * @param {string} wanted
 * @returns {string} The address of something of the whole set.
 */
export function ofSet({ design }, wanted) {
  if (!queries.has(design)) queries.set(design, queryOf(design));
  return `set/${wanted}?${queries.get(design)}`;
}

/**
 * @param {State} state
 * @param {string} wanted
 * @returns {string} The address of something of the frame on view.
 */
export function ofFrame(state, wanted) {
  return ofSet(state, `${state.pattern}/${state.offset}/${wanted}`);
}

/** @param {State} state */
export function viewAddress(state) {
  return state.room && ofFrame(state, `view/${state.zoom || state.room}/${state.isOnWall ? "wall" : "pixels"}`);
}

/**
 * @param {State} state
 * @returns {Answer<View> | undefined} What the program says of this very state, once it has.
 */
export function currentView(state) {
  return state.view?.address === viewAddress(state) ? state.view : undefined;
}
