import * as vscode from "vscode";
import type { SpecDocument, Stretch, TextEdit } from "../language/types";
import { SPEC_EXTENSION } from "../spec/library";
import { entryForFile, isSameFile } from "../spec/same-file";
import type { Place } from "../verify/report";
import type { OpenFile } from "./state/texts";

export const PANEL_TYPE = "nls.results";
export const SPEC_GLOB = `**/*${SPEC_EXTENSION}`;
export const SPEC_SELECTOR: vscode.DocumentSelector = { scheme: "file", pattern: SPEC_GLOB };

export function isSpec(uri: vscode.Uri): boolean {
  return uri.scheme === "file" && uri.path.endsWith(SPEC_EXTENSION);
}

export function exists(uri: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}

function openSpecs(): vscode.TextDocument[] {
  return vscode.workspace.textDocuments.filter(({ uri, isClosed }) => isSpec(uri) && !isClosed);
}

export function openFiles(): OpenFile[] {
  return openSpecs().map((document) => ({
    file: document.uri.fsPath,
    isDirty: document.isDirty,
    get hasTab() {
      return hasTab(document.uri);
    },
    getText: () => document.getText(),
  }));
}

/** Spelt as the file's open document is, since the editor matches a finding to a document letter by letter. */
export function uriOf(file: string): vscode.Uri {
  return openSpecs().find(({ uri }) => isSameFile(uri.fsPath, file))?.uri ?? vscode.Uri.file(file);
}

export function hasTab(uri: vscode.Uri): boolean {
  const shows = ({ input }: vscode.Tab) =>
    (input instanceof vscode.TabInputText && input.uri.toString() === uri.toString()) ||
    (input instanceof vscode.TabInputTextDiff && input.modified.toString() === uri.toString());
  return vscode.window.tabGroups.all.some(({ tabs }) => tabs.some(shows));
}

/** A spec for the language service, whose offsets must count in the editor's text of every open file. */
export function specDocument({ fsPath }: vscode.Uri): SpecDocument {
  return { file: fsPath, unsaved: Object.fromEntries(openSpecs().map((open) => [open.uri.fsPath, open.getText()])) };
}

export function abortSignalOf(token: vscode.CancellationToken): AbortSignal {
  const controller = new AbortController();
  if (token.isCancellationRequested) controller.abort();
  token.onCancellationRequested(() => controller.abort());
  return controller.signal;
}

export function rangeOfPlace({ line, column, endLine, endColumn }: Place): vscode.Range {
  return new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
}

export function rangeOfStretch(document: vscode.TextDocument, { start, end }: Stretch): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

/** Edits are offsets into the text that was asked about, so they are refused if that has changed since. */
export async function workspaceEdit(asked: SpecDocument, edits: TextEdit[]): Promise<vscode.WorkspaceEdit> {
  const result = new vscode.WorkspaceEdit();
  for (const edit of edits) {
    const document = await vscode.workspace.openTextDocument(uriOf(edit.file));
    const text = entryForFile(asked.unsaved, edit.file);
    if (text !== undefined && text !== document.getText()) {
      throw new Error("The text has changed in the meantime. Please try again.");
    }
    result.replace(document.uri, rangeOfStretch(document, edit), edit.text);
  }
  return result;
}

function holdsPanel({ tabs }: vscode.TabGroup): boolean {
  // The editor puts a prefix before the type.
  return tabs.some(({ input }) => input instanceof vscode.TabInputWebview && input.viewType.endsWith(PANEL_TYPE));
}

/** Brings a file to the front where it is shown already, and otherwise opens it where it will not hide the panel. */
export async function showFile(uri: vscode.Uri, selection?: vscode.Range): Promise<void> {
  const shown = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString());
  const group = shown ?? vscode.window.tabGroups.all.find((candidate) => !holdsPanel(candidate));
  const viewColumn = group?.viewColumn ?? vscode.ViewColumn.Beside;
  await vscode.window.showTextDocument(uri, { viewColumn, selection, preview: false });
}
