// Which field a refusal is about.

/** @import {Address} from "./design.js" */
/** @import {State} from "./state.js" */

/**
 * The field that a refusal stands at. It may name the last edited one only as the fix.
 * @param {State} state
 * @returns {Address | undefined}
 */
export function blamed({ view, edited }) {
  const { options, pattern = null, key } = view?.problem ?? {};
  if (!options || view?.problem?.batch) return undefined;
  const isAboutEdited = edited && (edited.pattern === pattern || edited.pattern === null) && options.includes(edited.key);
  return key && !isAboutEdited ? { pattern, key } : (edited ?? undefined);
}

/**
 * @param {State} state
 * @returns {string} The refusal. In a set of several it names the pattern, unless it stands at a field of that.
 */
export function refusalIn(state) {
  const problem = state.view?.problem;
  if (!problem) return "";
  const pattern = problem.pattern ?? problem.forPattern ?? null;
  const isClear = pattern === null || state.design.patterns.length === 1 || (blamed(state)?.pattern === pattern && pattern === state.pattern);
  return isClear ? problem.error : `Pattern ${pattern + 1}: ${problem.error}`;
}
