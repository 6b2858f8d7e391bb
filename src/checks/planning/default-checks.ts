// The checks of a file that has none.
import type { Span } from "../../diagnostics/finding";
import { formulaAt } from "../../formula/text";
import { nestingRatioOf, refinedCells } from "../../grid/mesh";
import type { Resolution } from "../../run/request";
import type { Check, GridSpec, Ladder } from "../../spec/spec";
import { spacingOf } from "../steps";
import type { AnalysedModel } from "./analysed-model";
import type { DataScales } from "./data-scales";
import { overLimit } from "./stability";

/** By dimension: the most cells along an axis in the finest row. */
const MOST_CELLS = [32_768, 256, 40];
const FEWEST_CELLS = [16, 8, 6];
const FIRST_STEPS = 8;

/** The nearest of 1, 2, 5, 10, 20 … at or below a value. */
function roundDown(value: number): number {
  const unit = 10 ** Math.floor(Math.log10(value));
  return Number((([5, 2].find((digit) => digit * unit <= value) ?? 1) * unit).toPrecision(1));
}

/** About the time in which the solution turns by a radian. */
export function defaultUntil({ frequency }: DataScales): number {
  return roundDown(1.001 / frequency);
}

/** The power of h with which τ falls: both errors should fall alike, and the step stay stable and consistent. */
function timePace({ analysis: { order, stability }, model }: AnalysedModel): number {
  const space = model.order?.space ?? order.space;
  const time = model.order?.time ?? order.time;
  const balanced = typeof space === "number" && time ? Math.round(space / time) : 1;
  const least = Math.max(Math.ceil(stability.limit?.power ?? 1), order.consistency === "conditional" ? 2 : 1);
  return Math.max(least, Math.min(balanced, model.axes.length === 1 ? 4 : 2));
}

function ladderOf(analysed: AnalysedModel, { wavenumbers }: DataScales, until: number): Resolution[] {
  const { model, analysis } = analysed;
  const dimension = model.axes.length;
  const hasExact = model.fields.every(({ exact }) => exact);
  const rows = hasExact || dimension > 1 ? 3 : 4;
  const space = model.order?.space ?? analysis.order.space;
  const isSpectral = space === "spectral";
  const ratio = hasExact || isSpectral ? 2 : Math.max(...model.axes.map(nestingRatioOf));
  const refinement = (row: number) => (isSpectral ? 1 : ratio ** row);

  const resolution = isSpectral ? 0.125 : (space ?? 2) > 4 ? 0.5 : 0.25;
  const first = model.axes.map(({ from, to }, axis) => {
    const wanted = Math.ceil((to - from) / roundDown(resolution / wavenumbers[axis]) - 1e-9);
    return Math.max(
      FEWEST_CELLS[dimension - 1],
      Math.min(wanted, Math.floor(MOST_CELLS[dimension - 1] / refinement(rows - 1))),
    );
  });
  const pace = isSpectral ? 1 : timePace(analysed);
  const ladderFrom = (steps: number) =>
    Array.from({ length: rows }, (_, row) => ({
      cells: first.map((cells, axis) =>
        ratio === 2 ? cells * refinement(row) : refinedCells(model.axes[axis], cells, refinement(row)),
      ),
      steps: steps * ratio ** (pace * row),
    }));

  const limit = analysis.stability.limit;
  const h = Math.min(...spacingOf(model.axes, first));
  const largestTau = limit
    ? 0.8 * limit.coefficient * h ** limit.power
    : analysis.order.consistency === "conditional"
      ? (h * h) / 2
      : Infinity;
  let steps = FIRST_STEPS * 2 ** Math.max(0, Math.ceil(Math.log2(until / FIRST_STEPS / largestTau)));
  const isUnstable = () =>
    analysis.stability.verdict !== "unstable" &&
    ladderFrom(steps).some((resolution) => overLimit(analysed, { ...resolution, until }));
  for (let doubling = 0; doubling < 12 && isUnstable(); doubling++) steps *= 2;
  return ladderFrom(steps);
}

export function defaultChecks(analysed: AnalysedModel, scales: DataScales): Check[] {
  const { variant, model, until } = analysed;
  const span: Span = variant.scheme.span;
  const ladder = (values: number[]): Ladder => ({
    values: values.map((value) => formulaAt(String(value), span)),
    isList: true,
    span,
  });
  const gridOf = (resolutions: readonly Resolution[]): GridSpec => ({
    cells: {
      byAxis: model.axes.map(({ name }, axis) => ({
        name,
        nameSpan: span,
        value: ladder(resolutions.map(({ cells }) => cells[axis])),
      })),
    },
    steps: ladder(resolutions.map(({ steps }) => steps)),
  });
  const base = (name: string, resolutions: readonly Resolution[]) => ({
    name,
    baseName: name,
    path: [],
    span,
    keySpans: {},
    variant,
    until: formulaAt(String(until), span),
    grid: gridOf(resolutions),
    at: [],
    expect: [],
  });
  const resolutions = ladderOf(analysed, scales, until);
  const against = model.fields.every(({ exact }) => exact) ? "exact" : "successive";
  return [
    {
      kind: "convergence",
      ...base("convergence", resolutions),
      norms: [{ name: "max", nameSpan: span }],
      over: "final",
      against,
    },
    { kind: "conservation", ...base("conservation", [resolutions[1]]) },
  ];
}
