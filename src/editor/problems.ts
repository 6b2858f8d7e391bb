import * as vscode from "vscode";
import type { Diagnostic, FilePlace, Place } from "../verify/report";
import { rangeOfPlace, uriOf } from "./documents";
import { explanationLink } from "./manual";
import { findingsByFile } from "./state/findings";
import type { SpecStore } from "./state/spec-store";

const SEVERITIES = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
};

function locationOf(place: FilePlace): vscode.Location {
  return new vscode.Location(uriOf(place.file), rangeOfPlace(place));
}

export function toProblem(diagnostic: Diagnostic, place: Place = diagnostic): vscode.Diagnostic {
  const { code, message, severity, origin, related = [] } = diagnostic;
  const problem = new vscode.Diagnostic(rangeOfPlace(place), message, SEVERITIES[severity]);
  problem.source = "nls";
  problem.code = { value: code, target: explanationLink(code) };
  if (code === "unused-name") problem.tags = [vscode.DiagnosticTag.Unnecessary];
  const places = origin && origin !== place ? [{ ...origin, message: "It is written here." }, ...related] : related;
  problem.relatedInformation = places.map((at) => new vscode.DiagnosticRelatedInformation(locationOf(at), at.message));
  return problem;
}

/** Where the editor's own JSON checker, which cannot be turned off for one kind of file, has found faults. */
function jsonFaults(uri: vscode.Uri): vscode.Range[] {
  const found = vscode.languages.getDiagnostics(uri).filter(({ source }) => source === "jsonc");
  return found.map(({ range }) => range);
}

/** A fault of the JSON is left to that checker, unless we can mend it. */
function isRepeat({ code, fixes }: Diagnostic, place: Place, uri: vscode.Uri): boolean {
  if ((code !== "syntax" && code !== "schema") || fixes?.length) return false;
  return jsonFaults(uri).some((range) => range.intersection(rangeOfPlace(place)));
}

function collect(store: SpecStore): [vscode.Uri, vscode.Diagnostic[]][] {
  return findingsByFile(store).map(({ file, findings }) => {
    const uri = uriOf(file);
    const shown = findings.filter(({ diagnostic, place }) => !isRepeat(diagnostic, place, uri));
    return [uri, shown.map(({ diagnostic, place }) => toProblem(diagnostic, place))];
  });
}

export function showProblems(store: SpecStore): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection("nls");
  const refresh = () => {
    collection.clear();
    collection.set(collect(store));
  };
  let lastJsonFaults = "";
  return vscode.Disposable.from(
    collection,
    store.on(["analysis", "results", "forgotten"], refresh),
    // This fires for our own diagnostics too, so refreshing every time would never end.
    vscode.languages.onDidChangeDiagnostics(() => {
      const faults = JSON.stringify(store.all.flatMap(({ file }) => jsonFaults(uriOf(file))));
      if (faults !== lastJsonFaults) refresh();
      lastJsonFaults = faults;
    }),
  );
}
