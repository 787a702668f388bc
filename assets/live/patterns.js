// The list of a set's patterns, which can be added, removed and reordered.

import { kindsOf } from "./design.js";
import { byId, counted, make, update } from "./page.js";
import { change, edit, state, watch } from "./state.js";
import { newPattern } from "./whole-set.js";

/** The list scrolls beyond so many rows. */
const MOST_ROWS = 6;

const list = byId("patterns", HTMLSelectElement);
const remove = byId("remove", HTMLButtonElement);
const earlier = byId("earlier", HTMLButtonElement);
const later = byId("later", HTMLButtonElement);

watch(
  (state) => [state.design, state.pattern, state.view?.value?.counts],
  (design, chosen, counts) => {
    const count = design.patterns.length;
    const title = (/** @type {number} */ index) => {
      const frames = counts?.length === count ? [counted(counts[index], "frame")] : [];
      return `${index + 1}. ${[design.patterns[index].name, kindsOf(design, index).join(" and "), ...frames].filter(Boolean).join(", ")}`;
    };
    while (list.length > count) list.remove(count);
    while (list.length < count) list.add(make("option", {}));
    [...list.options].forEach((option, index) => update(option, { text: title(index) }));
    update(list, { size: Math.min(Math.max(count, 2), MOST_ROWS), selectedIndex: chosen });
    for (const element of [list, remove, earlier, later]) element.hidden = count === 1;
    // A disabled button would drop the focus.
    earlier.ariaDisabled = String(chosen === 0);
    later.ariaDisabled = String(chosen === count - 1);
  },
);

/** @param {number} way */
function move(way) {
  const { design, pattern } = state;
  const target = pattern + way;
  if (!design.patterns[target]) return;
  const patterns = design.patterns.with(pattern, design.patterns[target]).with(target, design.patterns[pattern]);
  edit({ ...design, patterns }, { pattern: target });
}

list.addEventListener("change", () => change({ pattern: Math.max(list.selectedIndex, 0), offset: 0, isTyping: false }));
earlier.addEventListener("click", () => move(-1));
later.addEventListener("click", () => move(1));
byId("add", HTMLButtonElement).addEventListener("click", () => {
  const { design, pattern } = state;
  edit({ ...design, patterns: [...design.patterns, newPattern(design, pattern)] }, { pattern: design.patterns.length, offset: 0 });
});
remove.addEventListener("click", () => {
  const { design, pattern } = state;
  const patterns = design.patterns.toSpliced(pattern, 1);
  edit({ ...design, patterns }, { pattern: Math.min(pattern, patterns.length - 1), offset: 0 });
  if (patterns.length === 1) byId("add", HTMLButtonElement).focus();
});
