import type { Graph } from "../../model/graph";
import { actsBy, type Node } from "../../model/node";
import { applyOperator } from "../../model/shift";
import { rewrite } from "../../model/traverse";
import type { Residual } from "./groups";

const isSolve = (node: Node) => actsBy(node, "inverse");

/**
 * Makes each `solve(A, w)` a new unknown z at `level`, with the equation A(z) = w, which keeps a step sparse.
 * `formulas` are the given ones with z put in; `added` are the new equations.
 */
export function liftSolves(graph: Graph, given: readonly Residual[], level: number) {
  const equations = [...given];
  const unknowns = new Map<string, number>();
  for (let index = 0; index < equations.length; index++) {
    const { owner } = equations[index];
    const lift = (node: Node) => {
      if (node.op !== "operator" || !isSolve(node)) return undefined;
      const [operand, operator] = node.args;
      const key = `${operand.id} ${operator.id}`;
      let variable = unknowns.get(key);
      if (variable === undefined) {
        unknowns.set(key, (variable = graph.parameter(node.kind).variable));
        const applied = applyOperator(graph, operator, graph.variable(variable, level));
        equations.push({ node: graph.sub(applied, operand), variable, level, owner });
      }
      return graph.variable(variable, level, node.shift);
    };
    const [node] = rewrite(graph, [equations[index].node], lift, (inner) => !isSolve(inner));
    equations[index] = { ...equations[index], node };
  }
  return { formulas: equations.slice(0, given.length), added: equations.slice(given.length) };
}
