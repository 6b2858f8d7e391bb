// A band that moves between two matrices, as a step's does with τ, and is factored again by a kernel.
import { add, multiply, scale, subtract } from "../../builtins/parts";
import type { Buffer } from "../../compile/kernels/layout";
import { Cursor } from "../../compile/kernels/sweep";
import type { Workspace } from "../../compile/kernels/workspace";
import { type ComplexValue, ZERO } from "../../compile/loops/arithmetic";
import { inTurn, type Kernel } from "../../compile/loops/link";
import type { Complex } from "../../numerics/complex";
import { BandRecurrences } from "../../numerics/recurrences";
import { isZeroOn, type Recurrence, wovenLike, writeAlongLine } from "./along-line";
import { segmentsOfLine } from "./line-solves";
import { fromBuffers, sourceOf, TriangularSolve } from "./triangular-solve";

export interface MovingBand {
  /** Factors the matrix whose rows of each component lie this share of the way from the first matrix to the second. */
  factor(shares: Complex[]): void;
  solve: Kernel;
}

/** The elimination of `BandRecurrences`, on the first matrix plus `shares` of the way to the second. Its results are a node's rows of the factors. */
function elimination(
  { layout }: Workspace,
  first: BandRecurrences,
  second: BandRecurrences,
  shares: Buffer[],
): Recurrence<number> {
  const { half, size } = first;
  const [components, width] = [shares.length, 2 * half + 1];
  const entries = components * width;
  // For each entry of a node: the real and imaginary parts of the first matrix, and then those of the difference.
  const parts = ["re", "im"] as const;
  const arrays = [
    ...parts.map((part) => first.entries[part]),
    ...parts.map((part) => second.entries[part].map((value, place) => value - first.entries[part][place])),
  ];
  const columnOf = (number: number) => ({ values: arrays[number & 3], first: number >> 2, stride: entries });
  const isUsed = (number: number) => !isZeroOn(columnOf(number), 0, size / components);
  const coefficients = Array.from({ length: 4 * entries }, (_, number) => number).filter(isUsed);
  return {
    direction: 1,
    depth: Math.ceil(half / components),
    coefficients,
    columnOf,
    write(ar, _, load, earlier) {
      const valueOf = (number: number) => (coefficients.includes(number) ? load(number) : ZERO);
      const pair = (number: number) => ({ re: valueOf(number), im: valueOf(number + 1) });
      const results: ComplexValue[] = [];
      shares.forEach((buffer, component) => {
        const share = new Cursor(ar, layout, layout.nodes.lo).load(buffer);
        const row = Array.from({ length: width }, (_, at) => 4 * (component * width + at)).map((number) =>
          add(ar, pair(number), multiply(ar, share, pair(number + 2))),
        );
        for (let at = 0; at < half; at++) {
          const { nodesBack, component: other } = sourceOf(components, { component, offset: at - half });
          const pivot = (ahead: number) => {
            const result = other * width + half + ahead;
            return nodesBack === 0 ? results[result] : earlier(nodesBack, result);
          };
          for (let ahead = 1; ahead <= half; ahead++)
            row[at + ahead] = subtract(ar, row[at + ahead], multiply(ar, row[at], pivot(ahead)));
          row[at] = multiply(ar, row[at], pivot(0));
        }
        // No pivot is so large or small that its square overflows, and each node waits for this division.
        const { re, im } = row[half];
        const inverse = scale(
          ar,
          { re, im: ar.neg(im) },
          ar.div(ar.constant(1), ar.add(ar.mul(re, re), ar.mul(im, im))),
        );
        results.push(
          ...row.map((entry, at) => (at < half ? entry : at === half ? inverse : multiply(ar, entry, inverse))),
        );
      });
      return results;
    },
  };
}

/** On the only line of a grid. The recurrences of `first` must be the slower to forget. Nothing if it cannot be factored. */
export function movingBand(
  workspace: Workspace,
  first: BandRecurrences,
  second: BandRecurrences,
  buffers: Buffer[],
): MovingBand | undefined {
  const { arena, layout } = workspace;
  const { size, half, cyclic } = first;
  const [{ complex }] = buffers;
  const slowest = new BandRecurrences(size, half, cyclic, first.isExact);
  for (const part of ["re", "im"] as const) slowest.entries[part].set(first.entries[part]);
  const segments = slowest.factor() && segmentsOfLine(workspace, slowest, buffers.length);
  if (!segments) return undefined;
  const compile = <C>(recurrence: Recurrence<C>, from: Buffer[], to: Buffer[]) =>
    workspace.kernel("hot", (ar) =>
      writeAlongLine(ar, arena, recurrence, segments, { from, to, plane: layout.plane() }),
    );
  const shares = buffers.map(() => workspace.buffer(0, complex));
  const factors = Array.from({ length: buffers.length * (2 * half + 1) }, () =>
    workspace.buffer(layout.allAxes, complex),
  );
  const eliminate = compile(elimination(workspace, first, second, shares), [], factors);
  const between = wovenLike(arena, segments, buffers);
  const pass = (direction: 1 | -1, from: Buffer[], to: Buffer[]) =>
    compile(fromBuffers(new TriangularSolve(slowest, buffers.length, direction), half), [...from, ...factors], to);
  const imaginary = layout.plane(0);
  return {
    factor(values) {
      values.forEach(({ re, im }, component) => {
        arena.data[shares[component].address] = re;
        if (complex) arena.data[shares[component].address + imaginary] = im;
      });
      eliminate();
    },
    solve: inTurn([pass(1, buffers, between), pass(-1, between, buffers)]),
  };
}
