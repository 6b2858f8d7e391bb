import type { Layout } from "../../compile/kernels/layout";
import type { ComplexArray } from "../../numerics/complex";
import { componentsOf } from "../../numerics/components";
import type { BandRecurrences } from "../../numerics/recurrences";
import type { Jacobian } from "../jacobian";

/** Columns of a line that no row has in common, and for each row the offset of the one that it reads, if any. */
export interface Colour {
  columns: number[];
  offsets: Int8Array;
}

export const NO_COLUMN = -128;

/** With these a band of any length is found in a few applications of the Jacobian. */
export function coloursOf(count: number, reach: number, cyclic: boolean): Colour[] {
  const period = 2 * reach + 1;
  // On a ring, the columns after the last whole period would clash with the first.
  const regular = cyclic ? count - (count % period) : count;
  const sets: number[][] = Array.from({ length: Math.min(period, regular) }, () => []);
  for (let column = 0; column < count; column++) {
    if (column < regular) sets[column % period].push(column);
    else sets.push([column]);
  }
  return sets.map((columns) => {
    const offsets = new Int8Array(count).fill(NO_COLUMN);
    for (const column of columns) {
      for (let offset = -reach; offset <= reach; offset++) {
        const row = cyclic ? (((column - offset) % count) + count) % count : column - offset;
        if (row >= 0 && row < count) offsets[row] = offset;
      }
    }
    return { columns, offsets };
  });
}

export function centreOf({ unknown }: Layout): number[] {
  return unknown.lo.map((lo, axis) => (lo + unknown.hi[axis]) >> 1);
}

/**
 * What the Jacobian makes of impulses in one unknown, for each equation of a list, without the part that acts on the
 * conjugate: that of a real impulse and that of an imaginary one, turned back, are averaged. The results are whole
 * planes, unless only some `places` are wanted.
 */
export function responses(
  jacobian: Jacobian,
  unknown: number,
  offsets: number[],
  rows: number[],
  places?: number[],
): ComplexArray[] {
  const { workspace, work } = jacobian.equations;
  const plane = workspace.layout.plane();
  const probe = (part: number) => {
    jacobian.probe(
      unknown,
      offsets.map((offset) => offset + part * plane),
    );
    return rows.map((row): ComplexArray => {
      const values = workspace.view(work.buffers[row]);
      const from = (first: number) =>
        places ? Float64Array.from(places, (place) => values[first + place]) : values.slice(first, first + plane);
      const re = from(0);
      return { re, im: work.buffers[row].complex ? from(plane) : new Float64Array(re.length) };
    });
  };
  const results = probe(0);
  if (work.buffers[unknown].complex) probe(1).forEach((ofImaginary, row) => average(results[row], ofImaginary));
  return results;
}

function average({ re, im }: ComplexArray, ofImaginary: ComplexArray): void {
  for (let at = 0; at < re.length; at++) {
    re[at] = (re[at] + ofImaginary.im[at]) / 2;
    im[at] = (im[at] - ofImaginary.re[at]) / 2;
  }
}

/** Where the nodes of some lines lie in a buffer, one line after another. */
export function offsetsOfLines(starts: readonly number[], count: number, stride: number): Int32Array {
  const offsets = new Int32Array(starts.length * count);
  for (let line = 0, at = 0; line < starts.length; line++)
    for (let node = 0; node < count; node++) offsets[at++] = starts[line] + node * stride;
  return offsets;
}

/** Puts the response to a colour into a band of lines. With `size` unknowns a node, it is `row`'s response to `column`. */
export function enterResponse(
  band: BandRecurrences,
  { re, im }: ComplexArray,
  offsets: Int32Array,
  { offsets: shifts }: Colour,
  { size, row, column } = { size: 1, row: 0, column: 0 },
): void {
  for (let node = 0; node < offsets.length; node++) {
    const shift = shifts[node % shifts.length];
    if (shift === NO_COLUMN) continue;
    band.add(node * size + row, shift * size + column - row, re[offsets[node]], im[offsets[node]]);
  }
}

function sumsOf(values: Float64Array): { signed: number; absolute: number } {
  let [signed, absolute] = [0, 0];
  for (let at = 0; at < values.length; at++) {
    signed += values[at];
    absolute += Math.abs(values[at]);
  }
  return { signed, absolute };
}

/** Unknowns are solved for together if one's effect on the other's equation is above this share of its own. */
const STRONG = 0.05;

/** Splits grid unknowns into blocks that hardly affect one another. Real and complex ones never share a block. */
export function blocksOf(jacobian: Jacobian, members: number[]): number[][] {
  if (members.length === 1) return [members];
  const { workspace, work } = jacobian.equations;
  const { layout } = workspace;
  const images = members.map((unknown) => responses(jacobian, unknown, [layout.offset(centreOf(layout))], members));
  const size = ({ re, im }: ComplexArray) => sumsOf(re).absolute + sumsOf(im).absolute;
  const onConstants = images.map((image, own) =>
    Math.hypot(sumsOf(image[own].re).signed, sumsOf(image[own].im).signed),
  );
  const affects = (column: number, row: number) =>
    work.buffers[members[column]].complex === work.buffers[members[row]].complex &&
    !(size(images[column][row]) <= STRONG * onConstants[row]);
  const blocks = componentsOf([...members.keys()], (a, b) => affects(a, b) || affects(b, a));
  return blocks.map((block) => block.map((index) => members[index]));
}
