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
import { fileVerdictOf, verdictLabel } from "./state/verdict-label";
import { TestMarks } from "./test-marks";

const itemsOf = (collection: vscode.TestItemCollection) => [...collection].map(([, item]) => item);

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

  /** Lists the checks, and writes each verdict beside its row, since the marks cannot say "inconclusive". */
  private describe(file: vscode.TestItem, spec: TrackedSpec | undefined): void {
    const verdict = spec && fileVerdictOf(spec);
    const report = verdict?.stale === false ? spec?.results?.report : spec?.newestReport;
    if (report) this.listChecks(file, report);
    file.description = verdict && !spec.progress ? verdictLabel(verdict) : undefined;
    const labels = new Map<string, string>();
    for (const [index, { check, results }] of (report && spec?.checkResults(report)) ?? []) {
      const label = verdictLabel({ verdict: check.verdict, stale: spec!.isStale(results) });
      if (check.state === "done") labels.set(checkIds(report!)[index], label);
    }
    for (const [id, item] of file.children) item.description = labels.get(id);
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
