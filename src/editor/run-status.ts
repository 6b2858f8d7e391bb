import { basename } from "node:path";
import * as vscode from "vscode";
import type { PanelProgress } from "../report/panel-protocol";
import { formatDuration } from "../report/view/numbers";
import { uriOf } from "./documents";
import type { SpecStore } from "./state/spec-store";

function describeProgress({ fraction, secondsLeft }: PanelProgress): string {
  return `${Math.floor(100 * fraction)}%${secondsLeft ? `, ${formatDuration(secondsLeft)} left` : ""}`;
}

/** Shows in the status bar how far the runs are, and tells the title bar which files have one. */
export function showRunStatus(store: SpecStore): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("nls.progress", vscode.StatusBarAlignment.Left);
  item.name = "NLS Verifier";
  return vscode.Disposable.from(
    item,
    store.on(["progress", "results", "forgotten"], (_, change) => {
      const running = store.all.filter(({ progress }) => progress);
      if (change !== "progress") {
        // The editor's window spells a path in one of two ways, by whether the workspace is remote.
        const paths = running.flatMap(({ file }) => [file, uriOf(file).path]);
        void vscode.commands.executeCommand("setContext", "nls.runningFiles", paths);
      }
      const [first, ...others] = running;
      if (!first?.progress) return item.hide();
      const more = others.length > 0 ? `, and ${others.length} more` : "";
      item.text = `$(sync~spin) Verifying ${basename(first.file)}: ${describeProgress(first.progress)}${more}`;
      item.command = { title: "Show Results", command: "nls.showResults", arguments: [uriOf(first.file)] };
      item.show();
    }),
  );
}
