// Reads a report that was saved as JSON. Every known field is checked, and unknown ones are kept.
import { REPORT_VERSION, reportShape, type Report } from "./report";
import { ReportError } from "./report-error";

/** Throws a `ReportError` that says what is wrong, and where. */
export function parseReport(text: string): Report {
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    throw new ReportError('This is not a report: it is not JSON, or was cut short. Save one with "--format json".');
  }
  const { version, files } = (json ?? {}) as Partial<Record<keyof Report, unknown>>;
  if (typeof version === "number" && version > REPORT_VERSION) {
    throw new ReportError(
      `This report has version ${version}, and only ${REPORT_VERSION} is known here. Update NLS Verifier.`,
    );
  }
  if (version !== REPORT_VERSION || !files)
    throw new ReportError('This is not a report: it lacks "version": 1 or "files".');
  const { error } = reportShape.safeParse(json);
  if (error)
    throw new ReportError(`This report is damaged: ${error.issues[0].path.map(String).join(".")} is missing or wrong.`);
  // The parsed text itself is returned, since zod drops a user's name `__proto__`.
  return json as Report;
}
