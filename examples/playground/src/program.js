// A program's tree, tokens or symbols: nodes that light their source, and the other way round.

import { byId } from "./dom.js";
import { lightSource } from "./editor.js";
import { tr, trLater } from "./language.js";
import { TreeView } from "./tree.js";

/** @typedef {import("./tree.js").TreeNode & import("./editor.js").Span} PlacedNode */

const OLD = trLater("This tree is old: it dates from before the text had an error.");
const PARTIAL = trLater(
  "The text has an error, so this tree lacks the declarations that hold one.",
);

/** @type {PlacedNode[]} those that are shown, unless their places are in an older text */
let placed = [];
/** @type {PlacedNode[] | undefined} */
let lastWholeTree;

const label = () => tr("The arrow keys move and fold");
const view = new TreeView(byId("nodes"), label, (index) => {
  view.pointAt(index);
  if (placed[index]) lightSource(placed[index]);
});

/** @param {{nodes: PlacedNode[], isWhole: boolean}} tree */
export function showTree({ nodes, isWhole }) {
  if (isWhole) lastWholeTree = nodes;
  const isOld = !isWhole && lastWholeTree !== undefined;
  if (isWhole) showNotice("");
  else showNotice(isOld ? OLD : PARTIAL);
  placed = isOld ? [] : nodes;
  view.show(lastWholeTree ?? nodes);
}

/** @param {PlacedNode[]} rows */
export function showRows(rows) {
  showNotice("");
  placed = rows;
  view.show(rows, { canBeDrawn: false });
}

/** @param {string} text */
function showNotice(text) {
  byId("notice").textContent = tr(text);
  byId("nodes").classList.toggle("old", text === OLD);
}

/** Empty the panel, so that what comes next is seen from its top. */
export function clearNodes() {
  showRows([]);
}

/** Called when the editor gets another program. */
export function forgetTree() {
  lastWholeTree = undefined;
}

/**
 * Light the smallest node that holds a place of the source.
 * @param {number} offset
 */
export function pointAt(offset) {
  const index = placed.findLastIndex(({ from, to }) => from <= offset && offset < to);
  if (byId("nodes").hidden || index < 0) return;
  view.pointAt(index);
  // CodeMirror forbids a dispatch inside its update listener.
  queueMicrotask(() => lightSource(placed[index], false));
}
