// What formulas come to on data that are constant in space and time, multiplied out to be compared and shown.
import { approximately } from "../../../algebra/exact";
import { Polynomial, type Summand } from "../../../algebra/polynomial";
import { isPointwise } from "../../../model/evaluate";
import type { Graph } from "../../../model/graph";
import type { Model } from "../../../model/model";
import { actsBy, hasVariable, isCall, realConstant, type Node } from "../../../model/node";
import { isBare, printNode } from "../../../model/print";
import { multipliedOut } from "../../../model/tidy";
import { rewrite } from "../../../model/traverse";
import { Declined } from "../../declined";
import { numberText, raised } from "../wording";

/** Enough for a quintic term of averages to cancel. */
const MOST_SUMMANDS = 200;
/** Of a formula in a message. */
export const LONGEST_SHOWN = 90;

/** |u|², |u|³ and (|u|²)^1.5 as powers of one variable. */
function asPower(graph: Graph, node: Node, exponent: number): Polynomial<Node> {
  const inner = isCall(node, "pow") && node.args[0].kind === "nonnegative" && realConstant(node.args[1]);
  if (inner) return asPower(graph, node.args[0], exponent * inner);
  return isCall(node, "abs2")
    ? Polynomial.variable(graph.call("abs", node.args[0]), 2 * exponent)
    : Polynomial.variable(node, exponent);
}

/** Shifts are dropped and derivatives are 0. `ratios` are the steps of the axes in units of h. */
export function onConstantData(model: Model, roots: readonly Node[], ratios: readonly number[]): Polynomial<Node>[] {
  const { graph } = model;
  const constants = rewrite(graph, roots, (node, args) => {
    if (node.op === "jet" && node.orders.some((order) => order > 0)) return graph.zero;
    if (hasVariable(node)) return graph.variable(node.variable);
    if (node.op === "h") return graph.mul(graph.constant(ratios[node.axis]), graph.h(0));
    if (node.op === "coordinate") return graph.coordinate(node.axis);
    if (node.op === "time") return graph.time();
    // Of the two formulas for a divided difference, the second is the one for near ends.
    if (isCall(node, "choose")) return args[2];
    if (isCall(node, "finite") || actsBy(node, "identity")) return args[0];
    if (actsBy(node, "toeplitz") || actsBy(node, "limit")) return graph.zero;
    if (node.args.length > 0 && !isPointwise(node)) throw new Declined("it is not local");
    return undefined;
  });
  // A manufactured source is shown by its name, as a variable after the model's own.
  const named = rewrite(graph, constants, (node) => {
    const index = model.sources.findIndex((source) => source.node === node && node.args.length > 0);
    return index < 0 ? undefined : graph.variable(model.variables.length + index);
  });
  const inModuli = ({ coefficient, monomial }: Summand<Node>) =>
    [...monomial].reduce((all, factor) => all.times(asPower(graph, ...factor)), Polynomial.constant<Node>(coefficient));
  return multipliedOut(graph, named, MOST_SUMMANDS).map((sum) =>
    Polynomial.of(sum.summands.flatMap((summand) => inModuli(summand).summands)),
  );
}

/** "2 |u|² u - V u". */
export function summandsText(model: Model, summands: readonly Summand<Node>[]): string {
  const variables = [...model.variables, ...model.sources.map(({ name }) => ({ name, staggered: false }))];
  const texts = summands.map(({ coefficient, monomial }) => {
    const factors = [...monomial]
      .sort(([a], [b]) => b.args.length - a.args.length || a.id - b.id)
      .map(([node, exponent]) => {
        const text = printNode({ ...model, variables }, node, "text", LONGEST_SHOWN);
        if (!text) throw new Declined("it is too long to show");
        return raised(isBare(node) ? text : `(${text})`, exponent);
      });
    return [numberText(approximately(coefficient)), ...factors].join(" ").replace(/^(-?)1 /, "$1");
  });
  return texts.join(" + ").replaceAll("+ -", "- ") || "0";
}
