// The pattern at any zoom, and what lies under the pointer.

import { ask, byId, oneAtATime } from "./page.js";

/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** @type {Record<string, number | undefined>} */
const ZOOM_KEYS = { "+": 1, "=": 1, "-": -1 };
/** Pixels that an arrow key moves by with Shift. */
const STRIDE = 16;

const stage = byId("stage", HTMLElement);
const sheet = byId("sheet", HTMLElement);
const marker = byId("marker", HTMLElement);
const swatch = byId("swatch", HTMLElement);
const zoom = byId("zoom", HTMLSelectElement);

const wall = byId("wall", HTMLInputElement);

let shown = { query: "", width: 1, height: 1, hasDiamondMirrors: false };
/** @type {{x: number, y: number} | undefined} */
let probe;
/** Pixels of the page for each pixel of the pattern. */
let scale = 1;
/** The same downwards. On a wall, a row of diamond mirrors is half as high as a column is wide. */
let rowScale = 1;

/**
 * @param {string} query The recipe of the picture.
 * @param {{picture: string, width: number, height: number, hasDiamondMirrors: boolean}} pattern
 */
export function showPattern(query, { picture, width, height, hasDiamondMirrors }) {
  const isResized = width !== shown.width || height !== shown.height || hasDiamondMirrors !== shown.hasDiamondMirrors;
  shown = { query, width, height, hasDiamondMirrors };
  byId("wall-switch", HTMLElement).hidden = !hasDiamondMirrors;
  byId("pattern", HTMLImageElement).src = picture;
  if (isResized) layOut();
  if (probe) point(probe.x, probe.y);
}

/** Keeps the middle of the view where it is. */
function layOut() {
  const [left, top] = [stage.scrollLeft + stage.clientWidth / 2, stage.scrollTop + stage.clientHeight / 2];
  const middle = [left / Math.max(sheet.offsetWidth, stage.clientWidth), top / Math.max(sheet.offsetHeight, stage.clientHeight)];
  const squash = shown.hasDiamondMirrors && wall.checked ? 0.5 : 1;
  const fitted = Math.min((stage.offsetWidth - 1) / shown.width, (stage.offsetHeight - 1) / (shown.height * squash));
  // A pixel of the pattern covers whole pixels of the screen, however that is scaled.
  scale = Number(zoom.value) / devicePixelRatio || fitted;
  rowScale = scale * squash;
  Object.assign(sheet.style, { width: `${shown.width * scale}px`, height: `${shown.height * rowScale}px` });
  stage.scrollTo(middle[0] * sheet.offsetWidth - stage.clientWidth / 2, middle[1] * sheet.offsetHeight - stage.clientHeight / 2);
  placeMarker();
}

function placeMarker() {
  if (!probe) return;
  const side = `${Math.max(scale, 1)}px`;
  Object.assign(marker.style, { left: `${probe.x * scale}px`, top: `${probe.y * rowScale}px`, width: side, height: side });
}

const describe = oneAtATime(async () => {
  if (!probe || !shown.query) return;
  const { x, y } = probe;
  const answer = await ask(`pixel/${x},${y}?${shown.query}`).catch(() => undefined);
  if (!answer) return;
  const { color, stripe } = await answer.json();
  const within = stripe ? `Stripe ${stripe.index}, ${stripe.name}, from ${stripe.first} to ${stripe.last}. ` : "";
  byId("readout", HTMLElement).textContent = `${within}Pixel (${x}, ${y}) is ${color}.`;
  swatch.style.background = color;
  swatch.hidden = false;
});

/**
 * @param {number} x
 * @param {number} y
 */
function point(x, y) {
  const inside = (/** @type {number} */ place, /** @type {number} */ side) => Math.min(Math.max(Math.floor(place), 0), side - 1);
  probe = { x: inside(x, shown.width), y: inside(y, shown.height) };
  placeMarker();
  describe();
}

/** @returns {[number, number]} The pattern's pixel in the middle of the view. */
function middleOfView() {
  const [view, image] = [stage.getBoundingClientRect(), sheet.getBoundingClientRect()];
  return [(view.x + view.width / 2 - image.x) / scale, (view.y + view.height / 2 - image.y) / rowScale];
}

sheet.addEventListener("pointermove", (event) => {
  const image = sheet.getBoundingClientRect();
  marker.hidden = true;
  point((event.clientX - image.x) / scale, (event.clientY - image.y) / rowScale);
});

stage.addEventListener("keydown", (event) => {
  const [arrow, way] = [ARROWS[event.key], ZOOM_KEYS[event.key]];
  if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || way)) return;
  event.preventDefault();
  if (way) {
    zoom.selectedIndex = Math.min(Math.max(zoom.selectedIndex + way, 0), zoom.length - 1);
    layOut();
  } else if (arrow) {
    const [x, y] = probe && !marker.hidden ? [probe.x, probe.y] : middleOfView();
    const step = event.shiftKey ? STRIDE : 1;
    marker.hidden = false;
    point(x + arrow[0] * step, y + arrow[1] * step);
  }
  marker.scrollIntoView({ block: "nearest", inline: "nearest" });
});

zoom.addEventListener("change", layOut);
wall.addEventListener("change", layOut);
new ResizeObserver(layOut).observe(stage, { box: "border-box" });
