// The page's state, which lives in the fragment of its address. Links that are out there must keep
// opening, so a key or a value may be added, but none may change its meaning.

import examples from "./examples.json" with { type: "json" };

/** @type {Record<string, Record<string, string>>} */
export const EXAMPLES = examples;
/** @type {Record<string, string>} */
const DEFAULTS = {
  view: "program",
  panel: "tree",
  dialect: "tp",
  program: EXAMPLES.tp["dangling_else.c"],
  grammar: EXAMPLES.grammar["nebut.grammar"],
  sentence: "a b b",
  step: "0",
  shape: "drawing",
  input: "",
  answers: "",
};
export const state = { ...DEFAULTS };
let saving = 0;

// The texts always go in, so that a link outlives a change of the default ones.
const link = () => `#${new URLSearchParams(state)}`;

export function readLink() {
  clearTimeout(saving);
  const given = new URLSearchParams(location.hash.slice(1));
  for (const key of Object.keys(DEFAULTS)) state[key] = given.get(key) ?? DEFAULTS[key];
}

/** Put the state in the address, after a pause: browsers limit how often that may change. */
export function save() {
  clearTimeout(saving);
  saving = setTimeout(() => history.replaceState(null, "", link()), 100);
}

/** Let the browser's Back button return to the present state. */
export function keepInHistory() {
  history.replaceState(null, "", link());
  history.pushState(null, "");
}
