import { complex, type Complex, plus, scaled, times } from "../../../numerics/complex";

/** Entries that are missing at the end are 0. */
export type Vector = Complex[];

const ZERO = complex(0);
/** The sine of the angle below which two vectors, found by differences of series, cannot be told apart. */
const PARALLEL = 1e-6;

/** a + factor b. */
export function combined(a: Vector, factor: Complex, b: Vector): Vector {
  return (a.length > b.length ? a : b).map((_, at) => plus(a[at] ?? ZERO, times(factor, b[at] ?? ZERO)));
}

const dot = (a: Vector, b: Vector) =>
  a.reduce((sum, { re, im }, at) => plus(sum, times(complex(re, -im), b[at] ?? ZERO)), ZERO);

export const norm = (a: Vector): number => Math.sqrt(dot(a, a).re);

export const difference = (a: Vector, b: Vector): Vector => combined(a, complex(-1), b);

/** The multiples of up to two vectors that cancel most of `error`, and what is left. Parallel ones share one multiple. */
export function fit(error: Vector, [first, second]: readonly Vector[]): { multiples: Complex[]; left: Vector } {
  if (!first) return { multiples: [], left: error };
  const along = (vector: Vector) => scaled(dot(first, vector), -1 / dot(first, first).re);
  const across = (vector: Vector) => combined(vector, along(vector), first);
  if (!second) return { multiples: [along(error)], left: across(error) };
  const isParallel = norm(across(second)) < PARALLEL * norm(second);
  const {
    multiples: [last],
    left,
  } = isParallel ? fit(error, [combined(first, complex(1), second)]) : fit(across(error), [across(second)]);
  return { multiples: [isParallel ? last : along(combined(error, last, second)), last], left };
}
