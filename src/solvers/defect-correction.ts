import type { Kernel } from "../compile/loops/link";
import type { Complex } from "../numerics/complex";
import type { Equations } from "./equations";

export interface Stopping {
  tolerance: number;
  maxIterations: number;
  /** The steps of the whole run. */
  steps?: number;
}

const ROUND_OFF = 2 * Number.EPSILON;

/** The error to leave in a step. It has one sign and adds up to a drift, so a long run leaves less. */
export function goalOf(stopping: Stopping, steps = stopping.steps ?? 1): number {
  return Math.max(stopping.tolerance / 50, ROUND_OFF) * Math.min(1, 300 / steps);
}

/** Above this contraction a sweep, Newton's method is quicker. */
const SLOWEST_RATE = 0.55;
const STALLED_RATE = 0.75;
/** A contraction that was measured serves for this many steps, for first corrections up to this size. */
const RATE_LIFETIME = 32;
const SMALL_CORRECTION = 1e-10;
/** After a correction this small, the next leaves the size of the unknowns as it is. */
const SIZE_KEEPING = 1e-3;

/** Above this contraction it is the rough modes that are left. */
const ROUGH_RATE = 0.08;

export interface Preconditioner {
  /** Multiplies `work` by the inverse of a matrix near the Jacobian. */
  apply: Kernel;
  /** Factors on successive corrections that remove the modes on which the matrix is furthest from the Jacobian. */
  roughWeights?: Complex[];
  /** If it is the very inverse of a linear step's matrix: the share of an error that rounding leaves. */
  rounding?: number;
}

/** How a matrix that was made for another time step is brought nearer to this one's. */
export interface Rescaling {
  /** The factors on the corrections of successive sweeps, for each unknown. */
  weights: Complex[][];
  /** The logarithm of the ratio of the steps. */
  drift: number;
}

/** Sweeps are `stalled` if they are slow where corrections are so small that they may be round-off. */
export type SweepResult = "converged" | "stalled" | "slow" | "diverged";

/** Subtracts P⁻¹ × the residual again and again, P being a fixed matrix near the Jacobian. */
export class DefectCorrection {
  sweeps = 0;
  /** The size below which corrections are known to be round-off. */
  noise = 50 * Number.EPSILON;
  /** The sweep of the last step from which on only rough modes were left. */
  private roughFrom = Infinity;
  private knownRate = 1;
  private driftOfRate = 0;
  private stepsSinceRate = Infinity;

  constructor(
    private readonly equations: Equations,
    private readonly stopping: Stopping,
  ) {}

  /** Only `smoothShare` of the guess's error keeps its sign from step to step. */
  run({ apply, roughWeights, rounding }: Preconditioner, smoothShare: number, rescaling?: Rescaling): SweepResult {
    const { weights = [], drift = 0 } = rescaling ?? {};
    const { equations, stopping } = this;
    const [goal, goalOfOneStep] = [goalOf(stopping), goalOf(stopping, 1)];
    let [first, last, worstRate, clearRate, stalls, weighted] = [0, 0, 0, 0, 0, 0];
    let roughFrom = this.roughFrom;
    this.roughFrom = Infinity;
    this.stepsSinceRate++;
    for (this.sweeps = 1; ; this.sweeps++) {
      equations.evaluate();
      apply();
      const weight = this.sweeps >= roughFrom ? roughWeights?.[weighted++ % roughWeights.length] : undefined;
      const isSmall = this.sweeps > 1 && last <= SIZE_KEEPING;
      const { relative, overall } = equations.correct(weight, weights[(this.sweeps - 1) % weights.length], isSmall);
      if (!Number.isFinite(relative)) return this.givenUp("diverged");
      if (rounding !== undefined && rounding * relative <= goal) return "converged";
      if (this.sweeps === 1) {
        const isRateKnown = this.stepsSinceRate <= RATE_LIFETIME && relative <= SMALL_CORRECTION;
        const left = isRateKnown ? 4 * (this.knownRate + Math.abs(drift - this.driftOfRate)) * relative : relative;
        if (relative <= ROUND_OFF || (left <= goalOfOneStep && left * smoothShare <= goal)) return "converged";
        first = relative;
      } else {
        const rate = relative / last;
        if (rate > ROUGH_RATE && worstRate <= ROUGH_RATE) {
          this.roughFrom = this.sweeps;
          roughFrom = Math.min(roughFrom, this.sweeps);
        }
        worstRate = Math.max(worstRate, rate);
        if (relative > this.noise) clearRate = worstRate;
        const left = relative * (worstRate < 0.5 ? worstRate / (1 - worstRate) : 1);
        const isStalled = rate > STALLED_RATE;
        const isRoundOff = relative <= 2 * ROUND_OFF || (isStalled && overall <= this.noise);
        if (left <= goal || isRoundOff || (isStalled && relative <= stopping.tolerance)) {
          // Corrections at round-off give only an upper bound for the rate.
          this.knownRate = clearRate || Math.min(this.knownRate, worstRate);
          [this.stepsSinceRate, this.driftOfRate] = [0, drift];
          return "converged";
        }
        stalls = isStalled ? stalls + 1 : 0;
        const isSlow = this.sweeps >= 6 && relative > first * SLOWEST_RATE ** (this.sweeps - 2);
        if (isSlow || stalls === 3 || relative > 1e3 * first)
          return this.givenUp(relative > first ? "diverged" : relative <= SMALL_CORRECTION ? "stalled" : "slow");
      }
      if (this.sweeps >= stopping.maxIterations)
        return relative <= stopping.tolerance ? "converged" : this.givenUp("slow");
      last = relative;
    }
  }

  private givenUp(outcome: SweepResult): SweepResult {
    this.stepsSinceRate = Infinity;
    return outcome;
  }
}
