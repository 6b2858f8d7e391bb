import { createReport } from "./create-report";
import { mergeReports } from "./merge";
import type { FileReport } from "./report";

/** Adds to a run of some checks what an earlier run of the same spec found of the others. */
export function withEarlierChecks(latest: FileReport, earlier: FileReport): FileReport {
  const runAgain = new Set(latest.checks.map(({ index }) => index));
  const checks = earlier.checks.filter(({ index }) => !runAgain.has(index));
  if (checks.length === 0) return latest;
  // What concerns the whole file is in the latest report already.
  const diagnostics = earlier.diagnostics.flatMap((diagnostic) => {
    const concerned = diagnostic.checks?.filter((index) => !runAgain.has(index)) ?? [];
    return concerned.length > 0 ? [{ ...diagnostic, checks: concerned }] : [];
  });
  return mergeReports([latest, { ...earlier, checks, diagnostics }].map((part) => createReport([part]))).files[0];
}
