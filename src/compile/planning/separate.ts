import type { Graph } from "../../model/graph";
import { Varies, type Node } from "../../model/node";
import { bottomUp } from "../../model/traverse";

/** `inSpace` + `inTime`, of which the first does not change in time and the second is the same at all nodes. */
interface Separated {
  inSpace: Node;
  inTime: Node;
}

const VARYING = Varies.space | Varies.time | Varies.unknowns | Varies.wavenumber;
const isMixed = (node: Node) => (node.varies & VARYING & ~Varies.time) !== 0 && (node.varies & Varies.time) !== 0;

function separated(graph: Graph, root: Node): Separated | undefined {
  const split = (node: Node, args: (Separated | undefined)[]): Separated | undefined => {
    if (!(node.varies & Varies.time)) return { inSpace: node, inTime: graph.zero };
    if (!isMixed(node)) return { inSpace: graph.zero, inTime: node };
    const factor = node.args.findIndex((arg) => (arg.varies & VARYING) === 0);
    const isScaled = (node.op === "mul" && factor >= 0) || (node.op === "div" && factor === 1);
    if (!(isScaled || node.op === "add" || node.op === "sub" || node.op === "neg")) return undefined;
    if (!args.every((arg) => arg !== undefined)) return undefined;
    const part = (name: keyof Separated) =>
      graph.make(
        node,
        args.map((arg, index) => (isScaled && index === factor ? node.args[index] : arg[name])),
      );
    return { inSpace: part("inSpace"), inTime: part("inTime") };
  };
  return bottomUp([root], split, isMixed)[0];
}

/** Whether a formula is a real one times an imaginary constant. */
function isImaginary(node: Node): boolean {
  if (node.op === "constant") return node.value.re === 0;
  const [a, b] = node.args;
  if (node.op === "mul") return a.kind === "complex" ? b.kind !== "complex" && isImaginary(a) : isImaginary(b);
  return node.op === "div" ? b.kind !== "complex" && isImaginary(a) : node.op === "neg" && isImaginary(a);
}

/**
 * A wave such as exp(i (k x − ω t)) as products of factors of x and of t, so that no node calls a function in any step.
 * A real exponential of t is left whole: a factor might overflow where the product does not.
 */
export function asSeparatedWave(graph: Graph, node: Node): Node {
  const isWave = node.op === "call" && ["exp", "sin", "cos"].includes(node.name);
  const parts =
    isWave && isMixed(node) && !(node.varies & Varies.unknowns) ? separated(graph, node.args[0]) : undefined;
  if (!parts || node.op !== "call") return node;
  const product = (ofSpace: string, ofTime: string) =>
    graph.mul(graph.call(ofSpace, parts.inSpace), graph.call(ofTime, parts.inTime));
  if (node.name === "exp") return isImaginary(parts.inTime) ? product("exp", "exp") : node;
  if (node.args[0].kind === "complex") return node;
  return node.name === "sin"
    ? graph.add(product("sin", "cos"), product("cos", "sin"))
    : graph.sub(product("cos", "cos"), product("sin", "sin"));
}
