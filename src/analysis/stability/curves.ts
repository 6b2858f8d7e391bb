import { minus, modulus, times, unit, type Complex } from "../../numerics/complex";
import { valueAt, type PowerLaw, type PrincipalPart } from "./principal";
import type { StabilityCurve } from "./result";
import { evenly } from "./samples";
import { powerLaw } from "./wording";

const POINTS = 49;

/** The frequency of the fastest wave. Of two that are equally fast, the same one is taken at every θ. */
function fastest(rates: Complex[]): number {
  return rates.reduce(
    (best, { im }) => (Math.abs(im) * (im > 0 ? 1 + 1e-6 : 1) > Math.abs(best) * (best > 0 ? 1 + 1e-6 : 1) ? im : best),
    0,
  );
}

/** Follows the root that continues the wave from θ = 0, counting the whole turns of its phase. */
function dispersionErrors(factors: Complex[][], rates: Complex[][], tau: number): (number | null)[] {
  let ratio = 1;
  return factors.map((roots, mode) => {
    const phase = tau * fastest(rates[mode]);
    const decay = tau * Math.max(...rates[mode].map(modulus));
    if (mode === 0 || !(Math.abs(phase) > 1e-9 * decay)) return null;
    const expected = unit(ratio * phase);
    const root = roots.reduce((a, b) => (modulus(minus(b, expected)) < modulus(minus(a, expected)) ? b : a));
    const turn = times(root, unit(-ratio * phase));
    if (!Number.isFinite(turn.re + turn.im)) return null;
    ratio += Math.atan2(turn.im, turn.re) / phase;
    return ratio - 1;
  });
}

/** For steps on both sides of the limit, or of a round step near the period of the shortest wave. */
export function curvesOf(part: PrincipalPart, limit?: PowerLaw): StabilityCurve[] {
  const { system, equations, fast, h, worst } = part;
  if (fast.power === 0) return [];
  const theta = evenly(0, Math.PI, POINTS);
  // A hair off 0, where an operator may be singular.
  const modes = h.map((_, axis) => theta.map((angle) => (axis === 0 ? Math.max(angle, 1e-3) : 0)));
  const frozen = { states: [worst[0]], h, theta: modes };
  const rates = equations.roots({ ...frozen, tau: 0 });
  const round = 10 ** Math.round(Math.log10(fast.coefficient * (2.9 * Math.sqrt(h.length)) ** fast.power));
  const periods = limit ? [0.5, 1, 1.2].map((share) => share * limit.coefficient) : [round / 16, round / 4, round];
  const { power } = limit ?? fast;
  return periods.flatMap((period) => {
    // At the limit itself two roots meet, and could not be told apart.
    const tau = valueAt({ coefficient: period, power }, h[0]) * (period === limit?.coefficient ? 1 - 1e-4 : 1);
    const factors = system.roots({ ...frozen, tau });
    const amplification = factors.map((roots) => Math.max(...roots.map(modulus)));
    const label = `τ = ${powerLaw(period, power)}`;
    const kept = (_: unknown, mode: number) => Number.isFinite(amplification[mode]);
    const dispersion = dispersionErrors(factors, rates, tau).filter(kept);
    if (dispersion.length === 0) return [];
    return { label, theta: theta.filter(kept), amplification: amplification.filter(kept), dispersion };
  });
}
