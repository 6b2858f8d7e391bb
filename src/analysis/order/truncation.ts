import type { Equation } from "../../model/model";
import { actsBy, hasShift } from "../../model/node";
import { reachable } from "../../model/traverse";
import { errorTerms, type Orders, searchOrders } from "./powers";
import { HIGHEST_ORDER, type Powers } from "./result";
import type { Step } from "./step";

/** Whether the equations depend on the steps in space at all, and whether they transform to modes. */
export function spaceTreatment(equations: readonly Equation[]): { readsSteps: boolean; transforms: boolean } {
  const nodes = reachable(equations.map(({ node }) => node));
  const readsSteps = nodes.some((node) => {
    if (node.op === "coordinate") return node.shift !== 0;
    if (actsBy(node, "toeplitz")) return true;
    return node.op === "h" || (hasShift(node) && node.shift.some((distance) => distance !== 0));
  });
  return { readsSteps, transforms: nodes.some((node) => node.op === "wavenumber") };
}

/** Runs a search, and calls the order in space spectral if modes are used and no power of h shows. */
export function ordersOf(step: Step, errorsUpTo: Parameters<typeof searchOrders>[1], expected: Powers): Orders {
  const { readsSteps, transforms } = spaceTreatment([...step.judged, ...step.stages]);
  const orders = searchOrders(step.study, errorsUpTo, expected, readsSteps);
  const isSpectral = transforms && !orders.space.isExact && orders.space.value > HIGHEST_ORDER;
  return isSpectral ? { ...orders, space: { value: Infinity, isExact: true } } : orders;
}

/** The terms that a step leaves on random solutions, as a function of how far these are expanded. */
export function truncationErrors(step: Step): Parameters<typeof searchOrders>[1] {
  const { study } = step;
  return (degree) => {
    // The long solutions come first, so that the short ones below are cut from them.
    const outcomes = study.onEach(study.samples, (sample) => {
      return { sample, residuals: step.residuals(step.expand(step.scene(sample, degree))) };
    });
    const ring = study.ring(degree);
    const errors = step.judged.flatMap((equation, index) =>
      outcomes.map(({ sample, residuals }) => {
        return { equation, sample, series: ring.lowered(residuals[index], step.commonFactors[index]) };
      }),
    );
    return errorTerms(errors);
  };
}
