// A program's syntax tree, as a read-only text beside it.

import {
  EventEmitter,
  l10n,
  type TextDocumentContentProvider,
  Uri,
  ViewColumn,
  window,
} from "vscode";
import { captureOn } from "./cstar";

export const TREE_SCHEME = "cstar-tree";
const changes = new EventEmitter<Uri>();

export const treeProvider: TextDocumentContentProvider = {
  onDidChange: changes.event,

  async provideTextDocumentContent(tree) {
    const { ok, text } = await captureOn(Uri.parse(tree.query), ["ast", "--format", "tree"]);
    return ok ? text : `${l10n.t("There is no tree until this is mended and saved:")}\n\n${text}`;
  },
};

export async function showTree(file: Uri): Promise<void> {
  refreshTree(file);
  const beside = { viewColumn: ViewColumn.Beside, preserveFocus: true, preview: false };
  await window.showTextDocument(treeOf(file), beside);
}

/** Draw a file's tree again, if it is open. */
export function refreshTree(file: Uri): void {
  changes.fire(treeOf(file));
}

function treeOf(file: Uri): Uri {
  return file.with({ scheme: TREE_SCHEME, path: `${file.path}.tree`, query: file.toString() });
}
