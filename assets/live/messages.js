// The summary, the problem, the warnings and the quality figures.

import { blamed, refusalIn } from "./blame.js";
import { byId, make, sentence, update } from "./page.js";
import { change, currentView, state, watch } from "./state.js";

/** @import {State} from "./state.js" */

const problemLine = byId("problem", HTMLElement);
const retry = byId("retry", HTMLButtonElement);

/** @param {State} state Whether what is shown of the last view belongs to an earlier design. */
function isOld({ view, lastView }) {
  return view?.problem !== undefined && lastView !== undefined;
}

/** @param {State} state */
function problemIn(state) {
  const problem = state.view?.problem;
  if (state.notice || !problem) return state.notice?.text ?? "";
  if (!problem.options) return `${problem.error}${state.lastBatch ? " The set file below is the last one that was written." : ""}`;
  if (problem.batch) return `${sentence(refusalIn(state))} That is: ${problem.batch.command.join(" ")}`;
  const field = blamed(state);
  const picture = isOld(state) ? " The picture is the last good one." : "";
  // The message stands at the control that the user is at.
  if (field && field.key === state.edited?.key && [null, state.pattern].includes(field.pattern)) return `The value of “${field.key}” cannot be used.${picture}`;
  const isKeyNamed = !field || problem.options.includes(field.key);
  return `${isKeyNamed ? "" : `“${field.key}” cannot be used. `}${sentence(refusalIn(state))}${picture}`;
}

watch(
  (state) => [problemIn(state), state.notice, state.view?.problem !== undefined && !state.view.problem.options],
  (text, _, isUnanswered) => {
    update(problemLine, { textContent: text });
    retry.hidden = !isUnanswered;
    if (text) problemLine.scrollIntoView({ block: "nearest" });
  },
);
retry.addEventListener("click", () => change({ attempt: state.attempt + 1 }));

watch(
  (state) => [currentView(state) === undefined],
  (isWaiting) => (document.body.ariaBusy = String(isWaiting)),
);

watch(
  (state) => [state.lastView, isOld(state), state.design.about, state.design.warnings],
  (view, isOld, about, ofTheFile) => {
    const items = (/** @type {string[]} */ texts) => texts.map((text) => make("li", {}, text));
    const current = isOld ? undefined : view;
    document.body.classList.toggle("old", isOld);
    update(byId("summary", HTMLElement), { textContent: `${isOld ? "Last good picture: " : ""}${view?.summary ?? ""}` });
    byId("warnings", HTMLElement).replaceChildren(...items([...(ofTheFile ?? []), ...(current?.warnings ?? [])]));
    byId("notes", HTMLElement).replaceChildren(...items([...(current?.notes ?? []), ...(about ? [about] : [])]));
    const rows = (current?.figures ?? []).map(([name, value, meaning]) => make("div", {}, make("dt", {}, name), make("dd", {}, value), make("dd", {}, meaning)));
    byId("figures", HTMLElement).replaceChildren(...rows);
    byId("quality", HTMLElement).hidden = rows.length === 0;
  },
);
