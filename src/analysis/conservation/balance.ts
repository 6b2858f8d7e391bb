import { pointwise } from "../../builtins/pointwise";
import type { Grid } from "../../grid/grid";
import type { Model } from "../../model/model";
import { realConstant, Varies, type Node } from "../../model/node";
import { fastestRate } from "./scales";

/** Data are doubled at most so often: a source must stay visible beside them. */
const MOST_DOUBLINGS = 14;

/** Whether formulas mean the same for larger data: no root, logarithm or divisor of the unknowns can change its sign. */
export function allowsLargerData(nodes: readonly Node[]): boolean {
  const isSafe = (arg: Node) => !(arg.varies & Varies.unknowns) || arg.kind === "nonnegative";
  return nodes.every((node) => {
    if (node.op === "div") return isSafe(node.args[1]);
    if (node.op !== "call") return true;
    const allowed = pointwise(node.name).largeArguments(node.args.map(realConstant));
    return allowed === "any" || (allowed === "nonnegative" && node.args.every(isSafe));
  });
}

/**
 * The amplitudes, raised until the nonlinear terms weigh about as much as the linear ones. On rough data a stiff linear
 * part would otherwise push a fault in a weak nonlinearity down to round-off.
 */
export function balanced(model: Model, grid: Grid, amplitudes: readonly number[]): readonly number[] {
  const doubled = (times: number) => amplitudes.map((amplitude) => amplitude * 2 ** times);
  const ceiling = 1.5 * fastestRate(model, grid, amplitudes);
  const isMild = (times: number) => fastestRate(model, grid, doubled(times)) <= ceiling;
  if (!isMild(1) || isMild(2 * MOST_DOUBLINGS)) return amplitudes;
  let [mild, strong] = [1, MOST_DOUBLINGS + 1];
  while (strong - mild > 1) {
    const middle = (mild + strong) >> 1;
    if (isMild(middle)) mild = middle;
    else strong = middle;
  }
  return doubled(mild);
}
