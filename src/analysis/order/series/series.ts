import type { Kind } from "../../../builtins/arithmetic";
import { complex, type Complex } from "../../../numerics/complex";
import { exponentOf, VARIABLES, type Exponents } from "./exponents";

/** The numbers that make a term, in this order. */
export const KEY = 0;
export const DEGREE = 1;
export const RE = 2;
export const IM = 3;
/**
 * A simulated rounding error, in units of the machine's precision. Each operation adds one of its own, and passes on
 * those of its operands with their signs. A worst-case bound would hide the error of a long composition.
 */
export const ERROR_RE = 4;
export const ERROR_IM = 5;
/** The size of that error, and at least that of the coefficient. */
export const BOUND = 6;
export const STRIDE = 7;

/** A coefficient below this share of its bound is round-off. */
export const NOISE = 1e-13;
/** One below this share may come from a constant that was typed rounded. */
export const FAINT = 1e-8;

export interface SeriesTerm {
  key: Exponents;
  degree: number;
  value: Complex;
  /** The coefficient's size over its bound. */
  significance: number;
}

/**
 * A truncated series with complex coefficients in real variables. Terms that cancelled are kept for their bounds:
 * without them, a small term that was lost in a large sum would return as an error when it is subtracted.
 */
export class Series {
  /** The lowest degree at which there is, or may be, more than round-off. */
  readonly valuation: number;

  constructor(
    /** The terms, by rising degree. */
    readonly data: Float64Array,
    /** All terms up to this degree are here. It is infinite for a polynomial. */
    readonly known: number,
    readonly hasNegativePowers: boolean,
  ) {
    let at = 0;
    while (at < data.length && !this.exceeds(at, NOISE)) at += STRIDE;
    this.valuation = at < data.length ? data[at + DEGREE] : known + 1;
  }

  get length(): number {
    return this.data.length / STRIDE;
  }

  get isConstant(): boolean {
    return this.known === Infinity && (this.length === 0 || (this.length === 1 && this.data[KEY] === 0));
  }

  /** As far as it is known. */
  get vanishes(): boolean {
    return this.valuation >= this.known + 1;
  }

  get kind(): Kind {
    for (let at = IM; at < this.data.length; at += STRIDE) if (this.data[at] !== 0) return "complex";
    return this.coefficient(0).re > 0 ? "nonnegative" : "real";
  }

  exceeds(at: number, share: number): boolean {
    return Math.abs(this.data[at + RE]) + Math.abs(this.data[at + IM]) > share * this.data[at + BOUND];
  }

  /** Where a term starts in `data`, or −1. */
  find(key: Exponents): number {
    for (let at = 0; at < this.data.length; at += STRIDE) if (this.data[at + KEY] === key) return at;
    return -1;
  }

  /** 0 if it is round-off. */
  coefficient(key: Exponents): Complex {
    const at = this.find(key);
    return at >= 0 && this.exceeds(at, NOISE) ? complex(this.data[at + RE], this.data[at + IM]) : complex(0);
  }

  /** The terms that are more than `share` of their bounds. */
  terms(share = NOISE): SeriesTerm[] {
    const { data } = this;
    const terms: SeriesTerm[] = [];
    for (let at = 0; at < data.length; at += STRIDE) {
      if (!this.exceeds(at, share)) continue;
      const value = complex(data[at + RE], data[at + IM]);
      const significance = (Math.abs(value.re) + Math.abs(value.im)) / data[at + BOUND];
      terms.push({ key: data[at + KEY], degree: data[at + DEGREE], value, significance });
    }
    return terms;
  }

  /** The term that divides all others, if there is one. */
  leading(): SeriesTerm | undefined {
    const [first, ...others] = this.terms();
    if (!first || (first.key === 0 && !this.hasNegativePowers)) return first;
    const divides = ({ key }: SeriesTerm) => VARIABLES.every((variable) => exponentOf(key - first.key, variable) >= 0);
    return others.every(divides) ? first : undefined;
  }

  /** A term's coefficient with its error, as a constant. */
  constantAt(key: Exponents): Series {
    const at = this.find(key);
    const data = at < 0 ? new Float64Array(0) : this.data.slice(at, at + STRIDE);
    return new Series(data.fill(0, KEY, DEGREE + 1), Infinity, false);
  }

  filtered(keeps: (key: Exponents) => boolean): Series {
    const kept: number[] = [];
    for (let at = 0; at < this.data.length; at += STRIDE) if (keeps(this.data[at + KEY])) kept.push(at);
    if (kept.length === this.length) return this;
    const data = new Float64Array(kept.length * STRIDE);
    for (let to = 0; to < data.length; to++) data[to] = this.data[kept[(to / STRIDE) | 0] + (to % STRIDE)];
    return new Series(data, this.known, this.hasNegativePowers);
  }

  truncated(degree: number): Series {
    if (degree >= this.known) return this;
    let end = this.data.length;
    while (end > 0 && this.data[end - STRIDE + DEGREE] > degree) end -= STRIDE;
    return new Series(this.data.subarray(0, end), degree, this.hasNegativePowers);
  }
}
