import type { Node } from "../../model/node";
import type { ProbeRun } from "./probe";

/** Round-off stays under 1e-14, and a false claim is nearly always over 1e-6. */
export const HELD = 1e-11;
export const ROUND_OFF = 1e-14;

/** A formula that may be constant from level `from` on, and the size of its terms. */
export interface Claim {
  node: Node;
  size: Node;
  from: number;
}

/** The real parts of an observed formula, from level `from` on. */
export function valuesOf(run: ProbeRun, node: Node, from: number): number[] {
  return (run.series.get(node) ?? []).slice(from).flatMap(({ re }) => [re]);
}

export const largestOf = (values: readonly number[]): number => Math.max(0, ...values.map(Math.abs));

/** How far `node` has moved at each level from its first value, over the size of the claim's terms. */
export function changesOf(run: ProbeRun, claim: Claim, node = claim.node): number[] {
  const values = valuesOf(run, node, claim.from);
  const changes = values.map((value) => value - values[0]);
  // The terms are at least as large as their sum, so a change that is round-off of the sum needs no more.
  const whole = largestOf(valuesOf(run, claim.node, claim.from));
  const size = largestOf(changes) <= ROUND_OFF * whole ? whole : Math.max(whole, run.sizeOf(claim.size));
  return changes.map((change) => (change === 0 ? 0 : change / size));
}

/** NaN if the formula is not finite in this run, or was not computed at two levels. */
export function changeOf(run: ProbeRun, claim: Claim): number {
  const changes = changesOf(run, claim);
  return changes.length < 2 ? NaN : largestOf(changes);
}
