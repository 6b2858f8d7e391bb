import type { ModalSystem, Site } from "./modal-system";
import { combinations, genericModes, modesPerAxis, peakOf } from "./samples";

/** A double root on the unit circle is found to 1e-8 only. */
export const NOISE = 1e-6;
/** Simple roots are found to this. */
const FINE_NOISE = 1e-13;
/** A true limit is abrupt: this much growth sets in at 1.2 times it. */
const ABRUPT = 1e-4;

/** Weak damping is told from round-off by this factor. */
const CLEARLY = 100;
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

/** The growth of one system's modes at one site and one h, as τ changes. */
export class Growth {
  private modes: number[][];

  constructor(
    private readonly system: ModalSystem,
    private readonly site: Site,
    private readonly h: readonly number[],
  ) {
    this.modes = genericModes(h.length);
  }

  /** |g| − 1 for each mode. */
  private ofModes(tau: number): number[] {
    return this.system.largest({ ...this.site, h: this.h, tau, theta: this.modes }).map((size) => size - 1);
  }

  private at(tau: number): number {
    return peakOf(this.ofModes(tau)).value;
  }

  /** Whether some mode is nearly kept by a step this short, as it is by any scheme that is consistent. */
  keepsAMode(tau: number): boolean {
    const frozen = { ...this.site, h: this.h, tau, theta: this.modes };
    return peakOf(this.system.largest(frozen, ({ re, im }) => -Math.hypot(re - 1, im))).value > -NEAR_ONE;
  }

  /** The largest stable τ: 0 if modes grow, however slowly, at every τ, and ∞ if none does up to `longest`. */
  limit(shortest: number, longest: number): number {
    let tau = shortest;
    while (tau < longest && !(this.at(tau) > NOISE)) tau *= 3;
    if (tau >= longest) return Infinity;
    if (tau === shortest) return 0;
    const [, onset] = bisect([tau / 3, tau], (step) => this.at(step) > NOISE, 0.02);
    if (this.at(1.2 * onset) > ABRUPT) return this.refined(onset, NOISE);
    // Weak damping gives a limit that is true, but gentle.
    for (tau = onset / 2; tau > shortest; tau /= 2) {
      const growth = this.ofModes(tau);
      if (peakOf(growth).value < FINE_NOISE && Math.min(...growth) < -CLEARLY * FINE_NOISE) {
        return this.refined(2 * tau, FINE_NOISE);
      }
    }
    return 0;
  }

  /** Closes in on the first mode to grow, which may lie between those tried so far. */
  private refined(onset: number, noise: number): number {
    const grows = (tau: number) => this.at(tau) > noise;
    let high = onset;
    let radius = Math.PI / modesPerAxis(this.h.length);
    for (let precision = 1e-2; precision > LIMIT_PRECISION; precision /= 4, radius /= 2.5) {
      const { index } = peakOf(this.ofModes(high));
      const around = (angles: number[]) =>
        [-1, -0.4, 0, 0.4, 1].map((offset) => Math.max(-Math.PI, Math.min(Math.PI, angles[index] + offset * radius)));
      this.modes = combinations(this.modes.map(around));
      let low = high / (1 + 4 * precision);
      for (let tries = 0; tries < 12 && grows(low); tries++) [low, high] = [low * (low / high) ** 2, low];
      [, high] = bisect([low, high], grows, precision);
    }
    return high;
  }
}
