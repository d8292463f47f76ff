// Which open files the extension serves. All the others are left alone.

import * as path from "node:path";
import { commands, type TextDocument, Uri, workspace } from "vscode";
import type { TextDocumentFilter } from "vscode-languageclient/node";
import { isFile } from "./locate";

/** Other projects have such files too, so they need a cstar.toml or the user's word. */
const SHARED_SUFFIXES = ["c", "h", "ebnf", "bnf", "y", "g4"];
const OWN_GRAMMARS = { scheme: "file", language: "grammar" };

/** The paths for which the user has run "Check This File". */
export const requested = new Set<string>();

/** The filters that match the served files, each once and in a fixed order. */
export function servedFilters(): TextDocumentFilter[] {
  const filters = workspace.textDocuments.flatMap((document) => filterFor(document) ?? []);
  if (filters.length === 0) return [];
  const distinct = new Set([OWN_GRAMMARS, ...filters].map((filter) => JSON.stringify(filter)));
  return [...distinct].sort().map((text) => JSON.parse(text));
}

/** Set the lists that the menus of package.json consult. */
export function updateMenus(): void {
  const served = workspace.textDocuments.filter(filterFor).map((document) => document.uri);
  const isProgram = (file: Uri) => /\.[ch]$/.test(file.path);
  const lists = {
    "cstar.programs": served.filter(isProgram),
    "cstar.grammars": served.filter((file) => !isProgram(file)),
    "cstar.requested": served.filter((file) => requested.has(file.fsPath)),
  };
  for (const [key, list] of Object.entries(lists)) commands.executeCommand("setContext", key, list);
}

/** A filter for a document and the others of its project, or nothing if it is not served. */
function filterFor({ uri, languageId }: TextDocument): TextDocumentFilter | undefined {
  if (uri.scheme !== "file") return undefined;
  if (languageId === OWN_GRAMMARS.language) return OWN_GRAMMARS;
  const { dir, base, ext } = path.parse(uri.fsPath);
  if (!SHARED_SUFFIXES.includes(ext.slice(1))) return undefined;

  const checksAll = workspace.getConfiguration("cstar", uri).get("checkAllFiles") === true;
  const chosenFolder = checksAll ? workspace.getWorkspaceFolder(uri)?.uri.fsPath : undefined;
  const project = chosenFolder ?? folderWithSettings(dir);
  if (project) return filterIn(project, `**/*.{${SHARED_SUFFIXES.join(",")}}`);
  if (checksAll || requested.has(uri.fsPath)) return filterIn(dir, escapeGlob(base));
  return undefined;
}

/** The nearest folder that holds a cstar.toml, from this one upwards. */
export function folderWithSettings(folder: string): string | undefined {
  if (isFile(path.join(folder, "cstar.toml"))) return folder;
  const parent = path.dirname(folder);
  return parent === folder ? undefined : folderWithSettings(parent);
}

function filterIn(folder: string, pattern: string): TextDocumentFilter {
  return { scheme: "file", pattern: { baseUri: Uri.file(folder).toString(), pattern } };
}

/** The pattern that matches one name alone, even `tp[1].c`. */
function escapeGlob(name: string): string {
  return name.replace(/[[\]{}*?]/g, "[$&]");
}
