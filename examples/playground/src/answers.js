// What a student has typed in Figures 2 to 5. The link holds it as a JSON list of cells.

import { save, state } from "./state.js";

/** @typedef {[figure: string, nonterminal: string, terminal: string | null]} Cell */

export const SETS = ["NULL", "FIRST", "FOLLOW"];
export const TABLE = "table";

/** @type {Map<string, [...Cell, string]>} */
const answers = new Map();

/** @param {Cell} cell */
export const keyOf = (cell) => JSON.stringify(cell);
/** @param {Cell} cell */
export const answerIn = (cell) => answers.get(keyOf(cell))?.[3] ?? "";
export const allAnswers = () => [...answers.values()];

/**
 * @param {Cell} cell
 * @param {string} text
 */
export function setAnswer(cell, text) {
  if (text) answers.set(keyOf(cell), [...cell, text]);
  else answers.delete(keyOf(cell));
  state.answers = JSON.stringify(allAnswers());
  save();
}

/** @param {unknown} entry */
function isAnswer(entry) {
  if (!Array.isArray(entry) || entry.length !== 4) return false;
  const [figure, nonterminal, terminal, text] = entry;
  if (typeof nonterminal !== "string" || typeof text !== "string") return false;
  return figure === TABLE
    ? typeof terminal === "string"
    : SETS.includes(figure) && terminal === null;
}

/** Take the answers from the state, and say whether they could be read. */
export function readAnswers() {
  answers.clear();
  let entries;
  try {
    entries = JSON.parse(state.answers || "[]");
  } catch {
    return false;
  }
  if (!Array.isArray(entries) || !entries.every(isAnswer)) return false;
  for (const entry of entries) answers.set(keyOf(entry.slice(0, 3)), entry);
  return true;
}
