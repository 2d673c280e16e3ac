// The colours that exploring and pointing put on a figure's states, and their key.

import { make, plantSymbol } from "./dom.js";

/** @import { Explored, Pointed, State } from "./server.js" */

const MARKS = new Map([
  ["candidate", "candidate"],
  ["rival", "rival"],
  ["current", "now"],
  ["in-set", "in the set pointed at"],
  ["actual", "where G is"],
]);

/**
 * Each mark with its states: by name on G, and elsewhere by place.
 * @param {string} figure @param {Explored | null} explored @param {Pointed | null} pointed
 * @returns {[string, string[]][]}
 */
export function marksOf(figure, explored, pointed) {
  if (pointed) return [["in-set", pointed.set], ["actual", pointed.actual]];
  if (!["g", "g-inv"].includes(figure)) return [["current", (explored?.current[figure] ?? []).map(String)]];
  return [["candidate", explored?.candidates ?? []], ["rival", explored?.rivals ?? []]];
}

/** @param {[string, string[]][]} all @param {Map<State, Element>} elements @param {HTMLElement} key */
export function showMarks(all, elements, key) {
  const marks = new Map(all.filter(([, names]) => names.length).map(([mark, names]) => [mark, new Set(names)]));
  for (const [state, element] of elements) {
    const has = (/** @type {string} */ mark) => !!marks.get(mark)?.has(mark === "current" ? String(state.place) : state.key);
    for (const mark of MARKS.keys()) element.classList.toggle(mark, has(mark));
  }
  key.replaceChildren(...[...marks.keys()].flatMap((mark) => [make("span", { className: `swatch ${mark}` }), MARKS.get(mark)?.replace("G", plantSymbol) ?? ""]));
}
