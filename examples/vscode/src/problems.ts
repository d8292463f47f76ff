// Telling the user why cstar cannot work: one message, and a mark that stays in the status bar.

import { commands, type StatusBarItem, window } from "vscode";

/** What a button of a message does: a command of VS Code, and its arguments. */
const BUTTONS = {
  "Manage Trust": ["workbench.trust.manage"],
  "Open the Setting": ["workbench.action.openSettings", "cstar.path"],
  "Try Again": ["cstar.restart"],
} as const;

/** Something that the user must mend before cstar can work. */
export class Problem {
  constructor(
    readonly message: string,
    readonly buttons: (keyof typeof BUTTONS)[] = ["Open the Setting", "Try Again"],
  ) {}

  async show(): Promise<void> {
    const chosen = await window.showWarningMessage(this.message, ...this.buttons);
    if (!chosen) return;
    const [command, ...args] = BUTTONS[chosen];
    await commands.executeCommand(command, ...args);
  }
}

export const UNTRUSTED = new Problem("cstar does not run until you trust this folder.", [
  "Manage Trust",
]);

/** The messages not to show again. Of an untrusted folder, VS Code has told the user itself. */
const alreadySaid = new Set([UNTRUSTED.message]);
let mark: StatusBarItem | undefined;

/** Say why the server is off. With no problem, take the mark away. */
export function setProblem(problem: Problem | undefined): void {
  mark?.dispose();
  if (!problem) return;
  mark = window.createStatusBarItem("problem");
  mark.text = "$(warning) cstar is off";
  mark.tooltip = problem.message;
  mark.command = "cstar.restart";
  mark.show();
  if (!alreadySaid.has(problem.message)) problem.show();
  alreadySaid.add(problem.message);
}

export function forgetProblems(): void {
  alreadySaid.clear();
}
