// The LL(1) parse, one step at a time. Step number n deals with node number n.

import { byId, grid, light, make, prose, scrollTo } from "./dom.js";
import { lightSource } from "./editor.js";
import { tr } from "./language.js";
import { save, state } from "./state.js";
import { LARGE_TREE, subtreeEnds, TreeView } from "./tree.js";

/**
 * @typedef {object} Parse
 * @property {{at: number, action: string, why: string, cell?: string[], landmark?: string}[]} steps
 * @property {{label: string, detail?: string, depth: number, pushedAt: number}[]} nodes
 * @property {{text: string, from?: number, to?: number}[]} tokens a program's have a place
 * @property {{terminal: string, title: string}[]} columns
 * @property {{head: string, cells: {numbers: string, rules: string}[]}[]} rows
 * @property {string} [bottom] what lies under the start symbol on the stack
 */

const MAX_TOKENS = 30; // that are shown in a line
const RECENT_STEPS = 8; // for which a finished subtree stays unfolded

const growing = new TreeView(byId("growing"), () => tr("Derivation tree"));

/** @param {Parse} parse */
function drawTable({ columns, rows }) {
  const titles = columns.map(({ title }) => title);
  const lines = rows.map(({ head, cells }) => ({
    head,
    cells: cells.map(({ numbers, rules }) => make("td", { title: rules }, numbers)),
  }));
  byId("table").replaceChildren(grid(titles, lines));
}

/**
 * Light a cell of the table, with its two headers.
 * @param {Parse} parse
 * @param {string[]} cell a non-terminal and a terminal, or nothing
 */
function lightCell({ columns, rows }, [head, terminal]) {
  const box = byId("table");
  const [header, ...lines] = box.querySelectorAll("tr");
  const line = lines[rows.findIndex((row) => row.head === head)];
  if (!line) return light(box);
  const column = 1 + columns.findIndex((one) => one.terminal === terminal);
  light(box, line.cells[0], line.cells[column], header.cells[column]);
  scrollTo(box, line.cells[column], { top: header.offsetHeight, left: line.cells[0].offsetWidth });
}

/**
 * The text of some tokens, from one up to another.
 * @param {Parse} parse
 * @param {number} start
 */
function textOf({ tokens }, start, end = tokens.length) {
  const shown = tokens.slice(start, Math.min(end, start + MAX_TOKENS));
  return shown.map((token) => token.text).join(" ");
}

/**
 * The tree as it stands before a step. In a large one, what is long finished is folded.
 * @param {Parse} parse
 * @param {number} now
 */
function treeAt(parse, now) {
  const { nodes, steps } = parse;
  const ends = subtreeEnds(nodes);
  const foldsSome = nodes.length > LARGE_TREE && now < nodes.length;
  let foldedUpTo = 0;
  return nodes.map(({ label, detail, depth, pushedAt }, index) => {
    if (index >= now) return { label, depth, style: "waiting", isHidden: pushedAt > now };
    const end = ends[index];
    const isFolded = foldsSome && index >= foldedUpTo && end + RECENT_STEPS <= now;
    if (isFolded) foldedUpTo = end;
    const summary = textOf(parse, steps[index].at, steps[Math.min(end, now)].at);
    return { label, depth, detail, summary, isFolded };
  });
}

/**
 * @param {Parse} parse
 * @param {number} now
 */
function drawStep(parse, now) {
  const { at, action, why, cell } = parse.steps[now];
  const total = parse.steps.length;
  byId("count").textContent = tr("Step {number} of {total}", { number: now + 1, total });
  byId("action").textContent = action;
  byId("why").textContent = why;
  lightCell(parse, cell ?? []);

  const { text, from, to } = parse.tokens[at];
  const next = make("span", { className: "lit" }, text);
  byId("ahead").replaceChildren(tr("Next token:"), " ", next, ` ${textOf(parse, at + 1)}`);
  if (from !== undefined && to !== undefined) lightSource({ from, to });

  const waiting = parse.nodes.slice(now).filter((node) => node.pushedAt <= now);
  const stack = waiting.map((node) => node.label).concat(parse.bottom ?? []);
  byId("stack").replaceChildren(...stack.map((label) => make("li", {}, label)));
  light(byId("stack"), byId("stack").firstElementChild);
  growing.show(treeAt(parse, now), { current: now });
}

/** @param {Parse} parse */
export function showParse(parse) {
  const last = parse.steps.length - 1;
  let now = 0;
  /** @param {number} step */
  function go(step) {
    now = Math.min(Math.max(step, 0), last);
    byId("slider").value = state.step = String(now);
    drawStep(parse, now);
    save();
  }
  byId("slider").max = String(last);
  byId("slider").oninput = () => go(byId("slider").valueAsNumber);
  byId("to-start").onclick = () => go(0);
  byId("back").onclick = () => go(now - 1);
  byId("forward").onclick = () => go(now + 1);
  byId("to-end").onclick = () => go(last);
  byId("to-else").replaceChildren(...prose(tr("Next `else`")));
  for (const name of ["else", "cast"]) {
    const places = parse.steps.flatMap(({ landmark }, index) => (landmark === name ? [index] : []));
    byId(`to-${name}`).disabled = !places.length;
    byId(`to-${name}`).onclick = () => go(places.find((index) => index > now) ?? places[0]);
  }
  drawTable(parse);
  growing.show([]);
  go(Math.trunc(Number(state.step)) || 0);
}
