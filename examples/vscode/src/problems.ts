// Telling the user why cstar cannot work: one message, and a mark that stays in the status bar.

import { commands, l10n, type StatusBarItem, window } from "vscode";

/** A button of a message, and the command of VS Code that it runs. */
type Button = { title: string; command: string; args?: string[] };

const MANAGE_TRUST: Button = { title: l10n.t("Manage Trust"), command: "workbench.trust.manage" };
const OPEN_THE_SETTING: Button = {
  title: l10n.t("Open the Setting"),
  command: "workbench.action.openSettings",
  args: ["cstar.path"],
};
export const TRY_AGAIN: Button = { title: l10n.t("Try Again"), command: "cstar.restart" };

/** Something that the user must mend before cstar can work. */
export class Problem {
  constructor(
    readonly message: string,
    readonly buttons: Button[] = [OPEN_THE_SETTING, TRY_AGAIN],
  ) {}

  async show(): Promise<void> {
    const chosen = await window.showWarningMessage(this.message, ...this.buttons);
    if (chosen) await commands.executeCommand(chosen.command, ...(chosen.args ?? []));
  }
}

export const UNTRUSTED = new Problem(l10n.t("cstar does not run until you trust this folder."), [
  MANAGE_TRUST,
]);

/** The messages not to show again. Of an untrusted folder, VS Code has told the user itself. */
const alreadySaid = new Set([UNTRUSTED.message]);
let mark: StatusBarItem | undefined;

/** Say why the server is off. With no problem, take the mark away. */
export function setProblem(problem: Problem | undefined): void {
  mark?.dispose();
  if (!problem) return;
  mark = window.createStatusBarItem("problem");
  mark.text = `$(warning) ${l10n.t("cstar is off")}`;
  mark.tooltip = problem.message;
  mark.command = "cstar.restart";
  mark.show();
  if (!alreadySaid.has(problem.message)) problem.show();
  alreadySaid.add(problem.message);
}

export function forgetProblems(): void {
  alreadySaid.clear();
}
