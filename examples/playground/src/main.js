// The page's views and panels: which is shown, what it asks of Python, and what the controls do.

import { allAnswers } from "./answers.js";
import { byId, make } from "./dom.js";
import { openText, showProblems, translateEditor } from "./editor.js";
import { loadAnswers, renumberTable, showFigures } from "./figures.js";
import { tr } from "./language.js";
import { clearNodes, forgetTree, pointAt, showRows, showTree } from "./program.js";
import { ask, translateStatus } from "./python.js";
import { run, showOutput } from "./run.js";
import { showTrees } from "./sentence.js";
import { EXAMPLES, keepInHistory, readLink, save, state } from "./state.js";
import { showParse } from "./stepper.js";
import { chooseLanguage, usePreferredLanguage } from "./translation.js";

/**
 * The panels of each view. A panel shows the reply to one of the questions of bridge/.
 * @type {Record<string, Record<string, {question?: string, show: (value?: any) => void}>>}
 */
const PANELS = {
  program: {
    tree: { question: "tree", show: showTree },
    tokens: { question: "tokens", show: showRows },
    dump: { question: "dump", show: showText },
    symbols: { question: "symbols", show: showRows },
    run: { show: showOutput },
  },
  parser: { steps: { question: "program steps", show: showParse } },
  grammar: {
    report: { question: "report", show: showReport },
    rewriting: { question: "rewriting", show: showText },
    steps: { question: "sentence steps", show: showParse },
    sentence: { question: "sentence trees", show: showTrees },
    comparison: { question: "comparison", show: showText },
  },
  figures: { sheet: { question: "figures", show: showFigures } },
};
// The state's keys that have a control of the same id.
const CONTROLS = ["dialect", "sentence", "shape", "input"];

let latestRequest = 0; // the reply to an earlier one is dropped
/** @type {Record<string, string>} the step that was reached, in a program and under a grammar */
const stepReached = {};

/** The key of the text that is in the editor. */
const subject = () => (["grammar", "figures"].includes(state.view) ? "grammar" : "program");

/** @param {string} text */
function showText(text) {
  byId("text").textContent = text;
}

/** @param {string} page */
function showReport(page) {
  // With this base, the report's links to its own sections stay in the frame.
  const framed = page.replace("<title>", '<base href="about:srcdoc"><title>');
  const title = tr("Sets, table and conflicts");
  // A new frame each time: to reload one adds to the history, and may leave it blank.
  const frame = make("iframe", { title, sandbox: "", srcdoc: framed });
  byId("report").replaceChildren(frame);
}

/**
 * Show each element whose `data-in` names the view, the result, or `view.panel`. Hide the others.
 * @param {string} result the panel, or "message" in its place
 */
function reveal(result) {
  const names = [state.view, result, `${state.view}.${state.panel}`];
  document.body.dataset.showing = `${state.view}.${state.panel}`;
  for (const element of document.querySelectorAll("[data-in]")) {
    const homes = element.getAttribute("data-in")?.split(" ") ?? [];
    element.toggleAttribute("hidden", !homes.some((home) => names.includes(home)));
  }
  for (const key of ["view", "panel"]) {
    for (const button of document.querySelectorAll(`[data-${key}]`)) {
      button.ariaPressed = String(button.getAttribute(`data-${key}`) === state[key]);
    }
  }
}

/** @param {string} text */
function showMessage(text) {
  reveal("message");
  byId("message").textContent = text;
}

/** @param {import("./python.js").Reply} reply */
function showPanel({ value, error }) {
  if (error) return showMessage(error);
  reveal(state.panel);
  PANELS[state.view][state.panel].show(value);
}

/** Ask again for all that is shown. */
function refresh() {
  const thisRequest = ++latestRequest;
  const asked = { ...state, cells: allAnswers() };
  ask("problems", {
    question: `${subject()} problems`,
    state: asked,
    onReply: ({ value }) => thisRequest === latestRequest && value && showProblems(value),
  });
  const { question } = PANELS[state.view][state.panel];
  if (question) {
    ask("panel", {
      question,
      state: asked,
      onReply: (reply) => thisRequest === latestRequest && showPanel(reply),
    });
  } else {
    showPanel({});
  }
  save();
}

/** @param {Record<string, string>} changes */
function change(changes) {
  Object.assign(state, changes);
  refresh();
}

/** @param {string} panel */
function openPanel(panel) {
  const panels = Object.keys(PANELS[state.view]);
  state.panel = panels.includes(panel) ? panel : panels[0];
  showMessage("…");
  clearNodes();
  refresh();
}

/** @param {string} text */
function onEdit(text) {
  byId("example").value = "";
  change({ [subject()]: text });
}

/** @param {string} view */
function switchTo(view) {
  stepReached[subject()] = state.step;
  state.view = view;
  state.step = stepReached[subject()] ?? "0";
  openView();
}

function openView() {
  const key = subject();
  state[key] = openText(state[key], key === "program", onEdit, pointAt);
  byId("problems").replaceChildren();
  listExamples();
  openPanel(state.panel);
}

/** Show the whole state afresh, after a link or an example has set it. */
function openState() {
  if (!Object.hasOwn(PANELS, state.view)) state.view = "program";
  if (state.dialect !== "selfie") state.dialect = "tp";
  if (!["fitted", "list"].includes(state.shape)) state.shape = "drawing";
  for (const key of CONTROLS) byId(key).value = state[key];
  forgetTree();
  loadAnswers();
  openView();
}

function listExamples() {
  const text = state[subject()];
  const groups = (subject() === "grammar" ? ["grammar"] : ["tp", "selfie"]).map((group) => {
    const options = Object.entries(EXAMPLES[group]).map(([name, own]) =>
      make("option", { value: `${group}/${name}`, selected: own === text }, name),
    );
    return make("optgroup", { label: group === "grammar" ? tr("grammar") : group }, ...options);
  });
  byId("example").replaceChildren(make("option", { value: "" }, tr("choose…")), ...groups);
}

function openExample() {
  const [group, name] = byId("example").value.split("/");
  if (!name) return;
  keepInHistory();
  const text = EXAMPLES[group][name];
  if (group === "grammar") {
    const sentence = EXAMPLES.sentences[name];
    Object.assign(state, { grammar: text, sentence, answers: "", step: "0" });
  } else {
    Object.assign(state, { program: text, dialect: group, step: "0" });
  }
  openState();
}

/** @param {string} language */
function changeLanguage(language) {
  chooseLanguage(language);
  translateEditor(subject() === "program");
  translateStatus();
  listExamples();
  refresh();
}

function followLink() {
  readLink();
  openState();
}

for (const button of document.querySelectorAll("button")) {
  const { view, panel, language } = button.dataset;
  if (view) button.onclick = () => switchTo(view);
  if (panel) button.onclick = () => openPanel(panel);
  if (language) button.onclick = () => changeLanguage(language);
}
for (const key of CONTROLS) byId(key).oninput = () => change({ [key]: byId(key).value });
byId("example").onchange = openExample;
byId("figures").onchange = refresh;
byId("renumber").onclick = () => {
  renumberTable();
  refresh();
};
byId("run").onclick = () => {
  run();
  openPanel("run");
};
self.onhashchange = followLink;
usePreferredLanguage();
followLink();
