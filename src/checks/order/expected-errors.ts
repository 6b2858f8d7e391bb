// A table of expected errors, and what else it might be a table of.
import { figure } from "../../diagnostics/figure";
import { workOf } from "../../run/request-key";
import { matches, mismatchFinding } from "../expect";
import type { ConvergencePlan, RowPlan, RunPlan } from "../plan";
import { otherRun } from "../running/requests";
import type { DoneRow, Session } from "../running/session";
import { nests } from "../steps";
import { orderText, stepsText } from "../words";
import { type Ladder, roundOffFloor } from "./ladder";
import { plainOrder } from "./observed";

const BUILT_IN_NORMS = ["max", "l2", "h1"];
/** The times that are tried, as multiples of `until`. */
const OTHER_TIMES = [0.1, 0.2, 0.25, 0.4, 0.5, 0.75, 0.8, 1, 1.25, 1.5, 2];
/** One value may match by chance, so this many are asked to, if there are as many. */
const TRIED_ROWS = 2;

type Column = ConvergencePlan["expect"];

export async function judgeExpected(session: Session<ConvergencePlan>, ladders: readonly Ladder[]): Promise<void> {
  const { plan, progress } = session;
  for (const ladder of ladders) {
    const column = plan.expect.filter(({ field, norm }) => field === ladder.field && norm === ladder.norm);
    const findings = column.flatMap((expectation) => {
      const row = progress[expectation.row];
      const error = row.state === "done" ? row.result?.errors?.[ladder.field][ladder.norm] : undefined;
      if (error === undefined) return [];
      const what = `with ${stepsText(row.run)}, the error of ${ladder.name}`;
      return mismatchFinding(what, error, expectation, plan, roundOffFloor(ladder, row as DoneRow)) ?? [];
    });
    const first = findings.find(({ code }) => code === "expect-mismatch");
    if (first) first.message += expectedOrders(plan, column) + (await otherReading(session, column));
    for (const finding of findings) session.report(finding);
  }
}

function expectedOrders({ rows }: ConvergencePlan, column: Column): string {
  const rungs = column.map(({ row, value }) => ({ ...rows[row], error: value }));
  const orders = rungs
    .slice(1)
    .map((rung, index) => plainOrder(rungs[index], rung))
    .filter(Number.isFinite);
  return orders.length === 0 ? "" : ` The expected values show order ${orders.map(orderText).join(", ")}.`;
}

/** Looks for a norm and a time at which the cheapest rows have the expected errors. */
async function otherReading({ plan, requests }: Session<ConvergencePlan>, column: Column): Promise<string> {
  const tried = column
    .toSorted((a, b) => workOf(plan.rows[a.row].run) - workOf(plan.rows[b.row].run))
    .slice(0, TRIED_ROWS);
  const norms = BUILT_IN_NORMS.map((name) => ({ name }));
  const times = OTHER_TIMES.map((share) => share * plan.until);
  const twiceAsLong = (run: RunPlan) => ({ ...run, until: 2 * run.until, steps: 2 * run.steps });
  const rows = tried.map(({ row }) => plan.rows[row]);
  const longer = rows.map((row) => ({
    run: twiceAsLong(row.run),
    against: otherRun(row) ? twiceAsLong(otherRun(row)!) : row.against,
  }));
  if (!longer.every((row) => requests.affords(row))) return "";
  const measure = (over: "final" | "all", some: RowPlan[], at?: number[]) =>
    Promise.all(some.map((row) => requests.measuring({ ...plan.measures, norms, over }, at).measure(row)));
  const nestInTime = rows.every((row) => nests(row.run, otherRun(row) ?? row.run, true));
  const [atTimes, overAll] = await Promise.all([
    measure("final", longer, times),
    nestInTime ? measure("all", rows) : [],
  ]);
  const readings = [
    ...times.map((time, stop) => ({
      when: `at t = ${figure(time, 5)}`,
      errors: atTimes.map(({ stops }) => stops[stop]?.errors),
    })),
    { when: 'with "over": "all"', errors: overAll.map(({ errors }) => errors) },
  ];
  for (const { when, errors } of readings) {
    for (const [norm, name] of BUILT_IN_NORMS.entries()) {
      const holds = (scale: (index: number, field: number) => number) =>
        tried.every(({ value, field }, index) =>
          matches((errors[index]?.[field][norm] ?? NaN) / scale(index, field), value, plan),
        );
      const relative = !holds(() => 1);
      if (relative && !holds((index, field) => atTimes[index].sizes[field]?.[norm])) continue;
      const isAsTyped =
        !relative &&
        name === plan.measures.norms[tried[0].norm].name &&
        when === (plan.measures.over === "all" ? readings.at(-1)!.when : `at t = ${figure(plan.until, 5)}`);
      if (isAsTyped) return "";
      return ` They match the error in the ${name} norm ${when}${relative ? ", divided by the solution's norm" : ""}.`;
    }
  }
  return " No other built-in norm matches them, at this time or at ten others.";
}
