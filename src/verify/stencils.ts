import { isPointwise } from "../model/evaluate";
import type { Equation, Model } from "../model/model";
import { actsBy, type Node, Varies } from "../model/node";
import { shifted } from "../model/shift";
import { reachable } from "../model/traverse";
import type { Stencil } from "./report";

function stencilOf({ graph, variables, axes }: Model, equation: Equation): Stencil {
  const points = new Map<Node, Stencil["points"][number]>();
  let nonlocal = false;
  const roots = new Set([equation.node]);
  for (const root of roots) {
    for (const node of reachable([root], isPointwise)) {
      if (isPointwise(node) || !(node.varies & Varies.unknowns)) continue;
      if (node.op === "variable") {
        const { name, staggered } = variables[node.variable];
        points.set(node, {
          variable: name,
          level: node.level - (staggered ? 0.5 : 0),
          offset: node.shift.slice(0, axes.length),
        });
      } else if (node.args.length > 0) {
        nonlocal ||= !actsBy(node, "identity");
        roots.add(node.op === "operator" ? shifted(graph, node.args[0], node.shift) : node.args[0]);
      }
    }
  }
  return { unknown: variables[equation.variable].name, points: [...points.values()], nonlocal };
}

export function stencilsOf(model: Model): Stencil[] {
  return model.step.map((equation) => stencilOf(model, equation));
}
