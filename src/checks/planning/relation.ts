// The relation between the steps that all the runs of a scheme obey, for analysis to use.
import type { StepRelation } from "../../analysis/options";
import { tauOf } from "../../grid/mesh";
import type { Built } from "../../run/subject";
import type { Check } from "../../spec/spec";
import { spacingOf } from "../steps";
import { GridReader } from "./grids";

/** Steps that agree this well are the same. */
const SAME = 1e-9;
/** Shortening τ to divide the final time moves a fitted power by less than this. */
const POWER_SLACK = 0.1;

/** The steps of one run: along each axis, then in time. */
type Steps = readonly number[];

const areSame = (values: readonly number[]) => values.every((value) => Math.abs(value / values[0] - 1) <= SAME);

function tauLaw(ladders: readonly (readonly Steps[])[]): StepRelation["tau"] {
  const byH = ladders.map((ladder) => ladder.toSorted((a, b) => b[0] - a[0]));
  const falling = byH.find((ladder) => !areSame(ladder.map(([h]) => h)));
  if (!falling) return undefined;
  const [coarse, fine] = [falling[0], falling.at(-1)!];
  const fitted = Math.log(coarse.at(-1)! / fine.at(-1)!) / Math.log(coarse[0] / fine[0]);
  const power = Math.round(2 * fitted) / 2;
  if (power <= 0 || Math.abs(fitted - power) > POWER_SLACK) return undefined;
  const coefficients = ladders.flat().map((steps) => steps.at(-1)! / steps[0] ** power);
  return { coefficient: Math.max(...coefficients), power, isExact: areSame(coefficients) };
}

/** `ladders` holds the steps of each check's runs. */
export function relationOf(ladders: readonly (readonly Steps[])[]): StepRelation {
  const ratios = ladders.flat().map((steps) => steps.slice(0, -1).map((step) => step / steps[0]));
  const isFixed = ratios[0]?.length > 1 && ratios[0].every((_, axis) => areSame(ratios.map((row) => row[axis])));
  const finestSteps = ladders.flatMap((ladder) => ladder.toSorted((a, b) => a[0] - b[0]).slice(0, 1));
  return { stepRatios: isFixed ? ratios[0] : undefined, tau: tauLaw(ladders), finestSteps };
}

/** The steps of a check's rows, and of its reference run if that has the same scheme. */
export function stepsOfCheck(check: Check, built: Built, until: number): Steps[] {
  const reader = new GridReader(built, check.grid, until);
  const rows = Array.from({ length: reader.rows }, (_, row) => reader.resolutionOf(row));
  const reference =
    "against" in check && typeof check.against === "object" && !check.against.variant ? check.against : undefined;
  const finer = reference ? rows.map((row) => new GridReader(built, reference.grid, until).resolutionOf(0, row)) : [];
  return [...rows, ...finer].map(({ cells, steps }) => [
    ...spacingOf(built.model.axes, cells),
    tauOf({ until, steps }),
  ]);
}
