import { simplestFraction } from "../../../algebra/simplest-fraction";
import { complex, type Complex, modulus, over, plus, scaled, times } from "../../../numerics/complex";
import { attempt, Declined } from "../declined";
import type { Substitution } from "../expansion";
import { commonFactor } from "../perturbation";
import type { ErrorTerm } from "../powers";
import { exponentOf, H, TAU } from "../series/exponents";
import type { Step } from "../step";
import { fractionalOrders } from "../symbols";
import { LARGEST_DENOMINATOR, type Unknown } from "./edits/weights";
import type { Change, TypedStep } from "./typed-step";

/** The share by which an unknown is moved to find its effect: small beside curvature, and large beside round-off. */
const NUDGE = 1e-4;
/** The share of the error that a linear fit may leave. One unknown may be far from its value, where the fit is poor. */
const FITS = { single: 0.1, pair: 1e-3, exactly: 1e-7 };
/** Newton's method doubles the digits each time. */
const MOST_ITERATIONS = 8;
/** How near a fitted value must be to a fraction, and to the value before it to have converged. */
const [NEAR_FRACTION, CONVERGED] = [1e-7, 1e-13];
/** Two effects this nearly parallel cannot be told apart. */
const PARALLEL = 1e-8;

/** The coefficients of an error on several samples. Those missing at the end are 0. */
type Vector = Complex[];

const ZERO = complex(0);

/** a + factor b. */
function combined(a: Vector, factor: Complex, b: Vector): Vector {
  return Array.from({ length: Math.max(a.length, b.length) }, (_, at) =>
    plus(a[at] ?? ZERO, times(factor, b[at] ?? ZERO)),
  );
}

const dot = (a: Vector, b: Vector) =>
  a.reduce((sum, { re, im }, at) => plus(sum, times(complex(re, -im), b[at] ?? ZERO)), ZERO);
const norm = (a: Vector) => Math.sqrt(dot(a, a).re);
const difference = (a: Vector, b: Vector) => combined(a, complex(-1), b);

/** The multiples of `effects` that cancel most of `error`, by Gram-Schmidt, and what they leave. */
function fit(error: Vector, [first, ...others]: readonly Vector[]): { multiples: Complex[]; left: Vector } {
  if (!first) return { multiples: [], left: error };
  const along = (vector: Vector) => scaled(dot(first, vector), -1 / dot(first, first).re);
  const across = (vector: Vector) => combined(vector, along(vector), first);
  if (others.some((other) => norm(across(other)) < PARALLEL * norm(other))) return { multiples: [], left: error };
  const { multiples, left } = fit(across(error), others.map(across));
  return {
    multiples: [along(multiples.reduce((sum, one, at) => combined(sum, one, others[at]), error)), ...multiples],
    left,
  };
}

/** What a change does to the error, or what a unit of an unknown does. */
export type Effect = { vector: Vector } & (
  { change: Change; unknown?: undefined } | { unknown: Unknown; change?: undefined }
);

/**
 * The cheap test of a change: whether it cancels the error's own coefficient, and makes none larger, on three samples.
 * Effects are taken to add up, so that pairs cost no further expansion.
 */
export class Screen {
  private readonly substitutions: Substitution[];
  private readonly factor: number;
  private readonly places = new Map<string, number>();
  private readonly known = new Map<string, Vector | undefined>();
  private readonly vector: Vector;

  constructor(
    private readonly typed: TypedStep,
    /** Changes that are made already, the step that they give, and what is left wrong with it. */
    private readonly made: readonly Change[],
    step: Step,
    private readonly error: ErrorTerm,
  ) {
    const { context } = step;
    const [sample, second] = context.withNeighbour(error.sample);
    this.factor = commonFactor(step, error.equation);
    const surplus = Math.max(0, context.ring(0).degreeOf(this.factor) - context.timeWeight);
    const degree = context.solutions.degreesLost + Math.max(0, error.space + context.timeWeight * error.time) + surplus;
    this.substitutions = [sample, ...context.withNeighbour(second)].map((one) => step.substitution(one, degree));
    this.vector = this.errorOf(step) ?? [];
  }

  /** The changes and unknowns that act on the error at all. */
  effectsOf(unknowns: readonly Unknown[], changes: readonly Change[]): Effect[] {
    const effects: Effect[] = [];
    for (const unknown of unknowns) {
      const vector = this.slope([unknown], [unknown.value], 0, [], this.vector);
      if (vector) effects.push({ unknown, vector });
    }
    for (const change of changes) {
      const after = this.errorWith([change]);
      if (after) effects.push({ change, vector: difference(after, this.vector) });
    }
    return effects.filter(({ vector }) => norm(vector) > FITS.exactly * norm(this.vector));
  }

  /** The values at which these together would cancel the error, if the effects were linear. */
  estimate(effects: readonly Effect[]): Complex[] | undefined {
    const fixed = effects.reduce(
      (sum, { change, vector }) => (change ? combined(sum, complex(1), vector) : sum),
      this.vector,
    );
    const free = effects.flatMap(({ unknown, vector }) => (unknown ? [{ unknown, vector }] : []));
    const { multiples, left } = fit(
      fixed,
      free.map(({ vector }) => vector),
    );
    const allowed = free.length === 0 ? FITS.exactly : effects.length === 1 ? FITS.single : FITS.pair;
    if (!(norm(left) <= allowed * norm(this.vector))) return undefined;
    if (free.length > 0 && norm(fixed) <= FITS.exactly * norm(this.vector)) return undefined;
    return multiples.map((multiple, at) => plus(free[at].unknown.value, multiple));
  }

  /** The changes with the unknowns at the values that cancel the error, by Newton's method from an estimate. */
  solve(effects: readonly Effect[], estimate: Complex[]): Change[] | undefined {
    const fixed = effects.flatMap(({ change }) => change ?? []);
    const unknowns = effects.flatMap(({ unknown }) => unknown ?? []);
    const cancels = (values: Complex[]) => {
      const left = this.errorWith(changesAt(unknowns, values, fixed));
      return left !== undefined && norm(left) <= FITS.exactly * norm(this.vector);
    };
    let values = estimate;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const simple = values.map((value, at) => nearestFraction(value, unknowns[at].value));
      if (simple.every((value) => value !== undefined) && cancels(simple)) return changesAt(unknowns, simple, fixed);
      if (unknowns.length === 0) return undefined;
      const left = this.errorWith(changesAt(unknowns, values, fixed));
      const slopes = unknowns.map((_, at) => left && this.slope(unknowns, values, at, fixed, left));
      if (!left || !slopes.every((slope) => slope !== undefined)) return undefined;
      const { multiples, left: rest } = fit(left, slopes);
      if (multiples.length === 0 || norm(rest) > FITS.single * Math.max(norm(left), FITS.exactly * norm(this.vector)))
        break;
      values = values.map((value, at) => withoutDust(plus(value, multiples[at])));
      if (multiples.every((multiple, at) => modulus(multiple) <= CONVERGED * modulus(values[at]))) break;
    }
    // The analysis takes |k|^α as an irrational multiple of k², so such a weight would only seem to mend a fractional term.
    const isAllowed = fractionalOrders(this.typed.model).length === 0;
    return isAllowed && cancels(values) ? changesAt(unknowns, values, fixed) : undefined;
  }

  private slope(unknowns: Unknown[], values: Complex[], at: number, fixed: Change[], here: Vector): Vector | undefined {
    const nudge = modulus(values[at]) > 0 ? scaled(values[at], -NUDGE) : complex(NUDGE);
    const there = this.errorWith(changesAt(unknowns, values.with(at, plus(values[at], nudge)), fixed));
    return there && difference(there, here).map((change) => over(change, nudge));
  }

  private errorWith(changes: readonly Change[] | undefined): Vector | undefined {
    const step = changes && this.typed.read([...this.made, ...changes]);
    return step && this.errorOf(step);
  }

  /** Many changes give the same nodes, such as the mean of a constant, and are expanded once. */
  private errorOf(step: Step): Vector | undefined {
    const equation = step.judged.find(({ variable }) => variable === this.error.equation.variable);
    if (!equation) return undefined;
    const key = [equation, ...step.stages].map(({ node }) => node.id).join();
    if (this.known.has(key)) return this.known.get(key);
    const vector: Vector = [];
    const outcome = attempt(() => {
      for (const [index, substitution] of this.substitutions.entries()) {
        const { ring, sample } = substitution;
        const residual = step.expand({ ...substitution, centre: step.centre }).at(equation.node);
        for (const { key, value } of ring.lowered(residual, this.factor).terms()) {
          const [space, time] = [exponentOf(key, H), exponentOf(key, TAU)];
          if (space > Math.max(0, this.error.space) || time > Math.max(0, this.error.time)) continue;
          const place = this.places.get(`${index} ${key}`) ?? this.places.size;
          this.places.set(`${index} ${key}`, place);
          while (vector.length <= place) vector.push(ZERO);
          // In the sample's own units, so that each power counts alike.
          vector[place] = scaled(value, sample.lengths[0] ** space / Math.max(...sample.rates) ** time);
        }
      }
    });
    this.known.set(key, outcome instanceof Declined ? undefined : vector);
    return this.known.get(key);
  }
}

export function changesAt(
  unknowns: readonly Unknown[],
  values: readonly Complex[],
  fixed: readonly Change[],
): Change[] | undefined {
  const changes = unknowns.map((unknown, at) => unknown.setTo(values[at]));
  return changes.every((change) => change !== undefined) ? [...fixed, ...changes] : undefined;
}

function withoutDust(value: Complex): Complex {
  const [re, im] = [value.re, value.im].map((part) => (Math.abs(part) < NEAR_FRACTION * modulus(value) ? 0 : part));
  return complex(re, im);
}

/** `before` is the typed value, beside which the new one may be 0. */
export function nearestFraction(value: Complex, before: Complex): Complex | undefined {
  const tolerance = NEAR_FRACTION * Math.max(modulus(value), modulus(before));
  const [re, im] = [value.re, value.im].map((part) => simplestFraction(part, tolerance, LARGEST_DENOMINATOR));
  return re && im && complex(re[0] / re[1], im[0] / im[1]);
}
