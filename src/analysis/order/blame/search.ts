import { attempt, Declined } from "../declined";
import { type ErrorTerm, isBounded, isConditional, lowest } from "../powers";
import { HIGHEST_ORDER, type Powers } from "../result";
import type { Step } from "../step";
import { truncationErrors } from "../truncation";
import { candidatesFor } from "./edits/candidates";
import { unrounded } from "./edits/slips";
import { changesAt, type Effect, nearestFraction, Screen } from "./screen";
import type { Change, TypedStep } from "./typed-step";

/** How many faults are mended one after another, and how many ways of mending each are followed up. */
const [MOST_FAULTS, MOST_FOLLOWED] = [3, 2];
/** Of the pairs that pass the screen, the simplest are analysed. */
const MOST_PAIRS = 24;
/** In characters: of two terms that would do equally, the difference in time is taken as the right one. */
const TRUST_IN_TIME_DIFFERENCE = 8;
const TIME_DIFFERENCE = /\bdt[fbct]\(|\/[ (\d]*(tau|τ)/;

/** Changes with which the step was analysed again, and was free of the error. */
export interface Mend {
  changes: Change[];
  step: Step;
  /** What still keeps it from the order that is wanted. */
  remaining?: ErrorTerm;
}

export const isInconsistent = ({ space, time }: Powers): boolean => space <= 0 && time <= 0;

/** The shorter the text comes out, the likelier it is what was meant. */
function costOf(changes: readonly Change[]): number {
  let cost = 0;
  for (const { formula, place, splices, term } of changes) {
    for (const { start, end, text } of splices) cost += text.length - Math.min(end - start, text.length + 2);
    if (!term && TIME_DIFFERENCE.test(formula.slice(place))) cost += TRUST_IN_TIME_DIFFERENCE;
  }
  return cost;
}

/** Looks for the simplest changes to the typed text with which a step has the `target` orders. */
export class MendSearch {
  /** The first that made an inconsistent equation consistent, though not of the target's order. */
  private partial?: Mend;

  constructor(
    private readonly typed: TypedStep,
    private readonly target: Powers,
  ) {}

  /** It ends when the analysis's budget does. */
  mend(error: ErrorTerm): Mend | undefined {
    const found = attempt(() => {
      const rounding = this.confirm(unrounded(this.typed.formulas), error);
      if (rounding && (!rounding.remaining || error.isFaint)) return rounding;
      return this.search({ changes: [], step: this.typed.step }, error, MOST_FAULTS);
    });
    return (found instanceof Declined ? undefined : found) ?? this.partial;
  }

  private search(made: Mend, error: ErrorTerm, faults: number): Mend | undefined {
    const screen = new Screen(this.typed, made.changes, made.step, error);
    const effects: Effect[] = [];
    const partials: Mend[] = [];
    const tryEach = (groups: Effect[][], most = Infinity) => {
      for (const { group, estimate } of ranked(screen, groups).slice(0, most)) {
        const changes = screen.solve(group, estimate);
        const mend = changes && this.confirm([...made.changes, ...changes], error);
        if (mend && !mend.remaining) return mend;
        if (mend) partials.push(mend);
      }
      return undefined;
    };
    const followUp = () => {
      for (const mend of partials.splice(0).slice(0, faults > 1 ? MOST_FOLLOWED : 0)) {
        const whole = this.search(mend, mend.remaining as ErrorTerm, faults - 1);
        if (whole) return whole;
      }
      return undefined;
    };
    const pairs: Effect[][] = [];
    for (const { unknowns, changes } of candidatesFor(this.typed, error)) {
      const added = screen.effectsOf(unknowns, changes);
      const single = tryEach(added.map((effect) => [effect]));
      if (single) return single;
      effects.push(...added);
    }
    for (const [index, first] of effects.entries())
      for (const second of effects.slice(index + 1)) pairs.push([first, second]);
    return tryEach(pairs, MOST_PAIRS) ?? followUp();
  }

  /** Analyses the changed step: first as far as the error, and then as far as the target. */
  private confirm(changes: Change[], error: ErrorTerm): Mend | undefined {
    const step = changes.length > 0 ? this.typed.read(changes) : undefined;
    if (!step) return undefined;
    const { timeWeight } = step.context;
    const own = Math.max(0, error.space + timeWeight * error.time);
    const { space, time } = this.target;
    const whole =
      Math.max(space < Infinity ? Math.ceil(space) : own + 3, timeWeight * Math.ceil(Math.min(time, HIGHEST_ORDER))) -
      1;
    const isAsLarge = (other: ErrorTerm) =>
      other.equation.variable === error.equation.variable &&
      other.space <= Math.max(0, error.space) &&
      other.time <= Math.max(0, error.time);
    let remaining: ErrorTerm | undefined;
    for (const degree of new Set([own, Math.max(own, whole)])) {
      const errors = errorsOf(step, degree);
      if (!errors || errors.some(isAsLarge)) return undefined;
      const faults = errors.filter(
        (other) => !other.isFaint && (isConditional(other) || !isBounded(other, this.target)),
      );
      // A change must not spoil another equation, nor make the scheme conditionally consistent.
      const grave = faults.filter((other) => isInconsistent(other) || isConditional(other));
      const before = grave.length > 0 ? (errorsOf(this.typed.step, degree) ?? []) : [];
      const isOld = (a: ErrorTerm) =>
        before.some((b) => a.equation.variable === b.equation.variable && a.space === b.space && a.time === b.time);
      if (!grave.every(isOld)) return undefined;
      remaining = lowest(faults.filter(isInconsistent)) ?? lowest(faults.filter((other) => !isConditional(other)));
      if (remaining) break;
    }
    const mend = { changes, step, remaining };
    if (isInconsistent(error)) this.partial ??= mend;
    return mend;
  }
}

/** The groups of effects that pass the screen, the simplest first. */
function ranked(screen: Screen, groups: readonly Effect[][]) {
  const passed = groups.flatMap((group) => {
    const estimate = screen.estimate(group);
    if (!estimate) return [];
    const unknowns = group.flatMap(({ unknown }) => unknown ?? []);
    const values = estimate.map((value, at) => nearestFraction(value, unknowns[at].value) ?? value);
    const changes = changesAt(
      unknowns,
      values,
      group.flatMap(({ change }) => change ?? []),
    );
    return changes ? [{ group, estimate, cost: costOf(changes) }] : [];
  });
  return passed.sort((a, b) => a.cost - b.cost);
}

/** The terms of a step's truncation error up to a degree. Nothing if it cannot be expanded so far. */
function errorsOf(step: Step, degree: number): ErrorTerm[] | undefined {
  const { solutions, timeWeight } = step.context;
  for (const margin of [0, timeWeight + 2]) {
    const errors = attempt(() => truncationErrors(step)(degree + solutions.degreesLost + margin));
    if (errors instanceof Declined) return undefined;
    if (errors.known >= degree) return errors.terms.filter(({ space, time }) => space + timeWeight * time <= degree);
  }
  return undefined;
}
