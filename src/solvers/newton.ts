import type { Kernel } from "../compile/loops/link";
import { complex } from "../numerics/complex";
import { Gmres } from "../numerics/gmres";
import { goalOf, type Stopping } from "./defect-correction";
import type { Jacobian } from "./jacobian";
import { Unsolved } from "./unknowns";

/** What Newton's method needs of the linear algebra. */
export interface LinearSolver {
  /** Follows the Jacobian to its new state. It may throw `Unsolved`. */
  refresh(): void;
  /** Multiplies `work` by the inverse of the Jacobian, or of a matrix near it. */
  precondition: Kernel;
  isExact: boolean;
}

export interface NewtonResult {
  /** If the corrections stopped falling before they reached the tolerance, their size. */
  noise?: number;
}

/** Corrections that stop falling below this size are round-off; above it, a failure. */
const LARGEST_NOISE = 1e-7;
/** A correction this small cannot overshoot. */
const SAFE_CORRECTION = 1e-5;
const LEAST_DAMPING = 1 / 256;
const MOST_SHORTEST_STEPS = 5;
/** The doubles that a Krylov basis may take. */
const BASIS_BUDGET = 2e7;
const MOST_KRYLOV_ITERATIONS = 400;

/** The size of the Krylov basis for vectors of this length. */
export const krylovVectors = (length: number): number => Math.max(10, Math.min(80, Math.floor(BASIS_BUDGET / length)));

function norm(values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at] * values[at];
  return Math.sqrt(sum);
}

/** Damped Newton on the real and imaginary parts. Where the linear solver is not exact, GMRES makes up for it. */
export class Newton {
  /** Newton steps and Krylov iterations so far. */
  iterations = 0;
  private krylov?: { gmres: Gmres; side: Float64Array };
  private readonly step: Float64Array;

  constructor(
    private readonly jacobian: Jacobian,
    private readonly stopping: Stopping,
  ) {
    this.step = new Float64Array(jacobian.direction.length);
  }

  /** Starts from the unknowns' present values. Without `damped`, every step is taken in full. */
  run(solver: LinearSolver, damped: boolean): NewtonResult {
    const { jacobian, stopping } = this;
    const { equations } = jacobian;
    const goal = goalOf(stopping);
    let [last, least, stalls, shortestSteps] = [Infinity, Infinity, 0, 0];
    for (let iteration = 1; iteration <= stopping.maxIterations && shortestSteps <= MOST_SHORTEST_STEPS; iteration++) {
      this.iterations++;
      equations.evaluate();
      const broken = equations.findNotFinite();
      if (broken) throw broken;
      this.step.set(equations.work.values);
      jacobian.linearise();
      solver.refresh();
      equations.work.values.set(this.step);
      solver.precondition();
      const merit = norm(equations.work.values);
      const isAccurate = solver.isExact || this.finishByKrylov(solver, last) < 0.1;
      this.step.set(equations.work.values);
      const { relative, overall } = equations.correct();
      if (!Number.isFinite(relative)) break;
      if (damped && overall > SAFE_CORRECTION && this.backtrack(solver, merit) === LEAST_DAMPING) shortestSteps++;
      const left = relative * Math.min(1, last < SAFE_CORRECTION ? relative / last : 1);
      if (isAccurate && (relative <= stopping.tolerance || left <= goal)) return {};
      stalls = relative < 0.7 * least ? 0 : stalls + 1;
      if (isAccurate && stalls >= 2 && overall <= LARGEST_NOISE) return { noise: overall };
      if (!isAccurate && stalls >= 3) break;
      [last, least] = [relative, Math.min(least, relative)];
    }
    throw new Unsolved("not-converged", equations.unknowns[0].owner);
  }

  /** Turns the preconditioned residual in `work` into the Newton step, and gives the share of it that is left. */
  private finishByKrylov({ precondition }: LinearSolver, lastCorrection: number): number {
    const { jacobian, step } = this;
    const { work } = jacobian.equations;
    this.krylov ??= { gmres: new Gmres(step.length, krylovVectors(step.length)), side: new Float64Array(step.length) };
    this.krylov.side.set(work.values);
    const apply = (direction: Float64Array, image: Float64Array) => {
      jacobian.direction.values.set(direction);
      jacobian.apply("whole");
      precondition();
      image.set(work.values);
    };
    // No use solving more exactly than the linearisation holds, or than the goal asks.
    const accuracy = Math.min(1e-3, Math.max(lastCorrection, goalOf(this.stopping) / lastCorrection, 1e-8));
    const { iterations, residual } = this.krylov.gmres.solve(
      apply,
      this.krylov.side,
      step,
      accuracy,
      MOST_KRYLOV_ITERATIONS,
    );
    this.iterations += iterations;
    work.values.set(step);
    return residual;
  }

  /** Halves the step just taken until the preconditioned residual has fallen, and gives the share that is kept. */
  private backtrack({ precondition }: LinearSolver, merit: number): number {
    const { equations } = this.jacobian;
    let damping = 1;
    for (; damping > LEAST_DAMPING; damping /= 2) {
      equations.evaluate();
      precondition();
      if (norm(equations.work.values) <= (1 - damping / 8) * merit) break;
      equations.work.values.set(this.step);
      equations.correct(complex(-damping / 2));
    }
    return damping;
  }
}
