// Whether saved plots are those of a saved report.
import { specDigestOf, type SavedTraces } from "../../report/writers/saved-traces";
import type { Frames } from "../../run/frames";
import type { Series } from "../../run/request";
import type { CheckReport, FileReport, QuantityResult, Row } from "../../verify/report";
import type { CheckTraces, Traces } from "../../verify/traces";

/** Frames are kept in single precision. */
const FRAME_PRECISION = 1e-6;

const isNear = (a: number, b: number) => Math.abs(a - b) <= FRAME_PRECISION * Math.abs(b);

function coursesAgree(plotted: { name: string; value: Series }[], reported: Record<string, QuantityResult>): boolean {
  const ends = new Map(Object.entries(reported));
  return (
    plotted.length === ends.size &&
    plotted.every(({ name, value: { values } }) => {
      const course = ends.get(name);
      return (
        course !== undefined &&
        (course.initial === null || course.initial === values[0]) &&
        (course.final === null || course.final === values.at(-1))
      );
    })
  );
}

function framesAgree({ axes, times, fields, last }: Frames, check: CheckReport, row: Row): boolean {
  const names = (list: { name: string }[]) => list.map(({ name }) => name).join();
  if (names(axes) !== check.axes.join() || names(fields) !== check.fields.join()) return false;
  const hasEveryNode = (of: Frames["axes"]) =>
    of.every(({ name, coordinates }) => Math.abs(coordinates.length - row.cells[name]) <= 1);
  if (last && !hasEveryNode(last.axes)) return false;
  if (row.state !== "done") return true;
  const nodes = axes.reduce((count, { coordinates }) => count * coordinates.length, 1);
  const errorsAgree = fields.every(({ name, error }) => {
    const reported = row.errors[name]?.max;
    if (!error || check.against !== "exact" || typeof reported !== "number") return true;
    const plotted = error.subarray(-nodes).reduce((largest, value) => Math.max(largest, value), 0);
    // A plot of only some nodes, or of only the last level, may miss the largest error.
    return isNear(plotted, reported) || (plotted < reported && !(hasEveryNode(axes) && check.over === "final"));
  });
  return errorsAgree && isNear(times.at(-1) ?? NaN, check.until);
}

/** Traces that name no spec are known by the numbers that they share with the report. */
function numbersAgree({ row, invariants, quantities, frames }: CheckTraces, check: CheckReport): boolean {
  const plotted = check.rows.at(row);
  if (!plotted || (frames && !framesAgree(frames, check, plotted))) return false;
  // The report has the courses of the last row only.
  if (row !== check.rows.length - 1 || plotted.state !== "done") return true;
  return coursesAgree(invariants, check.invariants) && coursesAgree(quantities, check.quantities);
}

function fitted({ version, specDigest, checks }: SavedTraces, report: FileReport): Traces | undefined {
  const reported = new Map(report.checks.map((check) => [check.index, check]));
  const shared = checks.filter(({ check }) => reported.has(check));
  const isOwn = specDigest
    ? specDigest === specDigestOf(report)
    : shared.length > 0 && shared.every((traces) => numbersAgree(traces, reported.get(traces.check)!));
  if (!isOwn) return undefined;
  return { version, checks: shared.filter(({ check, row }) => reported.get(check)!.rows[row]) };
}

/** Undefined if none of the saved traces is of this spec. `index` is the file's place in its report. */
export function tracesOfReport(saved: SavedTraces[], report: FileReport, index: number): Traces | undefined {
  for (const candidate of [...saved.slice(index, index + 1), ...saved]) {
    const traces = fitted(candidate, report);
    if (traces) return traces;
  }
  return undefined;
}
