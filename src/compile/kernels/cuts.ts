import { isPointwise } from "../../model/evaluate";
import type { Node } from "../../model/node";
import { reachable } from "../../model/traverse";
import { type ComplexValue, held, type Value } from "../loops/arithmetic";
import type { Buffer } from "./layout";
import { ChangeRate, isWorthHoisting, type Shape, type Shapes } from "./shapes";
import type { Cursor } from "./sweep";

/** The operations a node that sharing must save to pay for one more pass over memory. */
const WORTH_SHARING = 30;

/**
 * The same in loads and operations, for copies on different lines, which cannot slide. As measured, the operand of an
 * explicit stage repays its pass on three lines, and the mean of two levels in an iteration hardly on five.
 */
const WORTH_SHARING_LINES = { once: 8, iterated: 20 };

const partsOf = (node: Node) => (node.kind === "complex" ? 2 : 1);

function isWorthSharing(copies: readonly Node[], shapes: Shapes): boolean {
  if (copies.length === 1) return false;
  const { cost, loads, axes, changeRate } = shapes.of(copies[0]);
  const last = 31 - Math.clz32(axes);
  const lines = new Set(copies.map((node) => `${shapes.of(node).anchor.slice(0, last)}`)).size;
  const saved = cost + loads.reduce((count, load) => count + partsOf(load), 0) - partsOf(copies[0]);
  const worth = WORTH_SHARING_LINES[changeRate <= ChangeRate.perStep ? "once" : "iterated"];
  return cost * (copies.length - 1) >= WORTH_SHARING || saved * (lines - 1) >= worth;
}

function byKey(nodes: readonly Node[], shapes: Shapes): Map<number, Node[]> {
  const groups = new Map<number, Node[]>();
  for (const node of nodes) {
    const { key } = shapes.of(node);
    const group = groups.get(key);
    if (group) group.push(node);
    else groups.set(key, [node]);
  }
  return groups;
}

/**
 * The parts of a kernel's formulas to compute beforehand: those that vary less than the kernel, and those that
 * neighbouring nodes have in common. The nodes of one group differ by shifts only, so one buffer serves them.
 * `nodes` lists what is left for the kernel, arguments first.
 */
export function chooseCuts(roots: readonly Node[], shapes: Shapes, kernel: Pick<Shape, "axes" | "changeRate">) {
  const isHoisted = (node: Node) => isWorthHoisting(shapes.of(node), kernel);
  // Asking for the roots first finds all shapes in one walk.
  for (const root of roots) shapes.of(root);
  const unhoisted = reachable(roots, (node) => isPointwise(node) && !isHoisted(node));
  const copies = byKey(unhoisted, shapes);
  const shared = new Set([...copies.values()].filter((group) => isWorthSharing(group, shapes)).flat());
  const isShared = (node: Node) => shared.has(node);
  const isCut = (node: Node) => isPointwise(node) && (isHoisted(node) || isShared(node));
  const nodes = unhoisted.some(isShared) ? reachable(roots, (node) => isPointwise(node) && !isCut(node)) : unhoisted;
  return { cuts: [...byKey(nodes.filter(isCut), shapes).values()], nodes };
}

/** A factor that holds τ is not stored, so that it can cancel exactly against one outside the cut. */
function factorAndRest(value: Value): [Value, Value] {
  const { scale, register, order } = value;
  return order && register !== undefined ? [{ scale, order }, held(register)] : [{ scale: 1 }, value];
}

/** A part that is computed beforehand. Its `store` must be written before any `load`. */
export class Cut {
  private factors: Value[] = [{ scale: 1 }, { scale: 1 }];

  constructor(private readonly buffer: Buffer) {}

  store(at: Cursor, value: ComplexValue, shift: readonly number[]): void {
    const [[ofReal, re], [ofImaginary, im]] = [value.re, value.im].map(factorAndRest);
    this.factors = [ofReal, ofImaginary];
    at.store(this.buffer, { re, im }, shift);
  }

  load(at: Cursor, shift: readonly number[]): ComplexValue {
    const { re, im } = at.load(this.buffer, shift);
    return { re: at.ar.mul(re, this.factors[0]), im: at.ar.mul(im, this.factors[1]) };
  }
}
