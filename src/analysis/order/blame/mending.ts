import type { Node } from "../../../model/node";
import type { ErrorTerm } from "../powers";
import type { Step } from "../step";
import { truncationErrors } from "../truncation";

/** Whether a change to the equations of a step takes an error out of its equation, and leaves none as large. */
export function isMendedBy(step: Step, error: ErrorTerm, change: (root: Node) => Node): boolean {
  const { solutions, timeWeight } = step.context;
  const mended = step.with(step.stepping.step.map((equation) => ({ ...equation, node: change(equation.node) })));
  const degree = Math.max(0, error.space + timeWeight * error.time);
  const { terms, known } = truncationErrors(mended)(degree + solutions.degreesLost + timeWeight);
  const isAsLarge = ({ space, time, equation, isFaint }: ErrorTerm) =>
    equation.variable === error.equation.variable &&
    space <= error.space &&
    time <= error.time &&
    (error.isFaint || !isFaint);
  return known >= degree && !terms.some(isAsLarge);
}
