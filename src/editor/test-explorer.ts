import * as vscode from "vscode";
import type { Engine } from "../jobs/engine";
import { fileKey, isWithin } from "../spec/same-file";
import type { FileReport, Outline } from "../verify/report";
import { abortSignalOf, rangeOfPlace, SPEC_GLOB } from "./documents";
import { reportingFaults } from "./faults";
import { findSpecs, onDidFindSpecs } from "./find-specs";
import { checkIds } from "./state/check-identity";
import type { Runs } from "./state/runs";
import type { SpecStore } from "./state/spec-store";
import type { TrackedSpec } from "./state/tracked-spec";
import { fileVerdictOf, verdictLabel, type ShownVerdict } from "./state/verdict-label";
import { TestMarks } from "./test-marks";

const itemsOf = (collection: vscode.TestItemCollection) => [...collection].map(([, item]) => item);

/** Adds what a mark cannot say. A description would serve, but a screen reader says it in place of the name. */
function labelOf(name: string, shown: ShownVerdict | undefined): string {
  const label = shown && verdictLabel(shown);
  return !shown || (label === shown.verdict && label !== "inconclusive") ? name : `${name} · ${label}`;
}

/** Lists each spec of the workspace, and under it each check. Their ids are a `fileKey` and one of `checkIds`. */
export class TestExplorer {
  private readonly controller = vscode.tests.createTestController("nls", "NLS Verifier");
  private readonly marks = new TestMarks(this.controller, () => void this.runs.cancelAll());
  private readonly listed = new WeakMap<vscode.TestItem, Outline>();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly engine: Engine,
    private readonly store: SpecStore,
    private readonly runs: Runs,
  ) {
    const { controller } = this;
    controller.resolveHandler = (item) => item && this.readChecks(item);
    controller.refreshHandler = () => this.findFiles();
    controller.createRunProfile("Verify", vscode.TestRunProfileKind.Run, (request, token) => this.run(request, token));
    const specs = vscode.workspace.createFileSystemWatcher(SPEC_GLOB, true, false, true);
    // What is deleted may be a folder of specs.
    const deleted = vscode.workspace.createFileSystemWatcher("**", true, true, false);
    this.subscriptions = vscode.Disposable.from(
      controller,
      this.marks,
      specs,
      deleted,
      specs.onDidChange(({ fsPath }) => {
        const item = controller.items.get(fileKey(fsPath));
        if (item && this.listed.has(item)) void this.readChecks(item);
      }),
      onDidFindSpecs((uri) => this.fileItem(uri)),
      deleted.onDidDelete(({ fsPath }) => {
        for (const item of itemsOf(controller.items).filter(({ id }) => isWithin(id, fsPath))) {
          this.marks.withdraw(item);
          controller.items.delete(item.id);
        }
      }),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.findFiles()),
      store.on(["analysis", "results", "forgotten"], (spec, change) => {
        const item = controller.items.get(fileKey(spec.file));
        if (!item) return;
        this.describe(item, store.get(spec.file));
        if (change === "forgotten") this.marks.withdraw(item);
        else if (change === "results") this.marks.show(spec, item);
      }),
    );
    void this.findFiles();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async findFiles(): Promise<void> {
    this.controller.items.replace((await findSpecs()).map((uri) => this.fileItem(uri)));
  }

  private fileItem(uri: vscode.Uri): vscode.TestItem {
    const id = fileKey(uri.fsPath);
    const known = this.controller.items.get(id);
    if (known) return known;
    const item = this.controller.createTestItem(id, vscode.workspace.asRelativePath(uri), uri);
    item.canResolveChildren = true;
    this.controller.items.add(item);
    const spec = this.store.get(uri.fsPath);
    this.describe(item, spec);
    if (spec) this.marks.show(spec, item);
    return item;
  }

  /** The checks of a tracked spec are listed as it changes. */
  private async readChecks(item: vscode.TestItem): Promise<void> {
    const file = item.uri!.fsPath;
    if (this.store.get(file)) return;
    const read = await this.engine.prepare(this.store.texts.documentOf(file));
    if (read && !this.store.get(file)) this.listChecks(item, read.report);
  }

  private describe(file: vscode.TestItem, spec: TrackedSpec | undefined): void {
    const verdict = spec && fileVerdictOf(spec);
    file.label = labelOf(vscode.workspace.asRelativePath(file.uri!), spec?.progress ? undefined : verdict);
    const report = verdict?.stale === false ? spec?.results?.report : spec?.newestReport;
    if (!spec || !report) return;
    this.listChecks(file, report);
    const last = spec.checkResults(report);
    for (const [index, id] of checkIds(report).entries()) {
      const [item, found] = [file.children.get(id), last.get(index)];
      const shown = found?.check.state === "done" && {
        verdict: found.check.verdict,
        stale: spec.isStale(found.results),
      };
      if (item) item.label = labelOf(report.outline.checks[index].name, shown || undefined);
    }
  }

  private listChecks(file: vscode.TestItem, report: FileReport): void {
    const { outline } = report;
    // While the text cannot be read, the last list stands.
    if (outline === this.listed.get(file) || (outline.checks.length === 0 && report.verdict === "invalid")) return;
    this.listed.set(file, outline);
    const items = checkIds(report).map((id, index) => {
      const { name, place } = outline.checks[index];
      const item = file.children.get(id) ?? this.controller.createTestItem(id, name, file.uri);
      item.range = rangeOfPlace(place);
      return item;
    });
    file.children.replace(items);
  }

  private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    if (!request.include) await this.findFiles();
    this.marks.begin(request);
    const signal = abortSignalOf(token);
    const { include = itemsOf(this.controller.items), exclude = [] } = request;
    const files = new Set(include.map((item) => item.parent ?? item).filter((file) => !exclude.includes(file)));
    const verify = reportingFaults((file: vscode.TestItem) => {
      const isAmong = (items: readonly vscode.TestItem[], id: string) =>
        items.some((item) => item === file || (item.parent === file && item.id === id));
      const select = (report: FileReport) =>
        checkIds(report).flatMap((id, index) => (isAmong(include, id) && !isAmong(exclude, id) ? [index] : []));
      const isWhole = include.includes(file) && !exclude.some(({ parent }) => parent === file);
      return this.runs.verify(file.uri!.fsPath, { select: isWhole ? undefined : select, signal });
    });
    for (const file of this.runs.untilCancelled(files, signal)) await verify(file);
  }
}
