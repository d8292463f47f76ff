// Running a program as a task: its terminal takes input, and stays once the program has ended.

import { homedir } from "node:os";
import {
  l10n,
  ProcessExecution,
  Task,
  TaskScope,
  tasks,
  type Uri,
  window,
  workspace,
} from "vscode";
import { argumentFor } from "./cstar";
import { languageVariables } from "./language";

const SOURCE = "cstar";

export async function run(file: Uri, program: string): Promise<void> {
  // A task would replace such text by the value of a variable, and VS Code has no escape for it.
  if (/\$\{.*\}/.test(file.fsPath)) {
    window.showErrorMessage(
      l10n.t("VS Code cannot run a file with {variable} in its path: {path}", {
        variable: `\${...}`,
        path: file.fsPath,
      }),
    );
    return;
  }
  // In a window with no folder, VS Code starts terminals in the home folder alone.
  const fromHome = { name: file.fsPath, cwd: homedir() };
  const { name, cwd } = workspace.workspaceFolders?.length ? argumentFor(file) : fromHome;
  const env = languageVariables(file);
  const execution = new ProcessExecution(program, ["run", name], { cwd, env });
  const scope = workspace.getWorkspaceFolder(file) ?? TaskScope.Workspace;
  const task = new Task({ type: "process" }, scope, `run ${name}`, SOURCE, execution, []);
  task.presentationOptions = { focus: true, clear: true, echo: false };
  await endEarlierRun();
  await tasks.executeTask(task);
}

/** End the run that still loops or waits for input, if there is one. */
async function endEarlierRun(): Promise<void> {
  const earlier = tasks.taskExecutions.find(({ task }) => task.source === SOURCE);
  if (!earlier) return;
  await new Promise<void>((resolve) => {
    const listener = tasks.onDidEndTask(({ execution }) => {
      if (execution !== earlier) return;
      listener.dispose();
      resolve();
    });
    earlier.terminate();
  });
}
