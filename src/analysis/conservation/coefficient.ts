import { ratioText, simplestFraction } from "../../algebra/simplest-fraction";
import type { Node } from "../../model/node";
import type { Breakdown } from "../../run/simulation-types";
import { changesOf, HELD, largestOf, valuesOf, type Claim } from "./change";
import { isRun, type ProbeRun } from "./probe";

/** A factor with which one term would make the claim hold. */
export interface Correction {
  term: number;
  /** A formula that can follow `*`. "0" means that the term should go. */
  factor: string;
}

/** Of a fraction's numerator and denominator. With larger ones, some power of a step would fit by chance. */
const LARGEST_PART = 24;
/** A factor is a quotient of small changes, and is known no better. */
const AGREEMENT = 1e-7;
/** A correction must leave no more than this share of the drift. */
const LEFT_OVER = 1e-4;
/** A factor this near to its first six digits was typed with no more. */
const SHORT_DECIMAL = 1e-10;

/**
 * Looks for one term whose changes cancel those of the rest, last term first: of two terms either would do, and the
 * first is usually the one whose coefficient is 1 by convention.
 */
export function findCorrection(
  claim: Claim,
  terms: readonly Node[],
  run: ProbeRun,
  otherRun: () => ProbeRun | Breakdown,
): Correction | undefined {
  const found = terms.flatMap((node, term) => {
    const value = isWhole(run, claim, node) ? undefined : factorFor(run, claim, node);
    return value === undefined ? [] : [{ node, term, value }];
  });
  for (const { node, term, value } of found.reverse()) {
    const factor = simpleFactor(value, run) ?? constantFactor(value, otherRun(), claim, node);
    if (factor) return { term, factor };
  }
  return undefined;
}

/** Any formula is conserved once all of it is taken away. */
function isWhole(run: ProbeRun, claim: Claim, term: Node): boolean {
  const [whole, part] = [claim.node, term].map((node) => valuesOf(run, node, claim.from).at(-1) ?? NaN);
  return agree(whole, part);
}

/** The least-squares factor, if it leaves only round-off. */
function factorFor(run: ProbeRun, claim: Claim, term: Node): number | undefined {
  const whole = changesOf(run, claim);
  const part = changesOf(run, claim, term).slice(0, whole.length);
  const dot = (a: number[]) => a.reduce((total, value, level) => total + value * part[level], 0);
  const excess = dot(whole) / dot(part);
  const left = largestOf(whole.map((change, level) => change - excess * part[level]));
  return left <= Math.min(HELD, LEFT_OVER * largestOf(whole)) && largestOf(part) > HELD ? 1 - excess : undefined;
}

/** A small fraction, alone or times a power of a step. */
function simpleFactor(value: number, { tau, grid }: ProbeRun): string | undefined {
  if (Math.abs(value) < 10 * HELD) return "0";
  const h = grid.axes[0].step;
  const scales: [string, number][] = [
    ["", 1],
    [" * tau", tau],
    [" / tau", 1 / tau],
    [" * tau^2", tau ** 2],
    [" * h", h],
    [" / h", 1 / h],
    [" * h^2", h ** 2],
    [" / h^2", h ** -2],
  ];
  for (const [suffix, scale] of scales) {
    const fraction = asFraction(value / scale);
    if (fraction) return `${fraction}${suffix}`.replace(/^1 \* /, "");
  }
  return undefined;
}

function asFraction(value: number): string | undefined {
  const ratio = simplestFraction(value, AGREEMENT * Math.abs(value), LARGEST_PART);
  if (!ratio || Math.abs(ratio[0]) > LARGEST_PART) return undefined;
  return ratio[1] === 1 ? signed(value, ratioText(ratio)) : `(${ratioText(ratio)})`;
}

function constantFactor(value: number, other: ProbeRun | Breakdown, claim: Claim, term: Node): string | undefined {
  const again = isRun(other) ? factorFor(other, claim, term) : undefined;
  if (again === undefined || !agree(again, value)) return undefined;
  const short = Number(value.toPrecision(6));
  return signed(value, `${Math.abs(short / value - 1) < SHORT_DECIMAL ? short : Number(value.toPrecision(13))}`);
}

const agree = (a: number, b: number) => Math.abs(a - b) < AGREEMENT * Math.abs(b);
const signed = (value: number, text: string) => (value < 0 ? `(${text})` : text);
