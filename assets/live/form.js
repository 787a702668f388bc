// The fields of the whole set and of the chosen pattern, made from the library's list of options.

import { blamed, refusalIn } from "./blame.js";
import { applies, CANVAS, fieldsOf, withFields } from "./design.js";
import { Field } from "./field.js";
import { revealError } from "./folds.js";
import { arrange, byId, make, update } from "./page.js";
import { catalogue } from "./program.js";
import { change, currentView, edit, state, watch } from "./state.js";
import { colorsOf, recolored } from "./swatches.js";
import { FILES, inPlaceOfDefault, OF_THE_SET, withChoice } from "./whole-set.js";

/** @import {Address} from "./design.js" */
/** @import {Option} from "./types.js" */

/**
 * @param {string} name
 * @param {string} help
 * @param {string[]} choices
 * @returns {Option} A key that only set files have.
 */
function setKey(name, help, choices = []) {
  return { name, help, choices, group: "Files", place: "Folded", slider: null, placeholder: "", isSwitch: false, kinds: [], comesWithTint: false, value: "" };
}

const OPTIONS = [
  ...catalogue.options,
  setKey("name", "A part of each file name (default: the kind)"),
  setKey("format", "The format of the files (default: png)", catalogue.formats),
  setKey("file", "A template for the names of the files, such as pattern_{number:02}.bmp or {projector}/{name}_{fringes} (default: 000_name_label)"),
];

/** @type {Map<string, Field>} */
const fields = new Map();

/**
 * @param {boolean} isDefault Else it is the chosen pattern's own.
 * @param {string} key
 */
function fieldOf(isDefault, key) {
  const isUsualPlace = isDefault === OF_THE_SET.includes(key);
  const name = isUsualPlace ? key : `${isDefault ? "default" : "own"}-${key}`;
  const option = OPTIONS.find((option) => option.name === key) ?? setKey(key, "");
  const address = () => ({ pattern: isDefault ? null : state.pattern, key });
  const field = fields.get(name) ?? new Field(option, name, (text, isTyping) => setField(address(), text, isTyping), (colors) => setColors(address(), colors));
  fields.set(name, field);
  return field;
}

/**
 * @param {Address} edited
 * @param {string} text
 * @param {boolean} isTyping
 */
function setField(edited, text, isTyping) {
  const { pattern, key } = edited;
  if (text === (fieldsOf(state.design, pattern)[key] ?? "")) return;
  edit(withChoice(state.design, pattern, key, text), { edited, isTyping, offset: key === "kind" ? 0 : state.offset });
}

/**
 * @param {Address} edited
 * @param {string[]} colors
 */
function setColors(edited, colors) {
  edit(withFields(state.design, edited.pattern, recolored(state, edited.key, colors)), { edited, isTyping: true });
}

const form = byId("form", HTMLFormElement);
const pack = byId("pack", HTMLInputElement);
const packRow = byId("pack-row", HTMLElement);
/** @type {Map<string, {set: HTMLElement, legend: HTMLElement}>} */
const groups = new Map();

/**
 * @param {string} title
 * @param {HTMLElement[]} rows
 */
function group(title, rows) {
  const { set, legend } = groups.get(title) ?? { set: make("fieldset", {}), legend: make("legend", {}, title) };
  groups.set(title, { set, legend });
  arrange(set, [legend, ...rows]);
  return set;
}

/**
 * A field's row, showing the present state.
 * @param {number | null} owner
 * @param {string} key
 */
function row(owner, key) {
  const { design, view } = state;
  const field = fieldOf(owner === null, key);
  const culprit = blamed(state);
  field.show({
    text: fieldsOf(design, owner)[key] ?? "",
    inherited: owner === null ? inPlaceOfDefault(design, key) : (design.defaults[key] ?? ""),
    inUse: key === "frame" ? "all" : (view?.value?.inUse[key] ?? ""),
    isCurrent: currentView(state) !== undefined,
    colors: owner === null ? [] : colorsOf(state, key),
    error: culprit?.pattern === owner && culprit.key === key ? refusalIn(state) : "",
  });
  return field.row;
}

/**
 * A field that is being emptied counts too, since it must not vanish under the cursor.
 * @param {number | null} owner
 * @param {string} key
 */
function isInUse(owner, key) {
  return key in fieldsOf(state.design, owner) || fieldOf(owner === null, key).row.contains(document.activeElement);
}

/**
 * A control that has a value, or that a message names, stands before its fold while that is closed.
 * @param {string} fold
 * @param {number | null} owner
 * @param {string} key
 */
function standsBefore(fold, owner, key) {
  const named = state.view?.problem?.options ?? state.view?.value?.mentioned ?? [];
  return !state.openFolds.includes(fold) && (isInUse(owner, key) || named.includes(key));
}

function drawSet() {
  const { design } = state;
  const rows = (/** @type {string[]} */ keys) => keys.map((key) => row(null, key));
  arrange(byId("canvas", HTMLElement), rows(CANVAS));

  const keys = new Set([...OPTIONS.map(({ name }) => name), ...Object.keys(design.defaults)]);
  const defaults = [...keys].filter((key) => !OF_THE_SET.includes(key) && isInUse(null, key));
  arrange(byId("defaults", HTMLElement), defaults.length > 0 ? [group("Unless a pattern has its own", rows(defaults))] : []);

  const before = FILES.filter((key) => standsBefore("files", null, key));
  const isPackBefore = !state.openFolds.includes("files") && (design.pack || document.activeElement === pack);
  arrange(byId("files-in-use", HTMLElement), [...rows(before), ...(isPackBefore ? [packRow] : [])]);
  arrange(byId("file-fields", HTMLElement), [...rows(FILES.filter((key) => !before.includes(key))), ...(isPackBefore ? [] : [packRow])]);
  update(pack, { checked: design.pack });
}

/** @param {string} key Whether the chosen pattern has a control for it. */
function hasControl(key) {
  const { design, pattern } = state;
  if (OF_THE_SET.includes(key)) return isInUse(pattern, key) || (key === "file" && design.patterns.length > 1);
  return key === "name" || applies(design, pattern, key);
}

function drawPattern() {
  const { pattern } = state;
  const rows = (/** @type {Option[]} */ options) => options.map(({ name }) => row(pattern, name));
  const at = (/** @type {string} */ place) => OPTIONS.filter((option) => option.place === place && hasControl(option.name));
  // What a message says of the format or the names is about the controls of the whole set.
  const before = at("Folded").filter(({ name }) => standsBefore("more", pattern, name) && (!FILES.includes(name) || isInUse(pattern, name)));
  arrange(byId("main-fields", HTMLElement), rows([...at("First").reverse(), ...at("Main"), ...before]));

  const folded = at("Folded").filter((option) => !before.includes(option));
  const titles = [...new Set(folded.map(({ group }) => group))];
  arrange(byId("more-fields", HTMLElement), titles.map((title) => group(title, rows(folded.filter(({ group }) => group === title)))));
}

watch(
  (state) => [state.design, state.pattern, state.view, state.swatches, state.openFolds],
  () => {
    drawSet();
    drawPattern();
  },
);
watch((state) => [state.view?.problem?.error], revealError);

pack.addEventListener("change", () => edit({ ...state.design, pack: pack.checked }));
form.addEventListener("submit", (event) => event.preventDefault());
// Typing or dragging is one step, until it is confirmed or the field is left.
for (const ending of ["change", "focusout"]) form.addEventListener(ending, () => change({ isTyping: false }));
