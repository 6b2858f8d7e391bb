import { withAxis, type Buffer, type Layout } from "../../compile/kernels/layout";
import type { Arena } from "../../compile/loops/arena";
import type { KernelArithmetic } from "../../compile/loops/arithmetic";
import type { Column } from "./along-line";
import type { Coefficient, TriangularSolve } from "./triangular-solve";
import { Cursor, sweepFrom } from "../../compile/kernels/sweep";

export interface Rows {
  /** The axis of the recurrence. Without one, each node is solved by itself. */
  axis?: number;
  /** The rows that a cyclic recurrence runs over first, to forget where it began. */
  warmUp: number;
  /** The axes along which the coefficients vary, and for each node of the band its offset in such a buffer. */
  factorAxes: number;
  factorOffsets: Int32Array;
}

function scatter({ values, first, stride }: Column, to: Float64Array, offsets: Int32Array): void {
  for (let node = 0; node < offsets.length; node++) to[offsets[node]] = values[first + node * stride];
}

/** Writes one substitution along an axis for all its lines at once, a row of nodes at a time. */
export function writeAcrossLines(
  ar: KernelArithmetic,
  arena: Arena,
  layout: Layout,
  triangle: TriangularSolve,
  { axis, warmUp, factorAxes, factorOffsets }: Rows,
  { from, to }: { from: Buffer[]; to: Buffer[] },
): void {
  const { loops } = ar;
  const { unknown } = layout;
  const factors = triangle.coefficients.map((coefficient): Buffer => {
    const address = arena.allocate(layout.plane(factorAxes));
    scatter(triangle.columnOf(coefficient), arena.view(address, layout.plane(factorAxes)), factorOffsets);
    return { address, axes: factorAxes, complex: false };
  });
  const solve = (at: Cursor, earlier: (nodesBack: number) => Cursor) => {
    const sides = from.map((buffer) => at.load(buffer));
    const load = (coefficient: Coefficient) => at.load(factors[triangle.coefficients.indexOf(coefficient)]).re;
    const results = triangle.write(ar, sides, load, (back, component) => earlier(back).load(to[component]));
    results.forEach((result, component) => at.store(to[component], result));
  };
  const others = layout.axesIn(layout.allAxes).filter((other) => other !== axis);
  if (axis === undefined) {
    return sweepFrom(new Cursor(ar, layout, unknown.lo), unknown, others, (at) => solve(at, () => at));
  }

  // Rows count from 1. Row 0 lies before the unknowns and holds zeros, so it stands for the rows before the first.
  const count = layout.unknownsAlong(axis);
  const rows = Array.from({ length: count }, (_, row) => (triangle.direction === 1 ? row + 1 : count - row));
  const visits = [...rows.slice(count - warmUp), ...rows];
  const table = arena.allocateWith([...new Array(triangle.depth).fill(0), ...visits]) + triangle.depth;
  const origin = new Cursor(ar, layout, withAxis(unknown, axis, unknown.lo[axis] - 1).lo);
  loops.loop({ count: visits.length }, (visit) => {
    const row = (back: number) => loops.loadIndex(visit, table - back);
    sweepFrom(origin.along(axis, row(0)), unknown, others, (at) => solve(at, (back) => at.along(axis, row(back))));
  });
}
