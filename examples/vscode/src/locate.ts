// Finding the cstar program on the disk.

import { statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";

const IS_WINDOWS = process.platform === "win32";
const PROGRAM = IS_WINDOWS ? "cstar.exe" : "cstar";
const VENV_PROGRAMS = path.join(".venv", IS_WINDOWS ? "Scripts" : "bin");

export function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The full path of cstar: from the setting if there is one, or else in a .venv or on the PATH. */
export function locate(setting: string, folders: string[]): string | undefined {
  const candidates = setting ? fromSetting(setting, folders) : usualPlaces(folders);
  // A relative path would depend on the current folder, which could be anybody's.
  return candidates.filter(path.isAbsolute).find(isFile);
}

function usualPlaces(folders: string[]): string[] {
  const venvs = folders.map((folder) => path.join(folder, VENV_PROGRAMS));
  return [...venvs, ...foldersOfThePath()].map((folder) => path.join(folder, PROGRAM));
}

function foldersOfThePath(): string[] {
  return (process.env.PATH ?? "").split(path.delimiter).map(unquoted);
}

function fromSetting(setting: string, folders: string[]): string[] {
  let file = unquoted(setting).replace(/^\$\{workspaceFolder\}/, ".");
  if (/^~[\\/]/.test(file)) file = path.join(homedir(), file.slice(1));
  if (IS_WINDOWS && !/\.exe$/i.test(file)) file += ".exe";
  if (path.isAbsolute(file)) return [file];
  const isBareName = file === path.basename(file);
  return (isBareName ? foldersOfThePath() : folders).map((folder) => path.join(folder, file));
}

/** Windows puts quotes around a path in "Copy as path", and allows them in the PATH. */
function unquoted(text: string): string {
  return text.trim().replace(/^"(.*)"$/, "$1");
}
