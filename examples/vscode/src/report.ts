// A grammar's report, in a panel beside it that runs no script and loads nothing.

import * as path from "node:path";
import { l10n, type Uri, ViewColumn, type WebviewPanel, window } from "vscode";
import { captureOn } from "./cstar";
import { EDITOR_LANGUAGE } from "./language";

const POLICY = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`;
// The report is a white page, on which the colours that VS Code takes from a dark theme are faint.
const STYLE =
  "<style>html { background: #fff } code { color: inherit } a { color: #0645ad }</style>";

/** The open panels, by the path of their grammar. */
const panels = new Map<string, WebviewPanel>();

export async function showReport(file: Uri): Promise<void> {
  const panel = panels.get(file.fsPath) ?? newPanel(file);
  panel.reveal(panel.viewColumn, true);
  await refreshReport(file);
}

/** Make a grammar's report again, if it is open. */
export async function refreshReport(file: Uri): Promise<void> {
  if (!panels.has(file.fsPath)) return;
  const { ok, text } = await captureOn(file, ["grammar", "report"]);
  const page = ok ? text.replace("<head>", `<head>${POLICY}${STYLE}`) : pageOfErrors(text);
  const panel = panels.get(file.fsPath); // it may have been closed meanwhile
  if (panel) panel.webview.html = page;
}

function newPanel(file: Uri): WebviewPanel {
  const panel = window.createWebviewPanel(
    "cstar.report",
    l10n.t("Report on {file}", { file: path.basename(file.fsPath) }),
    { viewColumn: ViewColumn.Beside, preserveFocus: true },
    { enableScripts: false, enableFindWidget: true, localResourceRoots: [] },
  );
  panels.set(file.fsPath, panel);
  panel.onDidDispose(() => panels.delete(file.fsPath));
  return panel;
}

function pageOfErrors(errors: string): string {
  const escaped = errors.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<!doctype html><html lang="${EDITOR_LANGUAGE}"><head>${POLICY}</head><body>
    <p>${l10n.t("There is no report until this is mended and saved:")}</p>
    <pre style="white-space: pre-wrap">${escaped}</pre></body></html>`;
}
