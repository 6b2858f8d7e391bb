import type { Buffer } from "../../compile/kernels/layout";
import { type Arena, padded } from "../../compile/loops/arena";
import { held, ZERO, type ComplexValue, type KernelArithmetic, type Value } from "../../compile/loops/arithmetic";
import type { Register } from "../../compile/loops/form";

/** A coefficient at every node: that of node j is at `first` + j × `stride`. */
export interface Column {
  values: Float64Array;
  first: number;
  stride: number;
}

export function isZeroOn({ values, first, stride }: Column, from: number, end: number): boolean {
  for (let node = from; node < end; node++) if (values[first + node * stride] !== 0) return false;
  return true;
}

function copyColumn(from: Column, to: Column, start: number, count: number): void {
  const { values, stride } = from;
  const first = from.first + start * stride;
  for (let node = 0; node < count; node++) to.values[to.first + node * to.stride] = values[first + node * stride];
}

/** What finds a node's results from its own values and the results of the nodes before it. */
export interface Recurrence<Coefficient = unknown> {
  direction: 1 | -1;
  /** How many nodes back it reads. */
  depth: number;
  /** Numbers at each node that never change. */
  coefficients: readonly Coefficient[];
  columnOf(coefficient: Coefficient): Column;
  /** `sides` are the node's values in the buffers that are read, and `load` gives one of `coefficients`. */
  write(ar: KernelArithmetic, sides: ComplexValue[], load: Load<Coefficient>, earlier: Earlier): ComplexValue[];
}

/** Each is loaded where it is first needed, which keeps few registers busy. */
export type Load<Coefficient> = (coefficient: Coefficient) => Value;

export type Earlier = (nodesBack: number, result: number) => ComplexValue;

/** A stretch of a line of neighbouring nodes. `line` is the offset of the line's first node. */
export interface Segment {
  line: number;
  start: number;
}

/**
 * Segments that are substituted side by side, since each step of a recurrence has to wait for the one before it. A
 * segment first runs over the `warmUp` nodes before it, by which time the recurrence has forgotten where it began.
 */
export interface Segments {
  /** Added in turn to the lines of `together`. */
  batches: number[];
  together: Segment[];
  length: number;
  warmUp: number;
  /** The nodes of a whole line. */
  nodes: number;
}

/** If it is `woven`, it holds the segments of a grid's only line step by step, so that two lanes are one load. */
export type LineBuffer = Buffer & { woven?: Segments };

const wovenPlane = ({ together, length }: Segments) => padded(together.length * length);

/** For what one recurrence hands to another. */
export function wovenLike(arena: Arena, woven: Segments, buffers: Buffer[]): LineBuffer[] {
  return buffers.map(({ axes, complex }) => ({ address: arena.allocate(2 * wovenPlane(woven)), axes, complex, woven }));
}

/** Where a part of the first of some nodes lies in a woven buffer, in the last segment that has them all. */
export function wovenPlace(woven: Segments, part: number, first: number, count = 1): number {
  const { together, length } = woven;
  const holder = together.findLastIndex(({ start }) => start <= first && first + count <= start + length);
  return part * wovenPlane(woven) + (first - together[holder].start) * together.length + holder;
}

export interface Transfer {
  from: LineBuffer[];
  to: LineBuffer[];
  /** From a real part to its imaginary part. */
  plane: number;
}

const paired = <T>(items: T[], lanes: number): [T, T][] =>
  items.flatMap((item, index) => (index % lanes === 0 ? [[item, items[index + lanes - 1] ?? item] as [T, T]] : []));

/** Writes one recurrence along the last axis, with its state in registers. */
export function writeAlongLine<Coefficient>(
  ar: KernelArithmetic,
  arena: Arena,
  recurrence: Recurrence<Coefficient>,
  { batches, together, length, warmUp, nodes }: Segments,
  { from, to, plane }: Transfer,
): void {
  const { loops } = ar;
  const { direction, coefficients, depth } = recurrence;
  const chains = paired(together, loops.lanes);
  const batchTable = arena.allocateWith(batches);

  function stretch(base: Register, states: Register[][][][], shift: number, count: number, stores: boolean) {
    const startOf = (segment: Segment) => (segment.start + shift + nodes) % nodes;
    const starts = [...new Set(together.map(startOf))];
    const width = starts.length * coefficients.length;
    const table = arena.allocate(count * width);
    const column = (coefficient: number, segment: Segment) =>
      table + coefficient * starts.length + starts.indexOf(startOf(segment));
    coefficients.forEach((coefficient, index) => {
      for (const segment of together) {
        const inTable = { values: arena.data, first: column(index, segment), stride: width };
        copyColumn(recurrence.columnOf(coefficient), inTable, startOf(segment), count);
      }
    });
    const placeIn = ({ address, woven }: LineBuffer, part: number, segment: Segment) =>
      address +
      (woven ? wovenPlace(woven, part, startOf(segment), count) : part * plane + segment.line + startOf(segment));
    loops.loop({ from: direction === 1 ? 0 : count - 1, step: direction, count }, (step) => {
      const node = loops.index([base, 1], [step, 1]);
      const row = loops.index([step, width]);
      const indexIn = (buffer: LineBuffer) => (buffer.woven ? loops.index([step, together.length]) : node);
      chains.forEach(([first, second], chain) => {
        const access = (buffer: LineBuffer, part: number) => {
          const [offset, other] = [first, second].map((segment) => placeIn(buffer, part, segment));
          return { offset, gap: other - offset };
        };
        const sides = from.map((buffer) =>
          partsOf(buffer, (part) => loops.load(indexIn(buffer), access(buffer, part))),
        );
        const load = (coefficient: Coefficient) => {
          const [offset, other] = [first, second].map((segment) => column(coefficients.indexOf(coefficient), segment));
          return held(loops.load(row, { offset, gap: other - offset }));
        };
        const before = states[chain].map((cells) => cells.map((parts) => parts.map((cell) => loops.copy(cell))));
        const earlier = (back: number, component: number) =>
          partsOf(to[component], (part) => before[back - 1][component][part]);
        const results = recurrence
          .write(ar, sides, load, earlier)
          .map(({ re, im }, component) => (to[component].complex ? [re, im] : [re]).map((part) => ar.register(part)));
        results.forEach((parts, component) =>
          parts.forEach((result, part) => {
            if (stores) loops.store(indexIn(to[component]), access(to[component], part), result);
            states[chain].forEach((cells, back) =>
              loops.assign(cells[component][part], back === 0 ? result : before[back - 1][component][part]),
            );
          }),
        );
      });
    });
  }

  loops.dividedLoop({ count: batches.length }, (batch) => {
    const base = loops.loadIndex(batch, batchTable);
    const cells = () => to.map((buffer) => (buffer.complex ? [0, 1] : [0]).map(() => loops.copy(loops.number(0))));
    const states = chains.map(() => Array.from({ length: depth }, cells));
    stretch(base, states, direction === 1 ? -warmUp : length, warmUp, false);
    stretch(base, states, 0, length, true);
  });
}

function partsOf(buffer: Buffer, register: (part: number) => Register): ComplexValue {
  return { re: held(register(0)), im: buffer.complex ? held(register(1)) : ZERO };
}
