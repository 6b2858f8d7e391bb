// Values at the nodes of a grid, and at those that a coarser grid shares with it.
import type { Grid } from "../grid/grid";
import { coordinateAt, refinedCells, refinementOf } from "../grid/mesh";
import type { ComplexArray } from "../numerics/complex";

/** The places in a grid's list of values of every combination of these indices, one list for each axis. */
export function placesOf(grid: Grid, indices: readonly (readonly number[])[]): Int32Array {
  let places = Int32Array.of(0);
  for (const [axis, chosen] of indices.entries()) {
    const { nodes } = grid.axes[axis];
    const next = new Int32Array(places.length * chosen.length);
    for (let outer = 0; outer < places.length; outer++) {
      for (let inner = 0; inner < chosen.length; inner++)
        next[outer * chosen.length + inner] = places[outer] * nodes + chosen[inner];
    }
    places = next;
  }
  return places;
}

/** Where the nodes of `coarse` are among those of `fine`, in which it nests. */
export function sharedPlaces(coarse: Grid, fine: Grid): Int32Array {
  const indices = coarse.axes.map((axis, index) => {
    const ratio = refinementOf(axis, axis.cells, fine.axes[index].cells);
    return Array.from({ length: axis.nodes }, (_, node) => refinedCells(axis, node, ratio));
  });
  return placesOf(fine, indices);
}

/** Adds `weight` × the values at `places`. */
export function addPicked(into: ComplexArray, weight: number, from: ComplexArray, places: Int32Array): void {
  for (let node = 0; node < places.length; node++) {
    into.re[node] += weight * from.re[places[node]];
    into.im[node] += weight * from.im[places[node]];
  }
}

export function strideOf(grid: Grid, axis: number): number {
  return grid.axes.slice(axis + 1).reduce((stride, { nodes }) => stride * nodes, 1);
}

export function indicesAt(grid: Grid, place: number): number[] {
  return grid.axes.map(({ nodes }, axis) => Math.floor(place / strideOf(grid, axis)) % nodes);
}

export function coordinatesAt(grid: Grid, place: number): number[] {
  return indicesAt(grid, place).map((index, axis) => coordinateAt(grid.axes[axis], index));
}

/** The indices from `first` to `last`. */
export function indexRange(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, offset) => first + offset);
}
