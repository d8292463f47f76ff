// Elements are only ever given text, so nothing that a user types can become markup.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * @param {string} tag
 * @param {object} properties
 * @param {...(Node | string)} children
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * A message, with what stands between backquotes set as code.
 * @param {string} text
 */
export const prose = (text) =>
  text.split(/`([^`]+)`/).map((piece, index) => (index % 2 ? make("code", {}, piece) : piece));

/** @param {{label: string, detail?: string, depth?: number}} item */
export function row({ label, detail = "", depth = 0 }) {
  const margin = "│ ".repeat(Math.min(depth, 60));
  return make(
    "div",
    {},
    make("i", { ariaHidden: true }, margin),
    `${label} `,
    make("span", {}, detail),
  );
}

/**
 * Light some elements of a box and no others, and scroll the box alone to the first.
 * @param {HTMLElement} box
 * @param {...(Element | null | undefined)} elements
 */
export function light(box, ...elements) {
  for (const old of box.querySelectorAll(".lit")) old.classList.remove("lit");
  for (const element of elements) element?.classList.add("lit");
  if (!elements[0]) return;
  const outer = box.getBoundingClientRect();
  const { top, bottom } = elements[0].getBoundingClientRect();
  if (top < outer.top + 30 || bottom > outer.bottom)
    box.scrollTop += top - outer.top - outer.height / 2;
  const { left, right } = (elements[0].lastElementChild ?? elements[0]).getBoundingClientRect();
  if (left < outer.left + outer.width / 2 || right > outer.right - 20) {
    box.scrollLeft += left - outer.left - outer.width * 0.75;
  }
}
