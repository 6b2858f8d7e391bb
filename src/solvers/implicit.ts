import type { Workspace } from "../compile/kernels/workspace";
import { Random } from "../numerics/random";
import { DefectCorrection, type Preconditioner, type Rescaling, type Stopping } from "./defect-correction";
import { Equations } from "./equations";
import { roundingOfInverse } from "./exactness";
import { Jacobian } from "./jacobian";
import { Newton } from "./newton";
import { Preconditioners } from "./preconditioners/choice";
import { UnevenSteps } from "./preconditioners/uneven-steps";
import { Predictor } from "./predictor";
import { type GroupSolver, type Unknown, Unsolved } from "./unknowns";

const MOST_STEPS_WITHOUT_SWEEPS = 64;
/** Where round-off is near the tolerance, Newton's method may get below it by luck a few times before it sees the noise. */
const MOST_STALLS_IN_A_ROW = 8;
/** Finding that a solve is exact costs as much as a few steps. */
const STEPS_WORTH_TRIAL = 16;

export interface ImplicitOptions {
  stopping: Stopping;
  extrapolates: boolean;
  /** Whether it will solve more than one step. */
  repeats: boolean;
}

/** Sweeps with a fixed matrix while they converge quickly, and Newton's method in any step where they do not. */
export class ImplicitSolver implements GroupSolver {
  private readonly workspace: Workspace;
  private readonly unknowns: readonly Unknown[];
  private readonly predictors: Predictor[];
  private readonly jacobian: Jacobian;
  private preconditioners: Preconditioners;
  private readonly unevenSteps?: UnevenSteps;
  private readonly sweeps: DefectCorrection;
  private newton?: Newton;
  private stepsWithoutSweeps = 0;
  private failuresInARow = 0;
  private stallsInARow = 0;
  private solves = 0;
  private readonly tested = new WeakSet<Preconditioner>();
  private isExact = false;

  constructor(
    private readonly equations: Equations,
    private readonly options: ImplicitOptions,
  ) {
    const { workspace, unknowns } = equations;
    [this.workspace, this.unknowns] = [workspace, unknowns];
    this.predictors = unknowns.flatMap(({ history, age, cover }) =>
      age === 0 ? [new Predictor(workspace, equations.frame.clock, history, cover.regions, options.extrapolates)] : [],
    );
    this.jacobian = new Jacobian(this.equations);
    this.preconditioners = new Preconditioners(this.jacobian);

    if (options.repeats && UnevenSteps.affect(equations)) this.unevenSteps = new UnevenSteps(this.jacobian);
    this.sweeps = new DefectCorrection(this.equations, options.stopping);
  }

  solve(): number {
    this.equations.beginStep();
    this.guess();
    const iterations =
      this.unevenSteps?.solve((preconditioners, rescaling) => {
        this.preconditioners = preconditioners;
        return this.iterate(rescaling);
      }) ?? this.iterate();
    this.equations.endStep();
    // An exact solve gains nothing from a better guess, unless its rounding asks for a second sweep.
    for (const predictor of this.predictors) {
      if (this.isExact && iterations === 1) predictor.settle();
      else predictor.review(iterations);
    }
    return iterations;
  }

  private guess(): void {
    for (const predictor of this.predictors) predictor.predict();
    for (const unknown of this.unknowns) {
      if (unknown.age > 0 || (unknown.history.filled < 2 && !this.isExact)) this.restart(unknown);
    }
    this.equations.acceptGuess();
  }

  private iterate(rescaling?: Rescaling): number {
    return this.stepsWithoutSweeps-- > 0 ? this.byNewton() : this.bySweeps(rescaling);
  }

  private bySweeps(rescaling?: Rescaling): number {
    const preconditioner = this.preconditioners.forSweeps();
    if (!preconditioner) return this.byNewton();
    let smoothShare = this.predictors.length < this.unknowns.length ? 1 : 0;
    for (const predictor of this.predictors) smoothShare = Math.max(smoothShare, predictor.smoothShare);
    const outcome = this.sweeps.run(preconditioner, smoothShare, rescaling);
    if (outcome === "converged") {
      this.failuresInARow = this.stallsInARow = 0;
      this.testExactness(preconditioner);
      return this.sweeps.sweeps;
    }
    if (outcome === "diverged") this.guess();
    const { noise } = this.sweeps;
    const iterations = this.sweeps.sweeps + this.byNewton();
    const mayBeRoundOff =
      this.sweeps.noise > noise || (outcome === "stalled" && ++this.stallsInARow <= MOST_STALLS_IN_A_ROW);
    if (!mayBeRoundOff && !this.preconditioners.moveOn()) {
      this.stepsWithoutSweeps = Math.min(2 ** this.failuresInARow++, MOST_STEPS_WITHOUT_SWEEPS) - 1;
    }
    return iterations;
  }

  /** Once for each matrix, after it has solved a step as quickly as an exact one would. */
  private testExactness(preconditioner: Preconditioner): void {
    const { jacobian, options } = this;
    const isWorthTrial = options.repeats && (options.stopping.steps ?? ++this.solves) >= STEPS_WORTH_TRIAL;
    if (jacobian.isConstant && isWorthTrial && this.sweeps.sweeps <= 3 && !this.tested.has(preconditioner)) {
      this.tested.add(preconditioner);
      preconditioner.rounding = roundingOfInverse(jacobian, preconditioner.apply);
    }
    this.isExact = preconditioner.rounding !== undefined;
  }

  /** Tries the present values, then the last level, then that level disturbed, since a typed quotient is 0/0 there. */
  private byNewton(): number {
    const newton = (this.newton ??= new Newton(this.jacobian, this.options.stopping));
    const before = newton.iterations;
    const attempts = [
      { damped: true },
      { damped: true, disturbance: 0 },
      { damped: true, disturbance: 1e-3 },
      { damped: false, disturbance: 1e-3 },
    ];
    let failure: Unsolved | undefined;
    for (const { damped, disturbance } of attempts) {
      if (disturbance !== undefined) for (const unknown of this.unknowns) this.restart(unknown, disturbance);
      this.equations.acceptGuess();
      try {
        const { noise = 0 } = newton.run(this.preconditioners.forNewton(), damped);
        this.sweeps.noise = Math.max(this.sweeps.noise, 4 * noise);
        return newton.iterations - before;
      } catch (error) {
        if (!(error instanceof Unsolved)) throw error;
        if (damped) failure = error;
      }
    }
    throw failure?.fault === "not-converged" && this.preconditioners.seemSingular
      ? new Unsolved("singular", failure.owner)
      : failure;
  }

  /** Sets an unknown to its last level, or else to what it is likely to resemble. */
  private restart({ history, buffer, cover, likeness }: Unknown, disturbance = 0): void {
    const { workspace } = this;
    const { layout } = workspace;
    const values = workspace.view(buffer);
    const model = history.filled >= 2 ? history.at(1) : likeness?.axes === buffer.axes ? likeness : undefined;
    const from = model ? workspace.view(model) : Float64Array.of(buffer.axes === 0 ? 1 : 0);
    const rows = buffer.axes === 0 ? [{ first: 0, end: 1 }] : layout.rowsOf(cover.regions);
    const planes = buffer.axes !== 0 && buffer.complex ? [0, layout.plane()] : [0];
    for (const { first, end } of rows)
      for (const plane of planes)
        values.fill(0, plane + first, plane + end).set(from.subarray(plane + first, plane + end), plane + first);
    if (!disturbance) return;
    const random = new Random(1);
    const floor = disturbance ** 2 * (from.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0) || 1);
    for (const { first, end } of rows)
      for (let offset = first; offset < end; offset++)
        for (const plane of planes)
          values[plane + offset] += (values[plane + offset] * disturbance + floor) * random.between(0.5, 1);
  }
}
