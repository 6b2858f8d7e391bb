import { tidyDiagnostics } from "./diagnostics";
import { withLedger } from "./ledger";
import type { Diagnostic, FileReport, Outline, Report } from "./report";
import { ReportError } from "./report-error";
import { checksOfWholeRun, portablePath } from "./shards";
import { diagnosticAt, isUnanalysed } from "./unanalysed";

/** Joins the reports of shards, or of runs of different files or checks, into the report of one run. */
export function mergeReports(reports: readonly Report[]): Report {
  if (reports.length === 0) throw new ReportError("There is no report to merge.");
  const { version, generator } = reports[0];
  const other = reports.find((report) => report.generator.version !== generator.version);
  if (other)
    throw new ReportError(
      `These reports were made by different versions: ${generator.version} and ${other.generator.version}.`,
    );
  const selected = checksOfWholeRun(reports);

  const byFile = new Map<string, FileReport[]>();
  for (const part of reports.flatMap(({ files }) => files)) {
    const key = portablePath(part.file);
    byFile.set(key, [...(byFile.get(key) ?? []), part]);
  }
  return { version, generator, files: [...byFile.values()].map((parts, file) => mergeFile(parts, selected[file])) };
}

/** If the parts are shards, `selected` are the checks that they should hold between them. */
function mergeFile(parts: readonly FileReport[], selected?: readonly number[]): FileReport {
  // A shard that was stopped before it had analysed the file knows nothing of it, and only adds its `cancelled`.
  const analysed = parts.filter((part) => !isUnanalysed(part));
  const first = analysed[0] ?? parts[0];
  if (analysed.some(({ spec }) => JSON.stringify(spec) !== JSON.stringify(first.spec))) {
    throw new ReportError(`${first.file} was not the same in all these runs.`);
  }
  const checks = parts.flatMap((part) => part.checks).sort((a, b) => a.index - b.index);
  const repeated = checks.find(({ index }, at) => index === checks[at - 1]?.index);
  if (repeated)
    throw new ReportError(`The check ${JSON.stringify(repeated.name)} of ${first.file} is in two of these reports.`);
  const present = new Set(checks.map(({ index }) => index));
  const missing = first.outline.checks.filter(({ index }) => selected?.includes(index) && !present.has(index));
  const diagnostics = tidyDiagnostics([...parts.flatMap((part) => part.diagnostics), ...missing.map(ranNowhere)]);
  const addedChecks = [
    ...new Map(parts.flatMap((part) => part.addedChecks ?? []).map((one) => [one.name, one])).values(),
  ];
  const hasEveryCheck = first.outline.checks.every(({ index }) => present.has(index));
  // The report of a file with no checks may be that of `lint`, which an open claim does not make inconclusive.
  const wasVerified = checks.length > 0 || selected !== undefined || diagnostics.some(({ fromLedger }) => fromLedger);
  return withLedger({ ...first, diagnostics, checks, addedChecks }, hasEveryCheck && wasVerified);
}

function ranNowhere({ index, name, place }: Outline["checks"][number]): Diagnostic {
  return { ...diagnosticAt("cancelled", `${name}: no shard ran this check.`, place), checks: [index] };
}
