// The parts of a model's formulas that tell where to look.
import { pointwise } from "../../builtins/pointwise";
import type { Graph } from "../../model/graph";
import type { Model } from "../../model/model";
import { isLeaf, type Node, Varies } from "../../model/node";
import { reachable, rewrite } from "../../model/traverse";

const SPACE_AND_TIME = Varies.space | Varies.time;

/** Whether a formula changes with the coordinates or the time, and with nothing else. */
export const isKnownFunction = ({ varies }: Node): boolean => varies !== 0 && (varies & ~SPACE_AND_TIME) === 0;

/** The formulas at whose zeros the calls among these nodes are not smooth. Each sign of a real one is a branch. */
export function breaksOf(graph: Graph, nodes: readonly Node[]): Node[] {
  const breaks = nodes.flatMap((node) => (node.op === "call" ? pointwise(node.name).breaks(graph, node.args) : []));
  return [...new Set(breaks)];
}

/** The equations, the step and the invariants, with every known function taken at the node and the level itself. */
export function formulasOf({ graph, fields, step, invariants }: Model): Node[] {
  const roots = [...fields.map(({ equation }) => equation), ...step, ...invariants].map(({ node }) => node);
  return rewrite(graph, roots, (node) =>
    node.op === "coordinate" ? graph.coordinate(node.axis) : node.op === "time" ? graph.time() : undefined,
  );
}

/** A function without its constant factors, so that V, −V/2 and (V + V)/2 are looked at once. */
function withoutFactors(node: Node): Node {
  for (;;) {
    const [a, b] = node.args;
    const isMultiple = (node.op === "mul" || node.op === "div") && b.varies === 0;
    if (isMultiple || node.op === "neg" || (node.op === "add" && a === b)) node = a;
    else if (node.op === "mul" && a.varies === 0) node = b;
    else return node;
  }
}

/** The largest parts of the formulas that are known functions: potentials, sources, variable coefficients. */
export function coefficientsOf(formulas: readonly Node[]): Node[] {
  const known = reachable(formulas, (node) => !isKnownFunction(node)).filter(isKnownFunction);
  return [...new Set(known.map(withoutFactors))];
}

/** The addends of all sums in known functions, which may be small beside the rest. `whole` ones are not taken apart. */
export function addendsOf(functions: readonly Node[], whole: readonly Node[] = []): Node[] {
  return reachable(functions, (node) => !whole.includes(node))
    .filter((node) => (node.op === "add" || node.op === "sub") && !whole.includes(node))
    .flatMap(({ args }) => args.filter(isKnownFunction).map(withoutFactors))
    .filter((node) => !isLeaf(node));
}
