// What a design can start from: a ready set, a set file, a manifest or one of our PNGs.

import { applies, ofRecipe, withFields } from "./design.js";
import { designOfManifest } from "./manifest.js";
import { isPng, recipeIn } from "./png.js";
import { base64, catalogue, demand, fitsQuery } from "./program.js";
import { OF_THE_SET, withChoice } from "./whole-set.js";

/** @import {Design} from "./design.js" */
/** @import {Opened} from "./types.js" */

/** In bytes. No image or manifest that the page can show makes a larger file. */
const LARGEST_FILE = 256 << 20;
/** In bytes. No larger set file fits a request, however well it compresses. */
const LARGEST_SET = 1 << 20;
/** In bytes. So much of any file fits a request, and tells whether it is a set. */
const START = 3000;

/**
 * @param {Opened} opened
 * @returns {Design}
 */
function designOf({ defaults, patterns, pack = false, about, warnings }) {
  return { defaults: Object.fromEntries(defaults), patterns: patterns.map((pairs) => Object.fromEntries(pairs)), pack, about, warnings };
}

/** @returns {Promise<Design>} What the program was started with: its flags, on the set of `--from` if there is one. */
export async function firstDesign() {
  const { options, start } = catalogue;
  const flags = options.filter(({ value }) => value);
  if (!start) return ofRecipe(Object.fromEntries(flags.map(({ name, value }) => [name, value])));
  let design = start.set ? designOf(start.set) : await designOfManifest(start.manifest ?? "");
  for (const { name, value } of flags) {
    if (OF_THE_SET.includes(name)) design = withChoice(design, null, name, value);
    const takers = [...design.patterns.keys()].filter((pattern) => !OF_THE_SET.includes(name) && applies(design, pattern, name));
    for (const pattern of takers) design = withFields(design, pattern, { [name]: value });
  }
  return design;
}

/**
 * @param {string} name
 * @returns {Promise<Design>}
 */
export async function readySet(name) {
  return { ...designOf(await demand(`example/${name}`)), example: name };
}

/**
 * @param {File} file
 * @returns {Promise<Design>}
 */
export async function designIn(file) {
  const content = file.slice(0, LARGEST_FILE);
  const bytes = new Uint8Array(await content.arrayBuffer());
  if (isPng(bytes)) return ofRecipe(await demand("stored", { json: recipeIn(bytes) }));

  const encoding = bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "utf-8";
  const decoder = new TextDecoder(encoding);
  if (/^\s*\{\s*"/.test(decoder.decode(bytes.subarray(0, START)))) return designOfManifest(decoder.decode(bytes));

  // A request has no body, so the file travels in its address. The library settles its encoding.
  const whole = { name: file.name, content: await compressed(content.slice(0, LARGEST_SET)) };
  if (file.size <= LARGEST_SET && fitsQuery(whole)) return designOf(await demand("opened", whole));
  return demand("opened", { cut: "true", content: await compressed(content.slice(0, START)) });
}

/** @param {Blob} content Gives it as zlib data, in base64 that is safe in an address. */
async function compressed(content) {
  const data = await new Response(content.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  return base64(data).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}
