// Pointwise nodes on series.
import { pointwise } from "../../builtins/pointwise";
import { isCall, type Node, type NodeOf, Varies } from "../../model/node";
import { Declined } from "../declined";
import { Functions } from "./series/functions";
import type { Series } from "./series/series";
import { WaveRing } from "./series/wave-ring";

/** As the steps fall. */
export function isNegative(test: Series): boolean {
  const leading = test.leading();
  if (!leading && !test.vanishes) throw new Declined("it switches between formulas where no one term decides");
  return leading !== undefined && leading.value.re < 0;
}

/** The sums of a test function are not those of the data, for which a formula such as √(C − Σ|u|⁴) was written. */
function requireUsualBranch(node: NodeOf<"call">, args: readonly Series[], functions: Functions): void {
  if (node.varies & Varies.space || !(node.varies & Varies.unknowns) || !(functions.ring instanceof WaveRing)) return;
  if (
    pointwise(node.name)
      .breaks<Series>(functions, args)
      .some((formula) => formula.coefficient(0).re < 0)
  ) {
    throw new Declined("it takes a root or a size of a sum that is negative on the functions tried");
  }
}

export function operate(node: Node, args: readonly Series[], functions: Functions): Series {
  const [a, b] = args;
  if (isCall(node, "choose")) return args[isNegative(a) ? 1 : 2];
  if (node.op === "call") requireUsualBranch(node, args, functions);
  if (node.op === "call") return functions.call(node.name, ...args);
  if (node.op === "neg") return functions.neg(a);
  return functions[node.op as "add" | "sub" | "mul" | "div"](a, b);
}
