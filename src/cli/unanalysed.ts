import { DIAGNOSTIC_CODES } from "../diagnostics/codes";
import type { Preparation } from "../verify/prepare";

/** Stands in the report for a file that was not analysed to the end, which would otherwise go missing without a trace. */
export function unanalysed(file: string, code: "cancelled" | "run-error", message: string): Preparation {
  const place = { line: 1, column: 1, endLine: 1, endColumn: 2 };
  return {
    report: {
      file,
      verdict: "inconclusive",
      diagnostics: [{ code, severity: DIAGNOSTIC_CODES[code].severity, message, ...place }],
      analysis: { order: { space: null, time: null }, conserved: {}, stability: "unknown" },
      checks: [],
      state: "done",
      outline: { step: null, invariants: [], checks: [] },
    },
    sources: [{ file, text: "" }],
    plans: [],
  };
}
