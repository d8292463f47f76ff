// The Run button: a program's input, its output, and how it ended.

import { byId, prose } from "./dom.js";
import { lightSource, problemItem } from "./editor.js";
import { ask } from "./python.js";
import { state } from "./state.js";

/** @typedef {{output: string, ending: string, problems: import("./editor.js").Problem[]}} Run */

const NOT_RUN = "Press Run to see the output.";
const OLD = "This output is old: the program or its input has changed. Press Run.";

/** What the output that is shown depends on. */
let lastRun = "";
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
export function markOutputIfOld() {
  if (lastRun === conditions()) return;
  const output = byId("output").textContent;
  lastRun = "";
  showRun({ output, ending: output ? OLD : NOT_RUN, problems: [] });
  byId("output").classList.add("old");
}

export function run() {
  const asked = conditions();
  lastRun = asked;
  showNoRun("Running…");
  ask("run", {
    question: "run",
    state: { ...state },
    onReply({ value, error = "" }) {
      if (asked !== conditions()) return markOutputIfOld();
      if (!value) return showNoRun(error);
      showRun(value);
      if (state.view !== "program" || state.panel !== "run") return;
      if (value.problems.length) lightSource(value.problems[0]);
      // On a narrow screen, the result is below the fold.
      byId(value.problems.length ? "faults" : "ending").scrollIntoView({ block: "nearest" });
    },
  });
}
