// The frame on view through a simulated camera.

import { byId, update } from "./page.js";
import { change, currentView, ofFrame, state, watch } from "./state.js";

/** @import {State} from "./state.js" */

const section = byId("simulation", HTMLElement);
const button = byId("simulate", HTMLButtonElement);
const photo = byId("photo", HTMLImageElement);
const verdict = byId("verdict", HTMLElement);

/**
 * @param {State} state
 * @param {number | string} width
 */
function photoAddress(state, width) {
  return ofFrame(state, `photo/${width}/${new URLSearchParams({ camera: state.camera })}/${new URLSearchParams({ color: state.objectColor })}`);
}

/** @param {State} state The address that was asked for, if it is still about the frame on view and the rig. */
function wanted(state) {
  const [, width = ""] = state.photoAddress.match(/photo\/(\d+)/) ?? [];
  return state.photoAddress === photoAddress(state, width) ? state.photoAddress : "";
}

for (const [id, key] of /** @type {const} */ ([["camera", "camera"], ["object-color", "objectColor"]])) {
  const input = byId(id, HTMLInputElement);
  input.value = state[key];
  input.addEventListener("input", () => change({ [key]: input.value }));
  input.addEventListener("keydown", ({ key }) => key === "Enter" && button.click());
}

watch(
  (state) => [state.lastView?.codesPosition, currentView(state)?.value !== undefined],
  (codesPosition, isCurrent) => {
    section.hidden = !codesPosition;
    button.ariaDisabled = String(!isCurrent);
  },
);

watch(
  (state) => [wanted(state), state.photo],
  (address, answer) => {
    const { value, problem } = address && answer?.address === address ? answer : {};
    verdict.textContent = value?.verdict ?? problem?.error ?? (address && "Simulating and decoding…");
    photo.hidden = !value;
    if (value) {
      update(photo, { src: value.picture.address });
      Object.assign(photo.style, { width: `${value.picture.width / devicePixelRatio}px`, aspectRatio: `${value.picture.width} / ${value.picture.height}` });
    }
    if (address) section.scrollIntoView({ block: "nearest" });
  },
);

button.addEventListener("click", () => {
  if (button.ariaDisabled === "true") return;
  const width = Math.floor(byId("photo-room", HTMLElement).clientWidth * devicePixelRatio);
  // A photo that was lost is asked for again.
  const attempt = state.attempt + Number(state.photo?.problem !== undefined);
  change({ photoAddress: photoAddress(state, width), attempt });
});
