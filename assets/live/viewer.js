// The pattern at any zoom, and what lies under the pointer.

import { byId, update } from "./page.js";
import { pixelAddress } from "./remote.js";
import { change, state, watch } from "./state.js";

/** @import {Picture} from "./types.js" */

/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** @type {Record<string, number | undefined>} */
const ZOOM_KEYS = { "+": 1, "=": 1, "-": -1 };
/** Pixels that an arrow key moves by with Shift. */
const STRIDE = 16;
/** In CSS pixels. A second click that lies so near the first is one on the same point. */
const SAME_POINT = 4;
const INVITATION = "Point at the pattern to see a stripe's index and colour. A click holds the point.";

const stage = byId("stage", HTMLElement);
const sheet = byId("sheet", HTMLElement);
const marker = byId("marker", HTMLElement);
const swatch = byId("swatch", HTMLElement);
const zoom = byId("zoom", HTMLSelectElement);
const wall = byId("wall", HTMLInputElement);

/**
 * @param {number} x In the window.
 * @param {number} y
 * @returns {{x: number, y: number} | null} The pattern's pixel there, or the nearest.
 */
function pixelAt(x, y) {
  const picture = state.lastView?.picture;
  const box = sheet.getBoundingClientRect();
  return picture ? inside(((x - box.x) / box.width) * picture.columns, ((y - box.y) / box.height) * picture.rows, picture) : null;
}

/**
 * @param {number} x
 * @param {number} y
 * @param {Picture} picture
 */
function inside(x, y, { columns, rows }) {
  const clamp = (/** @type {number} */ place, /** @type {number} */ side) => Math.min(Math.max(Math.floor(place), 0), side - 1);
  return { x: clamp(x, columns), y: clamp(y, rows) };
}

function middleOfView() {
  const view = stage.getBoundingClientRect();
  return pixelAt(view.x + stage.clientWidth / 2, view.y + stage.clientHeight / 2);
}

/**
 * Gives the sheet a picture's size, with one pixel of the screen for each of the picture's. The pixel
 * that is being read keeps its place, or else the middle of the view.
 * @param {Picture} picture
 */
function layOut(picture) {
  const size = { width: `${picture.width / devicePixelRatio}px`, height: `${picture.height / devicePixelRatio}px` };
  if (sheet.dataset.size === `${size.width} ${size.height}`) return;
  sheet.dataset.size = `${size.width} ${size.height}`;
  const anchor = state.probe ?? middleOfView() ?? { x: 0, y: 0 };
  const placeOfAnchor = () => {
    const box = sheet.getBoundingClientRect();
    return { x: box.x + (box.width * (anchor.x + 0.5)) / picture.columns, y: box.y + (box.height * (anchor.y + 0.5)) / picture.rows };
  };
  const before = placeOfAnchor();
  Object.assign(sheet.style, size);
  const after = placeOfAnchor();
  stage.scrollBy(after.x - before.x, after.y - before.y);
}

watch(
  (state) => [state.lastView, state.zoom, state.isOnWall],
  (view, factor, isOnWall) => {
    update(zoom, { value: String(factor) });
    update(wall, { checked: isOnWall });
    stage.classList.toggle("zoomed", factor > 0);
    sheet.hidden = !view;
    byId("wall-switch", HTMLElement).hidden = !view?.hasDiamondMirrors;
    byId("faded", HTMLElement).hidden = !view?.picture.hasFaded;
    if (!view) return;
    update(byId("pattern", HTMLImageElement), { src: view.picture.address });
    layOut(view.picture);
    if (state.probe && (state.probe.x >= view.picture.columns || state.probe.y >= view.picture.rows)) change({ probe: null, isHeld: false });
  },
);

watch(
  (state) => [state.probe, state.lastView?.picture],
  (probe, picture) => {
    marker.hidden = !probe || !picture;
    if (!probe || !picture) return;
    const percent = (/** @type {number} */ share) => `${100 * share}%`;
    const { columns, rows } = picture;
    Object.assign(marker.style, { left: percent(probe.x / columns), top: percent(probe.y / rows), width: percent(1 / columns), height: percent(1 / rows) });
  },
);

watch(
  (state) => [state.pixel?.address === pixelAddress(state) ? state.pixel.value : undefined, state.probe && !state.view?.problem, state.isHeld],
  (pixel, isReading, isHeld) => {
    // The last reading stays for the moment that the next one takes.
    if (isReading && !pixel) return;
    const { probe } = state;
    const stripe = pixel?.stripe;
    const within = stripe ? `Stripe ${stripe.index}, ${stripe.name}, from ${stripe.first} to ${stripe.last}. ` : "";
    byId("readout", HTMLElement).textContent = pixel && probe ? `${within}Pixel (${probe.x}, ${probe.y}) is ${pixel.color}.${isHeld ? " Held until Esc or a second click." : ""}` : INVITATION;
    swatch.style.background = pixel?.color ?? "";
    swatch.hidden = !pixel;
  },
);

/** @typedef {{x: number, y: number} | undefined} WindowPoint */

/** @type {WindowPoint} Where the pointer is, while it is over the pattern. */
let pointer;
/** @type {WindowPoint} Where it last went down. */
let clicked;
let isDragging = false;

function readUnderPointer() {
  if (!state.isHeld) change({ probe: pointer ? pixelAt(pointer.x, pointer.y) : null });
}

sheet.addEventListener("pointerdown", (event) => {
  if (event.button !== 0) return;
  sheet.setPointerCapture(event.pointerId);
  pointer = { x: event.clientX, y: event.clientY };
  const isSecondClick = state.isHeld && clicked && Math.hypot(pointer.x - clicked.x, pointer.y - clicked.y) <= SAME_POINT;
  clicked = pointer;
  isDragging = true;
  change({ probe: pixelAt(pointer.x, pointer.y), isHeld: !isSecondClick });
});
sheet.addEventListener("pointermove", (event) => {
  if (isDragging && pointer) stage.scrollBy(pointer.x - event.clientX, pointer.y - event.clientY);
  pointer = { x: event.clientX, y: event.clientY };
  readUnderPointer();
});
sheet.addEventListener("pointerleave", () => {
  pointer = undefined;
  readUnderPointer();
});
sheet.addEventListener("lostpointercapture", () => (isDragging = false));
// Scrolling moves the picture under a pointer that rests.
addEventListener("scroll", () => pointer && readUnderPointer(), { capture: true });
addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  change({ isHeld: false });
  readUnderPointer();
});

stage.addEventListener("keydown", (event) => {
  const arrow = ARROWS[event.key];
  const way = ZOOM_KEYS[event.key];
  const picture = state.lastView?.picture;
  if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || way) || !picture) return;
  event.preventDefault();
  if (way) {
    const next = zoom.options[zoom.selectedIndex + way];
    if (next) change({ zoom: Number(next.value), isHeld: state.probe !== null });
  } else if (arrow) {
    const { x, y } = state.probe ?? middleOfView() ?? { x: 0, y: 0 };
    const step = event.shiftKey ? STRIDE : 1;
    change({ probe: inside(x + arrow[0] * step, y + arrow[1] * step, picture), isHeld: true });
    marker.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
});

zoom.addEventListener("change", () => change({ zoom: Number(zoom.value) }));
wall.addEventListener("change", () => change({ isOnWall: wall.checked }));
new ResizeObserver(() => {
  const { width, height } = stage.getBoundingClientRect();
  change({ room: [width, height].map((side) => Math.floor(side * devicePixelRatio)).join("x") });
}).observe(stage, { box: "border-box" });
