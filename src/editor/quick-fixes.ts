import * as vscode from "vscode";
import type { Fix } from "../diagnostics/finding";
import type { Engine } from "../jobs/engine";
import type { SpecDocument } from "../language/types";
import type { Diagnostic } from "../verify/report";
import { rangeOfPlace, SPEC_SELECTOR, workspaceEdit } from "./documents";
import { toProblem } from "./problems";
import type { SpecStore } from "./state/spec-store";

/** Its edit is worked out only when it is chosen. With no fix, it mends every ambiguous formula. */
class QuickFix extends vscode.CodeAction {
  constructor(
    readonly asked: SpecDocument,
    diagnostic: Diagnostic,
    readonly fix?: Fix,
  ) {
    // Not of the kind `source.fixAll`, which may run on save: only the author knows which reading is meant.
    super(fix?.title ?? "Fix all ambiguous formulas, each with its likelier reading", vscode.CodeActionKind.QuickFix);
    this.diagnostics = [toProblem(diagnostic)];
    this.isPreferred = fix !== undefined && fix === diagnostic.fixes?.[0];
  }
}

export function offerQuickFixes(engine: Engine, store: SpecStore): vscode.Disposable {
  const provider: vscode.CodeActionProvider<QuickFix> = {
    async provideCodeActions({ uri }, range) {
      const spec = store.get(uri.fsPath);
      await spec?.analysisSettled();
      const here = spec?.diagnostics.filter((diagnostic) => rangeOfPlace(diagnostic).intersection(range)) ?? [];
      // A fix's offsets count in the texts that were analysed.
      const analysed = spec?.analysis?.sources.map(({ file, text }) => [file, text] as const) ?? [];
      const asked = { file: spec?.file ?? uri.fsPath, unsaved: Object.fromEntries(analysed) };
      const actions = here.flatMap((found) => found.fixes?.map((fix) => new QuickFix(asked, found, fix)) ?? []);
      const ambiguous = here.find(({ code }) => code === "ambiguous");
      return ambiguous ? [...actions, new QuickFix(asked, ambiguous)] : actions;
    },
    async resolveCodeAction(action) {
      const { asked, fix } = action;
      const edits = await (fix ? engine.ask("fixEdits", asked, fix) : engine.ask("fixAllAmbiguous", asked));
      action.edit = await workspaceEdit(asked, edits ?? []);
      return action;
    },
  };
  const providedCodeActionKinds = [vscode.CodeActionKind.QuickFix];
  return vscode.languages.registerCodeActionsProvider(SPEC_SELECTOR, provider, { providedCodeActionKinds });
}
