import { complex } from "../../../numerics/complex";
import { SmallMatrix } from "../../../numerics/small-matrix";
import { Declined } from "../declined";
import { exponentOf, H, steps, TAU, type Exponents } from "./exponents";
import type { Ring } from "./ring";
import { NOISE, type Series } from "./series";

/** Equations for some unknown series. */
export interface ImplicitSystem {
  guesses: readonly Series[];
  isReal: readonly boolean[];
  /** Sets the values that the two below work on. */
  assume(values: readonly Series[]): void;
  residuals(): Series[];
  /** For each residual, its changes when an unknown changes by 1 and by i, unknown by unknown. */
  slopes(): Series[][];
  /** Given when the slopes are those to a derivative of each unknown: turns that derivative's change into its own. */
  integrate?(unknown: number, change: Series): Series;
}

/** A term that everything is divided by must stand well clear of round-off. */
const LEADING_SHARE = 1e3 * NOISE;
/** A change this small is the round-off of the residual and of the product with the inverse. */
const CONVERGED = 4 * NOISE;
/** An entry of the slopes that elimination reduces to this share of itself is the round-off of a 0. */
const CANCELLED = 100 * NOISE;

const SINGULAR = "its equations do not fix their unknowns as the steps fall";
const NOT_LOCAL =
  "it inverts an operator that does not tend to a plain factor as the steps fall, which has no local series";

/** The lowest power of τ, and with it of h, among the terms that hold nothing else. */
export function lowestPowers(series: readonly Series[]): Exponents | undefined {
  const keys = series.flatMap((one) => one.terms(LEADING_SHARE)).map(({ key }) => key);
  const pure = keys.filter((key) => key === steps(exponentOf(key, H), exponentOf(key, TAU)));
  // τ is the highest digit of a key, and h the next.
  return pure.length > 0 ? Math.min(...pure) : undefined;
}

function inverted(matrix: readonly number[][]): number[][] {
  const beside = SmallMatrix.of(
    matrix.map((row, index) => [...row, ...row.map((_, column) => Number(column === index))].map((re) => complex(re))),
  );
  if (beside.reduce(CANCELLED) >= 0) throw new Declined(SINGULAR);
  return matrix.map((row, index) => row.map((_, column) => beside.at(index, row.length + column).re));
}

/** The map from residuals to changes of the unknowns that the leading slopes give. It is linear over the reals. */
function leadingInverse(ring: Ring, slopes: readonly Series[][]): (residuals: readonly Series[]) => Series[] {
  const keys = slopes.map((row) => {
    const key = lowestPowers(row);
    if (key === undefined) throw new Declined(SINGULAR);
    return key;
  });
  const entries = slopes.map((row, index) => row.map((slope) => slope.coefficient(keys[index])));
  const inverse = inverted(entries.flatMap((row) => [row.map(({ re }) => re), row.map(({ im }) => im)]));
  return (residuals) =>
    residuals.map((_, unknown) =>
      residuals.reduce((total, residual, row) => {
        const [a, b] = inverse[2 * unknown].slice(2 * row);
        const [c, d] = inverse[2 * unknown + 1].slice(2 * row);
        const direct = ring.scale(residual, complex((a + d) / 2, (c - b) / 2), -keys[row]);
        if (a === d && b === -c) return ring.add(total, direct);
        const conjugate = ring.scale(ring.parts(residual, 1, -1), complex((a - d) / 2, (c + b) / 2), -keys[row]);
        return ring.add(total, ring.add(direct, conjugate));
      }, ring.zero),
    );
}

/**
 * Newton's method with the leading slopes only. Each sweep settles a further power, so it ends after a few. The
 * values are left assumed.
 */
export function solveImplicit(ring: Ring, system: ImplicitSystem): Series[] {
  const { integrate } = system;
  const totalKnown = (all: readonly Series[]) => all.reduce((total, { known }) => total + known, 0);
  let values = system.guesses.map((guess) => guess.truncated(ring.limit + 2 * ring.timeWeight));
  let inverse: ReturnType<typeof leadingInverse> | undefined;
  let losses = 0;
  // A sweep may settle only one of the unknowns at a degree, and the first ones go to the constant terms.
  const mostSweeps = 3 * ring.limit + 20;
  for (let sweep = 0; sweep < mostSweeps; sweep++) {
    // Each iterate counts as exact, or its bounds would double with every sweep.
    const settled = values.map((value) => ring.settled(value, integrate ? ring.limit : value.known));
    system.assume(settled);
    inverse ??= leadingInverse(ring, system.slopes());
    const changes = inverse(system.residuals()).map((change, unknown) => integrate?.(unknown, change) ?? change);
    values = changes.map((change, unknown) => {
      const value = ring.sub(settled[unknown], change);
      return system.isReal[unknown] ? ring.parts(value, 1, 0) : value;
    });
    // An operator that is not local takes derivatives in every sweep, so that less and less of the values is known.
    if (!integrate && totalKnown(values) < totalKnown(settled) && ++losses > values.length + 2) break;
    if (changes.every((change, unknown) => change.truncated(values[unknown].known).terms(CONVERGED).length === 0)) {
      system.assume(values);
      return values;
    }
    if (sweep > 0 && changes.some((change) => change.valuation <= 0)) inverse = undefined;
  }
  throw new Declined(integrate ? "no local solution of the equations was found to try it on" : NOT_LOCAL);
}
