// The colours of the swatches. They follow the fields, also while the design is refused.

/** @import {Fields} from "./design.js" */
/** @import {State} from "./state.js" */

/** The keys that the colours depend on, or that say whether a sequence is valid. */
const DECIDING = ["palette", "codes", "coding", "sequence", "order", "color", "tint"];
/** What swatches write into each field. They can show it again without asking. */
const PICKED = /** @type {Record<string, RegExp | undefined>} */ ({ palette: /^#[\da-f]{6}(,#[\da-f]{6})*$/, color: /^#[\da-f]{6}$/, tint: /^#[\da-f]{6}$/ });

/** @param {State} state Gives the chosen pattern's fields, with the defaults that it takes. */
function fieldsInForce({ design, pattern }) {
  const own = design.patterns[pattern];
  /** @type {Fields} */
  const overruled = own.palette || own.codes ? { palette: "", codes: "" } : {};
  return { ...design.defaults, ...overruled, ...own };
}

/** @param {State} state */
export function swatchesAddress(state) {
  const fields = fieldsInForce(state);
  return `swatches?${new URLSearchParams(DECIDING.filter((key) => fields[key]?.trim()).map((key) => [key, fields[key]]))}`;
}

/** @param {State} state */
function currentSwatches(state) {
  return state.swatches?.address === swatchesAddress(state) ? state.swatches : undefined;
}

/**
 * @param {State} state
 * @param {string} key
 * @returns {string[] | undefined} Nothing, until the library has named them.
 */
export function colorsOf(state, key) {
  const text = fieldsInForce(state)[key] ?? "";
  if (!PICKED[key]) return [];
  if (PICKED[key].test(text)) return text.split(",");
  const answer = currentSwatches(state);
  return answer && (answer.value?.colors[key] ?? []);
}

/**
 * @param {State} state
 * @param {string} key
 * @param {string[]} colors
 * @returns {Fields} What changes when swatches are given these colours.
 */
export function recolored(state, key, colors) {
  if (key !== "palette") return { [key]: colors.join(",") };
  // A list of colours needs no number.
  const changes = { palette: colors.join(","), codes: "" };
  // Letters would name the old colours. A sequence with a mistake has no numbers, and stays as typed.
  const numbers = currentSwatches(state)?.value?.sequence;
  return numbers && /[a-z#]/i.test(fieldsInForce(state).sequence ?? "") ? { ...changes, sequence: numbers } : changes;
}
