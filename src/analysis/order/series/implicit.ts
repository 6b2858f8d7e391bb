import { complex } from "../../../numerics/complex";
import { SmallMatrix } from "../../../numerics/small-matrix";
import { Declined, NotLocal } from "../../declined";
import { exponentOf, H, steps, TAU, type Exponents } from "./exponents";
import { harmonicInverse, type Linearised } from "./harmonic-inverse";
import type { Ring } from "./ring";
import { NOISE, type Series } from "./series";
import { WaveRing } from "./wave-ring";

/** Equations for some unknown series. */
export interface ImplicitSystem {
  guesses: readonly Series[];
  types: Linearised["types"];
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
const NOT_LOCAL = "it inverts an operator that has no series in the steps";

/** The lowest power of τ, and with it of h, among the terms that hold nothing else. Nothing if another has lower ones. */
export function lowestPowers(series: readonly Series[]): Exponents | undefined {
  const keys = series.flatMap((one) => one.terms(LEADING_SHARE)).map(({ key }) => key);
  // τ is the highest digit of a key, and h the next.
  const least = Math.min(...keys.map((key) => steps(exponentOf(key, H), exponentOf(key, TAU))));
  return keys.includes(least) ? least : undefined;
}

function invert(matrix: SmallMatrix): SmallMatrix {
  const inverse = matrix.inverse(CANCELLED);
  if (!inverse) throw new Declined(SINGULAR);
  return inverse;
}

type Inverse = (residuals: readonly Series[]) => Series[];

/** The map from residuals to changes of the unknowns that the leading slopes give. It is linear over the reals. */
function pointwiseInverse(
  ring: Ring,
  slopes: readonly Series[][],
  keys: readonly Exponents[],
  types: Linearised["types"],
): Inverse {
  const entries = slopes.map((row, index) => row.map((slope) => slope.coefficient(keys[index])));
  const rows = entries.flatMap((row) => [row.map(({ re }) => re), row.map(({ im }) => im)]);
  // An equation such as |w|² = 1 has no imaginary part, and leaves that of its real unknown at 0.
  for (const [unknown, type] of types.entries()) {
    const imaginary = 2 * unknown + 1;
    if (type !== "complex" && !rows[imaginary].some(Boolean)) rows[imaginary][imaginary] = 1;
  }
  const inverse = invert(SmallMatrix.of(rows.map((row) => row.map((entry) => complex(entry)))));
  return (residuals) =>
    residuals.map((_, unknown) =>
      residuals.reduce((total, residual, row) => {
        const [a, b, c, d] = [0, 1, 2, 3].map((at) => inverse.at(2 * unknown + (at >> 1), 2 * row + (at & 1)).re);
        if (a === 0 && b === 0 && c === 0 && d === 0) return total;
        const direct = ring.scale(residual, complex((a + d) / 2, (c - b) / 2), -keys[row]);
        if (a === d && b === -c) return ring.add(total, direct);
        const conjugate = ring.scale(ring.parts(residual, 1, -1), complex((a - d) / 2, (c + b) / 2), -keys[row]);
        return ring.add(total, ring.add(direct, conjugate));
      }, ring.zero),
    );
}

/** The inverse of the leading part of a system whose `values` are assumed, and are so again afterwards. */
function leadingInverse(ring: Ring, system: ImplicitSystem, values: readonly Series[]): Inverse {
  const slopes = system.slopes();
  const keys = slopes.map((row) => {
    const key = lowestPowers(row);
    if (key === undefined) throw new Declined(SINGULAR);
    return key;
  });
  const ofConstants = pointwiseInverse(ring, slopes, keys, system.types);
  if (!(ring instanceof WaveRing)) return ofConstants;
  const plain = system.residuals();
  const response = (unknown: number, change: Series) => {
    system.assume(values.with(unknown, ring.add(values[unknown], system.integrate?.(unknown, change) ?? change)));
    return system.residuals().map((residual, row) => ring.sub(residual, plain[row]));
  };
  const ofRipples = harmonicInverse(ring, { values, types: system.types, keys, response, invert });
  system.assume(values);
  return (residuals) => {
    const means = ofConstants(residuals.map((residual) => ring.mean(residual)));
    return ofRipples(residuals).map((ripple, unknown) => ring.add(means[unknown], ripple));
  };
}

/**
 * Newton's method with the leading slopes only. Each sweep settles a further power, so it ends after a few. The
 * values are left assumed.
 */
export function solveImplicit(ring: Ring, system: ImplicitSystem): Series[] {
  const { integrate } = system;
  const totalKnown = (all: readonly Series[]) => all.reduce((total, { known }) => total + known, 0);
  const furthest = ring.limit + 2 * ring.timeWeight;
  // A derivative lowers the degree of a Taylor series, but not that of a wave, which may so be taken as a polynomial.
  const exactTo = integrate ? ring.limit : ring instanceof WaveRing ? furthest : undefined;
  let values = system.guesses.map((guess) => guess.truncated(furthest));
  let inverse: Inverse | undefined;
  let losses = 0;
  // A sweep may settle only one of the unknowns at a degree, and the first ones go to the constant terms.
  const mostSweeps = 3 * ring.limit + 20;
  for (let sweep = 0; sweep < mostSweeps; sweep++) {
    // Each iterate counts as exact, or its bounds would double with every sweep.
    const settled = values.map((value) => ring.settled(value, exactTo));
    system.assume(settled);
    inverse ??= leadingInverse(ring, system, settled);
    const changes = inverse(system.residuals()).map((change, unknown) => integrate?.(unknown, change) ?? change);
    values = changes.map((change, unknown) => {
      const value = ring.sub(settled[unknown], change);
      return system.types[unknown] === "complex" ? value : ring.parts(value, 1, 0);
    });
    // An operator that is not local takes derivatives in every sweep, so that less and less of the values is known.
    if (exactTo === undefined && totalKnown(values) < totalKnown(settled) && ++losses > values.length + 2) break;
    if (changes.every((change, unknown) => change.truncated(values[unknown].known).terms(CONVERGED).length === 0)) {
      system.assume(values);
      return values;
    }
    if (sweep > 0 && changes.some((change) => change.valuation <= 0)) inverse = undefined;
  }
  throw integrate ? new Declined("no solution of the equations was found to try it on") : new NotLocal(NOT_LOCAL);
}
