// A spec's record in the terms of the Test Explorer, which has no state for "inconclusive".
import * as vscode from "vscode";
import type { CheckReport, FileReport } from "../verify/report";
import { rangeOfPlace } from "./documents";
import { checkIds } from "./state/check-identity";
import type { TrackedSpec } from "./state/tracked-spec";

export interface TestState {
  kind: "enqueued" | "started" | "passed" | "failed" | "errored" | "skipped";
  report?: FileReport;
  check?: CheckReport;
}

const CHECK_STATES = {
  pending: "enqueued",
  running: "started",
  pass: "passed",
  fail: "failed",
  inconclusive: "skipped",
} as const;
/** A skipped file would show as passed as soon as one of its checks did. */
const FILE_STATES = { pass: "passed", fail: "failed", inconclusive: "errored", invalid: "errored" } as const;

export function statesOf({ results, progress }: TrackedSpec, file: vscode.TestItem): Map<vscode.TestItem, TestState> {
  const report = results?.report;
  if (progress && report?.state !== "running") return new Map([[file, { kind: "started" }]]);
  if (!report) return new Map([[file, { kind: "skipped" }]]);
  const states = new Map<vscode.TestItem, TestState>();
  const checks = new Map(report.checks.map((check) => [checkIds(report)[check.index], check]));
  for (const [id, item] of file.children) {
    const check = checks.get(id);
    // A check that has not run is marked too, or an older text's mark would count towards the file's.
    const kind = check ? CHECK_STATES[check.state === "done" ? check.verdict : check.state] : "skipped";
    states.set(item, { kind, report, check });
  }
  return states.set(file, { kind: progress ? "started" : FILE_STATES[report.verdict], report });
}

export function setState(run: vscode.TestRun, item: vscode.TestItem, { kind, report, check }: TestState): void {
  // A failed file's row leaves the findings of its checks to theirs.
  const findings = (report?.diagnostics ?? []).filter(({ checks }) =>
    check ? checks?.includes(check.index) : !checks || kind === "errored",
  );
  if (check?.state === "done") {
    const lines = [
      `${check.name}: ${check.verdict}. ${check.summary}`,
      ...findings.map(({ message }) => `  ${message}`),
    ];
    run.appendOutput(`${lines.join("\r\n")}\r\n`, undefined, item);
  }
  const milliseconds = check && 1000 * check.rows.reduce((sum, { seconds }) => sum + (seconds ?? 0), 0);
  if (kind === "passed") return run.passed(item, milliseconds);
  if (kind !== "failed" && kind !== "errored") return run[kind](item);
  const faults = findings.filter(({ severity }) => severity !== "info");
  const messages = faults.map((fault) => {
    const message = new vscode.TestMessage(`${fault.code}: ${fault.message}`);
    message.location = new vscode.Location(item.uri!, rangeOfPlace(fault));
    return message;
  });
  run[kind](item, messages, milliseconds);
}
