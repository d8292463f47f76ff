// The trees of one sentence, side by side.

import { byId, make } from "./dom.js";
import { tr } from "./language.js";
import { LARGE_TREE, subtreeEnds, TreeView } from "./tree.js";

/** @typedef {import("./tree.js").TreeNode} TreeNode */

/** @param {TreeNode} node */
const differs = (node) => node.style === "differs";

/**
 * Fold each largest subtree in which nothing differs.
 * @param {TreeNode[]} nodes
 */
function foldWhatIsShared(nodes) {
  const ends = subtreeEnds(nodes);
  for (let index = 0; index < nodes.length; ) {
    const isShared = !nodes.slice(index, ends[index]).some(differs);
    nodes[index].isFolded = isShared;
    index = isShared ? ends[index] : index + 1;
  }
}

/** @param {{summary: string, trees: TreeNode[][], trace: string}} found */
export function showTrees({ summary, trees, trace }) {
  const legend = tr("A node with a thick frame is not in all of them.");
  byId("tree-count").textContent = trees.length > 1 ? `${summary} ${legend}` : summary;
  byId("trace").textContent = trace;
  byId("trace-details").hidden = !trace;
  const titles = trees.map((_, index) => tr("Tree {number}", { number: index + 1 }));
  const panes = titles.map((title) => make("div", { className: "pane" }, make("h2", {}, title)));
  byId("forest").replaceChildren(...panes);
  trees.forEach((nodes, index) => {
    const view = new TreeView(panes[index], () => titles[index]);
    if (trees.length > 1 && nodes.length > LARGE_TREE) {
      foldWhatIsShared(nodes);
      // To light the last difference and then the first brings most of them into sight.
      view.show(nodes, { current: nodes.findLastIndex(differs) });
      view.pointAt(nodes.findIndex(differs));
    } else {
      view.show(nodes);
    }
  });
}
