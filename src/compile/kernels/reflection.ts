// The odd or even extension of a line of N cells has the period 2N, and is known from the nodes 0 … N.
import { add, literal, multiply, overI, scale, subtract } from "../../builtins/parts";
import { storeRoot } from "../../numerics/fft-plan";
import { type Arena, padded } from "../loops/arena";
import { type ComplexValue, held, type KernelArithmetic } from "../loops/arithmetic";
import type { Register } from "../loops/form";
import { inPairs } from "./runs";

/** Node j of line b is at start + j × stride + b × apart. */
export interface Batch {
  start: Register;
  /** From a real part to its imaginary part. */
  imaginary: number;
  stride: number;
  apart: number;
}

export interface Extension {
  cells: number;
  /** The nodes 0 and N of an odd one count as 0, whatever they hold. */
  isOdd: boolean;
}

/** The node `first` + `direction` × j, at the j of a loop. */
type Place = [first: number, direction: 1 | -1];

interface Visit {
  load(batch: Batch, place: Place): ComplexValue;
  store(batch: Batch, place: Place, value: ComplexValue): void;
  /** Entry j of a table that all lines share. */
  lookUp(table: number): Register;
}

/** Runs j over `count` nodes from `from` on. The lanes are neighbouring lines, or neighbouring nodes of a single line. */
function forEachNode(ar: KernelArithmetic, lines: number, from: number, count: number, body: (at: Visit) => void) {
  const { loops } = ar;
  const visit = (j: Register, line: Register, along: number, across: number) => {
    const locate = ({ start, imaginary, stride, apart }: Batch, [first, direction]: Place) => {
      const origin = loops.constantIndex(first + direction * from);
      const index = loops.index([start, 1], [origin, stride], [j, direction * stride], [line, apart]);
      const gap = along * direction * stride + across * apart;
      return { index, re: { offset: 0, gap }, im: { offset: imaginary, gap } };
    };
    body({
      load(batch, place) {
        const { index, re, im } = locate(batch, place);
        return { re: held(loops.load(index, re)), im: held(loops.load(index, im)) };
      },
      store(batch, place, value) {
        const { index, re, im } = locate(batch, place);
        loops.store(index, re, ar.register(value.re));
        loops.store(index, im, ar.register(value.im));
      },
      lookUp: (table) => loops.load(j, { offset: table + from, gap: along }),
    });
  };
  if (lines === 1) return inPairs(loops, count, (j, gap) => visit(j, loops.index(), gap, 0));
  loops.loop({ count }, (j) => inPairs(loops, lines, (line, gap) => visit(j, line, 0, gap)));
}

/** Writes out a whole period, and one node more. `to` may be `from`. */
export function writePeriod(ar: KernelArithmetic, { cells, isOdd }: Extension, lines: number, from: Batch, to: Batch) {
  const ends = isOdd ? 1 : 0;
  forEachNode(ar, lines, 0, ends, ({ store }) => [0, cells].forEach((end) => store(to, [end, 1], literal(ar, 0))));
  forEachNode(ar, lines, ends, cells + 1 - 2 * ends, ({ load, store }) => {
    const value = load(from, [0, 1]);
    store(to, [0, 1], value);
    store(to, [2 * cells, -1], scale(ar, value, ar.constant(isOdd ? -1 : 1)));
  });
}

/**
 * A split-radix step on an extension e of an even N cells. The even modes are those of e(j) + e(N + j), which is an
 * extension of N/2 cells. The modes 4m + 1 are the FFT of N/2 entries, and the modes 4m − 1 are their mirror images.
 */
export class Fold {
  private readonly half: number;
  /** The real parts of exp(−πij/N), and then the imaginary parts. */
  private readonly twiddles: number;

  constructor(
    arena: Arena,
    private readonly extension: Extension,
  ) {
    this.half = extension.cells / 2;
    this.twiddles = arena.reserve(2 * padded(this.half));
    const turn = new Float64Array(2);
    for (let j = 0; 2 * j <= this.half; j++) {
      storeRoot(turn, 0, j, 2 * extension.cells);
      turn.forEach((part, index) => (arena.data[this.twiddles + index * padded(this.half) + j] = part));
    }
  }

  /** `even` may be `from`. `odd` needs room for one entry more. */
  write(ar: KernelArithmetic, lines: number, from: Batch, { even, odd }: { even: Batch; odd: Batch }): void {
    const { half, twiddles } = this;
    const { cells, isOdd } = this.extension;
    const mirrored = (value: ComplexValue) => scale(ar, value, ar.constant(isOdd ? -1 : 1));
    const fold = ({ load, store, lookUp }: Visit, isAtEnds: boolean) => {
      const outer = (place: Place) => (isAtEnds ? literal(ar, 0) : load(from, place));
      const [first, last] = [outer([0, 1]), mirrored(outer([cells, -1]))];
      const [before, after] = [load(from, [half, -1]), mirrored(load(from, [half, 1]))];
      store(even, [0, 1], add(ar, first, last));
      store(even, [half, -1], add(ar, before, after));
      const [a, b] = [subtract(ar, first, last), overI(ar, mirrored(subtract(ar, before, after)))];
      const [re, im] = [0, padded(half)].map((part) => held(lookUp(twiddles + part)));
      store(odd, [0, 1], multiply(ar, { re, im }, subtract(ar, a, b)));
      store(odd, [half, -1], mirrored(multiply(ar, { re, im: ar.neg(im) }, add(ar, a, b))));
    };
    // Once folded, the ends do hold 0.
    const ends = isOdd && from !== even ? 1 : 0;
    forEachNode(ar, lines, 0, ends, (at) => fold(at, true));
    forEachNode(ar, lines, ends, (half >> 1) + 1 - ends, (at) => fold(at, false));
  }
}
