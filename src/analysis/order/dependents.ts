// What an expansion must forget when an unknown changes.
import type { Model } from "../../model/model";
import { NO_SHIFT, type Node, type NodeOf } from "../../model/node";
import { reachable } from "../../model/traverse";

/** The nodes among and below the roots that read one of the leaves. */
export function dependents(roots: readonly Node[], isLeaf: (node: Node) => boolean): Set<Node> {
  const found = new Set<Node>();
  for (const node of reachable(roots)) if (isLeaf(node) || node.args.some((arg) => found.has(arg))) found.add(node);
  return found;
}

export function unshifted({ graph }: Model, node: NodeOf<"operator">): Node {
  return graph.make({ ...node, shift: NO_SHIFT }, node.args);
}

/** What must be forgotten along with some nodes. */
export function withUnshifted(model: Model, nodes: ReadonlySet<Node>): Node[] {
  return [...nodes].flatMap((node) => (node.op === "operator" ? [node, unshifted(model, node)] : [node]));
}
