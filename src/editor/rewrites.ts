import * as vscode from "vscode";
import type { Engine } from "../jobs/engine";
import type { MeasuredErrors, Replacement, SpecDocument, TextEdit } from "../language/types";
import type { FileReport } from "../verify/report";
import { showFile, specDocument, workspaceEdit } from "./documents";
import type { SpecStore } from "./state/spec-store";

/** The edit is left unsaved, and is undone in one step. */
async function apply(asked: SpecDocument, edits: TextEdit[]): Promise<void> {
  if (!(await vscode.workspace.applyEdit(await workspaceEdit(asked, edits)))) {
    throw new Error("The file could not be edited.");
  }
}

export async function inlineScheme(engine: Engine, store: SpecStore, uri: vscode.Uri): Promise<void> {
  await showFile(uri);
  const asked = store.texts.documentOf(uri.fsPath);
  const edits = (await engine.ask("inlineScheme", asked)) ?? [];
  if (edits.length === 0) {
    throw new Error("There is nothing to inline: the scheme extends no other, or the spec cannot be read.");
  }
  await apply(asked, edits);
}

/** An entry with `vary` stands for several checks, whose errors one `expect` cannot hold. */
function measuredErrors({ checks, outline }: FileReport): MeasuredErrors[] {
  return checks.flatMap(({ index, kind, rows }) => {
    const { entry } = outline.checks[index];
    const isAlone = outline.checks.filter((check) => check.entry === entry).length === 1;
    if (kind !== "convergence" || entry === null || !isAlone || rows.some(({ state }) => state !== "done")) return [];
    return [{ index: entry, rows: rows.map(({ errors }) => errors) }];
  });
}

/** The figures may be a paper's, so none is chosen beforehand. Undefined if the user backs out. */
async function chooseReplacements(possible: Replacement[], report: FileReport): Promise<Replacement[] | undefined> {
  if (possible.length === 0) return [];
  const items = report.checks.flatMap(({ index, name, verdict, place }) => {
    const own = possible.filter((replacement) => replacement.index === report.outline.checks[index].entry);
    const description = `line ${place.line}${verdict === "fail" ? ", fails as it stands" : ""}`;
    const detail = own.map(({ written, found }) => `${written} → ${found}`).join(", ");
    return own.length > 0 ? [{ label: name, description, detail, own }] : [];
  });
  const chosen = await vscode.window.showQuickPick(items, {
    title: "These checks already expect other figures",
    placeHolder: "Tick those whose figures are to be replaced. The rest keep theirs.",
    canPickMany: true,
    ignoreFocusOut: true,
  });
  return chosen?.flatMap(({ own }) => own);
}

export async function writeExpected(engine: Engine, store: SpecStore, uri: vscode.Uri): Promise<void> {
  const unverified = new Error("Verify the spec first: the errors must come from the text as it stands.");
  const unchanged = (reason: string) => void vscode.window.showInformationMessage(`Nothing was changed: ${reason}.`);
  await showFile(uri);
  const results = store.get(uri.fsPath)?.results;
  if (!results) throw unverified;
  const isStale = store.texts.differFrom(results.sources);
  const measured = measuredErrors(results.report);
  if (measured.length === 0) {
    const needs = "a convergence check, without `vary`, whose rows have all run";
    throw isStale ? unverified : new Error(`There are no errors to write: that needs ${needs}.`);
  }
  const asked = specDocument(uri);
  const editsWith = async (chosen: Replacement[]) => (await engine.ask("writeExpected", asked, measured, chosen)) ?? [];
  const possible = (await engine.ask("replacementsInExpect", asked, measured)) ?? [];
  // This comes before the refusal, since writing the errors has itself made them stale.
  if ((await editsWith(possible)).length === 0) return unchanged("the last run has nothing to add to expect");
  if (isStale) throw unverified;
  const replacements = await chooseReplacements(possible, results.report);
  if (!replacements) return;
  const edits = await editsWith(replacements);
  return edits.length > 0 ? apply(asked, edits) : unchanged("no check was ticked");
}
