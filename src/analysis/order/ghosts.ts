import { reachWithin } from "../../grid/ends";
import { equationsOf, type Model } from "../../model/model";
import { reachable } from "../../model/traverse";

export function readsGhost(model: Model): boolean {
  const { axes } = model;
  return reachable(equationsOf(model).map(({ node }) => node)).some(
    (node) =>
      (node.op === "variable" || node.op === "operator" || node.op === "placeholder") &&
      axes.some(
        (along, axis) => Math.abs(node.shift[axis]) > reachWithin(along, node.op === "variable" ? node.variable : 0),
      ),
  );
}
