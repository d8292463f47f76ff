// The language in which the commands that the extension starts must speak.

import { readFileSync } from "node:fs";
import * as path from "node:path";
import { env, type Uri } from "vscode";
import { folderWithSettings } from "./files";

/** VS Code's language if cstar has it, and otherwise English. */
export const EDITOR_LANGUAGE = /^fr\b/i.test(env.language) ? "fr" : "en";

/** The variables that make cstar speak it, unless the user has chosen a language for the file. */
export function languageVariables(file?: Uri): Record<string, string> {
  const isChosen = process.env.CSTAR_LANG || (file && hasLanguageSetting(file));
  return isChosen ? {} : { CSTAR_LANG: EDITOR_LANGUAGE };
}

/** Whether a file's cstar.toml has the key `language`. Its value is for cstar to judge. */
function hasLanguageSetting(file: Uri): boolean {
  const folder = folderWithSettings(path.dirname(file.fsPath));
  if (!folder) return false;
  try {
    // PowerShell writes UTF-16, which has a zero byte beside each of these letters.
    const text = readFileSync(path.join(folder, "cstar.toml"), "latin1").replaceAll("\0", "");
    return /^[^\w#\n]*language["']?[ \t]*=/m.test(text);
  } catch {
    return false;
  }
}
