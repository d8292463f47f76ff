// The LL(1) parse, one step at a time. Step number n deals with node number n.

import { byId, light, make, row } from "./dom.js";
import { lightSource } from "./editor.js";

/**
 * @typedef {object} Parse
 * @property {{at: number, action: string, why: string, cell?: string[], landmark?: string}[]} steps
 * @property {{label: string, detail?: string, depth: number, made: number}[]} nodes
 * @property {{text: string, from: number, to: number}[]} tokens
 * @property {Record<string, string>} columns
 * @property {Record<string, Record<string, string[]>>} table
 */

const MAX_ROWS = 1000; // of the tree, up to the current node

/** @param {Parse} parse */
function drawTable({ columns, table }) {
  const kinds = Object.keys(columns);
  const titles = ["", ...Object.values(columns)].map((title) =>
    make("th", { scope: "col" }, title),
  );
  const rows = Object.entries(table).map(([head, cells]) =>
    make(
      "tr",
      {},
      make("th", { scope: "row" }, head),
      ...kinds.map((kind) => make("td", { title: cells[kind]?.[1] ?? "" }, cells[kind]?.[0] ?? "")),
    ),
  );
  const header = make("tr", {}, ...titles);
  byId("table").replaceChildren(make("table", {}, header, ...rows));
  return (/** @type {string[]} */ [head, kind]) => {
    const line = rows[Object.keys(table).indexOf(head)]?.children ?? [];
    const column = kinds.indexOf(kind) + 1;
    light(byId("table"), line[column], line[0], line[0] && column ? titles[column] : null);
  };
}

/**
 * @param {Parse} parse
 * @param {number} now
 */
function drawStep({ steps, nodes, tokens }, now) {
  const { at, action, why } = steps[now];
  byId("count").textContent = `Step ${now + 1} of ${steps.length}`;
  byId("action").textContent = action;
  byId("why").textContent = why;
  const [next, ...rest] = tokens.slice(at, at + 30).map((token) => token.text);
  const shown = make("span", { className: "lit" }, next);
  byId("input").replaceChildren("Next token: ", shown, ` ${rest.join(" ")}`);
  lightSource(tokens[at]);

  const done = nodes.slice(Math.max(now - MAX_ROWS, 0), now).map(row);
  const stack = nodes.slice(now).filter((node) => node.made <= now);
  const toDo = stack.map((node) =>
    Object.assign(row({ ...node, detail: "" }), { className: "waiting" }),
  );
  byId("stack").replaceChildren(...stack.map(({ label }) => row({ label })));
  byId("growing").replaceChildren(...done, ...toDo);
  light(byId("stack"), byId("stack").firstElementChild);
  light(byId("growing"), toDo[0]);
}

/**
 * @param {Parse} parse
 * @param {number} first
 * @param {(step: number) => void} onStep
 */
export function showParse(parse, first, onStep) {
  const lightCell = drawTable(parse);
  const last = parse.steps.length - 1;
  let now = 0;
  /** @param {number} step */
  function go(step) {
    now = Math.min(Math.max(step, 0), last);
    byId("slider").value = String(now);
    drawStep(parse, now);
    lightCell(parse.steps[now].cell ?? []);
    onStep(now);
  }
  byId("slider").max = String(last);
  byId("slider").oninput = () => go(byId("slider").valueAsNumber);
  byId("back").onclick = () => go(now - 1);
  byId("forward").onclick = () => go(now + 1);
  byId("to-end").onclick = () => go(last);
  for (const name of ["else", "cast"]) {
    const places = parse.steps.flatMap(({ landmark }, index) => (landmark === name ? [index] : []));
    byId(`to-${name}`).disabled = !places.length;
    byId(`to-${name}`).onclick = () => go(places.find((index) => index > now) ?? places[0]);
  }
  go(first);
}
