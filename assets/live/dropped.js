// The recipe in one of our PNGs. The file is not trusted, and only its text reaches the program.

import { ask } from "./page.js";

const SIGNATURE = "\x89PNG\r\n\x1a\n";
/** The type of our chunk, and its keyword. */
const RECIPE = "tEXtfringehop\0";
/** A chunk's length, type and checksum. */
const CHUNK_FRAME = 12;
/** No image that the page can show makes a larger file. */
const MOST_BYTES = 256 << 20;

/**
 * @param {File} file
 * @param {number} longestQuery
 * @returns {Promise<URLSearchParams>} The options that it was rendered with.
 */
export async function recipeIn(file, longestQuery) {
  const bytes = new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer());
  const text = (/** @type {number} */ start, /** @type {number} */ length) => String.fromCharCode(...bytes.subarray(start, start + length));
  if (text(0, SIGNATURE.length) !== SIGNATURE) throw new Error("it is no PNG; choose one that fringehop wrote");
  const view = new DataView(bytes.buffer);
  for (let start = SIGNATURE.length; start + CHUNK_FRAME <= bytes.length; start += CHUNK_FRAME + view.getUint32(start)) {
    if (text(start + 4, RECIPE.length) !== RECIPE) continue;
    const length = Math.min(view.getUint32(start) + 4 - RECIPE.length, longestQuery);
    const query = new URLSearchParams({ json: text(start + 4 + RECIPE.length, length) }).toString();
    if (query.length > longestQuery) throw new Error("its recipe is too long for this page; use a preview sheet");
    return new URLSearchParams(await (await ask(`stored?${query}`)).json());
  }
  throw new Error("it holds no plain recipe; choose a PNG as fringehop wrote it");
}
