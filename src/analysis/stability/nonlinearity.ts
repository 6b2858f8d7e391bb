// The kinds of nonlinearity, which decide what state a model is linearised about.
import { TIME } from "../../model/derivative";
import type { Equation, Model } from "../../model/model";
import { isCall, isReduction, type Node, Varies } from "../../model/node";
import { bottomUp, reachable } from "../../model/traverse";
import { breaksOf } from "../sampling/formulas";

const holdsField = ({ varies }: Node) => (varies & Varies.unknowns) !== 0;

export const takesPart = (node: Node): boolean => ["conj", "re", "im"].some((name) => isCall(node, name));

/** The two factors of a product of fields. A nonlinear function or a divisor counts as a product with itself. */
function nonlinearFactors(node: Node): Node[] {
  const [a, b] = node.args.map(holdsField);
  if (node.op === "mul" && a && b) return [...node.args];
  if (node.op === "div" && b) return [node, node.args[1]];
  return node.op === "call" && holdsField(node) && !takesPart(node) ? [node, node] : [];
}

const equationNodes = ({ fields }: Model) => reachable(fields.map(({ equation }) => equation.node));

/** Whether no nonlinear term of the equations holds a derivative, or stands under an operator. */
export function isSemilinear(model: Model): boolean {
  const nodes = equationNodes(model);
  const isOperator = ({ op }: Node) => op === "operator";
  const differentiates = (node: Node) => isOperator(node) || (node.op === "jet" && node.orders.some(Boolean));
  return (
    !reachable(nodes.flatMap(nonlinearFactors)).some(differentiates) &&
    reachable(nodes.filter(isOperator)).flatMap(nonlinearFactors).length === 0
  );
}

/** Whether the coefficient of a highest derivative holds a slope, as in u_t + u_x² = 0. */
export function dependsOnSlopes(model: Model): boolean {
  const nodes = equationNodes(model);
  const orders = bottomUp<number>(nodes, (node, args) =>
    node.op === "jet" ? node.orders.slice(0, TIME).reduce((sum, order) => sum + order) : Math.max(0, ...args),
  );
  const orderOf = new Map(nodes.map((node, index) => [node, orders[index]]));
  const highest = orders.reduce((most, order) => Math.max(most, order));
  return nodes.some((node) => {
    const factors = nonlinearFactors(node).map((factor) => orderOf.get(factor)!);
    return factors.includes(highest) && !factors.includes(0);
  });
}

export const hasReduction = (step: readonly Equation[]): boolean =>
  reachable(step.map(({ node }) => node)).some((node) => isReduction(node) && holdsField(node));

/** Whether the step branches on a comparison of neighbouring nodes, so that a smooth state lies on a kink. */
export function hasLimiter({ graph, step }: Model): boolean {
  const tests = breaksOf(graph, reachable(step.map(({ node }) => node))).filter(({ kind }) => kind === "real");
  return tests.some(
    (test) => new Set(reachable([test]).flatMap((leaf) => (leaf.op === "variable" ? `${leaf.shift}` : []))).size > 1,
  );
}
