import { add, literal, multiply, overI, scale, subtract } from "../../builtins/parts";
import { storeRoot } from "../../numerics/fft-plan";
import { padded, type Arena } from "../loops/arena";
import { held, type ComplexValue, type KernelArithmetic } from "../loops/arithmetic";
import type { Register } from "../loops/form";

const RADICES = [4, 2, 3, 5, 7, 11, 13];

/** The radices of a length, or nothing if it has a large prime factor. */
export function kernelRadices(length: number): number[] | undefined {
  const radices: number[] = [];
  let rest = length;
  for (const radix of RADICES) for (; rest % radix === 0; rest /= radix) radices.push(radix);
  return rest === 1 ? radices : undefined;
}

function root(k: number, n: number): Float64Array {
  const parts = new Float64Array(2);
  storeRoot(parts, 0, k % n, n);
  return parts;
}

function butterfly(ar: KernelArithmetic, x: ComplexValue[]): ComplexValue[] {
  const radix = x.length;
  if (radix === 2) return [add(ar, x[0], x[1]), subtract(ar, x[0], x[1])];
  if (radix === 4) {
    const [even, odd] = [butterfly(ar, [x[0], x[2]]), butterfly(ar, [x[1], x[3]])];
    const [first, second] = [butterfly(ar, [even[0], odd[0]]), butterfly(ar, [even[1], overI(ar, odd[1])])];
    return [first[0], second[0], first[1], second[1]];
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

/** Entry j of line b is at address + (j × lines + b) × stride, and its imaginary part `imaginary` further on. */
export interface FftArray {
  address: number;
  imaginary: number;
  stride: number;
}

/** Two arrays for the passes to go to and fro between, as a list of the one before and the one after each pass. */
export function fftArrays(arena: Arena, entries: number, passes: number): FftArray[] {
  const imaginary = padded(entries);
  const two = [0, 1].map(() => ({ address: arena.reserve(2 * imaginary), imaginary, stride: 1 }));
  return Array.from({ length: passes + 1 }, (_, pass) => two[pass % 2]);
}

/** Writes Stockham's FFT of several lines at once, from the first array to the last. */
export function writeFft(
  ar: KernelArithmetic,
  arena: Arena,
  radices: number[],
  lines: number,
  arrays: FftArray[],
): void {
  const { loops } = ar;
  let length = radices.reduce((product, radix) => product * radix, 1);
  let run = lines;
  const turn = new Float64Array(2);
  radices.forEach((radix, pass) => {
    const [from, to] = arrays.slice(pass);
    const parts = length / radix;
    const twiddles = arena.reserve(2 * length);
    for (let k = 1; k < radix; k++) {
      for (let p = 0, at = twiddles + k * parts; p < parts; p++, at++) {
        storeRoot(turn, 0, p * k, length);
        arena.data[at] = turn[0];
        arena.data[at + length] = turn[1];
      }
    }
    const load = (index: Register, offset: number, gap: number, apart: number) => ({
      re: held(loops.load(index, { offset, gap })),
      im: held(loops.load(index, { offset: offset + apart, gap })),
    });
    /** The second lane is `dp` parts and `dq` entries of the run further on. */
    const write = (p: Register, q: Register, dp: number, dq: number) => {
      const source = loops.index([p, run * from.stride], [q, from.stride]);
      const target = loops.index([p, run * radix * to.stride], [q, to.stride]);
      const inputs = Array.from({ length: radix }, (_, j) =>
        load(source, from.address + j * parts * run * from.stride, (dp * run + dq) * from.stride, from.imaginary),
      );
      butterfly(ar, inputs).forEach((output, k) => {
        const twiddle = () => load(loops.index([p, 1]), twiddles + k * parts, dp, length);
        const { re, im } = k === 0 || parts === 1 ? output : multiply(ar, output, twiddle());
        const [offset, gap] = [to.address + k * run * to.stride, (dp * run * radix + dq) * to.stride];
        loops.store(target, { offset, gap }, ar.register(re));
        loops.store(target, { offset: offset + to.imaginary, gap }, ar.register(im));
      });
    };
    if (run === 1) {
      loops.loop({ step: 2, count: parts >> 1 }, (p) => write(p, loops.index(), 1, 0));
      loops.loop({ from: parts - 1, count: parts & 1 }, (p) => write(p, loops.index(), 0, 0));
    } else {
      loops.loop({ count: parts }, (p) => {
        loops.loop({ step: 2, count: run >> 1 }, (q) => write(p, q, 0, 1));
        loops.loop({ from: run - 1, count: run & 1 }, (q) => write(p, q, 0, 0));
      });
    }
    length = parts;
    run *= radix;
  });
}
