// The limit on the work of stability analysis. It counts operations, so that the result is the same on every machine.
import { attempt, Declined } from "../declined";

/** A unit is about one complex multiplication and addition, and this many take some 0.2 s. */
const BUDGET = 2e7;
/** What it costs to visit a node of the graph and to build another for it. */
export const NODE_COST = 400;

let left = Infinity;

/** Called before the work is done. */
export function spend(units: number): void {
  left -= units;
  if (left < 0) throw new Declined("the step is too large");
}

/** The result of `work`, or why there is none. A call within another has a budget of its own. */
export function withinBudget<T>(work: () => T): T | Declined {
  const outer = left;
  left = BUDGET;
  try {
    return attempt(work);
  } finally {
    left = outer;
  }
}
