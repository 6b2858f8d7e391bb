import type { Equation, Stepping } from "../../model/model";
import { variablesRead } from "../../model/structure";
import { closureOf } from "../../numerics/components";
import { within } from "./declined";
import { type Elimination, prepareElimination, stageGuess } from "./elimination";
import { Expansion, type Substitution } from "./expansion";
import type { Powers } from "./result";
import type { Sample } from "./samples";
import { steps } from "./series/exponents";
import type { Series } from "./series/series";
import type { OrderContext } from "./context";

/** Values between the coarse levels are interpolated linearly. */
export const INTERPOLATION_ORDER = 2;
/** The coarse run's error constants: any numbers do that no scheme would cancel. */
const COARSE_ERROR = { space: 0.61, time: 0.83 };

const variablesOf = (equations: readonly Equation[]) => variablesRead(equations.map(({ node }) => node));

/** The equations of some variables, and of all that those depend on. */
export function neededEquations(equations: readonly Equation[], variables: Iterable<number>): Equation[] {
  const readBy = (wanted: number) => variablesOf(equations.filter((one) => one.variable === wanted));
  const needed = closureOf(variables, (wanted) => readBy(wanted).map(({ variable }) => variable));
  return equations.filter(({ variable }) => needed.has(variable));
}

/** A factor on a variable at a level. */
export type Perturbation = (substitution: Substitution, variable: number, level: number) => Series | undefined;

/** A step with its stages eliminated: what is left of each other equation on a solution is its truncation error. */
export class Step {
  /** The equations of the variables that have a history: the fields, and auxiliaries that are no stages. */
  readonly judged: Equation[];
  readonly stages: Equation[];
  /** The middle of the stencil in time, counted from n. */
  readonly centre: number;
  private readonly eliminate: Elimination;

  constructor(
    readonly context: OrderContext,
    readonly stepping: Stepping,
    /** The orders to which the values of the coarse run are right. */
    private readonly coarseError?: Powers,
    /** Changes every substitution before it is used. */
    readonly refine = (substitution: Substitution) => substitution,
  ) {
    const { model } = context;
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
    return new Step(this.context, { ...this.stepping, step }, this.coarseError, this.refine);
  }

  refinedBy(refine: (substitution: Substitution) => Substitution): Step {
    return new Step(this.context, this.stepping, this.coarseError, refine);
  }

  substitution(sample: Sample, degree: number): Substitution {
    return this.refine(this.context.substitution(sample, degree, this.centre));
  }

  expand(substitution: Substitution, perturbation?: Perturbation): Expansion {
    const perturb = (variable: number, level: number) =>
      substitution.model.variables[variable].role === "coarse"
        ? this.coarseFactor(substitution)
        : perturbation?.(substitution, variable, level);
    const expansion = new Expansion({ ...substitution, perturb });
    this.eliminate(expansion, (equation) => stageGuess(expansion, equation));
    return expansion;
  }

  residuals(expansion: Expansion): Series[] {
    return this.judged.map(({ node, span }) => within(span, () => expansion.at(node)));
  }

  private coarseFactor({ ring }: Substitution): Series {
    const { space, time } = this.coarseError ?? { space: Infinity, time: Infinity };
    const inTime = ring.add(ring.one, ring.term(steps(0, Math.min(time, INTERPOLATION_ORDER)), COARSE_ERROR.time));
    return space <= ring.limit ? ring.add(inTime, ring.term(steps(space, 0), COARSE_ERROR.space)) : inTime;
  }
}
