// A tree as a picture: d3-hierarchy places the nodes, and this draws them in SVG.

import { hierarchy, tree } from "d3-hierarchy";

/** @typedef {{label: string, detail: string, depth: number}} Labelled */

// Lengths are in units of the drawing, in which style.css gives the font a size of 13.
const CHARACTER = 8;
const LINE = 15;
const PADDING = 4;
const GAP = 8; // between two nodes of one level
const TALLEST = 2 * LINE + 2 * PADDING;
const LEVEL = TALLEST + 20;
const MAX_CHARACTERS = 22;

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/** @param {string} text */
function shorten(text) {
  const characters = [...text];
  if (characters.length <= MAX_CHARACTERS) return text;
  return `${characters.slice(0, MAX_CHARACTERS - 1).join("")}…`;
}

/** A node's box, which has a line for the label, and one for the detail if there is one. */
class Box {
  /** @type {Box[]} */
  children = [];
  x = 0; // of its middle

  /** @param {Labelled} node */
  constructor({ label, detail, depth }) {
    this.title = `${label} ${detail}`;
    this.lines = (detail ? [label, detail] : [label]).map(shorten);
    this.width = CHARACTER * Math.max(...this.lines.map((line) => line.length)) + 3 * PADDING;
    this.height = LINE * this.lines.length + 2 * PADDING;
    this.y = LEVEL * depth;
  }

  element() {
    const { x, y, width, height } = this;
    const texts = this.lines.map((line, index) =>
      shape("text", { x, y: y + LINE * (index + 1), class: index ? "detail" : "" }, line),
    );
    const frame = shape("rect", { x: x - width / 2, y, width, height, rx: PADDING });
    return shape("g", {}, shape("title", {}, this.title), frame, ...texts);
  }

  /** The lines to its children, as an SVG path. They fork below the tallest boxes beside it. */
  edges() {
    const stem = `M${this.x},${this.y + this.height} V${this.y + TALLEST}`;
    return this.children.map(({ x, y }) => `${stem} L${x},${y}`);
  }
}

/**
 * A box for each node, with its children and its place.
 * @param {Labelled[]} nodes in prefix order
 */
function layOut(nodes) {
  const boxes = nodes.map((node) => new Box(node));
  /** @type {Box[]} */
  const lastAtDepth = [];
  nodes.forEach(({ depth }, index) => {
    lastAtDepth[depth - 1]?.children.push(boxes[index]);
    lastAtDepth[depth] = boxes[index];
  });
  /** @type {import("d3-hierarchy").TreeLayout<Box>} */
  const layout = tree();
  layout.nodeSize([1, 1]).separation((a, b) => (a.data.width + b.data.width) / 2 + GAP);
  for (const placed of layout(hierarchy(boxes[0]))) placed.data.x = placed.x;
  return boxes;
}

/**
 * The picture, and the element of each node in it.
 * @param {Labelled[]} nodes in prefix order
 */
export function draw(nodes) {
  const boxes = layOut(nodes);
  const left = Math.min(...boxes.map((box) => box.x - box.width / 2)) - GAP;
  const width = Math.max(...boxes.map((box) => box.x + box.width / 2)) + GAP - left;
  const height = Math.max(...boxes.map((box) => box.y + box.height)) + 2 * GAP;
  const edges = shape("path", { d: boxes.flatMap((box) => box.edges()).join(" ") });
  const elements = boxes.map((box) => box.element());
  const viewBox = `${left} ${-GAP} ${width} ${height}`;
  const picture = shape("svg", { viewBox, role: "none" }, edges, ...elements);
  picture.style.setProperty("--width", `${width}`);
  return { picture, elements };
}
