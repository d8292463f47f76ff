// The tree, the tokens or the symbols: rows that light their source, and the other way round.

import { byId, light, row } from "./dom.js";
import { lightSource } from "./editor.js";

/** @typedef {{label: string, detail: string, depth: number, from: number, to: number}} Item */

const MAX_ROWS = 5000;
const box = byId("rows");
/** @type {Item[]} */
let items = [];
let chosen = -1;

/**
 * @param {number} index
 * @param {boolean} isFromSource
 */
function choose(index, isFromSource = false) {
  if (!items[index] || index === chosen) return;
  chosen = index;
  box.setAttribute("aria-activedescendant", `row-${index}`);
  light(box, box.children[index]);
  if (isFromSource) queueMicrotask(() => lightSource(items[index], false));
  else lightSource(items[index]);
}

/** @param {Item[]} all */
export function showRows(all) {
  items = all.slice(0, MAX_ROWS);
  chosen = -1;
  const rows = items.map((item, index) =>
    Object.assign(row(item), {
      id: `row-${index}`,
      role: "option",
      onpointermove: () => choose(index),
      onclick: () => choose(index),
    }),
  );
  box.replaceChildren(...rows);
  if (all.length > MAX_ROWS) box.append(row({ label: `… and ${all.length - MAX_ROWS} more` }));
}

/** @param {number} offset */
export function pointAt(offset) {
  if (box.hidden) return;
  const holders = items.flatMap(({ from, to }, i) => (from <= offset && offset < to ? [i] : []));
  choose(holders.at(-1) ?? -1, true);
}

box.onkeydown = (event) => {
  const index = { ArrowDown: chosen + 1, ArrowUp: chosen - 1, Home: 0, End: items.length - 1 }[
    event.key
  ];
  if (index === undefined) return;
  event.preventDefault();
  choose(index);
};
