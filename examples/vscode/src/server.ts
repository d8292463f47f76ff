// The language server: one for the window, which runs only while a served file is open.

import { type LogOutputChannel, l10n, window } from "vscode";
import {
  LanguageClient,
  RevealOutputChannelOn,
  type TextDocumentFilter,
} from "vscode-languageclient/node";
import { capture, findCstar, INSTALL } from "./cstar";
import { servedFilters } from "./files";
import { forgetProblems, Problem, setProblem, TRY_AGAIN } from "./problems";

let client: LanguageClient | undefined;
let log: LogOutputChannel | undefined;
/** The program and the filters of the last start, whether or not it succeeded. */
let lastPlan = "";
let lastStep = Promise.resolve();

/** Start, stop or restart the server, if the files to serve or the program have changed. */
export function updateServer(): Promise<void> {
  return inTurn(async () => {
    const filters = servedFilters();
    const program = filters.length > 0 ? findCstar() : undefined;
    const plan = JSON.stringify([program, filters]);
    if (plan === lastPlan) return;
    lastPlan = plan;
    await stop();
    setProblem(program instanceof Problem ? program : undefined);
    if (typeof program === "string") await start(program, filters);
  });
}

export function restartServer(): Promise<void> {
  lastPlan = "";
  forgetProblems();
  return updateServer();
}

export function stopServer(): Promise<void> {
  return inTurn(stop);
}

/** Take a step once those before it have ended, so that two servers never run at once. */
function inTurn(step: () => Promise<void>): Promise<void> {
  lastStep = lastStep.then(step).catch((error) => log?.error(error));
  return lastStep;
}

async function start(program: string, documentSelector: TextDocumentFilter[]): Promise<void> {
  log ??= window.createOutputChannel("cstar", { log: true });
  log.info(l10n.t("Starting {program}", { program }));
  // With no input, a sound server ends at once. The client would restart a faulty one five times.
  const trial = await capture(program, ["server"]);
  if (!trial.ok) {
    log.error(trial.text);
    return setProblem(whyItFailed(program, trial.text));
  }
  const server = { command: program, args: ["server"] };
  client = new LanguageClient("cstar", "cstar", server, {
    documentSelector,
    outputChannel: log,
    // A message that is on its way when the server is stopped fails: that is for the log alone.
    revealOutputChannelOn: RevealOutputChannelOn.Never,
  });
  await client.start();
}

async function stop(): Promise<void> {
  const old = client;
  client = undefined;
  // It fails if the server is busy or has died, and the client then kills what is left of it.
  await old?.dispose().catch((error) => log?.warn(String(error)));
}

function whyItFailed(program: string, errors: string): Problem {
  if (errors.includes("[editor]")) {
    return new Problem(
      l10n.t(
        "cstar is installed without its language server. In a clone of cstar, run {install} with the pip that installed {program}",
        { install: INSTALL, program },
      ),
      [TRY_AGAIN],
    );
  }
  const reason = errors.trim().split("\n").at(-1);
  return new Problem(l10n.t("{program} could not start: {reason}", { program, reason }));
}
