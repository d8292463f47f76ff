// Choosing the cstar program, and calling it.

import { execFile } from "node:child_process";
import * as path from "node:path";
import { l10n, type Uri, workspace } from "vscode";
import { languageVariables } from "./language";
import { locate } from "./locate";
import { Problem, UNTRUSTED } from "./problems";

/** The command that installs cstar with its language server. */
export const INSTALL = 'pip install ".[editor]"';

/** The program to start. Every process comes by this function, so it is where trust is checked. */
export function findCstar(): string | Problem {
  if (!workspace.isTrusted) return UNTRUSTED;
  const setting = String(workspace.getConfiguration("cstar").get("path") ?? "").trim();
  const folders = (workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
  const program = locate(setting, folders);
  if (program) return program;
  if (setting) {
    return new Problem(l10n.t("The setting cstar.path names no program: {setting}", { setting }));
  }
  return new Problem(
    l10n.t(
      "cstar was not found in this folder's .venv or on the PATH. If it is installed elsewhere, give its path in the setting cstar.path. To install it, run {install} in a clone of cstar.",
      { install: INSTALL },
    ),
  );
}

/** How to name a file to cstar: from its own folder, which keeps the messages short. */
export function argumentFor(file: Uri): { name: string; cwd: string } {
  const { dir, base } = path.parse(file.fsPath);
  return { name: base.startsWith("-") ? `./${base}` : base, cwd: dir };
}

/** What cstar printed: its result if it succeeded, and otherwise its errors. */
export type Outcome = { ok: boolean; text: string };

const TOO_LONG = l10n.t("cstar was stopped after two minutes.");

/** Run cstar to its end, with no shell and no input. For a file, it runs in that file's folder. */
export function capture(program: string, args: string[], file?: Uri): Promise<Outcome> {
  const cwd = file && argumentFor(file).cwd;
  // On Windows, Python would write to a pipe in the local code page.
  const env = { ...process.env, ...languageVariables(file), PYTHONIOENCODING: "utf-8" };
  const options = { cwd, env, windowsHide: true, timeout: 120_000, maxBuffer: 256 * 2 ** 20 };
  return new Promise<Outcome>((resolve) => {
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      if (!error) resolve({ ok: true, text: stdout });
      else if (error.killed) resolve({ ok: false, text: TOO_LONG });
      else resolve({ ok: false, text: stderr || error.message });
    });
    child.stdin?.end();
  }).catch((error) => ({ ok: false, text: String(error) })); // the file is not a program at all
}

/** Run a command of cstar on a file. */
export async function captureOn(file: Uri, args: string[]): Promise<Outcome> {
  const program = findCstar();
  if (program instanceof Problem) return { ok: false, text: program.message };
  return capture(program, [...args, argumentFor(file).name], file);
}
