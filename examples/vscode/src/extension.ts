// The entry point: it joins VS Code's commands and events to the other files.

import {
  commands,
  type Disposable,
  type ExtensionContext,
  l10n,
  type Uri,
  window,
  workspace,
} from "vscode";
import { findCstar } from "./cstar";
import { requested, updateMenus } from "./files";
import { Problem } from "./problems";
import { refreshReport, showReport } from "./report";
import { run } from "./run";
import { restartServer, stopServer, updateServer } from "./server";
import { refreshTree, showTree, TREE_SCHEME, treeProvider } from "./tree";

export function activate(context: ExtensionContext): void {
  const settingsFiles = workspace.createFileSystemWatcher("**/cstar.toml");
  const reasonsToUpdate = [
    settingsFiles.onDidCreate,
    settingsFiles.onDidDelete,
    workspace.onDidOpenTextDocument,
    workspace.onDidCloseTextDocument,
    workspace.onDidChangeConfiguration,
    workspace.onDidChangeWorkspaceFolders,
    workspace.onDidGrantWorkspaceTrust,
    // No watcher sees a cstar.toml outside the workspace, or a cstar that has just been installed.
    workspace.onDidSaveTextDocument,
    window.onDidChangeActiveTextEditor,
    window.onDidChangeWindowState,
  ];
  context.subscriptions.push(
    settingsFiles,
    ...reasonsToUpdate.map((subscribe) => subscribe(update)),
    workspace.registerTextDocumentContentProvider(TREE_SCHEME, treeProvider),
    workspace.onDidSaveTextDocument(({ uri }) => refreshTree(uri)),
    workspace.onDidSaveTextDocument(({ uri }) => refreshReport(uri)),
    commands.registerCommand("cstar.restart", restartServer),
    fileCommand("cstar.startChecking", (file) => setRequested(file, true)),
    fileCommand("cstar.stopChecking", (file) => setRequested(file, false)),
    fileCommand("cstar.showTree", (file) => onceSaved(file, showTree)),
    fileCommand("cstar.showReport", (file) => onceSaved(file, showReport)),
    fileCommand("cstar.run", (file) => onceSaved(file, run)),
  );
  update();
}

export function deactivate(): Promise<void> {
  return stopServer();
}

function update(): void {
  updateMenus();
  updateServer();
}

function setRequested(file: Uri, isRequested: boolean): void {
  if (isRequested) requested.add(file.fsPath);
  else requested.delete(file.fsPath);
  update();
}

/** A command on the file whose button was pressed, or else on that of the active editor. */
function fileCommand(id: string, action: (file: Uri) => unknown): Disposable {
  return commands.registerCommand(id, (pressed?: Uri) => {
    const file = pressed ?? window.activeTextEditor?.document.uri;
    if (file?.scheme === "file") return action(file);
    const message = l10n.t("cstar works on a file of the disk: open or save one first.");
    return window.showWarningMessage(message);
  });
}

/** cstar reads the disk, so the text on the screen is saved first, unless cstar cannot start. */
async function onceSaved(file: Uri, action: (file: Uri, program: string) => Promise<void>) {
  const program = findCstar();
  if (program instanceof Problem) return program.show();
  const document = await workspace.openTextDocument(file);
  if (document.isDirty && !(await document.save())) return; // VS Code has said why
  await action(file, program);
}
