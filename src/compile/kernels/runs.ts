// Loops over arrays that are given by their strides, for kernels that serve many arrays or leave the grid's layout.
import type { Arena } from "../loops/arena";
import type { KernelArithmetic } from "../loops/arithmetic";
import type { LoopBuilder } from "../loops/builder";
import type { Register } from "../loops/form";
import { linkKernel } from "../loops/link";

/** The entries of an array along one axis. */
export interface Run {
  count: number;
  stride: number;
}

/** A complex array, whose last run has a stride of 1. */
export interface Block {
  runs: readonly Run[];
  /** From a real part to its imaginary part. */
  imaginary: number;
}

/** A kernel that is told where its arrays are. */
export type Routine = (...addresses: number[]) => void;

/** It lasts as long as the arena. */
export function linkRoutine(
  arena: Arena,
  arrays: number,
  write: (ar: KernelArithmetic, starts: Register[]) => void,
): Routine {
  const cells = arena.reserve(arrays);
  const kernel = linkKernel(arena, "hot", (ar) =>
    write(
      ar,
      Array.from({ length: arrays }, (_, array) => ar.loops.loadIndex(ar.loops.index(), cells + array)),
    ),
  );
  return (...addresses) => {
    for (let array = 0; array < arrays; array++) arena.data[cells + array] = addresses[array];
    kernel();
  };
}

/** With two lanes `body` is written twice: for pairs, with a gap of 1, and for a last entry, with a gap of 0. Threads may divide them. */
export function inPairs(loops: LoopBuilder, count: number, body: (at: Register, gap: number) => void): void {
  const pairs = loops.lanes === 2 ? count >> 1 : 0;
  loops.dividedLoop({ step: 2, count: pairs }, (at) => body(at, 1));
  loops.dividedLoop({ from: 2 * pairs, count: count - 2 * pairs }, (at) => body(at, 0));
}

/** Loops inside one another, the first outermost. Threads may divide it. */
export function nested(loops: LoopBuilder, counts: readonly number[], body: (at: Register[]) => void): void {
  if (counts.length === 0) return body([]);
  loops.dividedLoop({ count: counts[0] }, (at) => nested(loops, counts.slice(1), (inner) => body([at, ...inner])));
}

export const indexIn = (loops: LoopBuilder, start: Register, runs: readonly Run[], at: readonly Register[]): Register =>
  loops.index([start, 1], ...at.map((counter, axis): [Register, number] => [counter, runs[axis].stride]));

export function forEachEntry(loops: LoopBuilder, counts: number[], body: (at: Register[], gap: number) => void): void {
  if (counts.includes(0)) return;
  nested(loops, counts.slice(0, -1), (outer) => inPairs(loops, counts.at(-1)!, (at, gap) => body([...outer, at], gap)));
}

/** Copies the first `counts` entries of one block to another. Each is given with its start. */
export function copy(
  loops: LoopBuilder,
  counts: number[],
  [from, source]: [Register, Block],
  [to, target]: [Register, Block],
) {
  forEachEntry(loops, counts, (at, gap) => {
    for (const part of [0, 1]) {
      const value = loops.load(indexIn(loops, from, source.runs, at), { offset: part * source.imaginary, gap });
      loops.store(indexIn(loops, to, target.runs, at), { offset: part * target.imaginary, gap }, value);
    }
  });
}

/**
 * Visits the lines that start at the entries of some runs, `width` neighbours along the last run at a time. So that `body`
 * is written once, the last batch overlaps the one before it. It stores through `onNewLines`, which tells it the first of
 * the lines that are its own.
 */
export function inBatches(
  arena: Arena,
  loops: LoopBuilder,
  start: Register,
  { runs, width }: { runs: readonly Run[]; width: number },
  body: (first: Register, onNewLines: (write: (from: number) => void) => void) => void,
): void {
  const outer = runs.slice(0, -1);
  const { count, stride } = runs.at(-1) ?? { count: 1, stride: 0 };
  const overlaps = Array.from({ length: Math.ceil(count / width) }, (_, batch) =>
    Math.max(0, (batch + 1) * width - count),
  );
  const tableOf = (entry: (overlap: number, batch: number) => number) => {
    const table = arena.reserve(overlaps.length);
    arena.data.set(overlaps.map(entry), table);
    return table;
  };
  nested(loops, [...outer.map((run) => run.count), overlaps.length], (at) => {
    const batch = at.at(-1)!;
    const offsets = tableOf((overlap, index) => (index * width - overlap) * stride);
    const first = loops.index([indexIn(loops, start, outer, at.slice(0, -1)), 1], [loops.loadIndex(batch, offsets), 1]);
    body(first, (write) => {
      for (const from of new Set(overlaps)) {
        const applies = tableOf((overlap) => Number(overlap === from));
        loops.when(loops.loadIndex(batch, applies), () => write(from));
      }
    });
  });
}
