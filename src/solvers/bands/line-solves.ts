import { withAxis, type Buffer, type Layout } from "../../compile/kernels/layout";
import type { KernelArithmetic } from "../../compile/loops/arithmetic";
import { inTurn, type Kernel } from "../../compile/loops/link";
import { writeAcrossLines, type Rows } from "./across-lines";
import { type LineBuffer, wovenLike, wovenPlace, writeAlongLine, type Segments } from "./along-line";
import { fromBuffers, TriangularSolve } from "./triangular-solve";
import type { BandRecurrences } from "../../numerics/recurrences";
import type { Workspace } from "../../compile/kernels/workspace";

/** Two vector registers of recurrences hide each other's latency. A wide band has work enough in one, and no registers to spare. */
const sideBySide = (half: number) => (half > 2 ? 2 : 4);

type Pass = (ar: KernelArithmetic, triangle: TriangularSolve, buffers: { from: Buffer[]; to: Buffer[] }) => void;

/** A task that finishes a substitution on every line of an axis. */
function finishing(
  workspace: Workspace,
  triangle: TriangularSolve,
  axis: number,
  from: LineBuffer[],
  to: LineBuffer[],
): Kernel {
  const { layout, arena } = workspace;
  const [stride, plane, { components }] = [layout.stride(axis), layout.plane(), triangle];
  const starts = layout.lineStarts(layout.unknown, axis);
  const onFirstLine = (buffers: LineBuffer[]) => (row: number, part: number) => {
    const { address, woven } = buffers[row % components];
    const node = Math.floor(row / components);
    return address + (woven ? wovenPlace(woven, part, node) : part * plane + starts[0] + node * stride);
  };
  const finish = triangle.finisher(onFirstLine(from), onFirstLine(to), to[0].complex);
  return () => {
    for (const start of starts) finish(arena.data, start - starts[0]);
  };
}

/**
 * The forward and the backward substitution. Where all lines of an axis have the same band, the long rows of closures are
 * left out of the kernels, since a pass comes to the long side of each at its very end.
 */
function trianglesOf(factors: BandRecurrences, components: number, isForAllLines = true): TriangularSolve[] {
  const tail = isForAllLines && !factors.cyclic ? Math.floor(factors.half / components) : 0;
  return ([1, -1] as const).map((direction) => new TriangularSolve(factors, components, direction, tail));
}

/** Forward into `between`, which by default is scratch, and backward into the given buffers. */
function bothPasses(
  workspace: Workspace,
  [forward, backward]: TriangularSolve[],
  buffers: Buffer[],
  pass: Pass,
  { axis, between }: { axis?: number; between?: Buffer[] } = {},
): Kernel {
  between ??= buffers.map((buffer, index) => workspace.scratch(2 * index, buffer.complex));
  const write = (triangle: TriangularSolve, from: Buffer[], to: Buffer[]) => {
    const kernel = workspace.kernel("hot", (ar) => pass(ar, triangle, { from, to }));
    return triangle.needsFinish ? [kernel, finishing(workspace, triangle, axis!, from, to)] : [kernel];
  };
  return inTurn([...write(forward, buffers, between), ...write(backward, between, buffers)]);
}

export function solveAcross(workspace: Workspace, factors: BandRecurrences, buffers: Buffer[], rows: Rows): Kernel {
  const { arena, layout } = workspace;
  const triangles = trianglesOf(factors, buffers.length, rows.axis !== undefined && rows.factorAxes !== layout.allAxes);
  // A warm-up reads a row's right side twice, and so does finishing the rows of a closure.
  const isInPlace = rows.warmUp === 0 && !triangles.some(({ needsFinish }) => needsFinish);
  return bothPasses(
    workspace,
    triangles,
    buffers,
    (ar, triangle, transfer) => writeAcrossLines(ar, arena, layout, triangle, rows, transfer),
    { axis: rows.axis, between: isInPlace ? buffers : undefined },
  );
}

/** The nodes after which the recurrences have forgotten how they began at any of some nodes. */
function warmUpFor(factors: BandRecurrences, components: number, starts: number[]): number {
  const rows = Math.max(...starts.map((start) => factors.memory(start * components, factors.size)));
  return Math.ceil(rows / components);
}

/** The only line of a grid, cut into segments if its recurrences forget soon enough; nothing if it is a ring that never does. */
export function segmentsOfLine(
  { layout }: Workspace,
  factors: BandRecurrences,
  components: number,
  half = factors.half,
): Segments | undefined {
  const [line, nodes] = [layout.offset(layout.unknown.lo), factors.size / components];
  const count = sideBySide(half);
  const length = Math.ceil(nodes / count);
  const starts = Array.from({ length: count }, (_, index) => Math.max(0, Math.min(index * length, nodes - length)));
  const warmUp = warmUpFor(factors, components, starts);
  if (warmUp <= length - count) {
    return { batches: [0], together: starts.map((start) => ({ line, start })), length, warmUp, nodes };
  }
  const lap = factors.cyclic ? warmUpFor(factors, components, [0]) : 0;
  return lap > nodes ? undefined : { batches: [0], together: [{ line, start: 0 }], length: nodes, warmUp: lap, nodes };
}

/** The lines of the last axis, a few at a time. */
function linesAbreast(layout: Layout, half: number, warmUp: number): Segments {
  const { unknown } = layout;
  const axis = unknown.lo.length - 1;
  const [beside, nodes] = [axis - 1, layout.unknownsAlong(axis)];
  const [abreast, apart] = [layout.unknownsAlong(beside), layout.stride(beside)];
  const width = Math.min(sideBySide(half), abreast);
  // The last batch overlaps the one before it, and finds the same values again.
  const firsts = Array.from({ length: Math.ceil(abreast / width) }, (_, batch) =>
    Math.min(batch * width, abreast - width),
  );
  const starts = layout.lineStarts(withAxis(unknown, beside, unknown.lo[beside]), axis);
  const batches = starts.flatMap((start) => firsts.map((first) => start + first * apart));
  const together = Array.from({ length: width }, (_, line) => ({ line: line * apart, start: 0 }));
  return { length: nodes, warmUp, nodes, batches, together };
}

/** Solves a band of its own along each line of an axis. `places` has the offset of each row in a buffer. */
export function solveEachLine(
  workspace: Workspace,
  axis: number,
  factors: BandRecurrences,
  buffer: Buffer,
  places: Int32Array,
): Kernel {
  const { arena, layout } = workspace;
  if (axis < layout.extent.length - 1)
    return solveAcross(workspace, factors, [buffer], {
      axis,
      warmUp: 0,
      factorAxes: layout.allAxes,
      factorOffsets: places,
    });
  const { half, entries } = factors;
  const plane = layout.plane();
  const diagonals = Array.from({ length: 2 * half + 1 }, (_, diagonal) => {
    const to = workspace.buffer(layout.allAxes, true);
    const values = workspace.view(to);
    for (let row = 0; row < places.length; row++) {
      values[places[row]] = entries.re[factors.place(row, diagonal - half)];
      values[places[row] + plane] = entries.im[factors.place(row, diagonal - half)];
    }
    return to;
  });
  const segments = linesAbreast(layout, half, 0);
  return bothPasses(workspace, trianglesOf(factors, 1, false), [buffer], (ar, triangle, { from, to }) =>
    writeAlongLine(ar, arena, fromBuffers(triangle, half), segments, { from: [...from, ...diagonals], to, plane }),
  );
}

/** Solves the same band along every line of an axis; nothing if it is cyclic and does not forget within a lap. */
export function solveLines(workspace: Workspace, axis: number, factors: BandRecurrences, buffers: Buffer[]) {
  const { arena, layout } = workspace;
  const { unknown } = layout;
  const nodes = layout.unknownsAlong(axis);
  const warmUp = factors.cyclic ? warmUpFor(factors, buffers.length, [0]) : 0;
  if (warmUp > nodes) return undefined;
  if (axis < unknown.lo.length - 1) {
    const factorOffsets = Int32Array.from({ length: nodes }, (_, node) => layout.halo[axis] + unknown.lo[axis] + node);
    return solveAcross(workspace, factors, buffers, { axis, warmUp, factorAxes: 1 << axis, factorOffsets });
  }
  const triangles = trianglesOf(factors, buffers.length);
  const half = Math.max(...triangles.flatMap(({ coefficients }) => coefficients.map(({ offset }) => Math.abs(offset))));
  const segments =
    axis === 0 ? segmentsOfLine(workspace, factors, buffers.length, half)! : linesAbreast(layout, half, warmUp);
  return bothPasses(
    workspace,
    triangles,
    buffers,
    (ar, triangle, transfer) => writeAlongLine(ar, arena, triangle, segments, { ...transfer, plane: layout.plane() }),
    { axis, between: axis === 0 ? wovenLike(arena, segments, buffers) : undefined },
  );
}
