// Choosing the cstar program, and calling it.

import { execFile } from "node:child_process";
import * as path from "node:path";
import { type Uri, workspace } from "vscode";
import { locate } from "./locate";
import { Problem, UNTRUSTED } from "./problems";

/** The program to start. Every process comes by this function, so it is where trust is checked. */
export function findCstar(): string | Problem {
  if (!workspace.isTrusted) return UNTRUSTED;
  const setting = String(workspace.getConfiguration("cstar").get("path") ?? "").trim();
  const folders = (workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
  const program = locate(setting, folders);
  if (program) return program;
  if (setting) return new Problem(`The setting cstar.path names no program: ${setting}`);
  return new Problem(
    `cstar was not found in this folder's .venv or on the PATH. If it is installed elsewhere, give its path in the setting cstar.path. To install it, run pip install ".[editor]" in a clone of cstar.`,
  );
}

/** How to name a file to cstar: from its own folder, which keeps the messages short. */
export function argumentFor(file: Uri): { name: string; cwd: string } {
  const { dir, base } = path.parse(file.fsPath);
  return { name: base.startsWith("-") ? `./${base}` : base, cwd: dir };
}

/** What cstar printed: its result if it succeeded, and otherwise its errors. */
export type Outcome = { ok: boolean; text: string };

/** Run cstar to its end, with no shell and no input. */
export function capture(program: string, args: string[], cwd?: string): Promise<Outcome> {
  // On Windows, Python would write to a pipe in the local code page.
  const env = { ...process.env, PYTHONIOENCODING: "utf-8" };
  const options = { cwd, env, windowsHide: true, timeout: 120_000, maxBuffer: 256 * 2 ** 20 };
  return new Promise<Outcome>((resolve) => {
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      if (!error) resolve({ ok: true, text: stdout });
      else if (error.killed) resolve({ ok: false, text: "cstar was stopped after two minutes." });
      else resolve({ ok: false, text: stderr || error.message });
    });
    child.stdin?.end();
  }).catch((error) => ({ ok: false, text: String(error) })); // the file is not a program at all
}

/** Run a command of cstar on a file. */
export async function captureOn(file: Uri, args: string[]): Promise<Outcome> {
  const program = findCstar();
  if (program instanceof Problem) return { ok: false, text: program.message };
  const { name, cwd } = argumentFor(file);
  return capture(program, [...args, name], cwd);
}
