import * as vscode from "vscode";
import { asError } from "./state/errors";

/** A notification draws `[text](command:…)` as a link, and a file's name or a spec's text must not become one. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "] (");
}

/** Wraps an action so that what it throws is shown as an error message. */
export function reportingFaults<Args extends unknown[]>(action: (...args: Args) => unknown) {
  return async (...args: Args): Promise<void> => {
    try {
      await action(...args);
    } catch (thrown) {
      void vscode.window.showErrorMessage(withoutLinks(asError(thrown).message));
    }
  };
}

export function command<Args extends unknown[]>(id: string, action: (...args: Args) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(id, reportingFaults(action));
}
