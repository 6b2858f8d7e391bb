// The FFT as kernels, in place. The forward one decimates in frequency and leaves the modes in digit-reversed order, and
// the inverse one decimates in time and takes them so. Nothing that multiplies modes needs them sorted.
import { add, literal, multiply, overI, scale, subtract } from "../../builtins/parts";
import { storeRoot } from "../../numerics/fft-plan";
import { type Arena, padded } from "../loops/arena";
import { held, type ComplexValue, type KernelArithmetic, type Value } from "../loops/arithmetic";
import type { Register } from "../loops/form";
import { inPairs } from "./runs";

export type Direction = "forward" | "inverse";

/** Entry j of line b is at start + j × stride + b. With a stride of 1 there is one line. */
export interface Lines {
  start: Register;
  /** From a real part to its imaginary part. */
  imaginary: number;
  stride: number;
  abreast: number;
}

export type FftWriter = (ar: KernelArithmetic, lines: Lines) => void;

/** A butterfly's code grows as the square of a prime radix. */
const RADICES = [4, 2, 3, 5, 7, 11, 13, 17, 19, 23];
/** The complex numbers that stay in the first cache beside their twiddles. */
const CACHED_ENTRIES = 1024;

/** Nothing if the length has a large prime factor. Even radices come last, so that the passes before them have pairs. */
export function kernelRadices(length: number): number[] | undefined {
  const radices: number[] = [];
  let rest = length;
  for (const radix of RADICES) for (; rest % radix === 0; rest /= radix) radices.unshift(radix);
  return rest === 1 ? radices : undefined;
}

/** The mode that the forward transform leaves at a place. */
export function modeAt(radices: readonly number[], place: number): number {
  let mode = 0;
  for (let pass = radices.length - 1; pass >= 0; pass--) {
    mode = mode * radices[pass] + (place % radices[pass]);
    place = Math.floor(place / radices[pass]);
  }
  return mode;
}

/** 1/n as a sum. A rounded reciprocal would scale every step the same way and show as drift, and division is slow. */
export function reciprocalOf(n: number): number[] {
  const leading = Math.fround(1 / n);
  return leading * n === 1 ? [leading] : [leading, (1 - leading * n) / n];
}

export function timesSum(ar: KernelArithmetic, value: Value, parts: Value[]): Register {
  return ar.register(parts.map((part) => ar.mul(value, part)).reduce((sum, term) => ar.add(sum, term)));
}

function root(k: number, n: number): Float64Array {
  const parts = new Float64Array(2);
  storeRoot(parts, 0, k % n, n);
  return parts;
}

function butterfly(ar: KernelArithmetic, x: ComplexValue[]): ComplexValue[] {
  const radix = x.length;
  if (radix % 2 === 0) {
    const [even, odd] = [0, 1].map((parity) =>
      butterfly(
        ar,
        x.filter((_, j) => j % 2 === parity),
      ),
    );
    const turned = odd.map((value, k) => multiply(ar, value, literal(ar, root(k, radix)[0], root(k, radix)[1])));
    return [add, subtract].flatMap((combine) => even.map((value, k) => combine(ar, value, turned[k])));
  }
  // Inputs j and radix − j share their cosine, and outputs k and radix − k all their products.
  return x.map((_, k) => {
    let [cosines, sines] = [x[0], literal(ar, 0)];
    for (let j = 1; 2 * j < radix; j++) {
      const [cosine, minusSine] = root(j * Math.min(k, radix - k), radix);
      cosines = add(ar, cosines, scale(ar, add(ar, x[j], x[radix - j]), ar.constant(cosine)));
      sines = add(ar, sines, scale(ar, subtract(ar, x[j], x[radix - j]), ar.constant(-minusSine)));
    }
    return (2 * k < radix ? add : subtract)(ar, cosines, overI(ar, sines));
  });
}

/** Splits each block of `radix` × `span` entries into `radix` blocks of `span`. */
interface Pass {
  radix: number;
  span: number;
  /** For each output but the first, a column of real parts and one of imaginary parts, with a row for each butterfly. */
  twiddles: number;
}

function passOf(arena: Arena, radix: number, span: number): Pass {
  const twiddles = arena.reserve(2 * (radix - 1) * padded(span));
  const turn = new Float64Array(2);
  for (let k = 1; k < radix; k++) {
    for (let j = 0, at = twiddles + (2 * k - 2) * padded(span); j < span; j++, at++) {
      storeRoot(turn, 0, j * k, radix * span);
      arena.data[at] = turn[0];
      arena.data[at + padded(span)] = turn[1];
    }
  }
  return { radix, span, twiddles };
}

function writePass(ar: KernelArithmetic, lines: Lines, pass: Pass, blocks: number, direction: Direction, divisor = 1) {
  const { loops } = ar;
  const { start, imaginary, stride, abreast } = lines;
  const { radix, span, twiddles } = pass;
  const isForward = direction === "forward";
  // Exchanging the real and imaginary parts reverses the sign of every exponent.
  const [re, im] = isForward ? [0, imaginary] : [imaginary, 0];
  const reciprocal = reciprocalOf(divisor).map((part) => ar.constant(part));
  const divided = (value: Value) => timesSum(ar, value, reciprocal);

  const write = (index: Register, gap: number, twiddle?: (column: number) => Register) => {
    const access = (k: number, part: number) => ({ offset: part + k * span * stride, gap });
    const turned = (value: ComplexValue, k: number) =>
      twiddle && k > 0 ? multiply(ar, value, { re: held(twiddle(2 * k - 2)), im: held(twiddle(2 * k - 1)) }) : value;
    const inputs = Array.from({ length: radix }, (_, k) => {
      const value = { re: held(loops.load(index, access(k, re))), im: held(loops.load(index, access(k, im))) };
      return isForward ? value : turned(value, k);
    });
    butterfly(ar, inputs).forEach((output, k) => {
      const value = isForward ? turned(output, k) : output;
      loops.store(index, access(k, re), divided(value.re));
      loops.store(index, access(k, im), divided(value.im));
    });
  };
  // The lanes are neighbouring lines, or else neighbouring butterflies of a block, or else neighbouring blocks.
  if (stride === 1 && span === 1) {
    return inPairs(loops, blocks, (block, gap) => write(loops.index([start, 1], [block, radix]), gap * radix));
  }
  const forEachBlock = (body: (block: Register) => void) =>
    blocks === 1 ? body(loops.index()) : loops.dividedLoop({ count: blocks }, body);
  forEachBlock((block) => {
    const first = loops.index([start, 1], [block, radix * span * stride]);
    const twiddlesAt = (j: Register, gap: number) => (column: number) =>
      loops.load(loops.index([j, 1]), { offset: twiddles + column * padded(span), gap });
    if (stride === 1) {
      return inPairs(loops, span, (j, gap) => write(loops.index([first, 1], [j, 1]), gap, twiddlesAt(j, gap)));
    }
    loops.dividedLoop({ count: span }, (j) =>
      inPairs(loops, abreast, (line, gap) =>
        write(loops.index([first, 1], [j, stride], [line, 1]), gap, span > 1 ? twiddlesAt(j, 0) : undefined),
      ),
    );
  });
}

/** The transform of one length, which `kernelRadices` must accept. Its tables last as long as the arena. */
export class KernelFft {
  readonly radices: number[];
  private readonly passes: Pass[];

  /** Lines abreast need no pairs within a line, so their odd radix comes last, where it has no twiddles. */
  constructor(
    arena: Arena,
    readonly length: number,
    isForLinesAbreast = false,
  ) {
    this.radices = kernelRadices(length)!;
    if (isForLinesAbreast) this.radices.reverse();
    let span = length;
    this.passes = this.radices.map((radix) => passOf(arena, radix, (span /= radix)));
  }

  /**
   * What to write, one kernel each. The first passes have kernels of their own until there are `leastBlocks`, so that
   * threads can divide each. An inverse transform divides its result by `divisor`.
   */
  stages(direction: Direction, leastBlocks: number, divisor = 1): FftWriter[] {
    const stages: FftWriter[] = [];
    for (const [first, pass] of this.passes.entries()) {
      const size = pass.radix * pass.span;
      const blocks = this.length / size;
      if (blocks < leastBlocks) {
        stages.push((ar, lines) => writePass(ar, lines, pass, blocks, direction, pass.span === 1 ? divisor : 1));
        continue;
      }
      stages.push((ar, lines) =>
        ar.loops.dividedLoop({ count: blocks }, (block) => {
          const start = ar.loops.index([lines.start, 1], [block, size * lines.stride]);
          this.write(ar, { ...lines, start }, direction, { divisor, first });
        }),
      );
      break;
    }
    return direction === "forward" ? stages : stages.reverse();
  }

  /** Writes the passes from `first` to before `end`. Blocks that are too large for the cache are finished one by one. */
  write(
    ar: KernelArithmetic,
    lines: Lines,
    direction: Direction,
    { divisor = 1, first = 0, end = this.passes.length },
  ): void {
    const { loops } = ar;
    const from = (index: number, start: Register, blocks: number): void => {
      if (index === end) return;
      const pass = this.passes[index];
      const { radix, span } = pass;
      const own = () => writePass(ar, { ...lines, start }, pass, blocks, direction, span === 1 ? divisor : 1);
      if (direction === "forward") own();
      if (radix * span * lines.abreast <= CACHED_ENTRIES || index + 1 === end) from(index + 1, start, blocks * radix);
      else {
        loops.loop({ count: radix }, (block) =>
          from(index + 1, loops.index([start, 1], [block, span * lines.stride]), 1),
        );
      }
      if (direction === "inverse") own();
    };
    from(first, lines.start, 1);
  }
}
