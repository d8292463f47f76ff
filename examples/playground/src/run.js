// The Run button: a program's input, its output, and how it ended.

import { byId, prose } from "./dom.js";
import { lightSource, problemItem } from "./editor.js";
import { currentLanguage, tr, trLater } from "./language.js";
import { ask } from "./python.js";
import { state } from "./state.js";

/** @typedef {{output: string, ending: string, problems: import("./editor.js").Problem[]}} Run */

const NOT_RUN = trLater("Press Run to see the output.");
const OLD = trLater("This output is old: the program or its input has changed. Press Run.");

/** What the output that is shown depends on. */
let lastRun = "";
let languageOfRun = "";
const conditions = () => JSON.stringify([state.program, state.dialect, state.input]);

/** @param {Run} run */
function showRun({ output, ending, problems }) {
  byId("output").textContent = output;
  byId("ending").replaceChildren(...prose(ending));
  byId("faults").replaceChildren(...problems.map(problemItem));
  byId("output").classList.remove("old");
}

/** @param {string} ending */
const showNoRun = (ending) => showRun({ output: "", ending, problems: [] });

/** Say whether the output is still that of the program. A program runs only when asked to. */
function markOutputIfOld() {
  if (lastRun === conditions()) return;
  const output = byId("output").textContent;
  lastRun = "";
  showRun({ output, ending: output ? tr(OLD) : tr(NOT_RUN), problems: [] });
  byId("output").classList.add("old");
}

/** Bring the panel up to date. A run is made again if its messages are in another language. */
export function showOutput() {
  markOutputIfOld();
  if (lastRun && languageOfRun !== currentLanguage()) run({ shouldScroll: false });
}

export function run({ shouldScroll = true } = {}) {
  const asked = conditions();
  lastRun = asked;
  languageOfRun = currentLanguage();
  showNoRun(tr("Running…"));
  ask("run", {
    question: "run",
    state: { ...state },
    onReply({ value, error = "" }) {
      if (asked !== conditions()) return markOutputIfOld();
      if (!value) return showNoRun(error);
      showRun(value);
      if (!shouldScroll || state.view !== "program" || state.panel !== "run") return;
      if (value.problems.length) lightSource(value.problems[0]);
      // On a narrow screen, the result is below the fold.
      byId(value.problems.length ? "faults" : "ending").scrollIntoView({ block: "nearest" });
    },
  });
}
