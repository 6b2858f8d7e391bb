// The limit that terms of lower order set to a step whose principal part has none.
import { takesValues } from "../../grid/ends";
import { peakOf } from "../sampling/sites";

import { bisect } from "./growth";

import { type Limit, type PrincipalPart, stepsWith } from "./principal";
import { gainsOf, NEUTRAL } from "./reaction";
import { atEach, evenly, lengthOf, longestWave, worstOf } from "./samples";

/** The cells of the finer of two grids, unless a symbol of high order would then keep under 7 digits for a long wave. */
const fineCells = (power: number) => Math.min(1024, Math.PI * 10 ** (9 / power));
const COARSER = 4;
/** A step of this many periods of the longest wave is longer than any run would take. */
const LONG_STEP = 10;
/** Growth in a step sets in at the first value, and a true limit has the second at 1.2 times that step. */
const [ONSET, ABRUPT] = [1e-4, 1e-2];
/** Modes from the longest wave to the shortest: enough to find a smooth peak between them to 1%. */
const WAVES = 32;

/** Waves along the diagonal, in both directions. */
function gridOf(part: PrincipalPart, cells: number) {
  const h = stepsWith(part, lengthOf(part.survey) / cells);
  const longest = longestWave(part.survey, h);
  const theta = longest.map((angle) =>
    evenly(0, 1, WAVES).flatMap((power) => [1, -1].map((sign) => sign * angle * (Math.PI / angle) ** power)),
  );
  return { h, theta, longest };
}

/**
 * It looks at the stiffest state at which the equation damps all waves, or at least keeps them. The coefficient is NaN
 * if growth sets in gradually, with no sharp limit.
 */
export function lowerOrderLimit(part: PrincipalPart, waves: "damped" | "kept"): Limit | undefined {
  const { system, equations, fast } = part;
  const [fine, coarse] = [1, COARSER].map((share) => gridOf(part, fineCells(fast.power) / share));
  const greatestGain = waves === "damped" ? -NEUTRAL : NEUTRAL;
  const longest = atEach(part.states, fine.longest, fine.h);
  const gains = gainsOf(equations, longest);
  const rates = equations.largest(longest).map((rate, at) => (gains[at] < greatestGain ? rate : NaN));
  const states = worstOf(part.states, [rates]);
  const long = LONG_STEP / peakOf(rates).value;
  // The constant is a mode too, unless an end fixes the values.
  const constant = part.survey.model.axes.some(takesValues) ? [] : [0];
  const growthOn = ({ h, theta }: typeof fine, tau: number) =>
    peakOf(system.largest({ h, theta: theta.map((angles) => [...angles, ...constant]), states, tau })).value - 1;
  if (!(long > 0 && long < Infinity && growthOn(fine, long) > ABRUPT)) return undefined;
  if (!(peakOf(gainsOf(equations, { ...fine, states, tau: 0 })).value < greatestGain)) return undefined;
  // An oscillation that does not quicken on a finer grid gives growth of 1 + O(τ), and must be resolved in any case.
  const quickens = growthOn(fine, long) > 2 * growthOn(coarse, long);
  if (waves === "kept" && fast.power > 0 && !quickens) return undefined;
  const [onset, coarser] = [fine, coarse].map(
    (grid) => bisect([1e-12 * long, long], (tau) => growthOn(grid, tau) > ONSET, 1e-3)[0],
  );
  const power = quickens ? Math.max(0, Math.round((2 * Math.log(coarser / onset)) / Math.log(COARSER)) / 2) : 0;
  return { coefficient: growthOn(fine, 1.2 * onset) > ABRUPT ? onset / fine.h[0] ** power : NaN, power };
}
