// The buttons of the header. Each other part of the page draws itself from the state.

import { ofRecipe } from "./design.js";
import { designIn, readySet } from "./dropped.js";
import "./form.js";
import "./messages.js";
import "./outputs.js";
import { byId, make, sentence, update } from "./page.js";
import "./patterns.js";
import "./series.js";
import { catalogue } from "./program.js";
import "./simulation.js";
import { change, load, redo, undo, watch } from "./state.js";
import "./viewer.js";

/** @import {Design} from "./design.js" */

const examples = byId("example", HTMLSelectElement);
const chooser = byId("file", HTMLInputElement);
byId("version", HTMLElement).textContent = catalogue.version;
examples.append(...catalogue.examples.map((name) => make("option", { value: name }, name)));

watch(
  (state) => [state.past.length, state.future.length, state.design],
  (past, future, design) => {
    // A disabled button would drop the focus.
    byId("undo", HTMLElement).ariaDisabled = String(past === 0);
    byId("redo", HTMLElement).ariaDisabled = String(future === 0);
    update(examples, { value: design.example ?? "" });
  },
);

/**
 * @param {string} name
 * @param {Promise<Design>} design
 */
async function open(name, design) {
  try {
    load(await design);
  } catch (error) {
    change({ notice: { text: sentence(`Cannot open “${name}”: ${error instanceof Error ? error.message : ""}`) } });
  }
}

/** @param {File | undefined} file */
async function openFile(file) {
  if (file) await open(file.name, designIn(file));
}

byId("undo", HTMLElement).addEventListener("click", undo);
byId("redo", HTMLElement).addEventListener("click", redo);
byId("reset", HTMLElement).addEventListener("click", () => load(ofRecipe({})));
byId("open", HTMLElement).addEventListener("click", () => chooser.click());
examples.addEventListener("change", () => open(examples.value, readySet(examples.value)));
chooser.addEventListener("change", () => openFile(chooser.files?.[0]).then(() => (chooser.value = "")));

addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) redo();
  else undo();
});
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  openFile(event.dataTransfer.files[0]);
});
