// The page's state, which lives in the link's fragment, and what it shows.

import { byId, make } from "./dom.js";
import { edit, showProblems } from "./editor.js";
import examples from "./examples.json" with { type: "json" };
import { ask } from "./python.js";
import { pointAt, showRows } from "./rows.js";
import { showParse } from "./stepper.js";

/** @type {Record<string, string[]>} */
const PANELS = {
  program: ["tree", "tokens", "dump", "symbols"],
  parser: ["steps"],
  grammar: ["report", "rewriting", "sentence", "comparison"],
};
/** @type {Record<string, Record<string, string>>} */
const EXAMPLES = examples;
/** @type {Record<string, string>} */
const DEFAULTS = {
  view: "program",
  panel: "tree",
  dialect: "tp",
  program: EXAMPLES.tp["dangling_else.c"],
  grammar: EXAMPLES.grammar["nebut.grammar"],
  sentence: "a b b",
  step: "0",
};
const state = { ...DEFAULTS };
const subject = () => (state.view === "grammar" ? "grammar" : "program");
let saving = 0;
let edition = 0; // an answer about an earlier one is dropped

function save() {
  clearTimeout(saving);
  // The texts always go in, so that a link outlives a change of the default ones.
  saving = setTimeout(() => history.replaceState(null, "", `#${new URLSearchParams(state)}`), 100);
}

/** @param {string} panel */
function reveal(panel) {
  document.body.dataset.showing = state.view;
  for (const element of document.querySelectorAll("[data-in]")) {
    const homes = element.getAttribute("data-in")?.split(" ") ?? [];
    element.toggleAttribute("hidden", !homes.includes(state.view) && !homes.includes(panel));
  }
  if (state.panel === "sentence") byId("sentence").parentElement?.removeAttribute("hidden");
  for (const key of ["view", "panel"]) {
    for (const button of document.querySelectorAll(`[data-${key}]`)) {
      button.ariaPressed = String(button.getAttribute(`data-${key}`) === state[key]);
    }
  }
}

/** @param {import("./python.js").Answer} answer */
function showPanel({ value, error }) {
  reveal(error ? "failure" : state.panel);
  if (error) {
    byId("text").textContent = error;
  } else if (state.panel === "report") {
    byId("report").setAttribute(
      "srcdoc",
      value.replace("<title>", '<base href="about:srcdoc"><title>'),
    );
  } else if (state.panel === "steps") {
    showParse(value, Math.trunc(Number(state.step)) || 0, (step) => {
      state.step = String(step);
      save();
    });
  } else if (typeof value === "string") {
    byId("text").textContent = value;
  } else {
    showRows(value);
  }
}

/** @param {Record<string, string>} changes */
function update(changes) {
  Object.assign(state, changes);
  if (!Object.hasOwn(PANELS, state.view)) state.view = DEFAULTS.view;
  if (!PANELS[state.view].includes(state.panel)) state.panel = PANELS[state.view][0];
  if (state.dialect !== "selfie") state.dialect = "tp";
  const own = ++edition;
  const asked = { ...state, text: state[subject()] };
  /** @param {(answer: import("./python.js").Answer) => void} show */
  const ifCurrent = (show) => (/** @type {object} */ answer) => own === edition && show(answer);
  const reply = ifCurrent(({ value }) => value && showProblems(value));
  ask("problems", { question: "problems", state: asked, reply });
  ask("panel", { question: state.panel, state: asked, reply: ifCurrent(showPanel) });
  save();
  if (changes.panel) showPanel({ error: "…" });
}

/** @param {Record<string, string>} changes */
function open(changes) {
  Object.assign(state, changes);
  const key = subject();
  const text = edit(state[key], key === "program", (typed) => update({ [key]: typed }), pointAt);
  update({ [key]: text });
  byId("dialect").value = state.dialect;
  byId("sentence").value = state.sentence;
  byId("problems").replaceChildren();
  showPanel({ error: "…" });
  const groups = (key === "grammar" ? ["grammar"] : ["tp", "selfie"]).map((group) => {
    const options = Object.entries(EXAMPLES[group]).map(([name, own]) =>
      make("option", { value: `${group}/${name}`, selected: own === text }, name),
    );
    return make("optgroup", { label: group }, ...options);
  });
  byId("example").replaceChildren(make("option", { value: "" }, "choose…"), ...groups);
}

function follow() {
  const link = new URLSearchParams(location.hash.slice(1));
  open(
    Object.fromEntries(Object.entries(DEFAULTS).map(([key, own]) => [key, link.get(key) ?? own])),
  );
}

for (const button of document.querySelectorAll("button")) {
  const { view, panel } = button.dataset;
  if (view) button.onclick = () => open({ view });
  if (panel) button.onclick = () => update({ panel });
}
byId("dialect").onchange = () => update({ dialect: byId("dialect").value });
byId("sentence").oninput = () => update({ sentence: byId("sentence").value });
byId("example").onchange = () => {
  const [group, name] = byId("example").value.split("/");
  const dialect = group === "grammar" ? state.dialect : group;
  if (name) open({ [subject()]: EXAMPLES[group][name], dialect, step: "0" });
};
self.onhashchange = follow;
follow();
