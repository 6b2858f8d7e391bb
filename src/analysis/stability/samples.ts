import { Varies } from "../../model/node";
import type { ModalSystem, Site, FrozenModes } from "./modal-system";

// The modes and the sites that are tried.

/** Every combination of one value from each list, as one list for each. */
export function combinations(lists: readonly (readonly number[])[]): number[][] {
  const count = lists.reduce((product, list) => product * list.length, 1);
  let period = 1;
  return lists.map((list) => {
    const repeat = period;
    period *= list.length;
    return Array.from({ length: count }, (_, index) => list[Math.floor(index / repeat) % list.length]);
  });
}

export const evenly = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => from + ((to - from) * index) / (count - 1));

/** How many modes lie between 0 and π on each axis, by the number of axes. */
export const modesPerAxis = (axes: number): number => [20, 6, 3][axes - 1];

/** They pass close by 0, π/2 and π, but not through: there a symbol may cancel to mere round-off. */
export function genericModes(axes: number): number[][] {
  const count = modesPerAxis(axes);
  const along = (axis: number) =>
    evenly(1 - count, count, 2 * count).map((mode) => (Math.PI * (mode - 0.03 * (axis + 1))) / count);
  return combinations(Array.from({ length: axes }, (_, axis) => along(axis)));
}

/** A short wave in no special direction. */
export const shortWave = (axes: number): number[] => [2.9, 2.6, 2.3].slice(0, axes);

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

/** Candidate sites, to be screened with one mode each. */
export class Sites {
  private readonly lists: number[][];

  /** `ranges` holds those of the axes, then that of time. Only directions in which a coefficient varies are sampled. */
  constructor(ranges: readonly (readonly [number, number])[], systems: readonly ModalSystem[]) {
    const varies = systems.reduce((bits, system) => bits | system.varies, 0);
    const sampled = ranges.map((_, index) => (varies & (index === ranges.length - 1 ? Varies.time : 1 << index)) !== 0);
    const count = [1, 65, 11, 5, 4][sampled.filter(Boolean).length];
    this.lists = combinations(
      ranges.map(([from, to], index) => (sampled[index] ? evenly(from, to, count) : [(from + to) / 2])),
    );
  }

  /** One mode at every candidate. */
  withMode(mode: readonly number[], h: readonly number[], tau: number): FrozenModes {
    const theta = mode.map((angle) => this.lists[0].map(() => angle));
    return { theta, h, tau, coordinates: this.lists.slice(0, -1), time: this.lists[this.lists.length - 1] };
  }

  at(index: number): Site {
    const values = this.lists.map((list) => list[index]);
    return { coordinates: values.slice(0, -1), time: values[values.length - 1] };
  }

  /** For each list of scores, the site with the highest. Sites that score alike throughout count as one. */
  worst(scores: readonly number[][]): Site[] {
    const alike = (a: number, b: number) =>
      scores.every((list) => !(Math.abs(list[a] - list[b]) > 1e-9 * Math.abs(list[a])));
    const best = scores.map((list) => peakOf(list).index).filter((index) => index >= 0);
    return best
      .filter((index, place) => !best.slice(0, place).some((other) => alike(index, other)))
      .map((index) => this.at(index));
  }
}
