import { tidyDiagnostics } from "./diagnostics";
import { withLedger } from "./ledger";
import type { FileReport } from "./report";

/**
 * Adds to a run of some checks what an earlier run of the same spec found of the others. `isWhole` says that the
 * earlier run was of the whole file, and so has tried to decide the claims that the checks leave open.
 */
export function withEarlierChecks(latest: FileReport, earlier: FileReport, isWhole: boolean): FileReport {
  const runAgain = new Set(latest.checks.map(({ index }) => index));
  const kept = earlier.checks.filter(({ index }) => !runAgain.has(index));
  // What concerns the whole file is in the latest report already, or follows from the ledger.
  const ofKept = earlier.diagnostics.flatMap((diagnostic) => {
    const checks = diagnostic.checks?.filter((index) => !runAgain.has(index)) ?? [];
    return checks.length > 0 ? [{ ...diagnostic, checks }] : [];
  });
  const checks = [...latest.checks, ...kept].sort((a, b) => a.index - b.index);
  const diagnostics = tidyDiagnostics([...latest.diagnostics, ...ofKept]);
  return withLedger({ ...latest, checks, diagnostics, addedChecks: earlier.addedChecks }, isWhole);
}
