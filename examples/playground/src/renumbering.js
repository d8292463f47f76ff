// An edit of the grammar may give its rules other numbers, under a table that holds the old ones.

import { allAnswers, setAnswer, TABLE } from "./answers.js";

/** @typedef {{number: number, head: string, body: string[]}} Rule */

// As in `3`, `r3, r4` or `3 (FOLLOW)`. A rule that is spelt out may have digits of its own.
const RULE_NUMBERS = /^(?:[\d\s,;/()]|r[eè]gle|rule|r|et|ou|and|or|first|follow)+$/i;

/** @type {Rule[] | undefined} the rules as they were numbered when the table was filled */
let filledWith;

/** @param {Rule} rule */
const sides = ({ head, body }) => JSON.stringify([head, body]);

/**
 * Say that the table's numbers are those of some rules, or of the next that come.
 * @param {Rule[]} [rules]
 */
export function setNumbering(rules) {
  filledWith = rules;
}

/**
 * The cells of the table whose rules now have other numbers, each with its new text.
 * @param {Rule[]} rules
 */
export function renumberedCells(rules) {
  filledWith ??= rules;
  const numbers = new Map(rules.map((rule) => [sides(rule), rule.number]));
  const moves = new Map(filledWith.map((rule) => [rule.number, numbers.get(sides(rule))]));
  const changes = [];
  for (const [figure, nonterminal, terminal, old] of allAnswers()) {
    if (figure !== TABLE || !RULE_NUMBERS.test(old)) continue;
    const text = old.replace(/\d+/g, (number) => String(moves.get(Number(number)) ?? number));
    /** @type {import("./answers.js").Cell} */
    const cell = [figure, nonterminal, terminal];
    if (text !== old) changes.push({ cell, text });
  }
  return changes;
}

/** @param {Rule[]} rules */
export function renumber(rules) {
  for (const { cell, text } of renumberedCells(rules)) setAnswer(cell, text);
  setNumbering(rules);
}
