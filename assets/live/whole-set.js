// What is chosen for the whole set acts on all of it, as the flags of `batch` do.

import { CANVAS, withFields } from "./design.js";

/** @import {Design, Fields} from "./design.js" */

export const FILES = ["format", "file"];
/** The keys whose controls are those of the whole set. A pattern may have its own too. */
export const OF_THE_SET = [...CANVAS, ...FILES];
/** At the end of a template, it settles the format. */
const EXTENSION = /\.(png|bmp|tiff?|ppm)\s*$/i;

/** @param {string} key Gives the keys that say the same thing, itself included. */
function rivalsOf(key) {
  return CANVAS.includes(key) ? CANVAS : [key];
}

/**
 * @param {Design} design
 * @param {number | null} pattern
 * @param {string} key
 * @param {string} text
 * @returns {Design} The design in which a field has that text, and nothing overrules it.
 */
export function withChoice(design, pattern, key, text) {
  if (!text || !OF_THE_SET.includes(key)) return withFields(design, pattern, { [key]: text });
  const cleared = Object.fromEntries(rivalsOf(key).map((rival) => [rival, ""]));
  const owners = pattern === null ? [null, ...design.patterns.keys()] : [pattern];
  let changed = design;
  for (const owner of owners) {
    const { file } = owner === null ? design.defaults : design.patterns[owner];
    /** @type {Fields} */
    const template = key === "format" && file ? { file: file.replace(EXTENSION, "") } : {};
    changed = withFields(changed, owner, { ...cleared, ...template, [key]: owner === pattern ? text : "" });
  }
  return changed;
}

/**
 * @param {Design} design
 * @param {string} key
 * @returns {string} What holds while the set's own field is empty, if that is not the usual default.
 */
export function inPlaceOfDefault({ defaults, patterns }, key) {
  if (!OF_THE_SET.includes(key)) return "";
  if (patterns.some((fields) => key in fields)) return "set by the patterns";
  const hasExtension = [defaults, ...patterns].some(({ file }) => EXTENSION.test(file ?? ""));
  return key === "format" && hasExtension ? "set by the names" : "";
}

/**
 * @param {Design} design
 * @param {number} beside The pattern on view.
 * @returns {Fields} Stripes, or a copy of that pattern where the set asks more than plain stripes may give.
 */
export function newPattern(design, beside) {
  const isDemanding = design.pack || Object.keys(design.defaults).some((key) => !OF_THE_SET.includes(key));
  const isKept = (/** @type {string} */ key) => (isDemanding ? key !== "name" && key !== "file" : CANVAS.includes(key));
  return Object.fromEntries(Object.entries(design.patterns[beside]).filter(([key]) => isKept(key)));
}
