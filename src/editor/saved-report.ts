import { posix } from "node:path";
import * as vscode from "vscode";
import type { Engine } from "../jobs/engine";
import type { FileResults } from "../report/writers/kinds";
import type { FileReport } from "../verify/report";
import type { Traces } from "../verify/traces";
import { withoutLinks } from "./faults";
import { asError } from "./state/errors";
import { tracesOfReport } from "./state/match-traces";

/** One file's part of a saved report. */
export interface SavedReport extends FileResults {
  uri: vscode.Uri;
  /** Among the report's files. */
  index: number;
}

const nameOf = ({ path }: vscode.Uri) => posix.basename(path);

/** Where the panel saves the data of a report's plots. The name is its own, so it replaces no other report's. */
export function plotsFileOf(report: vscode.Uri): vscode.Uri {
  return report.with({ path: `${report.path.replace(/\.json$/i, "")}.traces.json` });
}

export async function chooseReport(): Promise<vscode.Uri | undefined> {
  const chosen = await vscode.window.showOpenDialog({
    title: "Open a report saved as JSON",
    defaultUri: vscode.workspace.workspaceFolders?.[0].uri,
    filters: { JSON: ["json"] },
  });
  return chosen?.[0];
}

/** In whatever encoding: a Windows shell saves redirected output as UTF-16. */
async function readText(uri: vscode.Uri): Promise<string> {
  return vscode.workspace.decode(await vscode.workspace.fs.readFile(uri));
}

/** From the panel's file or that of `--out`. The tables can be shown without them. */
async function readTraces(
  engine: Engine,
  uri: vscode.Uri,
  report: FileReport,
  index: number,
): Promise<Traces | undefined> {
  let refusal: string | undefined;
  for (const candidate of [plotsFileOf(uri), vscode.Uri.joinPath(uri, "..", "traces.json")]) {
    const text = await readText(candidate).catch(() => undefined);
    if (text === undefined) continue;
    try {
      const traces = tracesOfReport((await engine.parseTraces(text)) ?? [], report, index);
      if (traces) return traces;
      refusal ??= `${nameOf(candidate)} is from another spec.`;
    } catch (thrown) {
      refusal ??= `${nameOf(candidate)} cannot be read. ${asError(thrown).message}`;
    }
  }
  if (refusal && report.checks.length > 0) {
    void vscode.window.showWarningMessage(
      withoutLinks(`The plots of the solution and of the drift are left out: ${refusal}`),
    );
  }
  return undefined;
}

/** Reads what `nls verify`, `nls merge` or the panel wrote. With no `index`, it asks which of several specs. */
export async function readSavedReport(
  engine: Engine,
  uri: vscode.Uri,
  index?: number,
): Promise<SavedReport | undefined> {
  const saved = await readText(uri)
    .then((text) => engine.parseReport(text))
    .catch((cause: unknown) => {
      throw new Error(`${nameOf(uri)} cannot be opened: ${asError(cause).message}`, { cause });
    });
  const items = (saved?.files ?? []).map((report, index) => ({
    label: report.file,
    description: report.verdict,
    report,
    index,
  }));
  if (items.length === 0) throw new Error(`${nameOf(uri)} holds no results.`);
  const known = items.length === 1 ? items[0] : items.find((item) => item.index === index);
  const item = known ?? (await vscode.window.showQuickPick(items, { title: "Which spec?" }));
  return (
    item && {
      uri,
      index: item.index,
      report: item.report,
      traces: await readTraces(engine, uri, item.report, item.index),
    }
  );
}
