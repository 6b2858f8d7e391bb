import { pointwise } from "../../builtins/pointwise";
import { realConstant, type Node } from "../../model/node";

/** Data are doubled at most so often: a source must stay visible beside them. */
const MOST_DOUBLINGS = 14;
/** The rate may grow by this factor, and the nonlinear terms are then half of the linear ones. */
const MOST_SPEED_UP = 1.5;

/**
 * Whether formulas mean the same for larger data or steps, as the bits of `Varies` say: no root, logarithm or divisor
 * of these can change its sign.
 */
export function allowsLarger(varies: number, nodes: readonly Node[]): boolean {
  const isSafe = (arg: Node) => !(arg.varies & varies) || arg.kind === "nonnegative";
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
export function balanced(
  amplitudes: readonly number[],
  rateFor: (amplitudes: readonly number[]) => number,
): readonly number[] {
  const doubled = (times: number) => amplitudes.map((amplitude) => amplitude * 2 ** times);
  const ceiling = MOST_SPEED_UP * rateFor(amplitudes);
  const isMild = (times: number) => rateFor(doubled(times)) <= ceiling;
  if (!isMild(1) || isMild(2 * MOST_DOUBLINGS)) return amplitudes;
  let [mild, strong] = [1, MOST_DOUBLINGS + 1];
  while (strong - mild > 1) {
    const middle = (mild + strong) >> 1;
    if (isMild(middle)) mild = middle;
    else strong = middle;
  }
  return doubled(mild);
}
