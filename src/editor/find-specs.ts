import * as vscode from "vscode";
import { isWithin } from "../spec/same-file";
import { SPEC_GLOB } from "./documents";

const SEARCH_PAUSE_MILLISECONDS = 300;

export function findSpecs(): Thenable<vscode.Uri[]> {
  return vscode.workspace.findFiles(SPEC_GLOB, "**/node_modules/**");
}

/** Tells of each spec that appears in the workspace. A folder that is moved in gives one event, for the folder alone. */
export function onDidFindSpecs(listener: (uri: vscode.Uri) => unknown): vscode.Disposable {
  const watcher = vscode.workspace.createFileSystemWatcher("**", false, true, true);
  const created = new Set<vscode.Uri>();
  // A build or a checkout makes files by the thousand, so they share one search.
  const search = setTimeout(async () => {
    const paths = [...created].map(({ fsPath }) => fsPath);
    created.clear();
    const specs = paths.length > 0 ? await findSpecs() : [];
    for (const uri of specs) if (paths.some((path) => isWithin(uri.fsPath, path))) listener(uri);
  }, SEARCH_PAUSE_MILLISECONDS);
  watcher.onDidCreate((uri) => {
    created.add(uri);
    search.refresh();
  });
  return vscode.Disposable.from(watcher, { dispose: () => clearTimeout(search) });
}
