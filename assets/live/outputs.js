// The commands, the set file and the downloads. None can be taken unless it is that of the controls.

import { linkTo } from "./carrier.js";
import { byId, counted, make, update } from "./page.js";
import { ask } from "./program.js";
import { change, currentView, ofFrame, ofSet, state, watch } from "./state.js";

/** Milliseconds for which a browser may still be reading a download. */
const SAVING_TIME = 60_000;
/** Milliseconds for which a button says that it has copied. */
const CONFIRMATION = 1500;

/**
 * @param {string} id
 * @param {string[]} parts Each stays on one line, where it fits one.
 */
function showCommand(id, parts) {
  const code = byId(id, HTMLElement);
  if (code.textContent !== parts.join(" ")) code.replaceChildren(...parts.flatMap((part) => [" ", make("span", {}, part)]).slice(1));
}

/**
 * @param {string} name
 * @param {ArrayBuffer | string} content
 */
function save(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVING_TIME);
}

/**
 * @param {string} name
 * @param {string} address
 */
async function download(name, address) {
  if (state.saving.includes(address)) return;
  change({ saving: [...state.saving, address], notice: null });
  const { value, problem } = await ask(address, "download", (body) => body);
  if (value) save(name, value);
  const notice = problem ? { text: `Cannot save “${name}”: ${problem.error}` } : state.notice;
  change({ saving: state.saving.filter((other) => other !== address), notice });
}

/**
 * @param {string} id
 * @param {string | undefined} address Without one, the link leads nowhere, but keeps its place for the Tab key.
 * @param {boolean} isBusy
 * @param {(address: string) => void} take
 */
function showLink(id, address, isBusy, take) {
  const link = byId(id, HTMLAnchorElement);
  link.ariaDisabled = String(!address);
  link.ariaBusy = String(isBusy);
  if (address) link.href = linkTo(address);
  else link.removeAttribute("href");
  link.onclick = (event) => {
    event.preventDefault();
    if (address) take(address);
  };
}

watch(
  (state) => [state.view, currentView(state), state.saving],
  (answer, current, saving) => {
    /** @type {(id: string, address: string | undefined, take: (address: string) => void) => void} */
    const offer = (id, address, take) => showLink(id, address, saving.includes(address ?? ""), take);
    const view = answer?.value;
    // Where no answer came, the last set file is all that is left of the design.
    const isUnanswered = answer?.problem !== undefined && !answer.problem.options;
    const batch = isUnanswered ? state.lastBatch : (view?.batch ?? answer?.problem?.batch);
    // While a value is refused, the rows keep their places, and lose their texts.
    byId("frame-row", HTMLElement).hidden = view?.command === null;
    showCommand("command", view?.command ?? []);
    showCommand("series-command", batch?.command ?? []);
    update(byId("set-file", HTMLElement), { textContent: batch?.setFile ?? "" });
    update(byId("zip", HTMLElement), { textContent: `Get ${view ? counted(view.files.length, "file") : "the files"} and the manifest as ZIP` });
    byId("too-large", HTMLElement).hidden = view?.isDrawable !== false;

    const isCurrent = current !== undefined;
    offer("download", isCurrent && view?.command ? ofFrame(state, "file") : undefined, (address) => download(view?.fileName ?? "", address));
    offer("zip", isCurrent && view?.isDrawable ? ofSet(state, "frames.zip") : undefined, (address) => download("frames.zip", address));
    offer("download-set", isCurrent && batch ? ofSet(state, "set.toml") : undefined, () => save("set.toml", batch?.setFile ?? ""));
    byId("copy", HTMLElement).ariaDisabled = String(!isCurrent || !view);
    for (const id of ["copy-series", "copy-set"]) byId(id, HTMLElement).ariaDisabled = String(!isCurrent || !batch);
  },
);

for (const [button, text] of [["copy", "command"], ["copy-series", "series-command"], ["copy-set", "set-file"]].map((ids) => ids.map((id) => byId(id, HTMLElement)))) {
  button.addEventListener("click", async () => {
    if (button.ariaDisabled === "true") return;
    // If the browser keeps its clipboard closed, the selection is ready for the user's own keys.
    getSelection()?.selectAllChildren(text);
    const isCopied = await navigator.clipboard?.writeText(text.textContent ?? "").then(() => true, () => false);
    button.textContent = isCopied ? "Copied" : "Selected";
    setTimeout(() => (button.textContent = "Copy"), CONFIRMATION);
  });
}
