import { encloses } from "../../../diagnostics/finding";
import { isCall } from "../../../model/node";
import { nodesOf } from "../../../model/structure";
import { modulus } from "../../../numerics/complex";
import { attempt, Declined } from "../../declined";
import { commonFactor } from "../perturbation";
import type { ErrorTerm } from "../powers";
import type { Powers } from "../result";
import { steps } from "../series/exponents";
import type { Step } from "../step";
import { powersText } from "../wording";
import { type Blame, blameTerm } from "./blame";
import { blameKnownTimes, blameMisfit } from "./centring";
import { isInconsistent } from "./confirm";
import { NOT_SYMMETRIC } from "./edits/splitting";
import { blameLimit } from "./limit";
import { blameOf } from "./mend-wording";
import { findMend } from "./search";
import { TypedStep } from "./typed-step";

/** The shares of the analysis's budget that one error may take. With more axes a change takes longer to read, so the search gets less. */
const SEARCHING = [1, 1, 0.3];
const DESCRIBING = 0.25;

/** Each error gets its own, so that a search that finds nothing does not starve the next. */
function allowWork({ context }: Step, share: number): void {
  context.workspace.renewTotal();
  context.renewBudget(share);
}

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

/** A step of the first order that takes two or more exponentials of τ is a splitting. */
function blameSplitting(step: Step, { equation, space, time }: ErrorTerm): Blame | undefined {
  const calls = nodesOf(
    "call",
    [equation, ...step.stages].map(({ node }) => node),
  );
  const flows = calls.filter((node) => isCall(node, "exp") && nodesOf("tau", [node]).length > 0);
  return space === 0 && time === 1 && flows.length > 1 ? { span: equation.span, message: NOT_SYMMETRIC } : undefined;
}

/** What can be seen of an error in the terms of its equation, with no change to them. */
function describe(step: Step, error: ErrorTerm): Blame | undefined {
  allowWork(step, DESCRIBING);
  for (const blamer of isInconsistent(error)
    ? [blameLimit]
    : [blameMisfit, blameKnownTimes, blameSplitting, blameCarrier]) {
    const blame = attempt(() => blamer(step, error));
    if (blame && !(blame instanceof Declined)) return blame;
  }
  return undefined;
}

/** The cause of an error, with a fix that was seen to bring the step to the `target` orders, or to make it consistent. */
export function findCause(step: Step, error: ErrorTerm, target: Powers): Blame | undefined {
  allowWork(step, SEARCHING[step.context.model.axes.length - 1]);
  const typed = new TypedStep(step);
  const mend = findMend(typed, error, target);
  if (!mend) return undefined;
  if (mend.changes[0].isWeight) return blameOf(typed, mend, blameSplitting(step, error)?.message);
  // If the changes lie in a term that is centred apart from the rest, or tends to another formula, that is said first.
  const seen = describe(step, error);
  const places = mend.changes.map(({ formula, place }) => formula.spanOf(place));

  if (!seen || seen.span === error.equation.span || !places.every((place) => encloses(seen.span, place)))
    return blameOf(typed, mend);
  return { ...blameOf(typed, mend, seen.message), span: seen.span };
}

/** Where an error of a step comes from. With no `target`, no change is looked for. */
export function explain(step: Step, error: ErrorTerm, target?: Powers): Blame {
  const blame = (target && findCause(step, error, target)) ?? describe(step, error);
  return blame ?? { span: error.equation.span, message: "No single term can be singled out." };
}
