import type { Grid } from "../../grid/grid";
import { coordinateAt } from "../../grid/mesh";
import { atPoint, evaluate, type LeafValue, type Point, prepare } from "../../model/evaluate";
import type { Model } from "../../model/model";
import { type Node, realConstant } from "../../model/node";
import { complex, scaled } from "../../numerics/complex";
import { termSize } from "../../run/term-size";
import { boxOf, largest } from "../problem/search";

/** A rate at which the highest time derivative's term is all of an equation, which is linear in it. */
const OVERWHELMING = 1e80;

/**
 * The largest value of each field's own data, with its sign if the field is real. Data below it are
 * within the range for which the nonlinearity was meant. A field whose data are 0 borrows another's, or takes 1.
 */
export function amplitudesOf(model: Model, until: number): number[] {
  const peakOf = (formula: Node, lastTime: number) => {
    const { value, place } = largest(formula, boxOf(model, lastTime));
    return evaluate(formula, atPoint({ coordinates: place, time: place.at(-1) })).re < 0 ? -value : value;
  };
  const peaks = model.fields.map(
    ({ initial, exact }) => peakOf(initial.node, 0) || (exact ? peakOf(exact.node, until) : 0),
  );
  const fallback = Math.max(...peaks.map(Math.abs)) || 1;
  return peaks.map((peak) => peak || fallback);
}

/** The nodes at the ends and in the middle of each axis, where coefficients are usually largest. */
export function landmarks(grid: Grid): number[][] {
  let points: number[][] = [[]];
  for (const axis of grid.axes) {
    const nodes = [axis.firstUnknown, axis.cells >> 1, axis.lastUnknown];
    points = points.flatMap((point) => nodes.map((j) => [...point, coordinateAt(axis, j)]));
  }
  return points;
}

/**
 * How fast the equations can change data of these amplitudes that are as rough as the grid allows: the size of their
 * other terms over that of the time derivative's. A step of a fraction of its inverse is easy to solve, and yet changes
 * the data enough to show a defect of high order in τ.
 */
export function fastestRate(model: Model, grid: Grid, amplitudes: readonly number[]): number {
  const wavenumbers = grid.axes.map(({ step }) => 2 / step);
  /** `rates[m]` is the size of the m-th time derivative of `field` over its own. Other fields stand still. */
  const roughLeaf = (point: Point, field: number, rates: number[]): LeafValue => {
    const known = atPoint(point);
    const leaf: LeafValue = (node) => {
      if (node.op === "operator") {
        return scaled(evaluate(node.args[0], leaf), wavenumbers[0] ** (realConstant(node.args[1]) ?? 2));
      }
      if (node.op !== "jet") return known(node);
      const inTime = node.variable === field || node.orders[3] === 0 ? (rates[node.orders[3]] ?? 0) : 0;
      const inSpace = wavenumbers.reduce((value, k, axis) => value * k ** node.orders[axis], 1);
      return complex(0.7 * amplitudes[node.variable] * inSpace * inTime);
    };
    return leaf;
  };
  const rates = model.fields.flatMap(({ equation, timeOrder }, field) => {
    const size = prepare([termSize(model.graph, equation.node)]);
    return landmarks(grid).map((coordinates) => {
      const sizeWith = (...rates: number[]) => size(roughLeaf({ coordinates, time: 0 }, field, rates))[0].re;
      const rest = sizeWith(1);
      if (timeOrder === 1) return (OVERWHELMING * rest) / sizeWith(1, OVERWHELMING);
      const second = sizeWith(1, 0, OVERWHELMING) / OVERWHELMING;
      return Math.sqrt(rest / second) + (sizeWith(1, 1) - rest) / second;
    });
  });
  // Where the time derivative's coefficient vanishes, the equation sets no rate.
  return Math.max(0, ...rates.filter((rate) => rate < OVERWHELMING / 2)) || 1;
}
