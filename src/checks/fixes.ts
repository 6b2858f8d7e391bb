// Edits that cure a poor experiment.
import type { Edit, Fix } from "../diagnostics/finding";
import type { Axis } from "../grid/grid";
import { stepsAlong } from "../grid/mesh";
import type { CheckPlan, RunPlan, SchemePlan, StepKey } from "./plan";
import { isTime, stepsOf } from "./steps";

/** A step that is written otherwise must give the same count of cells. */
const SAME_STEP = 1e-13;

/** A step as a short decimal if it is one, and else as the quotient that gives it exactly. */
function stepValue(step: number, count: number): number | string {
  const short = Number(step.toPrecision(8));
  if (Math.abs(short - step) <= SAME_STEP * step) return short;
  if (Math.abs(1 / step - Math.round(1 / step)) <= SAME_STEP / step) return `1/${Math.round(1 / step)}`;
  const inPi = Number(((step * count) / Math.PI).toPrecision(6));
  const isInPi = Math.abs(inPi * Math.PI - step * count) <= SAME_STEP * step * count;
  const length = isInPi ? `${inPi === 1 ? "" : `${inPi} `}pi` : Number((step * count).toPrecision(15));
  return `${length}/${count}`;
}

function ladderValue(key: StepKey["key"], runs: readonly RunPlan[], direction: number): unknown {
  const values = runs.map((run) => {
    const count = [...run.cells, run.steps][direction];
    if (key === "cells" || key === "steps") return count;
    return stepValue(
      stepsOf(run)[direction],
      isTime(run, direction) ? count : stepsAlong(run.scheme.axes[direction], count),
    );
  });
  return values.every((value) => value === values[0]) ? values[0] : values;
}

/** Writes these runs as the check's grids, in the keys that it uses. A step that follows the other is left to do so. */
export function ladderFix(plan: CheckPlan, title: string, runs: readonly RunPlan[], keepFormulas = true): Fix[] {
  const { path, space, time } = plan;
  const hasTable = plan.kind === "convergence" && plan.expect.length > 0;
  if (!path || hasTable || runs.some((run) => run.bytes > plan.memoryBudget)) return [];
  const { axes } = runs[0].scheme;
  const before = plan.rows.map(({ run }) => run).filter((run) => run.scheme === runs[0].scheme);
  const spaceValue = (of: readonly RunPlan[]) => {
    const values = axes.map((_, axis) => ladderValue(space.key, of, axis));
    const isUniform = values.every((value) => JSON.stringify(value) === JSON.stringify(values[0]));
    return isUniform && !space.byAxis
      ? values[0]
      : Object.fromEntries(axes.map(({ name }, axis) => [name, values[axis]]));
  };
  const timeValue = (of: readonly RunPlan[]) => ladderValue(time.key, of, axes.length);
  const edit = ({ key, follows }: StepKey, valueOf: (of: readonly RunPlan[]) => unknown): Edit[] => {
    const isSame = JSON.stringify(valueOf(runs)) === JSON.stringify(valueOf(before));
    return (follows ? keepFormulas : isSame) ? [] : [{ path: [...path, key], value: valueOf(runs) }];
  };
  const edits = [...edit(space, spaceValue), ...edit(time, timeValue)];
  return edits.length > 0 ? [{ title, edits }] : [];
}

/** Changes every row in one step only. */
export function refineFix(plan: CheckPlan, title: string, change: (run: RunPlan) => RunPlan): Fix[] {
  const runs = plan.rows.map(({ run }) => run).filter((run) => run.scheme === plan.rows[0].run.scheme);
  const changed = runs.map(change);
  const changesSpace = changed.some((run, row) => run.cells.join() !== runs[row].cells.join());
  const [target, other] = changesSpace ? [plan.space, plan.time] : [plan.time, plan.space];
  return ladderFix(plan, title, changed, !target.follows && !other.follows);
}

export function checkKeyFix(plan: CheckPlan, title: string, key: string, value: unknown): Fix[] {
  return plan.path ? [{ title, edits: [{ path: [...plan.path, key], value }] }] : [];
}

export function problemKeyFix(scheme: SchemePlan, title: string, key: string, value: unknown): Fix[] {
  return [{ title, edits: [{ path: [...scheme.subject.variant.paths.problem, key], value }] }];
}

export function solverFix(scheme: SchemePlan, tolerance: number): Fix[] {
  const path = [...scheme.subject.variant.paths.scheme, "solver", "tolerance"];
  return [{ title: `Set the solver's tolerance to ${tolerance}`, edits: [{ path, value: tolerance }] }];
}

/** Where the check counts cells, they grow with the domain so that the steps stay. */
export function domainFix(plan: CheckPlan, scheme: SchemePlan, axes: readonly Axis[]): Fix[] {
  const path = [...scheme.subject.variant.paths.problem, "domain"];
  const length = ({ from, to }: Axis) => to - from;
  const edits: Edit[] = axes
    .filter((axis, index) => length(axis) !== length(scheme.axes[index]))
    .map(({ name, from, to }) => ({ path: [...path, name], value: [from, to] }));
  if (plan.space.key === "cells") {
    const coarsest = axes.map((_, axis) => Math.min(...plan.rows.map(({ run }) => run.cells[axis])));
    const factors = axes.map(
      (axis, index) => Math.ceil((coarsest[index] * length(axis)) / length(scheme.axes[index])) / coarsest[index],
    );
    const widen = (run: RunPlan) => ({
      ...run,
      cells: run.cells.map((cells, axis) => Math.round(cells * factors[axis])),
    });
    edits.push(
      ...ladderFix(
        plan,
        "",
        plan.rows.map(({ run }) => widen(run)),
      ).flatMap((fix) => fix.edits),
    );
  }
  return [{ title: "Widen the domain", edits }];
}
