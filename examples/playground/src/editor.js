// The editor, and the list of problems below it.

import { cpp } from "@codemirror/lang-cpp";
import { syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { basicSetup } from "codemirror";
import { byId, make, prose } from "./dom.js";
import { tr } from "./language.js";
import { editorPhrases } from "./phrases.js";

/** @typedef {{from: number, to: number}} Span */
/** @typedef {{title: string, changes: (Span & {insert: string})[]}} Fix */
/**
 * @typedef {Span & {severity: "error" | "warning", code: string, message: string,
 *   place: string, notes: string[], fixes: Fix[]}} Problem
 */

/** @type {import("@codemirror/state").StateEffectType<Span>} */
const lighting = StateEffect.define();
const lit = StateField.define({
  create: () => Decoration.none,
  update(old, change) {
    const span = change.effects.find((effect) => effect.is(lighting))?.value;
    if (!span) return change.docChanged ? Decoration.none : old;
    const mark = Decoration.mark({ class: "lit" });
    return span.from < span.to ? Decoration.set(mark.range(span.from, span.to)) : Decoration.none;
  },
  provide: (field) => EditorView.decorations.from(field),
});

const view = new EditorView({ parent: byId("editor") });
const wording = new Compartment();

/** @param {boolean} isProgram */
const editorWords = (isProgram) => [
  EditorState.phrases.of(editorPhrases()),
  EditorView.contentAttributes.of({ "aria-label": isProgram ? tr("Program") : tr("Grammar") }),
];

/**
 * Put the editor's own words in the language in use. Its text and its history stay.
 * @param {boolean} isProgram
 */
export function translateEditor(isProgram) {
  view.dispatch({ effects: wording.reconfigure(editorWords(isProgram)) });
}

/**
 * Start on another text, and give it as the editor holds it.
 * @param {string} doc
 * @param {boolean} isProgram
 * @param {(text: string) => void} onEdit
 * @param {(offset: number) => void} onPoint
 */
export function openText(doc, isProgram, onEdit, onPoint) {
  const extensions = [
    basicSetup,
    lintGutter(),
    lit,
    // The colours are in style.css: some of the default ones are too pale to read.
    isProgram ? [cpp(), syntaxHighlighting(classHighlighter), EditorView.lineWrapping] : [],
    wording.of(editorWords(isProgram)),
    EditorView.contentAttributes.of({ tabindex: "0" }),
    EditorView.domEventHandlers({ mousemove: (event) => onPoint(view.posAtCoords(event) ?? -1) }),
    EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
      if (docChanged) onEdit(state.doc.toString());
      else if (selectionSet) onPoint(state.selection.main.head);
    }),
  ];
  view.setState(EditorState.create({ doc, extensions }));
  return view.state.doc.toString();
}

/**
 * @param {Span} span
 * @param {boolean} shouldScroll
 */
export function lightSource({ from, to }, shouldScroll = true) {
  if (to > view.state.doc.length) return;
  view.dispatch({ effects: lighting.of({ from, to }) });
  const { top, bottom } = view.lineBlockAt(from);
  const box = view.scrollDOM;
  const isOut = top < box.scrollTop || bottom > box.scrollTop + box.clientHeight;
  if (shouldScroll && isOut) box.scrollTop = top - box.clientHeight / 3;
}

/**
 * What a fix's button does. It does nothing once the text has changed.
 * @param {Fix} fix
 */
function applier(fix) {
  const doc = view.state.doc;
  return () => {
    if (view.state.doc === doc) view.dispatch({ changes: fix.changes });
    view.focus();
  };
}

/** @param {Fix} fix */
function fixButton(fix) {
  const label = tr("Fix: {title}", { title: fix.title });
  return make("button", { onclick: applier(fix) }, ...prose(label));
}

/** @param {Problem} problem */
export function problemItem(problem) {
  const { severity, place, message, code, notes, fixes } = problem;
  const where = make("button", { className: "place", onclick: () => lightSource(problem) }, place);
  const kind = severity === "error" ? tr("error:") : tr("warning:");
  return make(
    "li",
    { className: severity, title: code },
    make("p", {}, make("strong", {}, where, `, ${kind} `), ...prose(message)),
    ...notes.map((note) => make("p", { className: "hint" }, ...prose(note))),
    ...fixes.map(fixButton),
  );
}

/** @param {Problem[]} problems */
export function showProblems(problems) {
  const marks = problems.map((problem) => ({
    ...problem,
    actions: problem.fixes.map((fix) => ({ name: fix.title, apply: applier(fix) })),
  }));
  view.dispatch(setDiagnostics(view.state, marks));
  const items = problems.map(problemItem);
  const none = make("li", { className: "none" }, tr("✓ No error."));
  byId("problems").replaceChildren(...(items.length ? items : [none]));
}
