import type { Buffer, Layout, Region } from "./layout";
import { held, ZERO, type ComplexValue, type KernelArithmetic } from "../loops/arithmetic";
import type { Access, Register } from "../loops/form";

/** The node that a kernel is at: two neighbouring nodes at once, where `pairedAxis` is set. */
export class Cursor {
  constructor(
    readonly ar: KernelArithmetic,
    private readonly layout: Layout,
    private readonly origin: readonly number[],
    /** The distance from the origin along each axis that has a loop. */
    private readonly counters: readonly (Register | undefined)[] = [],
    readonly pairedAxis?: number,
  ) {}

  /** This cursor, but `counter` nodes from the origin along one axis. */
  along(axis: number, counter: Register, pairedAxis = this.pairedAxis): Cursor {
    const counters = [...this.counters];
    counters[axis] = counter;
    return new Cursor(this.ar, this.layout, this.origin, counters, pairedAxis);
  }

  /** The pair of nodes after this one. */
  nextPair(): Cursor {
    const origin = this.origin.map((index, axis) => (axis === this.pairedAxis ? index + 2 : index));
    return new Cursor(this.ar, this.layout, origin, this.counters, this.pairedAxis);
  }

  load(buffer: Buffer, shift: readonly number[] = []): ComplexValue {
    const [index, re, im] = this.locate(buffer, shift);
    const { loops } = this.ar;
    return { re: held(loops.load(index, re)), im: buffer.complex ? held(loops.load(index, im)) : ZERO };
  }

  store(buffer: Buffer, value: ComplexValue, shift: readonly number[] = [], isUnread = false): void {
    const [index, re, im] = this.locate(buffer, shift);
    const [real, imaginary] = [this.ar.register(value.re), this.ar.register(value.im)];
    this.ar.loops.store(index, { ...re, isUnread }, real);
    if (buffer.complex) this.ar.loops.store(index, { ...im, isUnread }, imaginary);
  }

  private locate(buffer: Buffer, shift: readonly number[]): [Register, Access, Access] {
    const { layout, pairedAxis } = this;
    const { loops } = this.ar;
    const axes = layout.axesIn(buffer.axes);
    const terms = axes.flatMap((axis): [Register, number][] => {
      const counter = this.counters[axis];
      return counter === undefined ? [] : [[counter, layout.stride(axis, buffer.axes)]];
    });
    if (buffer.indirect) terms.push([loops.loadIndex(loops.index(), buffer.address), 1]);
    const first = this.origin.map((index, axis) => index + (shift[axis] ?? 0));
    const offset = (buffer.indirect ? 0 : buffer.address) + layout.offset(first, buffer.axes);
    const gap = pairedAxis !== undefined && axes.includes(pairedAxis) ? layout.stride(pairedAxis, buffer.axes) : 0;
    return [loops.index(...terms), { offset, gap }, { offset: offset + layout.plane(buffer.axes), gap }];
  }
}

type Body = (at: Cursor) => void;

/**
 * Writes loops along some axes of a region. With two lanes `body` is written twice: for pairs, and for a last node.
 * `ofTwoPairs`, if given, does the work for a pair and the next together.
 * Threads may divide the first axis, so a kernel must not read at one node what its sweeps store at another.
 */
export function sweepFrom(start: Cursor, region: Region, axes: readonly number[], body: Body, ofTwoPairs?: Body): void {
  if (axes.length === 0) return body(start);
  const [axis, ...inner] = axes;
  const { loops } = start.ar;
  const count = region.hi[axis] - region.lo[axis] + 1;
  const pairs = inner.length === 0 && loops.lanes === 2 ? count >> 1 : 0;
  const fours = ofTwoPairs ? pairs >> 1 : 0;
  const pairAt = (counter: Register) => start.along(axis, counter, axis);
  loops.dividedLoop({ step: 4, count: fours }, (counter) => ofTwoPairs?.(pairAt(counter)));
  loops.dividedLoop({ from: 4 * fours, step: 2, count: pairs - 2 * fours }, (counter) => body(pairAt(counter)));
  loops.dividedLoop({ from: 2 * pairs, count: count - 2 * pairs }, (counter) =>
    sweepFrom(start.along(axis, counter), region, inner, body, ofTwoPairs),
  );
}

export function sweep(
  ar: KernelArithmetic,
  layout: Layout,
  region: Region,
  axes: number,
  body: Body,
  ofTwoPairs?: Body,
) {
  sweepFrom(new Cursor(ar, layout, region.lo), region, layout.axesIn(axes), body, ofTwoPairs);
}
