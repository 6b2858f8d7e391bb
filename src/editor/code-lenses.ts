import * as vscode from "vscode";
import type { FileReport, FileVerdict, Place } from "../verify/report";
import { worstVerdict } from "../verify/verdict";
import { rangeOfPlace, SPEC_SELECTOR } from "./documents";
import { checkKeys } from "./state/check-identity";
import type { CheckOnRecord } from "./state/results";
import type { SpecStore } from "./state/spec-store";
import type { TrackedSpec } from "./state/tracked-spec";
import { fileVerdictOf, verdictLabel, type ShownVerdict } from "./state/verdict-label";

const TOP: Place = { line: 1, column: 1, endLine: 1, endColumn: 1 };
const ICONS: Record<FileVerdict, string> = { pass: "pass", fail: "error", invalid: "error", inconclusive: "question" };
const REMINDER_MILLISECONDS = 1500;
const RUNNING = "$(sync~spin) running";

function lens(place: Place, title: string, command: string, ...args: unknown[]): vscode.CodeLens {
  return new vscode.CodeLens(rangeOfPlace(place), { title, command, arguments: args });
}

function verdictTitle(shown: ShownVerdict): string {
  return `$(${shown.stale ? "history" : ICONS[shown.verdict]}) ${verdictLabel(shown)}`;
}

function fileLenses(uri: vscode.Uri, spec: TrackedSpec): vscode.CodeLens[] {
  if (spec.progress)
    return [lens(TOP, "$(debug-stop) Cancel", "nls.cancel", uri), lens(TOP, RUNNING, "nls.showResults", uri)];
  const lenses = [lens(TOP, "$(play) Verify", "nls.verifyFile", uri)];
  const verdict = fileVerdictOf(spec);
  if (verdict) lenses.push(lens(TOP, verdictTitle(verdict), "nls.showResults", uri));
  if (spec.analysisFailure) lenses.push(lens(TOP, `$(warning) Not analysed: ${spec.analysisFailure}`, ""));
  return lenses;
}

/** One entry of `checks` may stand for several, through `vary`. `last` has those of the `total` that have a result. */
function entryTitle(spec: TrackedSpec, last: CheckOnRecord[], total: number): string {
  if (last.some(({ check }) => check.state !== "done")) return RUNNING;
  const stale = last.some(({ results }) => spec.isStale(results));
  const verdict = worstVerdict(last.map(({ check }) => check.verdict));
  const { summary } = last[0].check;
  return (
    verdictTitle({ verdict, stale, done: last.length, total }) +
    (total === 1 && !stale && summary ? `: ${summary}` : "")
  );
}

function checkLenses(uri: vscode.Uri, spec: TrackedSpec, report: FileReport): vscode.CodeLens[] {
  const { checks } = report.outline;
  const keys = checkKeys(report.outline);
  const results = spec.checkResults(report);
  const entries = new Map(checks.flatMap(({ entry, place }) => (entry === null ? [] : [[entry, place]])));
  return [...entries].flatMap(([entry, place]) => {
    const indices = checks.filter((check) => check.entry === entry).map(({ index }) => index);
    const ownKeys = indices.map((index) => keys[index]);
    const run = lens(place, "$(play) Verify check", "nls.verifyCheck", uri, ownKeys);
    const last = indices.flatMap((index) => results.get(index) ?? []);
    return last.length === 0
      ? [run]
      : [run, lens(place, entryTitle(spec, last, indices.length), "nls.showResults", uri)];
  });
}

function stepLenses(uri: vscode.Uri, { analysis }: TrackedSpec): vscode.CodeLens[] {
  const place = analysis?.report.outline.step;
  if (!place) return [];
  // The line stays while the text cannot be read, or the step would jump up and down under the user's hands.
  const summary = analysis.report.details?.summary ?? "not analysed: the spec has an error";
  const result = lens(place, summary, "nls.showResults", uri);
  result.command!.tooltip = "The order is that of the interior. Stability is that of the linear part, frozen.";
  return [result];
}

export function showCodeLenses(store: SpecStore): vscode.Disposable {
  const changes = new vscode.EventEmitter<void>();
  // The editor drops a refresh that is still due when it loses the focus, so each is repeated a little later.
  const reminder = setTimeout(() => changes.fire(), REMINDER_MILLISECONDS);
  return vscode.Disposable.from(
    changes,
    { dispose: () => clearTimeout(reminder) },
    store.on(["analysis", "results", "forgotten"], () => {
      changes.fire();
      reminder.refresh();
    }),
    vscode.languages.registerCodeLensProvider(SPEC_SELECTOR, {
      onDidChangeCodeLenses: changes.event,
      async provideCodeLenses({ uri }) {
        const spec = store.get(uri.fsPath);
        if (!spec) return [];
        // While this waits, the editor keeps the old lenses and moves them with the text.
        await spec.analysisSettled();
        const report = spec.analysis?.report;
        return [...fileLenses(uri, spec), ...stepLenses(uri, spec), ...(report ? checkLenses(uri, spec, report) : [])];
      },
    }),
  );
}
