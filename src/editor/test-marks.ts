import * as vscode from "vscode";
import type { TrackedSpec } from "./state/tracked-spec";
import { setState, statesOf, type TestState } from "./test-states";

/** Specs that are verified one after another share a test run, since the editor keeps only so many. */
const LINGER_MILLISECONDS = 500;

const isFinal = (kind?: TestState["kind"]) => kind !== undefined && kind !== "enqueued" && kind !== "started";

/** Sets the Test Explorer's marks from the specs' records. The editor takes marks only as part of a test run. */
export class TestMarks {
  private open?: { run: vscode.TestRun; marks: Map<vscode.TestItem, TestState["kind"]> };
  private readonly running = new Map<vscode.TestItem, TrackedSpec>();
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly controller: vscode.TestController,
    private readonly cancelAll: () => void,
  ) {}

  /** Marks go to this request from now on. */
  begin(request: vscode.TestRunRequest): void {
    this.end();
    // The archive keeps results over a reload, and knows whether they are still current.
    const run = this.controller.createTestRun(request, undefined, false);
    run.token.onCancellationRequested(() => this.open?.run === run && this.cancelAll());
    this.open = { run, marks: new Map() };
    for (const [item, spec] of [...this.running]) this.show(spec, item);
    this.endWhenIdle();
  }

  show(spec: TrackedSpec, file: vscode.TestItem): void {
    const wasRunning = this.running.delete(file);
    const isStale = spec.results !== undefined && spec.isStale(spec.results);
    // An edit only dims the marks that are there.
    const needsMarks = spec.progress || wasRunning || (spec.results && !isStale);
    if (needsMarks) this.mark(file, statesOf(spec, file));
    if (isStale) this.controller.invalidateTestResults(file);
    if (spec.progress) this.running.set(file, spec);
    this.endWhenIdle();
  }

  /** Dims the marks of a spec that is forgotten or has gone. The editor would show them on a new file of that name. */
  withdraw(file: vscode.TestItem): void {
    this.controller.invalidateTestResults(file);
    // Only the end of a test run stops its spinners. The other specs' next updates start a new one.
    if (this.running.delete(file)) this.end();
  }

  dispose(): void {
    clearTimeout(this.timer);
  }

  private mark(file: vscode.TestItem, states: Map<vscode.TestItem, TestState>): void {
    // Within one test run, a final mark cannot be taken back.
    const conflicts = [...states].some(([item, { kind }]) => {
      const mark = this.open?.marks.get(item);
      return isFinal(mark) && mark !== kind;
    });
    // With the focus preserved, the editor does not open its Test Results view.
    if (!this.open || conflicts) this.begin(new vscode.TestRunRequest([file], undefined, undefined, false, true));
    const { run, marks } = this.open!;
    for (const [item, state] of states) {
      if (marks.get(item) !== state.kind) setState(run, item, state);
      marks.set(item, state.kind);
    }
  }

  private endWhenIdle(): void {
    clearTimeout(this.timer);
    if (this.running.size === 0) this.timer = setTimeout(() => this.end(), LINGER_MILLISECONDS);
  }

  private end(): void {
    const run = this.open?.run;
    this.open = undefined;
    run?.end();
  }
}
