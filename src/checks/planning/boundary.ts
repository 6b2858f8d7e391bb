import { boundaryMiss } from "../../analysis/problem/boundary";
import { isPeriodic } from "../../grid/ends";
import type { Axis } from "../../grid/grid";
import type { BoundaryMiss } from "../plan";
import type { AnalysedModel } from "./analysed-model";

/** A miss below this cannot explain an error that is above round-off. */
const HARMLESS = 1e-11;
const SMALL_ENOUGH = 1e-13;
const MOST_WIDENINGS = 16;
const WIDENING = 0.1;

/** A round length, about a tenth of the axis's, that the coarsest step divides, so that nested grids stay nested. */
function marginOf({ from, to }: Axis, step: number): number {
  const wanted = WIDENING * (to - from);
  const round = 10 ** Math.floor(Math.log10(wanted));
  const unit = Math.abs(round / step - Math.round(round / step)) < 1e-9 ? round : step;
  return Math.ceil(wanted / unit - 1e-9) * unit;
}

/** One end may be a wall that is meant to be there, so only a periodic or symmetric axis grows at both. */
function widened(axis: Axis, end: number, step: number): Axis {
  const margin = marginOf(axis, step);
  const atBoth = isPeriodic(axis) || axis.from === -axis.to;
  const atStart = end - axis.from < axis.to - end;
  const tidy = (value: number) => Number(value.toPrecision(13));
  return {
    ...axis,
    from: atBoth || atStart ? tidy(axis.from - margin) : axis.from,
    to: atBoth || !atStart ? tidy(axis.to + margin) : axis.to,
  };
}

/** How far the problem is from its boundary conditions up to a time, and what wider domains would give. */
export function boundaryMissOf(
  { model, analysis, until: analysedUntil }: AnalysedModel,
  until: number,
  spacing: readonly number[],
): BoundaryMiss | undefined {
  const first =
    until === analysedUntil
      ? analysis.problem.boundaryMiss
      : analysis.problem.boundaryMiss && boundaryMiss(model, until);
  if (!first || first.relative < HARMLESS) return undefined;
  const wider: BoundaryMiss["wider"] = [];
  let [axes, miss, idle] = [model.axes, first as typeof first | null, 0];
  // Each end of each axis may have to move before the worst miss falls.
  while (miss && miss.relative > SMALL_ENOUGH && wider.length < MOST_WIDENINGS && idle <= 2 * axes.length) {
    const before = miss.relative;
    axes = axes.with(miss.axis, widened(axes[miss.axis], miss.end, spacing[miss.axis]));
    miss = boundaryMiss({ ...model, axes }, until);
    wider.push({ axes, size: miss?.relative ?? 0 });
    idle = miss && miss.relative > 0.8 * before ? idle + 1 : 0;
  }
  return { size: first.relative, axis: first.axis, coordinate: first.end, wider };
}
