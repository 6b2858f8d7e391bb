// Growth that a term of lower order gives to the shortest waves, and that is unbounded as the grid is refined.
import { isPeriodic } from "../../grid/ends";
import { Declined } from "../declined";
import { fill, peakOf } from "../sampling/sites";
import { boundedFrom, LEEWAY, orderOfGrowth } from "./growth";
import { type FrozenModes, realPart } from "./modal-system";
import { type Limit, type PrincipalPart, stepsWith, valueAt } from "./principal";
import { atEach, combinations, genericModes, lengthOf, shortWave, worstOf } from "./samples";

/** The grids along which growth is followed: h falls by `RATIO` from this share of the first axis. */
const COARSEST = 1 / 64;
const RATIO = 8;
const GRIDS = 10;
/** Growth in a step above this is no round-off of a simple root. */
const VISIBLE = 1e-10;
/** Measured powers of h that differ by less than this are the same. */
const POWER_SLACK = 0.15;
/** The share of its peak that growth must have in the mean over the domain: far more than the quadrature's error. */
const PREVAILING = 0.25;
const SITES_FOR_MEAN = 32;

/** For each mode, log |g| less what the equation's own gain accounts for. */
function excessOf({ system, equations }: PrincipalPart, frozen: FrozenModes): number[] {
  const sizes = system.largest(frozen);
  const gain = peakOf(sizes).value > 1 + VISIBLE ? peakOf(equations.largest(frozen, realPart)).value : 0;
  return sizes.map((size) => Math.log(size) - LEEWAY * Math.max(gain, 0) * frozen.tau);
}

/** A short wave crosses the domain many times, and is reflected at each end. Does it still grow in the mean? */
function prevails(part: PrincipalPart, { states: [state], theta, h, tau }: FrozenModes): boolean {
  const { survey, system } = part;
  const { value: peak, index } = peakOf(excessOf(part, { states: [state], theta, h, tau }));
  const time = state.site.at(-1)!;
  const states = survey.statesAt(fill(survey.box.with(-1, [time, time]), SITES_FOR_MEAN));
  const images = combinations(
    survey.model.axes.map((axis, along) =>
      (isPeriodic(axis) ? [1] : [1, -1]).map((sign) => sign * theta[along][index]),
    ),
  );
  const sizes = images[0].flatMap((_, image) =>
    system.largest(
      atEach(
        states,
        images.map((angles) => angles[image]),
        h,
        tau,
      ),
    ),
  );
  return sizes.reduce((sum, size) => sum + Math.log(size), 0) / sizes.length > PREVAILING * peak;
}

/**
 * With τ = c h^q, growth of h^s in each step is bounded over a run only if s ≥ q. Gives a limit of 0 if s is less, for
 * a c well within the principal part's limit.
 */
export function unboundedGrowth(part: PrincipalPart, limit: Limit): Limit | undefined {
  const { survey, states, fast, slow } = part;
  if (fast.power === 0 || slow !== fast) return undefined;
  const law = { coefficient: Math.min(fast.coefficient, limit.coefficient / 2), power: fast.power };
  const grids = Array.from({ length: GRIDS }, (_, grid) => {
    const h = stepsWith(part, (COARSEST * lengthOf(survey)) / RATIO ** grid);
    return { h, tau: valueAt(law, h[0]), theta: genericModes(h.length) };
  });
  const waves = [0.6, -0.6].map((share) => shortWave(part.h.length).map((angle) => share * angle));
  const scores = waves.map((wave) => part.system.largest(atEach(states, wave, grids[1].h, grids[1].tau)));
  for (const state of worstOf(states, [scores[0].map((score, index) => Math.max(score, scores[1][index]))])) {
    const growthOn = (grid: Omit<FrozenModes, "states">) => peakOf(excessOf(part, { ...grid, states: [state] })).value;
    const growths: number[] = [];
    for (const grid of grids) {
      growths.push(growthOn(grid));
      if (growths.length > 1 && !growths.slice(-2).some((growth) => growth > VISIBLE)) break;
    }
    const powerAt = (grid: number) =>
      growths[grid + 1] > VISIBLE ? Math.log(growths[grid] / growths[grid + 1]) / Math.log(RATIO) : NaN;
    // Round-off follows no power of h across three grids.
    const last = growths.findLastIndex(
      (_, grid) => powerAt(grid) > POWER_SLACK && Math.abs(powerAt(grid) - powerAt(grid + 1)) < POWER_SLACK,
    );
    if (last < 0 || powerAt(last + 1) > law.power - POWER_SLACK) continue;
    if (!prevails(part, { ...grids[last + 1], states: [state] })) {
      throw new Declined(
        "a term of lower order lets short waves grow in some places or directions, and the ends or the rest of the domain may damp them again",
      );
    }
    const order = orderOfGrowth((tau) => growthOn({ ...grids[last], tau }), grids[last].tau);
    return { coefficient: 0, power: law.power, boundedFrom: boundedFrom(law.power, order, powerAt(last + 1)) };
  }
  return undefined;
}
