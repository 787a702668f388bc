// What a design can start from: a ready set, a set file, a manifest or one of our PNGs.

import { ofRecipe } from "./design.js";
import { designOfManifest } from "./manifest.js";
import { isPng, recipeIn } from "./png.js";
import { base64, demand, fitsQuery } from "./program.js";

/** @import {Design} from "./design.js" */

/** @typedef {{defaults: [string, string][], patterns: [string, string][][], pack?: boolean, about?: string, warnings?: string[]}} Opened */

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
