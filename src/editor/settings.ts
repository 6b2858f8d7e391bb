import * as vscode from "vscode";
import type { Engine } from "../jobs/engine";

const MEGABYTE = 2 ** 20;

/** A settings file can hold anything. What is not a positive number gives 0, the engine's default. */
function positive(name: string): number {
  const value = vscode.workspace.getConfiguration("nls").get(name);
  return typeof value === "number" && value > 0 ? value : 0;
}

export function applySettings(engine: Engine): vscode.Disposable {
  const apply = () =>
    engine.configure({ jobs: positive("workers"), memoryBudget: positive("memoryBudget") * MEGABYTE });
  apply();
  return vscode.workspace.onDidChangeConfiguration((event) => {
    if (event.affectsConfiguration("nls")) apply();
  });
}

/** In an untrusted workspace a save never starts a run, even if the user's own settings ask for it. */
export function verifiesOnSave(uri: vscode.Uri): boolean {
  return vscode.workspace.isTrusted && vscode.workspace.getConfiguration("nls", uri).get("verifyOnSave") === true;
}
