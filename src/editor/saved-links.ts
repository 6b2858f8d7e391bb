// The links from a saved report's findings to the files of its spec.
import { dirname, win32 } from "node:path";
import * as vscode from "vscode";
import type { Engine } from "../jobs/engine";
import type { FilePlace, FileReport } from "../verify/report";
import { exists, rangeOfPlace, showFile, specDocument, uriOf } from "./documents";
import { withoutLinks } from "./faults";
import type { SavedReport } from "./saved-report";
import { possiblePaths } from "./state/find-source";

async function find(named: string, folders: string[]): Promise<string | undefined> {
  for (const path of possiblePaths(named, folders)) if (await exists(vscode.Uri.file(path))) return path;
  return undefined;
}

/** What the spec says, and where its parts stand in the file. */
function contentOf({ spec, outline }: FileReport): string {
  return JSON.stringify([spec, outline.step, outline.checks.map(({ place }) => place)]);
}

async function offerCopy({ spec }: FileReport, complaint: string): Promise<void> {
  const actions = spec ? ["Show the Spec as It Was Run"] : [];
  if (!(await vscode.window.showWarningMessage(withoutLinks(complaint), ...actions))) return;
  const copy = await vscode.workspace.openTextDocument({ language: "jsonc", content: JSON.stringify(spec, null, 2) });
  await showFile(copy.uri);
}

export async function revealSavedPlace(engine: Engine, { uri, report }: SavedReport, place: FilePlace): Promise<void> {
  const folders = [
    dirname(uri.fsPath),
    ...(vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath),
  ];
  const spec = await find(report.file, folders);
  const file = place.file === report.file ? spec : await find(place.file, spec ? [dirname(spec), ...folders] : folders);
  // It takes either kind of slash, and the report may be from either system.
  const name = win32.basename(place.file);
  if (!file) return offerCopy(report, `${name} was not found near the report or in the workspace.`);
  await showFile(uriOf(file), rangeOfPlace(place));
  const now = spec && (await engine.prepare(specDocument(uriOf(spec))));
  if (now && contentOf(now.report) !== contentOf(report)) {
    await offerCopy(report, "The spec has changed since this report was made, so the place may be wrong.");
  }
}
