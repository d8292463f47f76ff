// What the Figures view says of the marks: the scores, and a hint for each cell that is not right.

import { keyOf, SETS, TABLE } from "./answers.js";
import { byId, make, prose } from "./dom.js";
import { tr, trLater } from "./language.js";

/**
 * @typedef {object} Mark
 * @property {import("./answers.js").Cell} cell
 * @property {string} name such as FIRST(S)
 * @property {string} typed
 * @property {"right" | "wrong" | "consequence" | "not done" | "not read"} status
 * @property {string[]} hints
 * @property {string[]} reasons
 */
/** @typedef {{title: string, status: string, hints: string[], reasons: string[]}} Remark */

/** @type {Record<string, string>} */
const STATUS_NAMES = {
  right: trLater("right"),
  wrong: trLater("wrong"),
  consequence: trLater("consequence"),
  "not read": trLater("not read"),
};

/** @param {string} status that of a cell which is filled */
export const statusName = (status) => tr(STATUS_NAMES[status]);

/** @type {Set<string>} the remarks whose reasons the student has asked for */
const explained = new Set();

/** @param {Mark[]} marks */
function scores(marks) {
  return [...SETS, TABLE].map((figure) => {
    const own = marks.filter((mark) => mark.cell[0] === figure);
    const right = own.filter((mark) => mark.status === "right");
    return `${figure} ${right.length}/${own.length}`;
  });
}

/**
 * A remark on each row of the table that is begun and not finished. To name the blank cells
 * would give half of the answer, so only the reason does.
 * @param {Mark[]} marks
 * @returns {Remark[]}
 */
function unfinishedRows(marks) {
  const inTable = marks.filter((mark) => mark.cell[0] === TABLE);
  const begun = new Set(inTable.filter((mark) => mark.typed).map((mark) => mark.cell[1]));
  return [...begun].flatMap((head) => {
    const blank = inTable.filter((mark) => mark.cell[1] === head && mark.status === "not done");
    if (!blank.length) return [];
    const hints = [tr("some other cell of this row holds a rule")];
    const reasons = blank.map((mark) => tr("{cell} holds a rule", { cell: mark.name }));
    const title = tr("Row {head} of the table: not finished", { head });
    return [{ title, status: "not done", hints, reasons }];
  });
}

/** @param {Remark} remark */
function remarkItem(remark) {
  const { title, status, hints, reasons } = remark;
  const lines = (/** @type {string[]} */ texts) =>
    texts.map((text) => make("p", {}, ...prose(text)));
  const item = make("li", {}, make("strong", {}, title), ...lines(hints));
  item.dataset.status = status;
  const more = reasons.filter((reason) => !hints.includes(reason));
  if (more.length) {
    const key = JSON.stringify(remark);
    const why = make("details", { open: explained.has(key) });
    why.append(make("summary", {}, tr("Show why")), ...lines(more));
    why.ontoggle = () => (why.open ? explained.add(key) : explained.delete(key));
    item.append(why);
  }
  return item;
}

/**
 * @param {Mark[]} marks
 * @param {string} lastCell the key of the cell that was changed last, whose remark comes first
 */
export function showRemarks(marks, lastCell) {
  const faulty = marks.filter(({ status }) => status !== "right" && status !== "not done");
  const isLast = (/** @type {Mark} */ mark) => keyOf(mark.cell) === lastCell;
  const inOrder = [...faulty.filter(isLast), ...faulty.filter((mark) => !isLast(mark))];
  const remarks = inOrder.map((mark) => ({
    ...mark,
    title: tr("{cell}: {status}", { cell: mark.name, status: statusName(mark.status) }),
  }));
  const items = [...remarks, ...unfinishedRows(marks)].map(remarkItem);
  if (!items.length) items.push(make("li", {}, goodNews(marks)));
  byId("remarks").replaceChildren(...items);
  byId("remarks").scrollTop = 0;
  byId("scores").textContent = tr("Right: {scores}", { scores: scores(marks).join(", ") });
}

/** @param {Mark[]} marks none of which is faulty */
function goodNews(marks) {
  if (marks.every((mark) => mark.status === "right")) return tr("✓ The four figures are right.");
  if (marks.some((mark) => mark.status === "right")) return tr("✓ No mistake so far.");
  return tr("Fill a cell, then press Enter or Tab: it is marked at once.");
}
