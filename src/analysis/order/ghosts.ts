import { reachWithin } from "../../grid/ends";
import type { Model } from "../../model/model";
import { reachable } from "../../model/traverse";

export function readsGhost({ axes, step, start, coarse }: Model): boolean {
  const equations = [step, ...start, coarse?.step ?? [], ...(coarse?.start ?? [])].flat();
  return reachable(equations.map(({ node }) => node)).some(
    (node) =>
      (node.op === "variable" || node.op === "operator" || node.op === "placeholder") &&
      axes.some(
        (along, axis) => Math.abs(node.shift[axis]) > reachWithin(along, node.op === "variable" ? node.variable : 0),
      ),
  );
}
