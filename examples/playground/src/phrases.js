// What CodeMirror itself says, in its panels and to screen readers. It fills each `$`.

import { tr, trLater } from "./language.js";

const PHRASES = [
  // Searching
  trLater("Find"),
  trLater("Replace"),
  trLater("next"),
  trLater("previous"),
  trLater("all"),
  trLater("match case"),
  trLater("regexp"),
  trLater("by word"),
  trLater("replace"),
  trLater("replace all"),
  trLater("close"),
  trLater("current match"),
  trLater("on line"),
  trLater("replaced $ matches"),
  trLater("replaced match on line $"),
  trLater("Go to line"),
  trLater("go"),
  // Folding
  trLater("Fold line"),
  trLater("Unfold line"),
  trLater("Folded lines"),
  trLater("Unfolded lines"),
  trLater("to"),
  trLater("folded code"),
  trLater("unfold"),
  // The rest
  trLater("Completions"),
  trLater("Control character"),
  trLater("Diagnostics"),
  trLater("No diagnostics"),
  trLater("Selection deleted"),
];

export const editorPhrases = () => Object.fromEntries(PHRASES.map((one) => [one, tr(one)]));
