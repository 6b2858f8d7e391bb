import { Declined } from "../../declined";
import { exponentOf, LARGEST_EXPONENT, VARIABLES, type Exponents } from "./exponents";
import { BOUND, DEGREE, ERROR_IM, ERROR_RE, FAINT, IM, KEY, NOISE, RE, Series, STRIDE } from "./series";

const MOST_TERMS = 1 << 16;
const TABLE_BITS = 17;
const TABLE_MASK = (1 << TABLE_BITS) - 1;
const POOL_LENGTH = 1 << 15;

/** Weights in doubles cancel to a few times NOISE. What is left above this was typed. */
const ABOVE_ROUND_OFF = 100 * NOISE;

export const TOO_LARGE = "its expansion is too large";

const rankOf = (degree: number) => (degree + LARGEST_EXPONENT) | 0;

const hashed = new Float64Array(2);
const bits = new Int32Array(hashed.buffer);

/**
 * Turns the size in a term's `BOUND` into an error of about that size, and sets the bound. As in real rounding, the
 * same numbers give the same error.
 */
export function addRounding(terms: Float64Array, at: number): void {
  const size = terms[at + BOUND];
  hashed[0] = size;
  hashed[1] = terms[at + RE] + 3 * terms[at + IM];
  const mixed = Math.imul(
    bits[0] ^ Math.imul(bits[1], 0x85ebca6b) ^ Math.imul(bits[2] + bits[3], 0xc2b2ae35),
    0x9e3779b1,
  );
  const hash = Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d);
  terms[at + ERROR_RE] += (size * ((hash >> 16) + 0.5)) / 0x8000;
  terms[at + ERROR_IM] += (size * (((hash << 16) >> 16) + 0.5)) / 0x8000;
  for (let field = RE; field <= ERROR_IM; field++) terms[at + BOUND] += Math.abs(terms[at + field]);
}

/** Gathers like terms into a series. A hash table serves any set of variables, and makes sparse series cheap. */
export class Accumulator {
  /** Whether a negative power was dropped that was too large for round-off. */
  droppedFaint = false;
  /** For each slot, where its term ends in `terms`, or 0. */
  private readonly table = new Int32Array(TABLE_MASK + 1);
  private readonly slots = new Int32Array(MOST_TERMS);
  private readonly terms = new Float64Array(MOST_TERMS * STRIDE);
  /** For the sort by degree. */
  private readonly counts = new Int32Array(2 * LARGEST_EXPONENT + 1);
  private count = 0;
  private pool = new Float64Array(POOL_LENGTH);
  private used = 0;

  /** `size` is that of the term if it has just been rounded, and else 0. */
  add(key: Exponents, degree: number, re: number, im: number, errorRe: number, errorIm: number, size: number): void {
    const { table, terms } = this;
    let slot = Math.imul(key | 0, 0x9e3779b1) >>> (32 - TABLE_BITS);
    for (let end = table[slot]; end !== 0; end = table[slot]) {
      const at = end - STRIDE;
      if (terms[at + KEY] === key) {
        terms[at + RE] += re;
        terms[at + IM] += im;
        terms[at + ERROR_RE] += errorRe;
        terms[at + ERROR_IM] += errorIm;
        terms[at + BOUND] += size + Math.abs(terms[at + RE]) + Math.abs(terms[at + IM]);
        return;
      }
      slot = (slot + 1) & TABLE_MASK;
    }
    if (this.count === MOST_TERMS) this.abandon(TOO_LARGE);
    const at = this.count * STRIDE;
    this.slots[this.count++] = slot;
    table[slot] = at + STRIDE;
    terms[at + KEY] = key;
    terms[at + DEGREE] = degree;
    terms[at + RE] = re;
    terms[at + IM] = im;
    terms[at + ERROR_RE] = errorRe;
    terms[at + ERROR_IM] = errorIm;
    terms[at + BOUND] = size;
  }

  /** The sum of what was added, which starts a new one. */
  collect(known: number, mayHaveNegativePowers: boolean): Series {
    const { terms, counts } = this;
    const length = this.count * STRIDE;
    let lowest = counts.length;
    let highest = -1;
    let hasNegativePowers = false;
    for (let at = 0; at < length; at += STRIDE) {
      // A bound of 0 marks a term to leave out.
      if (terms[at + DEGREE] > known) terms[at + BOUND] = 0;
      else addRounding(terms, at);
      if (mayHaveNegativePowers && terms[at + BOUND] > 0)
        hasNegativePowers = this.keepsNegative(at) || hasNegativePowers;
      if (terms[at + BOUND] === 0) continue;
      if (!(terms[at + BOUND] < Infinity)) this.abandon("its expansion is not finite at the points tried");
      if (Math.abs(terms[at + DEGREE]) > LARGEST_EXPONENT) this.abandon(TOO_LARGE);
      const rank = rankOf(terms[at + DEGREE]);
      counts[rank] += STRIDE;
      if (rank < lowest) lowest = rank;
      if (rank > highest) highest = rank;
    }
    const data = this.sorted(lowest, highest);
    this.clear();
    return new Series(data, known, hasNegativePowers);
  }

  /** Whether a term has a negative power and stays. What is left of a cancellation, divided by a step, is dropped. */
  private keepsNegative(at: number): boolean {
    const { terms } = this;
    if (!this.isNegative(terms[at + KEY])) return false;
    const size = Math.abs(terms[at + RE]) + Math.abs(terms[at + IM]);
    if (size > FAINT * terms[at + BOUND]) return true;
    this.droppedFaint ||= size > ABOVE_ROUND_OFF * terms[at + BOUND];
    terms[at + BOUND] = 0;
    return false;
  }

  private isNegative(key: Exponents): boolean {
    let isNegative = false;
    for (const variable of VARIABLES) {
      const exponent = exponentOf(key, variable);
      if (Math.abs(exponent) > LARGEST_EXPONENT) this.abandon(TOO_LARGE);
      isNegative ||= exponent < 0;
    }
    return isNegative;
  }

  private sorted(lowest: number, highest: number): Float64Array {
    const { terms, counts } = this;
    let total = 0;
    for (let rank = lowest; rank <= highest; rank++) {
      const count = counts[rank];
      counts[rank] = total;
      total += count;
    }
    const data = this.allocate(total);
    for (let at = 0, length = this.count * STRIDE; at < length; at += STRIDE) {
      if (terms[at + BOUND] === 0) continue;
      const rank = rankOf(terms[at + DEGREE]);
      const to = counts[rank];
      counts[rank] = to + STRIDE;
      for (let field = 0; field < STRIDE; field++) data[to + field] = terms[at + field];
    }
    for (let rank = lowest; rank <= highest; rank++) counts[rank] = 0;
    return data;
  }

  /** A buffer of its own would cost a small series more than its arithmetic. */
  private allocate(length: number): Float64Array {
    if (length > POOL_LENGTH / 8) return new Float64Array(length);
    if (this.used + length > POOL_LENGTH) [this.pool, this.used] = [new Float64Array(POOL_LENGTH), 0];
    this.used += length;
    return this.pool.subarray(this.used - length, this.used);
  }

  private clear(): void {
    while (this.count > 0) this.table[this.slots[--this.count]] = 0;
  }

  private abandon(reason: string): never {
    this.clear();
    this.counts.fill(0);
    throw new Declined(reason);
  }
}
