// The language of the messages, as in cstar/language.py. A message is a whole sentence:
//
//     tr("Step {number} of {total}", { number, total })

import french from "./french.json" with { type: "json" };

export const LANGUAGES = ["en", "fr"];

/** @type {Map<string, string[]>} a translation, or its singular and its plural */
const FRENCH = new Map(Object.entries(french));

let current = "en";

export const currentLanguage = () => current;

/** @param {string} language */
export function useLanguage(language) {
  current = language;
}

/**
 * A message in the language in use, with its places filled.
 * @param {string} message
 * @param {Record<string, string | number>} places
 */
export function tr(message, places = {}) {
  return fill(translationOf(message)?.[0] ?? message, places);
}

/**
 * A message that depends on a number, which is its place `n`. In French, 0 is singular.
 * @param {string} one
 * @param {string} several
 * @param {number} n
 * @param {Record<string, string | number>} places
 */
export function trPlural(one, several, n, places = {}) {
  const english = n === 1 ? one : several;
  return fill(translationOf(one)?.[n > 1 ? 1 : 0] ?? english, { n, ...places });
}

/**
 * Mark a constant as a message. Its user calls `tr` on it, once the language is known.
 * @param {string} message
 */
export function trLater(message) {
  return message;
}

/** @param {string} message */
function translationOf(message) {
  return current === "fr" ? FRENCH.get(message) : undefined;
}

/**
 * @param {string} message
 * @param {Record<string, string | number>} places
 */
function fill(message, places) {
  return message.replace(/\{(\w+)\}/g, (_, name) => String(places[name]));
}
