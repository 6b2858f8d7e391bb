// Places in space and time, and the values of known functions there.
import type { Point } from "../../model/evaluate";
import { type Columns, entryOf, prepareMany } from "../../model/evaluate-many";
import type { Model } from "../../model/model";
import { type Node, Varies } from "../../model/node";
import { complex, type Complex } from "../../numerics/complex";

/** The coordinates, then the time. */
export type Site = readonly number[];

/** The range of each axis, then that of time. A range may be a single value. */
export type Box = readonly (readonly [number, number])[];

export const boxOf = ({ axes }: Pick<Model, "axes">, until: number): Box => [
  ...axes.map(({ from, to }) => [from, to] as const),
  [0, until],
];

export const pointOf = (site: Site): Required<Pick<Point, "coordinates" | "time">> => ({
  coordinates: site.slice(0, -1),
  time: site[site.length - 1],
});

/** The directions of a box, by index, along which a formula can change. */
export function directionsOf({ varies }: Node, box: Box): number[] {
  const bitOf = (direction: number) => (direction === box.length - 1 ? Varies.time : 1 << direction);
  return [...box.keys()].filter((direction) => varies & bitOf(direction) && box[direction][1] > box[direction][0]);
}

const STRIDES = [(Math.sqrt(5) - 1) / 2, Math.SQRT2, Math.sqrt(3), Math.sqrt(7)];
const FIRST_SHARES = [0.5371, 0.5684, 0.5997, 0.371];

/** Sites that fill a box evenly and fall on no grid, so that no symmetry hides anything. The first is near the middle. */
export function fill(box: Box, count: number): Site[] {
  const first = FIRST_SHARES.toSpliced(box.length - 1, FIRST_SHARES.length - box.length);
  return Array.from({ length: count }, (_, index) =>
    box.map(([from, to], direction) => from + (to - from) * ((first[direction] + index * STRIDES[direction]) % 1)),
  );
}

/** Prepares a known function to be computed at many sites at once. `other` gives any leaf but a coordinate or time. */
export function sampler(node: Node): (sites: readonly Site[], other?: (leaf: Node) => Columns) => Complex[] {
  const compute = prepareMany([node]);
  return (sites, other = () => ({ re: NaN, im: 0 })) => {
    const column = (direction: number) => ({ re: sites.map((site) => site.at(direction)!), im: 0 });
    const [{ re, im }] = compute((leaf) =>
      leaf.op === "coordinate" ? column(leaf.axis) : leaf.op === "time" ? column(-1) : other(leaf),
    );
    return sites.map((_, index) => complex(entryOf(re, index), entryOf(im, index)));
  };
}

/** The largest finite value, and where it is; −∞ at −1 if there is none. */
export function peakOf(values: readonly number[]): { value: number; index: number } {
  let [value, index] = [-Infinity, -1];
  for (let at = 0; at < values.length; at++) {
    if (values[at] > value && values[at] < Infinity) {
      value = values[at];
      index = at;
    }
  }
  return { value, index };
}
