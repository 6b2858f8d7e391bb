// Where node j and level n are, and how long a step is.
import { gridEnds, isPeriodic } from "./ends";
import type { Axis, GridAxis } from "./grid";

/** The steps from the axis's start to node 0. */
const gapOf = (axis: Axis): number => gridEnds(axis)[0].gap;

/** The axis's length in steps. */
export const stepsAlong = (axis: Axis, cells: number): number => cells + gapOf(axis);

export const stepOf = (axis: Axis, cells: number): number => (axis.to - axis.from) / stepsAlong(axis, cells);

/** The cells that give a step. They need not be whole. */
export const cellsFor = (axis: Axis, step: number): number => (axis.to - axis.from) / step - gapOf(axis);

/** The cells whose step is that of `cells` divided by `ratio`. They need not be whole. */
export const refinedCells = (axis: Axis, cells: number, ratio: number): number =>
  stepsAlong(axis, cells) * ratio - gapOf(axis);

/** Whether every node stays one when the step is divided by `ratio`. Beside a pole that takes an odd number. */
export const nestsAt = (axis: Axis, ratio: number): boolean =>
  Number.isInteger(ratio) && Number.isInteger(refinedCells(axis, 0, ratio));

/** The smallest ratio of steps at which grids nest. */
export const nestingRatioOf = (axis: Axis): number => (nestsAt(axis, 2) ? 2 : 3);

export const refinementOf = (axis: Axis, coarse: number, fine: number): number =>
  stepsAlong(axis, fine) / stepsAlong(axis, coarse);

/** The coordinate at any index, whole or not, inside the axis or beyond it. A periodic one wraps. */
export function coordinateAt(axis: GridAxis, index: number): number {
  const wrapped = isPeriodic(axis) ? index - Math.floor(index / axis.cells) * axis.cells : index;
  return wrapped === axis.cells ? axis.to : axis.from + stepsAlong(axis, wrapped) * axis.step;
}

export function nearestNode(axis: GridAxis, coordinate: number): number {
  const index = Math.round((coordinate - coordinateAt(axis, 0)) / axis.step);
  if (isPeriodic(axis)) return ((index % axis.cells) + axis.cells) % axis.cells;
  return Math.min(Math.max(index, 0), axis.nodes - 1);
}

/** The coordinate or the time that lies `shift` steps from another. */
export const displaced = (origin: number, shift: number, step: number): number =>
  shift === 0 ? origin : origin + shift * step;

/** The levels 0 … steps, from t = 0 to `until`. */
export interface TimeMesh {
  until: number;
  steps: number;
}

export const meshWithStep = (tau: number, steps: number): TimeMesh => ({ until: steps * tau, steps });

export const tauOf = ({ until, steps }: TimeMesh): number => until / steps;

/** The time of any level, whole or not. That of the last is `until` to the last bit. */
export const timeAt = ({ until, steps }: TimeMesh, level: number): number => (level / steps) * until;

/** The same in a kernel's arithmetic. */
export function timeIn<T>(ar: { constant(value: number): T; mul(a: T, b: T): T }, mesh: TimeMesh, level: T): T {
  return ar.mul(level, ar.constant(tauOf(mesh)));
}

export const nearestLevel = ({ until, steps }: TimeMesh, time: number): number => Math.round((time / until) * steps);
