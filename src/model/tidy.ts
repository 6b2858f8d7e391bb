import { approximately, exactly } from "../algebra/exact";
import { Polynomial, type Summand } from "../algebra/polynomial";
import { isPointwise } from "./evaluate";
import type { Graph } from "./graph";
import { isCall, realConstant, type Node } from "./node";
import { bottomUp, reachable } from "./traverse";

/** Gathering takes quadratic time, and nobody reads a formula of more nodes than this. */
const LARGEST = 3000;
/** The coefficient of a higher power would have more digits than it is worth. */
const HIGHEST_POWER = 16;
/** A constant such as π² comes here rounded, so like terms may cancel only to a few units in the last place. */
const ROUND_OFF = 1e-14;

function productNode(graph: Graph, { coefficient, monomial }: Summand<Node>): Node {
  const { re, im } = approximately(coefficient);
  const side = (sign: number, first: Node) =>
    [...monomial]
      .filter(([, power]) => power * sign > 0)
      .sort(([a], [b]) => a.id - b.id)
      .reduce((all, [node, power]) => graph.mul(all, graph.call("pow", node, graph.constant(power * sign))), first);
  return graph.div(side(1, graph.constant(re, im)), side(-1, graph.one));
}

const sumNode = (graph: Graph, sum: Polynomial<Node>) =>
  graph.total(sum.summands.map((one) => productNode(graph, one)));

/**
 * Formulas as polynomials to be shown, whose variables are the leaves and whatever else is no polynomial. A sum stays
 * one factor where multiplying it out would give more than `mostSummands`.
 */
export function multipliedOut(graph: Graph, roots: readonly Node[], mostSummands: number): Polynomial<Node>[] {
  const ofNode = (node: Node): Polynomial<Node> =>
    node.op === "constant" && Number.isFinite(node.value.re + node.value.im)
      ? Polynomial.constant(graph.exactValue(node) ?? exactly(node.value))
      : Polynomial.variable(node);
  const asFactor = (sum: Polynomial<Node>) => (sum.size === 1 ? sum : Polynomial.variable(sumNode(graph, sum)));
  const product = (a: Polynomial<Node>, b: Polynomial<Node>) =>
    a.size * b.size <= mostSummands ? a.times(b) : asFactor(a).times(asFactor(b));
  const power = (base: Polynomial<Node>, exponent: number) =>
    (exponent > 0 && base.size ** exponent <= mostSummands ? base : asFactor(base)).power(exponent);
  const polynomialOf = (node: Node, args: Polynomial<Node>[]) => {
    const [a, b] = args;
    if (node.op === "add" || node.op === "sub")
      return a.plus((node.op === "add" ? b : b.negated()).summands, ROUND_OFF);
    if (node.op === "neg") return a.negated();
    if (node.op === "mul" || node.op === "div") return product(a, node.op === "mul" ? b : power(b, -1));
    const exponent = isCall(node, "pow") ? (realConstant(node.args[1]) ?? NaN) : NaN;
    if (Number.isInteger(exponent) && Math.abs(exponent) <= HIGHEST_POWER) return power(a, exponent);
    const operands = args.map((arg) => sumNode(graph, arg));
    return ofNode(args.length > 0 ? graph.make(node, operands) : node);
  };
  return bottomUp(roots, polynomialOf, isPointwise);
}

/** The same value as a person would write it: constants in front, equal factors as powers, and like terms gathered. */
export function tidy(graph: Graph, root: Node): Node {
  return reachable([root]).length > LARGEST ? root : sumNode(graph, multipliedOut(graph, [root], 1)[0]);
}
