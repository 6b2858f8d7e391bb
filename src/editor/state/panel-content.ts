// What the panel is sent of a spec, or of a saved report.
import { basename } from "node:path";
import type { PanelSubject, ToPanel } from "../../report/panel-protocol";
import type { FileResults } from "../../report/writers/kinds";
import type { TrackedSpec } from "./tracked-spec";

/** The checks that last ran on another text than the rest, with the indices that they have in `spec.results`. */
function earlierChecks(spec: TrackedSpec) {
  const all = spec.results ? [...spec.checkResults(spec.results.report)] : [];
  const earlier = all.filter(([, { results }]) => results !== spec.results);
  return {
    checks: earlier.map(([index, { check }]) => ({ ...check, index })),
    plots: earlier.flatMap(([index, { check, results }]) =>
      (results.traces?.checks ?? [])
        .filter((own) => own.check === check.index)
        .map((own) => ({ ...own, check: index })),
    ),
  };
}

/** Whether the results shown are of an older text: those of the whole spec, or of a check of this name. */
export function showsStale(spec: TrackedSpec, checkName?: string): boolean {
  if (!spec.results) return false;
  return spec.isStale(spec.results) || earlierChecks(spec).checks.some(({ name }) => name === checkName);
}

export function specMessages(spec: TrackedSpec): ToPanel[] {
  const { file, analysis, results, progress } = spec;
  const earlier = earlierChecks(spec);
  const traces = results?.traces && { ...results.traces, checks: [...results.traces.checks, ...earlier.plots] };
  return [
    { type: "file", file, name: basename(file), saved: false, subject: { spec: file } },
    ...(analysis ? [{ type: "analysis", report: analysis.report } as const] : []),
    { type: "results", report: results?.report ?? null, traces, earlierChecks: earlier.checks },
    { type: "stale", stale: showsStale(spec) },
    { type: "progress", progress },
  ];
}

export function savedMessages({ report, traces }: FileResults, subject: PanelSubject): ToPanel[] {
  return [
    { type: "file", file: report.file, name: basename(report.file), saved: true, subject },
    { type: "analysis", report },
    { type: "results", report, traces },
  ];
}
