import { hasShift, NO_SHIFT, type Node } from "../../model/node";
import { variablesRead } from "../../model/structure";
import { reachable } from "../../model/traverse";

/** The ghost nodes that formulas need on each side of each axis. */
export function haloOf(roots: readonly Node[]): number[] {
  const shifts = reachable(roots).flatMap((node) => (hasShift(node) ? [node.shift] : []));
  return NO_SHIFT.map((_, axis) => shifts.reduce((halo, shift) => Math.max(halo, Math.ceil(Math.abs(shift[axis]))), 0));
}

/** How far beyond n the newest level must be for a formula to be computed. */
export function leadOf(root: Node): number {
  return variablesRead([root]).reduce((lead, { level }) => Math.max(lead, level), 0);
}
