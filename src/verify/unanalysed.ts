import { DIAGNOSTIC_CODES, type DiagnosticCode } from "../diagnostics/codes";
import type { Preparation } from "./prepare";
import type { Diagnostic, FileReport, Place } from "./report";

const TOP: Place = { line: 1, column: 1, endLine: 1, endColumn: 2 };

/** A diagnostic that comes from no finding. */
export function diagnosticAt(code: DiagnosticCode, message: string, place = TOP): Diagnostic {
  return { code, severity: DIAGNOSTIC_CODES[code].severity, message, ...place };
}

/** Stands for a file whose analysis did not end, which would otherwise be missing from the report. */
export function unanalysed(file: string, code: "cancelled" | "run-error", message: string): Preparation {
  return {
    report: {
      file,
      verdict: "inconclusive",
      diagnostics: [diagnosticAt(code, message)],
      analysis: { order: { space: null, time: null }, conserved: {}, stability: "unknown" },
      checks: [],
      state: "done",
      outline: { step: null, invariants: [], checks: [] },
    },
    sources: [{ file, text: "" }],
    plans: [],
  };
}

export const isUnanalysed = ({ spec, verdict }: FileReport): boolean =>
  spec === undefined && verdict === "inconclusive";

/** Whether the file's checks could be planned. If not, nothing is known of which ones a `--check` selects. */
export const wasPlanned = (report: FileReport): boolean => report.verdict !== "invalid" && !isUnanalysed(report);
