import { atPoint, evaluate } from "../../model/evaluate";
import type { Extrapolation, Model } from "../../model/model";
import type { Node } from "../../model/node";
import { attempt, Declined } from "../declined";
import { satisfyStep } from "./discrete";
import { errorTerms, type ErrorTerms, type Order, type TruncationOrders } from "./powers";
import type { Powers } from "./result";
import { differentiated } from "./series/calculus";
import type { Step } from "./step";
import { ordersOf, truncationErrors } from "./truncation";

/** Weights that are typed as decimals of ten digits still cancel. */
export const WEIGHT_TOLERANCE = 1e-9;
/** Two evaluations of one ratio differ by round-off. */
const SAME_RATIO = 1e-12;

/** A run's step over the row's, which must not depend on the row. */
function ratioOf(run: Extrapolation, node: Node, axis?: number): number {
  const [first, second] = [
    { h: [0.25, 0.375, 0.5], tau: 0.125 },
    { h: [0.0625, 0.1875, 0.03125], tau: 0.046875 },
  ].map((row) => evaluate(node, atPoint(row)).re / (axis === undefined ? row.tau : row.h[axis]));
  if (Math.abs(first - second) <= SAME_RATIO * first) return first;
  throw new Declined("a run of its extrapolation has steps that are no fixed multiples of the row's", run.span);
}

/** Whether the runs of an extrapolation, if there is one, keep the ratios of the row's steps in space. */
export function scalesAxesAlike({ extrapolate = [] }: Model): boolean {
  const isAlike = (run: Extrapolation) => new Set(run.h.map((node, axis) => ratioOf(run, node, axis))).size === 1;
  return attempt(() => extrapolate.every(isAlike)) === true;
}

/** Whether a term of the error of one run is still there in the weighted sum. */
function survivorsOf(runs: readonly Extrapolation[]): (term: Powers) => boolean {
  const ratios = runs.map((run) => ({
    weight: run.weight,
    time: ratioOf(run, run.tau),
    space: run.h.map((node, axis) => ratioOf(run, node, axis)),
  }));
  return (term) =>
    ratios[0].space.some((_, axis) => {
      const parts = ratios.map(({ weight, time, space }) => weight * time ** term.time * space[axis] ** term.space);
      return Math.abs(parts.reduce((sum, part) => sum + part)) > WEIGHT_TOLERANCE * Math.max(...parts.map(Math.abs));
    });
}

/**
 * The powers in the error of a whole run. They are not those of the truncation error: Strang's splitting leaves odd
 * powers in a step, and only even ones in a run.
 */
function runErrors(step: Step, degree: number): ErrorTerms {
  const { context } = step;
  const equations = step.judged.toSorted((a, b) => a.variable - b.variable);
  const errors = context.onEach(context.balanced, (sample) => {
    const substitution = step.substitution(sample, degree);
    const solutions = satisfyStep(step, {
      equations,
      guesses: substitution.jets,
      substitutionWith: (jets) => ({ ...substitution, jets }),
      integrate: (field, change) => context.solutions.integrate(substitution.ring, field, change),
    });
    return solutions.map((solution, field) => ({
      equation: equations[field],
      sample,
      series: differentiated(
        substitution.ring,
        substitution.ring.sub(solution, substitution.jets[field]),
        context.solutions.leading[field],
      ),
    }));
  });
  return errorTerms(errors.flat());
}

/** The orders of the weighted sum of runs whose own orders are `single`. */
export function extrapolatedOrders(
  step: Step,
  runs: readonly Extrapolation[],
  single: TruncationOrders,
  expected: Powers,
): TruncationOrders {
  const survives = survivorsOf(runs);
  const leaders = [single.space.term, single.time.term].filter((term) => term !== undefined);
  if (leaders.every(survives)) return single;
  const { model, solutions } = step.context;
  const isBoundOnly = step.judged.length > model.fields.length || solutions.isPeriodic;
  const errorsUpTo = isBoundOnly ? truncationErrors(step) : (degree: number) => runErrors(step, degree);
  const surviving = (degree: number) => {
    const { terms, known } = errorsUpTo(degree);
    return { terms: terms.filter(survives), known };
  };
  const orders = ordersOf(step, surviving, expected);
  if (!isBoundOnly) return orders;
  // A later power of the truncation error may be missing from the run's.
  const atLeast = (order: Order, own: Order) =>
    order.value === own.value ? order : { value: order.value, isExact: false };
  const cutShort = new Declined(
    "with an auxiliary that has a history, or a step that is not local, only a lower bound is known after extrapolation",
  );
  return { ...orders, space: atLeast(orders.space, single.space), time: atLeast(orders.time, single.time), cutShort };
}
