import { modulus } from "../../../numerics/complex";
import { attempt, Declined } from "../declined";
import { commonFactor } from "../perturbation";
import type { ErrorTerm } from "../powers";
import { steps } from "../series/exponents";
import type { Step } from "../step";
import { powersText } from "../wording";
import { blameTerm, type Blame } from "./blame";
import { blameMisfit } from "./centring";
import { blameLimit } from "./limit";
import { blameRounding } from "./rounding";

/** The only term that has a part of the error's order. */
function blameCarrier(step: Step, error: ErrorTerm): Blame | undefined {
  const { context } = step;
  const { equation, space, time } = error;
  const degree = context.solutions.degreesLost + Math.max(0, space + context.timeWeight * time);
  const key = commonFactor(step, equation) + steps(space, time);
  const expansion = step.expand(step.substitution(error.sample, degree));
  const carriers = equation.terms.filter(({ node }) => modulus(expansion.at(node).coefficient(key)) > 0);
  // Through a stage, a term carries the faults of other equations.
  if (carriers.length !== 1 || equation.terms.length < 2 || step.stages.length > 0) return undefined;
  return blameTerm(carriers[0], `Only this term has a part of order ${powersText(error)}.`);
}

/** Where an error of a step comes from. Each guess is tested on the samples before it is offered. */
export function explain(step: Step, error: ErrorTerm): Blame {
  const isInconsistent = error.space <= 0 && error.time <= 0;
  step.context.renewBudget(0.25);
  for (const blamer of isInconsistent ? [blameRounding, blameLimit] : [blameRounding, blameMisfit, blameCarrier]) {
    const blame = attempt(() => blamer(step, error));
    if (blame && !(blame instanceof Declined)) return blame;
  }
  return { span: error.equation.span, message: "No single term can be singled out." };
}
