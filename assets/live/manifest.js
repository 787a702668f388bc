// From a manifest back to a design that gives its frames, and their names where a template can.

import { CANVAS } from "./design.js";
import { catalogue, demand } from "./program.js";

/** @import {Design, Fields} from "./design.js" */

/**
 * @typedef {object} Entry
 * @property {string} file
 * @property {string} [label]
 * @property {number[]} [planes]
 * @property {{frame?: number, channel?: string}} recipe
 */

/** @typedef {Entry & {index: number}} Listed */

/** No design that fits a request has more patterns. */
const MOST_PATTERNS = 500;
const CHANNELS = ["red", "green", "blue"];

/** @param {Entry} entry What it shares with the rest of its series. */
function seriesOf(entry) {
  return JSON.stringify({ ...entry.recipe, frame: undefined, channel: undefined });
}

/**
 * @param {string} text
 * @returns {Promise<Design>}
 */
export async function designOfManifest(text) {
  const entries = entriesIn(text);
  const isPacked = entries.some((entry) => entry.planes);
  /** @type {Fields[]} */
  const patterns = [];
  for (let start = 0; start < entries.length; ) {
    if (patterns.length === MOST_PATTERNS) throw new Error("it has too many patterns for this page; open its set file");
    const { fields, count } = await patternAt(entries, start);
    patterns.push(isPacked ? fields : { ...fields, ...namesOf(entries.slice(start, start + count), fields) });
    start += count;
  }
  /** @type {Fields} */
  const defaults = isPacked ? formatOf(entries[0]) : {};
  for (const key of [...CANVAS, "format", "file"]) {
    if (!patterns[0][key] || patterns.some((fields) => fields[key] !== patterns[0][key])) continue;
    defaults[key] = patterns[0][key];
    patterns.forEach((fields) => delete fields[key]);
  }
  return { defaults, patterns, pack: isPacked };
}

/**
 * @param {string} text
 * @returns {Listed[]}
 */
function entriesIn(text) {
  let manifest;
  try {
    manifest = JSON.parse(text);
  } catch {
    throw new Error("it is not valid JSON; choose a manifest as fringehop wrote it");
  }
  if (manifest?.frames === undefined) throw new Error(catalogue.unknownFile);
  const isEntry = (/** @type {Entry | null} */ entry) => typeof entry?.file === "string" && entry.recipe instanceof Object;
  if (manifest?.format !== 1 || !Array.isArray(manifest.frames) || manifest.frames.length === 0 || !manifest.frames.every(isEntry)) {
    throw new Error("it is no manifest that this release reads; choose one that fringehop wrote");
  }
  return manifest.frames.map((/** @type {Entry} */ entry, /** @type {number} */ index) => ({ ...entry, index }));
}

/**
 * The pattern of the whole series that starts at an entry, or else of that entry alone.
 * @param {Listed[]} entries
 * @param {number} start
 * @returns {Promise<{fields: Fields, count: number}>}
 */
async function patternAt(entries, start) {
  const first = entries[start];
  /** @type {{values: Fields, frames: number}} */
  const { values, frames } = await demand("stored/series", { json: JSON.stringify(first.recipe) });
  const run = (/** @type {number} */ count) => entries.slice(start, start + count).filter((entry) => seriesOf(entry) === seriesOf(first));
  /** @type {(count: number, channels: (string | undefined)[]) => boolean} */
  const isWhole = (count, channels) => {
    const isInPlace = (/** @type {Entry} */ { recipe }, /** @type {number} */ place) =>
      (recipe.frame ?? 0) === Math.floor(place / channels.length) && recipe.channel === channels[place % channels.length];
    return run(count * channels.length).filter(isInPlace).length === count * channels.length;
  };
  const { channel } = first.recipe;
  if (isWhole(frames, CHANNELS)) return { fields: { ...values, "split-channels": "true" }, count: frames * CHANNELS.length };
  if (isWhole(frames, [channel])) return { fields: channel ? { ...values, channel } : values, count: frames };
  const own = Object.entries(first.recipe).filter(([key]) => key === "frame" || key === "channel");
  return { fields: { ...values, ...Object.fromEntries(own.map(([key, value]) => [key, String(value)])) }, count: 1 };
}

/**
 * @param {Entry} entry
 * @returns {Fields}
 */
function formatOf({ file }) {
  const format = file.replace(/.*\./s, "").toLowerCase().replace(/^tif$/, "tiff");
  return format !== "png" && catalogue.formats.includes(format) ? { format } : {};
}

/**
 * The keys that name the frames of one pattern as the manifest does.
 * @param {Listed[]} entries
 * @param {Fields} fields
 * @returns {Fields}
 */
function namesOf(entries, fields) {
  const [first] = entries;
  const same = (/** @type {(entry: Listed) => string | undefined} */ read) => (entries.every((entry) => read(entry) === read(first)) ? read(first) : undefined);
  const name = same(({ file, label, index }) => {
    const [, number, stem] = file.match(/^(\d{3,})_([^/]+)\.\w+$/) ?? [];
    const ending = label ? `_${label}` : "";
    return Number(number) === index && stem.endsWith(ending) ? stem.slice(0, stem.length - ending.length) : undefined;
  });
  if (name) return { ...(name === (fields.kind ?? "stripes") ? {} : { name }), ...formatOf(first) };

  // A manifest of `render` may lie in another folder than its files.
  if (/[{}]|^\.|^\/|^-$/.test(first.file) || !same((entry) => formatOf(entry).format ?? "png")) return formatOf(first);
  /** @type {[string, (entry: Listed) => number][]} */
  const counters = [["number", ({ index }) => index + 1], ["index", ({ index }) => index], ["frame", ({ index }) => index - first.index]];
  for (const [placeholder, count] of counters) {
    for (const digits of [4, 3, 2, 1]) {
      const file = same((entry) => {
        const number = new RegExp(`(?<!\\d)${String(count(entry)).padStart(digits, "0")}(?!\\d)`);
        const labelled = entry.label ? entry.file.replace(new RegExp(`(?<=^|[_/-])${entry.label.replace(/[^\w-]/g, "")}(?=[_./])`), "{label}") : entry.file;
        return labelled.replace(number, `{${placeholder}${digits > 1 ? `:0${digits}` : ""}}`);
      });
      if (file?.includes("{")) return { file };
    }
  }
  return entries.length === 1 ? { file: first.file } : formatOf(first);
}
