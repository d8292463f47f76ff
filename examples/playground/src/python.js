// Asking the worker: one question at a time, and of those that wait only the last of each kind.

import { byId } from "./dom.js";
import { currentLanguage, tr, trLater } from "./language.js";

/** @typedef {{value?: any, error?: string, isFatal?: boolean}} Reply */
/** @typedef {{question: string, state: object, onReply: (reply: Reply) => void}} Request */

/** @type {Map<string, Request>} */
const waiting = new Map();
/** @type {Request | undefined} */
let current;
/** @type {Worker | undefined} */
let worker;
let timer = 0;
let status = "";

/** @param {string} message */
function showStatus(message) {
  status = message;
  byId("status").textContent = tr(message);
  byId("work").hidden = !message;
}

export const translateStatus = () => showStatus(status);

function next() {
  if (current) return;
  const [kind, request] = waiting.entries().next().value ?? [];
  document.body.ariaBusy = String(Boolean(request));
  clearTimeout(timer);
  if (!kind || !request) return showStatus("");
  waiting.delete(kind);
  current = request;
  if (worker) {
    timer = setTimeout(showStatus, 300, trLater("Working…"));
  } else {
    showStatus(trLater("Loading Python…"));
    worker = new Worker("worker.js", { type: "module" });
    worker.onmessage = ({ data }) => finish(data);
    worker.onerror = () => finish({ error: tr("Python could not be loaded."), isFatal: true });
  }
  worker.postMessage([request.question, request.state, currentLanguage()]);
}

/** @param {Reply} reply */
function finish(reply) {
  const done = [current];
  current = undefined;
  if (reply.isFatal) {
    worker?.terminate();
    worker = undefined;
    done.push(...waiting.values());
    waiting.clear();
  }
  for (const request of done) request?.onReply(reply);
  next();
}

/**
 * @param {string} kind
 * @param {Request} request
 */
export function ask(kind, request) {
  waiting.set(kind, request);
  next();
}

byId("stop").onclick = () =>
  finish({ error: tr("Stopped. Make a change to go on."), isFatal: true });
