import type { Row } from "../compile/kernels/layout";
import type { Workspace } from "../compile/kernels/workspace";
import { type Plan, planSimulation } from "../compile/plan";
import type { FormulaPlan, ObservedPlan, SystemPlan } from "../compile/planning/systems";
import { coordinateAt, timeAt } from "../grid/mesh";
import type { Node } from "../model/node";
import type { ComplexArray } from "../numerics/complex";
import { storing, System } from "../solvers/system";
import { Unsolved } from "../solvers/unknowns";
import { CoarseRun } from "./coarse-run";
import { createWorkspace } from "./create-workspace";
import { Levels } from "./levels";
import { Measures } from "./observe/measures";
import { type Breakdown, type Measure, type Simulation, type SimulationOptions, StepFailure } from "./simulation-types";

export function createSimulation(options: SimulationOptions): Simulation {
  return new CompiledSimulation(options);
}

function largestPart(values: Float64Array, { first, end }: Row, plane: number): number {
  let peak = 0;
  for (let at = first; at < end; at++) peak = Math.max(peak, Math.abs(values[at]), Math.abs(values[at + plane]));
  return peak;
}

class CompiledSimulation implements Simulation {
  iterations = 0;
  private readonly plan: Plan;
  private readonly workspace: Workspace;
  private readonly levels: Levels;
  private readonly measures: Measures;
  private readonly coarse?: CoarseRun;
  private step?: System;

  constructor(private readonly options: SimulationOptions) {
    const { model, time, passive } = options;
    this.plan = planSimulation(model, options);
    this.workspace = createWorkspace(options, this.plan);
    this.levels = new Levels(this.workspace, this.plan);
    this.measures = new Measures(this.levels, this.plan.kept);
    this.begin();
    if (model.coarse && !passive) {
      const { ratio, ...stepping } = model.coarse;
      const coarse = {
        model: { ...model, ...stepping, coarse: undefined },
        time: { ...time, steps: time.steps / ratio },
      };
      this.coarse = new CoarseRun(model, ratio, () => createSimulation({ ...options, ...coarse, observed: [] }));
      this.interpolateCoarse();
    }
  }

  get level(): number {
    return this.levels.newest;
  }

  advance(): void {
    const { levels, plan } = this;
    this.measures.keepLevel();
    levels.advance();
    if (!plan.step) return;
    this.interpolateCoarse();
    const start = plan.start[levels.newest - 1];
    try {
      if (start) this.iterations += this.workspace.arena.briefly(() => this.solveStart(start));
      else this.iterations += (this.step ??= this.compile(plan.step)).solve();
    } catch (error) {
      throw this.explained(error, levels.newest <= this.options.model.start.length ? "start" : "step");
    }
  }

  read(variable: number, into?: ComplexArray): ComplexArray {
    return this.levels.read(this.levels.histories[variable].at(0), into);
  }

  readCarried(variable: number): ComplexArray {
    return this.levels.readCarried(variable);
  }

  write(variable: number, values: ComplexArray, carried?: ComplexArray): void {
    this.levels.write(variable, values, this.levels.covers[variable].regions, carried);
  }

  magnitude(variable: number, age = 0): number {
    const { layout } = this.workspace;
    const history = this.levels.histories[variable];
    if (age > 0 && history.filled <= age) return 0;
    const buffer = history.at(age);
    const values = this.workspace.view(buffer);
    if (buffer.axes === 0) return Math.abs(values[0]);
    const plane = buffer.complex ? layout.plane() : 0;
    const rows = this.workspace.once("rows", () => layout.rowsOf([layout.nodes]));
    return rows.reduce((peak, row) => Math.max(peak, largestPart(values, row, plane)), 0);
  }

  measure(formula: Node): Measure {
    return this.measures.measure(this.planOf(formula));
  }

  sample(formula: Node): (into?: ComplexArray) => ComplexArray {
    const compute = this.measures.sample(this.planOf(formula));
    return (into) => this.levels.read(compute(), into);
  }

  private planOf(formula: Node): ObservedPlan {
    const planned = this.plan.observed.get(formula);
    if (!planned) throw new Error("A formula must be listed as observed before it is measured or sampled.");
    return planned;
  }

  private compile(system: SystemPlan): System {
    const { model, solver = model.solver, time } = this.options;
    return new System(this.levels, system, { ...solver, steps: time.steps }, system === this.plan.step);
  }

  private solveStart(system: SystemPlan): number {
    for (const { variable, level } of system.groups.flatMap(({ equations }) => equations)) {
      if (level < 1) this.levels.setBoundaryValues(variable, 1 - level);
    }
    return this.compile(system).solve();
  }

  private interpolateCoarse(): void {
    const { levels, workspace } = this;
    this.coarse?.interpolate(levels.newest, (variable, values, carried) =>
      levels.write(variable, values, [workspace.layout.nodes], carried),
    );
  }

  /** Level 0: the data, then what the constraints give, and then the data that read those. */
  private begin(): void {
    const { levels, plan, workspace } = this;
    const { constraints } = plan;
    const initialise = (late: boolean) => {
      for (const { variable, formula, waits } of plan.initial) if (waits === late) this.initialise(variable, formula);
      levels.fillGhosts();
    };
    plan.variables.forEach((_, variable) => levels.setBoundaryValues(variable, 0));
    initialise(false);
    try {
      if (constraints) workspace.arena.briefly(() => this.compile(constraints).solve());
    } catch (error) {
      throw this.explained(error, "step");
    }
    initialise(true);
  }

  private initialise(variable: number, initial: FormulaPlan): void {
    const { levels, workspace } = this;
    const [buffer, { regions }] = [levels.histories[variable].at(0), levels.covers[variable]];
    try {
      workspace.arena.briefly(() => storing(levels, initial, buffer, regions, "cold")());
      const node = workspace.findNotFinite(buffer, regions);
      if (node) throw new Unsolved("not-finite", variable, node);
    } catch (error) {
      throw this.explained(error, "initial");
    }

    levels.histories[variable].filled = 1;
  }

  /** A step that is not finite is not to blame if a boundary value is not. */
  private explained(error: unknown, part: Breakdown["part"]): unknown {
    if (!(error instanceof Unsolved)) return error;
    const { grid, time, model } = this.options;
    const { fault } = error;
    const badEnds = model.variables.map((_, variable) =>
      fault === "not-finite" && part !== "initial" ? this.levels.findBadBoundaryValue(variable) : undefined,
    );
    const badVariable = badEnds.findIndex((index) => index !== undefined);
    const isConstraint =
      this.level === 0 ||
      model.constraints.some(({ variable }) => variable === error.owner && model.variables[variable].isConstraint);
    const index = badEnds[badVariable] ?? error.node;
    return new StepFailure({
      fault,
      part: badVariable >= 0 ? "boundary" : part === "step" && isConstraint ? "constraint" : part,
      variable: badVariable < 0 ? error.owner : badVariable,
      inCoarseRun: false,
      level: this.level,
      time: timeAt(time, this.level),
      node: index?.length
        ? { index, coordinates: index.map((at, axis) => coordinateAt(grid.axes[axis], at)) }
        : undefined,
    });
  }
}
