// A design is a whole set, as the texts of its fields. These functions never change one.

import { catalogue } from "./program.js";

/** @typedef {Record<string, string>} Fields Their order decides which sweep changes slowest. */

/**
 * @typedef {object} Design
 * @property {Fields} defaults
 * @property {Fields[]} patterns
 * @property {boolean} pack
 * @property {string} [example] The name of the ready set that it is, until it is changed.
 * @property {string} [about] What that set's comment says, which holds only as long.
 * @property {string[]} [warnings] What was passed over in the file that it came from, until it is changed.
 */

/** @typedef {{pattern: number | null, key: string}} Address A field, with null for the defaults. */

/** A projector settles the size, so each of the two takes the other's place. */
export const CANVAS = ["projector", "size"];
/** The ways in which the page itself writes that there is no tint. */
const WHITE = /^\s*(white|#ffffff)?\s*$/i;

/**
 * @param {Fields} values The options of one recipe.
 * @returns {Design}
 */
export function ofRecipe(values) {
  const entries = Object.entries(values).filter(([, text]) => text);
  const part = (/** @type {boolean} */ isCanvas) => Object.fromEntries(entries.filter(([key]) => CANVAS.includes(key) === isCanvas));
  return { defaults: part(true), patterns: [part(false)], pack: false };
}

/**
 * @param {Design} design
 * @param {number | null} pattern
 */
export function fieldsOf(design, pattern) {
  return pattern === null ? design.defaults : design.patterns[pattern];
}

/**
 * @param {Design} design
 * @param {number | null} pattern
 * @param {Fields} changes An empty text removes its key.
 * @returns {Design}
 */
export function withFields(design, pattern, changes) {
  const entries = Object.entries({ ...fieldsOf(design, pattern), ...changes });
  const fields = Object.fromEntries(entries.filter(([, text]) => text !== ""));
  if (pattern === null) return { ...design, defaults: fields };
  return { ...design, patterns: design.patterns.map((own, index) => (index === pattern ? fields : own)) };
}

/**
 * @param {Design} design
 * @param {number} pattern
 * @returns {string[]} Its kind, or several in a sweep.
 */
export function kindsOf(design, pattern) {
  const text = design.patterns[pattern].kind ?? design.defaults.kind ?? "stripes";
  return text.toLowerCase().split(/[\s,;|]+/).filter(Boolean);
}

/**
 * Whether a pattern has a control for a key. It keeps the other values for a later kind.
 * @param {Design} design
 * @param {number} pattern
 * @param {string} key
 */
export function applies(design, pattern, key) {
  const option = catalogue.options.find(({ name }) => name === key);
  const tint = design.patterns[pattern].tint ?? design.defaults.tint ?? "";
  if (option?.comesWithTint && !WHITE.test(tint)) return true;
  return !option || option.place === "First" || kindsOf(design, pattern).some((kind) => option.kinds.includes(kind));
}

/**
 * The design as the program takes it: the defaults, and a `p` before each pattern.
 * @param {Design} design
 */
export function queryOf(design) {
  const pairs = (/** @type {[string, string][]} */ entries) =>
    entries.filter(([, text]) => text.trim()).map(([key, text]) => new URLSearchParams([[key, text.trim()]]).toString());
  const patterns = design.patterns.flatMap((fields, index) => ["p", ...pairs(Object.entries(fields).filter(([key]) => applies(design, index, key)))]);
  return [...(design.pack ? ["pack=true"] : []), ...pairs(Object.entries(design.defaults)), ...patterns].join("&");
}
