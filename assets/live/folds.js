// What is in view in the form: its folds, the control with the focus, and a message at a control.

import { byId } from "./page.js";
import { change } from "./state.js";

const form = byId("form", HTMLFormElement);
const viewer = byId("viewer", HTMLElement);
const folds = [...form.querySelectorAll("details")];

function focusedControl() {
  return form.querySelector(":is(input, select, button, summary):focus-visible");
}

function revealFocus() {
  focusedControl()?.scrollIntoView({ block: "nearest" });
}

/** Scrolls to the message at a control, unless that would take the user from another one. */
export function revealError() {
  const error = form.querySelector(".error:not(:empty)");
  const inUse = focusedControl()?.closest(".field");
  if (!inUse || inUse.contains(error)) error?.scrollIntoView({ block: "nearest" });
  if (inUse) revealFocus();
}

for (const fold of folds) fold.addEventListener("toggle", () => change({ openFolds: folds.filter(({ open }) => open).map(({ id }) => id) }));
form.addEventListener("focusin", revealFocus);
// In a narrow window the picture is pinned above the form, and a message makes it taller.
new ResizeObserver(() => {
  document.documentElement.style.setProperty("--pinned", `${viewer.offsetHeight}px`);
  if (getComputedStyle(viewer).position === "sticky") revealFocus();
}).observe(viewer);
