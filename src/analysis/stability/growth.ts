import { peakOf } from "../sampling/sites";

import type { ModalSystem, State } from "./modal-system";
import { combinations, genericModes, modesPerAxis } from "./samples";

/** A double root on the unit circle is found to 1e-8 only. */
export const NOISE = 1e-6;
/** Simple roots are found to this. */
const FINE_NOISE = 1e-13;
/** A true limit is abrupt: this much growth sets in at 1.2 times it. */
const ABRUPT = 1e-4;

/** Where the equation itself has gain, an error in its rate of up to this factor is one of accuracy. */
export const LEEWAY = 2;
/** Weak damping is told from round-off by this factor. */
const CLEARLY = 100;
/** A true limit moves by less than this factor when that much more growth is allowed. */
const SETTLED = 1.5;
/** A consistent step this short leaves some root this near to 1. */
const NEAR_ONE = 0.1;
/** A limit is printed with four digits, and recognised as a fraction with five. */
const LIMIT_PRECISION = 2e-6;

/** Narrows [passes, fails] to the given ratio, and returns both ends. */
export function bisect(
  bracket: [number, number],
  fails: (tau: number) => boolean,
  precision: number,
): [number, number] {
  let [low, high] = bracket;
  while (high > low * (1 + precision)) {
    const middle = low * Math.sqrt(high / low);
    if (fails(middle)) high = middle;
    else low = middle;
  }
  return [low, high];
}

/** Growth this weak is in its asymptotic range, and still far above the noise. */
const WEAK = 2e-5;
const MOST_HALVINGS = 30;

/** The m for which growth falls as τ^m, looked for from `tau` down. It is 0 if growth stays. */
export function orderOfGrowth(growth: (tau: number) => number, tau: number): number {
  for (let halvings = 0; halvings < MOST_HALVINGS; halvings++, tau /= 2) {
    if (!(growth(tau / 2) > WEAK)) return Math.round(Math.log2(growth(tau) / growth(tau / 2))) || 0;
  }
  return 0;
}

/**
 * The least p for which growth of (τ/h^q)^m h^s in each step is O(τ) when τ = O(h^p): from s + m (p − q) ≥ p. It is 4
 * for forward Euler on the Schrödinger equation, and 8/3 for Heun's method.
 */
export const boundedFrom = (q: number, m: number, s = 0): number => (m > 1 ? (m * q - s) / (m - 1) : Infinity);

/** The growth of one system's modes at one state and one h, as τ changes. */
export class Growth {
  private modes: number[][];

  constructor(
    private readonly system: ModalSystem,
    private readonly state: State,
    private readonly h: readonly number[],
  ) {
    this.modes = genericModes(h.length);
  }

  /** |g| − 1 for each mode. */
  private ofModes(tau: number): number[] {
    return this.system.largest({ states: [this.state], h: this.h, tau, theta: this.modes }).map((size) => size - 1);
  }

  at(tau: number): number {
    return peakOf(this.ofModes(tau)).value;
  }

  /** Whether some mode is nearly kept by a step this short, as it is by any scheme that is consistent. */
  keepsAMode(tau: number): boolean {
    const frozen = { states: [this.state], h: this.h, tau, theta: this.modes };
    return peakOf(this.system.largest(frozen, ({ re, im }) => -Math.hypot(re - 1, im))).value > -NEAR_ONE;
  }

  /** The first τ, in steps of a factor 3, at which a mode grows. It is ∞ if none does up to `longest`. */
  onset(shortest: number, longest: number): number {
    let tau = shortest;
    while (tau < longest && !(this.at(tau) > NOISE)) tau *= 3;
    return tau < longest ? tau : Infinity;
  }

  /** The largest stable τ: 0 if modes grow, however slowly, at every τ, and ∞ if none does up to `longest`. */
  limit(shortest: number, longest: number): number {
    let tau = this.onset(shortest, longest);
    if (tau === Infinity) return tau;
    if (tau === shortest) return 0;
    const [, onset] = bisect([tau / 3, tau], (step) => this.at(step) > NOISE, 0.02);
    if (this.at(1.2 * onset) > ABRUPT) return this.refined(onset, NOISE);
    // Weak damping gives a limit that is true, but gentle.
    for (tau = onset / 2; tau > shortest; tau /= 2) {
      const growth = this.ofModes(tau);
      if (peakOf(growth).value < FINE_NOISE && Math.min(...growth) < -CLEARLY * FINE_NOISE) {
        // If the limit sinks with the noise that is allowed, ever longer waves grow at ever shorter steps.
        const limit = this.refined(2 * tau, FINE_NOISE);
        return this.refined(onset, CLEARLY * FINE_NOISE) < SETTLED * limit ? limit : 0;
      }
    }
    return 0;
  }

  /** Closes in on the first mode to grow, which may lie between those tried so far. */
  private refined(onset: number, noise: number): number {
    const near = new Growth(this.system, this.state, this.h);
    const grows = (tau: number) => near.at(tau) > noise;
    let high = onset;
    let radius = Math.PI / modesPerAxis(this.h.length);
    for (let precision = 1e-2; precision > LIMIT_PRECISION; precision /= 4, radius /= 2.5) {
      const { index } = peakOf(near.ofModes(high));
      const around = (angles: number[]) =>
        [-1, -0.4, 0, 0.4, 1].map((offset) => Math.max(-Math.PI, Math.min(Math.PI, angles[index] + offset * radius)));
      near.modes = combinations(near.modes.map(around));
      let low = high / (1 + 4 * precision);
      for (let tries = 0; tries < 12 && grows(low); tries++) [low, high] = [low * (low / high) ** 2, low];
      [, high] = bisect([low, high], grows, precision);
    }
    return high;
  }
}
