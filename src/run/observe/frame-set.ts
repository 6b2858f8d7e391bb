import type { ComplexArray } from "../../numerics/complex";
import { bucketEnds, keepExtremes } from "../../numerics/extremes";
import { byPart, type ByPart, type FieldFrames, type FrameAxis, type FrameSet } from "../frames";

/** One field at one level. */
export interface FieldLevel extends ComplexArray {
  name: string;
  real: boolean;
  exact?: ComplexArray;
}

function joined(arrays: readonly Float32Array[]): Float32Array {
  const all = new Float32Array(arrays.length * arrays[0].length);
  arrays.forEach((array, index) => all.set(array, index * array.length));
  return all;
}

/** Objects of the same shape as one, in which each array is theirs end to end. */
export function stacked<T>(items: readonly T[]): T {
  const [first] = items;
  if (first instanceof Float32Array) return joined(items as readonly Float32Array[]) as T;
  if (typeof first !== "object" || first === null) return first;
  const keys = Object.keys(first) as (keyof T)[];
  return Object.fromEntries(keys.map((key) => [key, stacked(items.map((item) => item[key]))])) as T;
}

const singles = ({ re, im }: ComplexArray) => ({ re: new Float32Array(re), im: new Float32Array(im) });

function moduli({ re, im }: ComplexArray, minus?: ComplexArray): Float32Array {
  const values = new Float32Array(re.length);
  for (let node = 0; node < re.length; node++) {
    const x = minus ? re[node] - minus.re[node] : re[node];
    const y = minus ? im[node] - minus.im[node] : im[node];
    values[node] = Math.sqrt(x * x + y * y);
  }
  return values;
}

function partsOf(values: ComplexArray): ByPart {
  const { re, im } = singles(values);
  return { modulus: moduli(values), real: re, imaginary: im };
}

export const thinnedAxis = (axis: FrameAxis, ends: readonly number[]): FrameAxis => ({
  ...axis,
  coordinates: ends.map((index) => axis.coordinates[index]),
});

/** Frames at every node, or thinned to `buckets` along each axis. */
export class FrameSetRecorder {
  private readonly times: number[] = [];
  private readonly frames: FieldFrames[][] = [];
  private readonly shape: number[];
  private readonly ends?: number[][];

  constructor(
    private readonly axes: FrameAxis[],
    buckets?: number,
  ) {
    this.shape = axes.map(({ coordinates }) => coordinates.length);
    if (buckets) this.ends = this.shape.map((nodes) => bucketEnds(nodes, buckets));
  }

  add(time: number, fields: readonly FieldLevel[]): void {
    this.times.push(time);
    this.frames.push(fields.map((field) => (this.ends ? this.thinned(field, this.ends) : this.whole(field))));
  }

  get result(): FrameSet {
    const { axes, ends, times, frames } = this;
    return {
      axes: ends ? axes.map((axis, index) => thinnedAxis(axis, ends[index])) : axes,
      times,
      fields: frames[0]?.map((_, field) => stacked(frames.map((frame) => frame[field]))) ?? [],
    };
  }

  private whole(field: FieldLevel): FieldFrames {
    const { name, real, exact } = field;
    return { name, real, ...singles(field), ...(exact && { exact: singles(exact), error: moduli(field, exact) }) };
  }

  private thinned(field: FieldLevel, ends: number[][]): FieldFrames {
    const { name, real, exact } = field;
    const thin = (values: Float32Array) => keepExtremes(values, this.shape, ends);
    const thinParts = (values: ComplexArray) => {
      const parts = partsOf(values);
      return byPart((part) => thin(parts[part]));
    };
    const places = ends.reduce(
      (outer, indices, axis) => outer.flatMap((place) => indices.map((index) => place * this.shape[axis] + index)),
      [0],
    );
    const [re, im] = [field.re, field.im].map((values) => Float32Array.from(places, (place) => values[place]));
    const ofExact = exact && { exact: thinParts(exact), error: thin(moduli(field, exact)) };
    return { name, real, re, im, extremes: { ...thinParts(field), ...ofExact } };
  }
}
