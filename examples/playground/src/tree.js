// A tree that can be folded, drawn or as a list. Flat rows, such as tokens, are a tree too.

import { light, make, scrollTo } from "./dom.js";
import { draw } from "./drawing.js";
import { tr, trLater, trPlural } from "./language.js";
import { state } from "./state.js";

/**
 * A tree is a list of these, in prefix order.
 * @typedef {object} TreeNode
 * @property {string} label
 * @property {number} depth
 * @property {string} [detail]
 * @property {string} [summary] takes the place of the detail while the node is folded
 * @property {string} [style] a class of style.css, which is also read out
 * @property {boolean} [isFolded] until the user chooses
 * @property {boolean} [isHidden] with all that is below it
 */
/** @typedef {{index: number, label: string, detail: string, depth: number}} Row */

export const LARGE_TREE = 60; // nodes, past which its less useful parts start folded
const MAX_DRAWN = 500;
const MAX_LISTED = 5000;
const MAX_INDENT = 60;
/** @type {Record<string, string>} */
const STYLE_NAMES = { waiting: trLater("waiting"), differs: trLater("differs") };
let views = 0;

/**
 * For each node, the index just after its last descendant.
 * @param {{depth: number}[]} nodes
 */
export function subtreeEnds(nodes) {
  const ends = nodes.map(() => nodes.length);
  /** @type {number[]} */
  const ancestors = [];
  nodes.forEach(({ depth }, index) => {
    for (const ended of ancestors.splice(depth)) ends[ended] = index;
    ancestors.push(index);
  });
  return ends;
}

/**
 * The user's folds, for a tree that has changed. The third node of some name and depth in the old
 * tree is taken to be the third such node in the new one.
 * @param {Map<number, boolean>} folds
 * @param {TreeNode[]} oldNodes
 * @param {TreeNode[]} newNodes
 */
function carriedOver(folds, oldNodes, newNodes) {
  const carried = new Map();
  for (const [index, isFolded] of folds) {
    const { label, detail, depth } = oldNodes[index];
    /** @param {TreeNode} node */
    const isAlike = (node) =>
      node.label === label && node.detail === detail && node.depth === depth;
    const rank = oldNodes.slice(0, index).filter(isAlike).length;
    const same = newNodes.filter(isAlike)[rank];
    if (same) carried.set(newNodes.indexOf(same), isFolded);
  }
  return carried;
}

/** @param {Row} row */
function listed({ label, detail, depth }) {
  const margin = make("i", { ariaHidden: true }, "│ ".repeat(Math.min(depth, MAX_INDENT)));
  return make("div", {}, margin, make("span", {}, `${label} `, make("small", {}, detail)));
}

export class TreeView {
  /** @type {TreeNode[]} */
  #nodes = [];
  /** @type {number[]} */
  #ends = [];
  /** @type {Map<number, boolean>} whether a node is folded, where the user has chosen */
  #folds = new Map();
  /** @type {Map<number, Element>} those of the nodes that are shown */
  #elements = new Map();
  #chosen = -1;
  #canBeDrawn = true;
  #name = `tree-${++views}`;
  #note = make("p", { className: "hint" });
  #box;
  #label;
  #onChoose;

  /**
   * @param {Element} parent
   * @param {() => string} label gives its name, in the language in use
   * @param {(index: number) => void} onChoose called when the user points at a node
   */
  constructor(parent, label, onChoose = () => {}) {
    this.#label = label;
    this.#onChoose = onChoose;
    this.#box = make("div", { className: "box tree", role: "tree", tabIndex: 0 });
    this.#box.onkeydown = (event) => this.#press(event);
    parent.append(this.#box, this.#note);
  }

  /**
   * @param {TreeNode[]} nodes
   * @param {{current?: number, canBeDrawn?: boolean}} options
   */
  show(nodes, { current = -1, canBeDrawn = true } = {}) {
    const wasEmpty = this.#nodes.length === 0;
    this.#folds = carriedOver(this.#folds, this.#nodes, nodes);
    this.#nodes = nodes;
    this.#ends = subtreeEnds(nodes);
    this.#chosen = current;
    this.#canBeDrawn = canBeDrawn;
    this.#render();
    if (current >= 0) this.pointAt(current);
    else if (wasEmpty) this.#scrollTo(0);
  }

  /**
   * Light a node, or the folded one that holds it, and scroll to it.
   * @param {number} index
   */
  pointAt(index) {
    const holders = [...this.#elements.keys()].filter((i) => i <= index && index < this.#ends[i]);
    this.#light(holders.at(-1) ?? -1);
    this.#scrollTo(this.#chosen);
  }

  /** @param {number} index */
  #hasChildren(index) {
    return this.#ends[index] > index + 1 && !this.#nodes[index + 1].isHidden;
  }

  /** @param {number} index */
  #isFolded(index) {
    return (
      this.#hasChildren(index) && Boolean(this.#folds.get(index) ?? this.#nodes[index].isFolded)
    );
  }

  /** The nodes that are neither hidden nor inside a folded one. */
  #rows() {
    /** @type {Row[]} */
    const rows = [];
    for (let index = 0; index < this.#nodes.length; ) {
      const { label, depth, detail = "", summary, isHidden } = this.#nodes[index];
      const isFolded = this.#isFolded(index);
      if (isFolded) rows.push({ index, label: `▸ ${label}`, detail: summary ?? detail, depth });
      else if (!isHidden) rows.push({ index, label, detail, depth });
      index = isFolded || isHidden ? this.#ends[index] : index + 1;
    }
    return rows;
  }

  #render() {
    const all = this.#rows();
    const wantsDrawing = this.#canBeDrawn && state.shape !== "list" && all.length > 0;
    const isDrawn = wantsDrawing && all.length <= MAX_DRAWN;
    // Of too many rows, those around the chosen one are kept.
    const middle = all.findIndex((row) => row.index === this.#chosen);
    const first = Math.max(Math.min(middle - MAX_LISTED / 2, all.length - MAX_LISTED), 0);
    const rows = all.slice(first, first + MAX_LISTED);

    const drawing = isDrawn ? draw(rows) : undefined;
    const elements = drawing?.elements ?? rows.map(listed);
    this.#elements = new Map(rows.map((row, place) => [row.index, elements[place]]));
    for (const [index, element] of this.#elements) this.#prepare(index, element);
    this.#box.ariaLabel = this.#label();
    this.#box.dataset.shape = isDrawn ? state.shape : "list";
    this.#box.replaceChildren(...(drawing ? [drawing.picture] : elements));
    this.#light(this.#chosen);

    this.#note.textContent = "";
    if (rows.length < all.length) {
      this.#note.textContent = trPlural(
        "Only {n} of the {total} rows is shown.",
        "Only {n} of the {total} rows are shown.",
        MAX_LISTED,
        { total: all.length },
      );
    } else if (wantsDrawing && !isDrawn) {
      this.#note.textContent = tr("To see it drawn, fold it to {limit} nodes from {total}.", {
        limit: MAX_DRAWN,
        total: all.length,
      });
    }
  }

  /**
   * Make a node's element answer the pointer, and tell screen readers what it is.
   * @param {number} index
   * @param {Element} element
   */
  #prepare(index, element) {
    const { depth, style } = this.#nodes[index];
    element.id = `${this.#name}-${index}`;
    element.role = "treeitem";
    element.ariaLevel = String(depth + 1);
    if (this.#hasChildren(index)) element.ariaExpanded = String(!this.#isFolded(index));
    if (style) {
      element.classList.add(style);
      element.ariaDescription = tr(STYLE_NAMES[style]);
    }
    element.addEventListener("pointermove", () => this.#onChoose(index));
    element.addEventListener("click", () => {
      this.#fold(index, !this.#isFolded(index));
      this.#onChoose(index);
    });
  }

  /**
   * Fold a node or unfold it. As far as it can, it stays where it is on the screen.
   * @param {number} index
   * @param {boolean} isFolded
   */
  #fold(index, isFolded) {
    const before = this.#elements.get(index)?.getBoundingClientRect();
    if (!before || !this.#hasChildren(index)) return;
    this.#folds.set(index, isFolded);
    this.#render();
    const after = this.#elements.get(index)?.getBoundingClientRect() ?? before;
    this.#box.scrollBy(after.left - before.left, after.top - before.top);
  }

  /** @param {number} index */
  #light(index) {
    const element = this.#elements.get(index);
    this.#chosen = index;
    light(this.#box, element);
    if (element) this.#box.setAttribute("aria-activedescendant", element.id);
    else this.#box.removeAttribute("aria-activedescendant");
  }

  /** @param {number} index */
  #scrollTo(index) {
    const element = this.#elements.get(index);
    // A row of the list is as wide as the box: what must be seen is its text.
    if (element) scrollTo(this.#box, element.querySelector("span") ?? element);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const shown = [...this.#elements.keys()];
    const place = shown.indexOf(this.#chosen);
    /** @type {Record<string, number>} */
    const moves = { ArrowDown: place + 1, ArrowUp: place - 1, Home: 0, End: shown.length - 1 };
    if (event.key === "ArrowLeft" || event.key === "ArrowRight") {
      this.#fold(this.#chosen, event.key === "ArrowLeft");
    } else if (event.key in moves) {
      this.pointAt(shown[moves[event.key]] ?? this.#chosen);
      this.#onChoose(this.#chosen);
    } else {
      return;
    }
    event.preventDefault();
  }
}
