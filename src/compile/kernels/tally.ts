import type { Arena } from "../loops/arena";
import { held, type KernelArithmetic, type Value } from "../loops/arithmetic";
import type { Register } from "../loops/form";
import type { Cursor } from "./sweep";

/** Each block of a tally holds what its last nodes gave, and then each lane. */
const PER_BLOCK = 3;

/** A number gathered over the nodes of a sweep. Make it before the sweep, and `finish` it after. */
class Tally {
  private readonly paired: Register;
  private readonly single: Register;
  private readonly address: number;
  private readonly end: number;

  constructor(
    private readonly arena: Arena,
    private readonly ar: KernelArithmetic,
    initial: number,
  ) {
    [this.paired, this.single] = [0, 1].map(() => ar.loops.copy(ar.loops.number(initial)));
    const length = PER_BLOCK * ar.loops.sumBlocks;
    this.address = arena.allocateWith(new Array<number>(length).fill(initial));
    this.end = this.address + length;
  }

  update(at: Cursor, next: (before: Value) => Value): void {
    const cell = at.pairedAxis === undefined ? this.single : this.paired;
    this.ar.loops.assign(cell, this.ar.register(next(held(this.ar.loops.copy(cell)))));
  }

  finish(): void {
    const { loops } = this.ar;
    const block = loops.index([loops.sumBlock(), PER_BLOCK]);
    loops.store(block, { offset: this.address, gap: 0 }, this.single);
    if (loops.lanes === 2) loops.store(block, { offset: this.address + 1, gap: 1 }, this.paired);
  }

  sum(): number {
    const { data } = this.arena;
    let [total, lost] = [0, 0];
    for (let at = this.address; at < this.end; at++) {
      const after = total + data[at];
      const taken = after - total;
      lost += total - (after - taken) + (data[at] - taken);
      total = after;
    }
    return Number.isFinite(total) ? total + lost : total;
  }

  max(): number {
    const { data } = this.arena;
    let peak = -Infinity;
    for (let at = this.address; at < this.end; at++) peak = Math.max(peak, data[at]);
    return peak;
  }
}

export interface Gatherer {
  add(at: Cursor, value: Value): void;
  finish(): void;
  /** What the kernel found when it last ran. */
  result(): number;
}

export function plainSum(arena: Arena, ar: KernelArithmetic): Gatherer {
  const total = new Tally(arena, ar, 0);
  return {
    add: (at, value) => total.update(at, (before) => ar.add(before, held(ar.register(value)))),
    finish: () => total.finish(),
    result: () => total.sum(),
  };
}

/** Dekker's two-sum, so that a drift of 1e-15 can be seen. It loses no more than the rounding of a term itself. */
export function compensatedSum(arena: Arena, ar: KernelArithmetic): Gatherer {
  const total = new Tally(arena, ar, 0);
  const lost = plainSum(arena, ar);
  return {
    add(at, value) {
      const addend = held(ar.register(value));
      total.update(at, (before) => {
        const after = ar.add(before, addend);
        lost.add(at, ar.sub(addend, ar.sub(after, before)));
        return after;
      });
    },
    finish: () => [total, lost].forEach((part) => part.finish()),
    result: () => total.sum() + lost.result(),
  };
}

/** The largest value that is not NaN. */
export function largestNumber(arena: Arena, ar: KernelArithmetic): Gatherer {
  const peak = new Tally(arena, ar, -Infinity);
  return {
    add: (at, value) => peak.update(at, (before) => ar.max(before, value)),
    finish: () => peak.finish(),
    result: () => peak.max(),
  };
}

/** The largest value, or NaN if any is. */
export function largest(arena: Arena, ar: KernelArithmetic): Gatherer {
  const [peak, total] = [largestNumber(arena, ar), plainSum(arena, ar)];
  return {
    add: (at, value) => [peak, total].forEach((part) => part.add(at, value)),
    finish: () => [peak, total].forEach((part) => part.finish()),
    result: () => (Number.isNaN(total.result()) ? NaN : peak.result()),
  };
}
