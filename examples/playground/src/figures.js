// Blank Figures 2 to 5 for the grammar at hand. Each cell is marked when the student leaves it.

import { allAnswers, answerIn, keyOf, readAnswers, SETS, setAnswer, TABLE } from "./answers.js";
import { byId, grid, light, make, scrollTo } from "./dom.js";
import { tr, trLater } from "./language.js";
import { showRemarks, statusName } from "./marks.js";
import { ask } from "./python.js";
import { renumber, renumberedCells, setNumbering } from "./renumbering.js";
import { state } from "./state.js";

/** @typedef {import("./answers.js").Cell} Cell */
/**
 * @typedef {object} Figures
 * @property {{number: number, head: string, body: string[], text: string}[]} rules
 * @property {string[]} nonterminals
 * @property {string[]} terminals
 * @property {import("./marks.js").Mark[]} marks
 */

const DAMAGED = trLater("The answers in this link cannot be read. Perhaps it was cut short.");

/** @type {Map<string, HTMLTextAreaElement>} by the key of their cell */
const fields = new Map();
/** @type {Figures["rules"]} */
let shownRules = [];
let drawnSymbols = "";
let lastCell = "";
let isLinkDamaged = false;

/**
 * @param {HTMLTextAreaElement} field
 * @param {string} status
 */
function setStatus(field, status) {
  field.parentElement?.setAttribute("data-status", status);
  field.title = status && statusName(status);
  field.ariaInvalid = String(status === "wrong");
}

/**
 * Light the rules that a cell is worked out from.
 * @param {Cell} cell
 */
function lightRules([figure, nonterminal]) {
  const list = byId("rules");
  const items = [...list.children].filter((_, index) => {
    const { head, body } = shownRules[index];
    return figure === "FOLLOW" ? body.includes(nonterminal) : head === nonterminal;
  });
  light(list, ...items);
  if (items.length) scrollTo(list, items[0]);
}

/**
 * Enter and the arrows move up and down a column, as in a spreadsheet.
 * @param {KeyboardEvent} event
 * @param {HTMLTableCellElement} box
 */
function move(event, box) {
  const row = box.parentElement;
  let next;
  if (event.key === "ArrowUp") next = row?.previousElementSibling;
  else if (event.key === "ArrowDown" || event.key === "Enter") next = row?.nextElementSibling;
  else return;
  event.preventDefault();
  const field = next?.children[box.cellIndex].querySelector("textarea");
  // To leave a field is what has it marked, even at the end of a column.
  box.querySelector("textarea")?.blur();
  (field ?? box.querySelector("textarea"))?.focus();
}

/**
 * @param {Cell} cell
 * @param {string} name
 */
function cellBox(cell, name) {
  const field = make("textarea", {
    ariaLabel: name,
    value: answerIn(cell),
    rows: 1,
    spellcheck: false,
  });
  field.setAttribute("autocapitalize", "off");
  fields.set(keyOf(cell), field);
  const box = make("td", {}, field);
  field.onkeydown = (event) => move(event, box);
  field.onfocus = () => lightRules(cell);
  field.oninput = () => {
    lastCell = keyOf(cell);
    setAnswer(cell, field.value);
    setStatus(field, "");
    if (cell[0] === TABLE) setNumbering(shownRules);
  };
  return box;
}

/** @param {Figures} figures */
function drawFigures({ nonterminals, terminals }) {
  fields.clear();
  const setRows = nonterminals.map((head) => ({
    head,
    cells: SETS.map((set) => cellBox([set, head, null], `${set}(${head})`)),
  }));
  const tableRows = nonterminals.map((head) => ({
    head,
    cells: terminals.map((one) => cellBox([TABLE, head, one], `table[${head}, ${one}]`)),
  }));
  const longest = Math.max(...nonterminals.map((name) => name.length));
  byId("figures").style.setProperty("--name-length", String(longest));
  byId("sets").replaceChildren(grid(SETS, setRows));
  byId("cells").replaceChildren(grid(terminals, tableRows));
}

/** @param {Figures} figures */
export function showFigures(figures) {
  const { rules, nonterminals, terminals, marks } = figures;
  // To draw the fields again would take the cursor from the one that is being filled.
  const symbols = JSON.stringify([nonterminals, terminals]);
  if (symbols !== drawnSymbols) drawFigures(figures);
  drawnSymbols = symbols;

  if (JSON.stringify(rules) !== JSON.stringify(shownRules)) {
    shownRules = rules;
    byId("rules").replaceChildren(
      ...rules.map((rule) => make("li", { value: rule.number }, rule.text)),
    );
  }
  for (const field of fields.values()) setStatus(field, "");
  for (const { cell, typed, status } of marks) {
    const field = fields.get(keyOf(cell));
    if (field && typed === answerIn(cell) && status !== "not done") setStatus(field, status);
  }
  showRemarks(marks, lastCell);
  byId("sheet-notice").textContent = isLinkDamaged ? tr(DAMAGED) : "";
  byId("renumbered").hidden = renumberedCells(rules).length === 0;
  byId("removed-symbols").hidden = allAnswers().every(([figure, nonterminal, terminal]) =>
    fields.has(keyOf([figure, nonterminal, terminal])),
  );
}

/** Start again from the answers in the state, as a link has brought them. */
export function loadAnswers() {
  isLinkDamaged = !readAnswers();
  drawnSymbols = "";
  setNumbering(undefined);
}

/** Give the table's cells the present numbers of their rules. */
export function renumberTable() {
  renumber(shownRules);
  drawnSymbols = "";
}

byId("save-sheet").onclick = () =>
  ask("csv", {
    question: "csv",
    state: { ...state, cells: allAnswers() },
    onReply({ value, error = "" }) {
      byId("sheet-notice").textContent = error;
      if (!value) return;
      const href = URL.createObjectURL(new Blob([value], { type: "text/csv" }));
      make("a", { href, download: "figures.csv" }).click();
      URL.revokeObjectURL(href);
    },
  });
