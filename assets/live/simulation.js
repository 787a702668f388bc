// The frame on view through a simulated camera.

import { byId, update } from "./page.js";
import { change, currentView, ofFrame, state, watch } from "./state.js";

/** @import {State} from "./state.js" */

const section = byId("simulation", HTMLElement);
const button = byId("simulate", HTMLButtonElement);
const photo = byId("photo", HTMLImageElement);
const verdict = byId("verdict", HTMLElement);

/** @param {State} state The address that was asked for, if it is still about the frame on view. */
function wanted(state) {
  const [start, query] = ofFrame(state, "photo/").split("?");
  return state.photoAddress.startsWith(start) && state.photoAddress.endsWith(`?${query}`) ? state.photoAddress : "";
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
  change({ photoAddress: ofFrame(state, `photo/${width}`), attempt });
});
