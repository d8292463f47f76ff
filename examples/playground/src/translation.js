// The choice of a language, which belongs to the browser and not to a link, and the text of
// index.html in that language.

import { LANGUAGES, tr, useLanguage } from "./language.js";

const STORAGE_KEY = "cstar-language";
const ATTRIBUTES = ["aria-label", "placeholder", "title"];

/**
 * The texts and the labels in an element, but for those under `translate="no"`.
 * @param {Node} node
 * @returns {Node[]}
 */
function textsIn(node) {
  if (node instanceof Text) return node.data.trim() ? [node] : [];
  if (!(node instanceof HTMLElement && node.translate)) return [];
  const labels = [...node.attributes].filter(({ name }) => ATTRIBUTES.includes(name));
  return [...labels, ...[...node.childNodes].flatMap(textsIn)];
}

const originals = textsIn(document.documentElement).map((node) => ({
  node,
  english: node.nodeValue ?? "",
}));

/** @param {string} language */
function showPageIn(language) {
  useLanguage(language);
  document.documentElement.lang = language;
  for (const { node, english } of originals) {
    const message = english.trim().replace(/\s+/g, " ");
    node.nodeValue = english.replace(english.trim(), () => tr(message)); // the spaces around it stay
  }
  for (const button of document.querySelectorAll("[data-language]")) {
    button.ariaPressed = String(button.getAttribute("data-language") === language);
  }
}

function storedLanguage() {
  try {
    return localStorage.getItem(STORAGE_KEY) ?? "";
  } catch {
    return ""; // the browser lets no page store anything
  }
}

/** Use the language that was last chosen here, or else the first of the browser's that cstar has. */
export function usePreferredLanguage() {
  const preferred = navigator.languages.map((name) => name.toLowerCase().split("-")[0]);
  showPageIn([storedLanguage(), ...preferred].find((one) => LANGUAGES.includes(one)) ?? "en");
}

/** @param {string} language */
export function chooseLanguage(language) {
  showPageIn(language);
  try {
    localStorage.setItem(STORAGE_KEY, language);
  } catch {
    // The choice then lasts as long as the page.
  }
}
