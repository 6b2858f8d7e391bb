import { real } from "../../builtins/parts";
import { operateIn } from "../../model/evaluate";
import type { Node } from "../../model/node";
import { ZERO, type ComplexValue, type Value } from "../loops/arithmetic";
import { ChangeRate, type Shapes } from "./shapes";
import type { Cursor } from "./sweep";

/** Gives the value of a leaf, or of a part that was computed beforehand. */
export type Supply = (at: Cursor) => ComplexValue;

/** A slope that is infinite at u = 0, as that of log|u|, is dropped: a Jacobian only has to be near. */
function mayHoldInfiniteSlope(node: Node, shapes: Shapes): boolean {
  if ((node.op !== "mul" && node.op !== "div") || shapes.of(node).changeRate !== ChangeRate.perDirection) return false;
  const factor = node.args.map((arg) => shapes.of(arg)).find((arg) => arg.changeRate !== ChangeRate.perDirection);
  return factor !== undefined && (factor.singular || (node.op === "div" && factor.changeRate !== ChangeRate.never));
}

/** Writes the instructions that compute formulas at a cursor. `nodes` lists their parts, arguments first. */
export function emit(
  at: Cursor,
  roots: readonly Node[],
  nodes: readonly Node[],
  supplies: Map<Node, Supply>,
  shapes: Shapes,
): ComplexValue[] {
  const { ar } = at;
  const finite = (value: Value) => ar.select(ar.abs(value), ar.constant(Infinity), value, ZERO);
  const values = new Map<Node, ComplexValue>();
  const valueOf = (node: Node) => values.get(node) as ComplexValue;
  for (const node of nodes) {
    let value = supplies.get(node)?.(at) ?? operateIn(ar, node, node.args.map(valueOf));
    if (!value) throw new Error(`A kernel cannot compute a node of the kind ${node.op}.`);
    if (mayHoldInfiniteSlope(node, shapes)) value = { re: finite(value.re), im: finite(value.im) };
    values.set(node, node.kind === "complex" ? value : real(ar, value.re));
  }
  return roots.map(valueOf);
}
