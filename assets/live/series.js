// The strip of a series' frames, and the download of them all.

import { ask, byId, make, oneAtATime, pictureOf } from "./page.js";

/** Milliseconds without a change before the strip is drawn, so that it never delays the pattern. */
const PAUSE = 200;

const strip = byId("strip", HTMLElement);
const note = byId("strip-note", HTMLElement);

/** The recipe of the whole series, and the one that the strip shows. */
let wanted = "";
let drawn = "";
let timer = 0;

const draw = oneAtATime(async () => {
  const query = wanted;
  if (query === drawn) return;
  try {
    const picture = await ask(`strip.png?${query}`).then(pictureOf);
    if (query !== wanted) return;
    strip.style.setProperty("--thumbnails", `url("${picture}")`);
    drawn = query;
  } catch (error) {
    note.textContent = error instanceof Error ? error.message : "";
    byId("zip", HTMLElement).hidden = true;
  }
});

/**
 * @param {string} query The recipe of the frame that is shown.
 * @param {{seriesCommand: string, frames: number, frame: number | null}} summary
 * @param {(frame: number) => void} onPick
 */
export function showSeries(query, { seriesCommand, frames, frame }, onPick) {
  byId("series", HTMLElement).hidden = frames === 1;
  if (frames === 1) return;
  const recipe = new URLSearchParams(query);
  recipe.delete("frame");
  wanted = recipe.toString();
  note.textContent = "";
  byId("series-command", HTMLElement).textContent = seriesCommand;
  Object.assign(byId("zip", HTMLAnchorElement), { href: `patterns.zip?${wanted}`, textContent: `Get all ${frames} as ZIP`, hidden: false });
  if (strip.children.length !== frames) {
    const thumbnail = (/** @type {number} */ index) => {
      const button = make("button", { type: "button", title: `Frame ${index}`, onclick: () => onPick(index) });
      button.style.setProperty("--index", String(index));
      return button;
    };
    strip.replaceChildren(...Array.from({ length: frames }, (_, index) => thumbnail(index)));
  }
  strip.querySelectorAll("button").forEach((button, index) => {
    button.disabled = frame === null;
    button.setAttribute("aria-pressed", String(index === frame));
  });
  if (wanted !== drawn) {
    drawn = "";
    strip.style.removeProperty("--thumbnails");
  }
  clearTimeout(timer);
  timer = setTimeout(draw, PAUSE);
}
