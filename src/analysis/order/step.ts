import type { Equation, Stepping } from "../../model/model";
import { variablesRead } from "../../model/structure";
import { closureOf } from "../../numerics/components";
import { within } from "./declined";
import { type Elimination, prepareElimination, stageGuess } from "./elimination";
import { Expansion, type Scene } from "./expansion";
import { findCommonFactors } from "./responses";
import type { Powers } from "./result";
import type { Sample } from "./samples";
import { type Monomial, steps } from "./series/monomial";
import type { Series } from "./series/series";
import type { Study } from "./study";

const variablesOf = (equations: readonly Equation[]) => variablesRead(equations.map(({ node }) => node));

/** The equations of some variables, and of all that those depend on. */
export function neededEquations(equations: readonly Equation[], variables: Iterable<number>): Equation[] {
  const readBy = (wanted: number) => variablesOf(equations.filter((one) => one.variable === wanted));
  const needed = closureOf(variables, (wanted) => readBy(wanted).map(({ variable }) => variable));
  return equations.filter(({ variable }) => needed.has(variable));
}

/** A factor on a variable at a level. */
export type Disturbance = (scene: Scene, variable: number, level: number) => Series | undefined;

/** A step with its stages eliminated: what is left of each other equation on a solution is its truncation error. */
export class Step {
  readonly judged: Equation[];
  readonly stages: Equation[];
  /** The middle of the stencil in time, counted from n. */
  readonly centre: number;
  private readonly eliminate: Elimination;
  private factors?: Monomial[];

  constructor(
    readonly study: Study,
    readonly stepping: Stepping,
    /** The orders to which the values of the coarse run are right. */
    private readonly coarseError?: Powers,
    /** Changes every scene before it is used. */
    readonly refine = (scene: Scene) => scene,
  ) {
    const { model } = study;
    const needed = neededEquations(stepping.step, model.fields.keys());
    const read = variablesOf(needed);
    const isStage = ({ variable }: Equation) =>
      variable >= model.fields.length && read.every((node) => node.variable !== variable || node.level === 1);
    this.stages = needed.filter(isStage);
    this.judged = needed.filter((equation) => !isStage(equation));
    this.centre = (1 + read.reduce((lowest, { level }) => Math.min(lowest, level), 0)) / 2;
    this.eliminate = prepareElimination(model, this.stages);
  }

  /** The centre in the numbering of levels that was typed. */
  get typedCentre(): number {
    return this.centre - this.stepping.levelOffset;
  }

  with(step: Equation[]): Step {
    return new Step(this.study, { ...this.stepping, step }, this.coarseError, this.refine);
  }

  refinedBy(refine: (scene: Scene) => Scene): Step {
    const refined = new Step(this.study, this.stepping, this.coarseError, refine);
    refined.factors = this.commonFactors;
    return refined;
  }

  scene(sample: Sample, degree: number): Scene {
    return this.refine(this.study.scene(sample, degree, this.centre));
  }

  expand(scene: Scene, disturbance?: Disturbance): Expansion {
    const disturb = (variable: number, level: number) =>
      scene.model.variables[variable].role === "coarse"
        ? this.coarseFactor(scene)
        : disturbance?.(scene, variable, level);
    const expansion = new Expansion({ ...scene, disturb });
    this.eliminate(expansion, (equation) => stageGuess(expansion, equation));
    return expansion;
  }

  residuals(expansion: Expansion): Series[] {
    return this.judged.map(({ node, span }) => within(span, () => expansion.at(node)));
  }

  /** The power of the steps that each judged equation was multiplied through by. */
  get commonFactors(): Monomial[] {
    return (this.factors ??= findCommonFactors(this));
  }

  private coarseFactor({ ring }: Scene): Series {
    const { space, time } = this.coarseError ?? { space: Infinity, time: Infinity };
    // Linear interpolation between the coarse levels allows no more than the second order.
    const inTime = ring.add(ring.one, ring.term(steps(0, Math.min(time, 2)), 0.83));
    return space <= ring.limit ? ring.add(inTime, ring.term(steps(space, 0), 0.61)) : inTime;
  }
}
