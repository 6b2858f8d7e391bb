import * as vscode from "vscode";
import { hasTab, isSpec, SPEC_GLOB } from "./documents";
import { findSpecs, onDidFindSpecs } from "./find-specs";
import type { LiveAnalysis } from "./state/live-analysis";

/** The editor's watcher misses moved folders, and files outside the workspace, behind a link, or in `files.watcherExclude`. */
const POLL_MILLISECONDS = 1000;

/** Tells the analysis what happens to files, in the editor and on the disk. */
export function followFiles(live: LiveAnalysis): vscode.Disposable {
  function trackVisible(): void {
    for (const { document } of vscode.window.visibleTextEditors) {
      if (isSpec(document.uri)) void live.opened(document.uri.fsPath);
    }
  }

  const hasNoTab = (uri: vscode.Uri) => isSpec(uri) && !hasTab(uri);

  // The next look waits for the last, since a network drive may be slow to answer.
  let isPolling = true;
  const poll = setTimeout(() => live.checkDisk().finally(() => isPolling && poll.refresh()), POLL_MILLISECONDS);
  const watcher = vscode.workspace.createFileSystemWatcher(SPEC_GLOB);
  const touched = ({ fsPath }: vscode.Uri) => live.reread([fsPath]);
  trackVisible();
  void findSpecs().then((uris) => Promise.all(uris.map(({ fsPath }) => live.restore(fsPath))));
  return vscode.Disposable.from(
    { dispose: () => (isPolling = false) },
    watcher,
    watcher.onDidChange(touched),
    watcher.onDidCreate(touched),
    watcher.onDidDelete(touched),
    onDidFindSpecs(({ fsPath }) => live.restore(fsPath)),
    vscode.window.onDidChangeVisibleTextEditors(trackVisible),
    // It fires on a save too.
    vscode.workspace.onDidChangeTextDocument(({ document: { uri } }) => isSpec(uri) && live.edited(uri.fsPath)),
    // A tab that the window has restored in the background gets its text later, and that may be unsaved.
    vscode.workspace.onDidOpenTextDocument(({ uri }) => isSpec(uri) && live.edited(uri.fsPath)),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration("nls.memoryBudget")) live.analyseAll();
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => hasNoTab(uri) && live.released(uri.fsPath)),
    // A document may outlive its last tab by minutes.
    vscode.window.tabGroups.onDidChangeTabs((event) => {
      for (const { input } of event.closed) {
        if (input instanceof vscode.TabInputText && hasNoTab(input.uri)) void live.closed(input.uri.fsPath);
      }
    }),
  );
}
