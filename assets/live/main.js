// From a change in the form to the picture, its figures and its command.

import { recipeIn } from "./dropped.js";
import { Form } from "./form.js";
import { ask, byId, make, oneAtATime, pictureOf, Refusal } from "./page.js";
import { showSeries } from "./series.js";
import { showPattern } from "./viewer.js";

/**
 * @typedef {object} Summary
 * @property {string} picture As a data address.
 * @property {number} width
 * @property {number} height
 * @property {string} summary
 * @property {string} command
 * @property {string} seriesCommand
 * @property {number} frames
 * @property {number | null} frame
 * @property {string[]} colors
 * @property {boolean} hasDiamondMirrors
 * @property {[string, string, string][]} figures Each as its name, its value and its meaning.
 * @property {string[]} warnings
 * @property {string[]} notes
 */

const command = byId("command", HTMLElement);
const copy = byId("copy", HTMLButtonElement);
const undo = byId("undo", HTMLButtonElement);
const photo = byId("photo", HTMLImageElement);
const verdict = byId("verdict", HTMLElement);

/** @type {{options: import("./form.js").Option[], longestQuery: number}} */
const { options, longestQuery } = await (await ask("form")).json();
// The path holds the token, so another run starts from its own flags. Keeping the choices in the
// address would add 15 ms to every change.
const stored = sessionStorage.getItem(location.pathname);
const kept = stored ? new URLSearchParams(stored) : undefined;
/** The recipe of the last good picture. */
let shownQuery = "";

const update = oneAtATime(async () => {
  const query = form.query();
  try {
    if (query.length > longestQuery) throw new Refusal(`The live preview takes ${longestQuery} characters in all.`, []);
    /** @type {Summary} */
    const summary = await (await ask(`summary?${query}`)).json();
    shownQuery = query;
    showPattern(query, summary);
    showSummary(summary);
    showSeries(query, summary, (frame) => form.set("frame", String(frame)));
    report(undefined);
  } catch (error) {
    report(error);
  }
});
const form = new Form(byId("form", HTMLFormElement), options, kept, () => {
  undo.disabled = form.history.length === 1;
  sessionStorage.setItem(location.pathname, form.query());
  update();
});

/** @param {unknown} error */
function report(error) {
  const isRefusal = error instanceof Refusal;
  form.complain(isRefusal ? error.message : "", isRefusal ? error.options : []);
  const other = error instanceof Error ? error.message : "";
  byId("problem", HTMLElement).textContent = isRefusal ? "A value cannot be used, so this is the last good pattern." : other;
}

/** @param {Summary} shown */
function showSummary(shown) {
  byId("summary", HTMLElement).textContent = shown.summary;
  command.textContent = shown.command;
  copy.textContent = "Copy";
  form.current.forEach((field) => field.showColors(shown.colors));
  byId("download", HTMLAnchorElement).href = `download?${shownQuery}`;
  byId("warnings", HTMLElement).replaceChildren(...shown.warnings.map((text) => make("li", {}, text)));
  byId("notes", HTMLElement).replaceChildren(...shown.notes.map((text) => make("li", {}, text)));
  const rows = shown.figures.map(([name, value, meaning]) => make("div", {}, make("dt", {}, name), make("dd", {}, value), make("dd", {}, meaning)));
  byId("figures", HTMLElement).replaceChildren(...rows);
  byId("quality", HTMLElement).hidden = rows.length === 0;
  photo.hidden = true;
  verdict.textContent = "";
}

const simulate = oneAtATime(async () => {
  const query = shownQuery;
  verdict.textContent = "Simulating and decoding…";
  try {
    const answer = await ask(`photo.png?${query}`);
    const picture = await pictureOf(answer);
    if (query !== shownQuery) return;
    photo.src = picture;
    photo.hidden = false;
    verdict.textContent = new URLSearchParams(`text=${answer.headers.get("x-verdict")}`).get("text");
  } catch (error) {
    verdict.textContent = error instanceof Error ? error.message : "";
  }
});
byId("simulate", HTMLButtonElement).addEventListener("click", simulate);

copy.addEventListener("click", async () => {
  // If the browser keeps its clipboard closed, the selection is ready for the user's own keys.
  getSelection()?.selectAllChildren(command);
  await navigator.clipboard.writeText(command.textContent ?? "");
  copy.textContent = "Copied";
});

undo.addEventListener("click", () => form.undo());
byId("reset", HTMLButtonElement).addEventListener("click", () => form.load(new URLSearchParams()));

/** @param {File | undefined} file */
async function openFile(file) {
  if (!file) return;
  try {
    form.load(await recipeIn(file, longestQuery));
  } catch (error) {
    byId("problem", HTMLElement).textContent = `Cannot open “${file.name}”: ${error instanceof Error ? error.message : ""}.`;
  }
}
const chooser = byId("file", HTMLInputElement);
byId("open", HTMLButtonElement).addEventListener("click", () => chooser.click());
chooser.addEventListener("change", () => openFile(chooser.files?.[0]).then(() => (chooser.value = "")));
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  openFile(event.dataTransfer.files[0]);
});

update();
