// Elements are only ever given text, so nothing that a user types can become markup.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {object} properties
 * @param {...(Node | string)} children
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/**
 * A message, with what stands between backquotes set as code.
 * @param {string} text
 */
export const prose = (text) =>
  text.split(/`([^`]+)`/).map((piece, index) => (index % 2 ? make("code", {}, piece) : piece));

/**
 * A table with a header for each column and each row.
 * @param {string[]} titles
 * @param {{head: string, cells: HTMLElement[]}[]} rows
 */
export function grid(titles, rows) {
  const corner = make("td", { className: "corner" });
  const header = make(
    "tr",
    {},
    corner,
    ...titles.map((title) => make("th", { scope: "col" }, title)),
  );
  const lines = rows.map(({ head, cells }) =>
    make("tr", {}, make("th", { scope: "row" }, head), ...cells),
  );
  return make("table", {}, header, ...lines);
}

/**
 * Light some elements of a box, and no others.
 * @param {Element} box
 * @param {...(Element | null | undefined)} elements
 */
export function light(box, ...elements) {
  for (const old of box.querySelectorAll(".lit")) old.classList.remove("lit");
  for (const element of elements) element?.classList.add("lit");
}

/**
 * Scroll a box, and not the page, so that an element can be seen.
 * @param {Element} box
 * @param {Element} element
 * @param {{top: number, left: number}} margin the pixels that count as hidden, under headers
 */
export function scrollTo(box, element, margin = { top: 0, left: 0 }) {
  const outer = box.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  const [top, bottom] = [outer.top + margin.top, outer.top + box.clientHeight];
  const [left, right] = [outer.left + margin.left, outer.left + box.clientWidth];
  if (inner.top < top || inner.bottom > bottom) {
    box.scrollTop += (inner.top + inner.bottom - top - bottom) / 2;
  }
  if (inner.left < left || inner.right > right) {
    box.scrollLeft += Math.min((inner.left + inner.right - left - right) / 2, inner.left - left);
  }
}
