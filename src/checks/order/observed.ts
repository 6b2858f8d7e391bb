import { changedDirection, stepsOf } from "../steps";
import { hasForeignReference, otherRun } from "../running/requests";
import type { RowPlan } from "../plan";

/** Wider than any order that doubles can show. Its midpoints miss 0, where the formula is 0/0. */
const ORDER_BRACKET = [-20.1, 60] as const;
const HALVINGS = 50;

/** A row with its error in one field and norm. */
export interface Rung extends RowPlan {
  error: number;
}

/** How fast each step falls from one row to the next, as a power of the first that changes. */
export function pacesOf(coarse: RowPlan, fine: RowPlan): number[] {
  const fineSteps = stepsOf(fine.run);
  const logs = stepsOf(coarse.run).map((step, direction) => Math.log(step / fineSteps[direction]));
  const leading = logs[changedDirection(coarse.run, fine.run)];
  return logs.map((log) => (log === 0 ? 0 : log / leading));
}

/** The same, but 0 for a step that the other run shares: the error that it causes cancels. */
export function visiblePaces(coarse: RowPlan, fine: RowPlan): number[] {
  const shares = (row: RowPlan, direction: number) => {
    const other = otherRun(row);
    return other && !hasForeignReference(row) && stepsOf(other)[direction] === stepsOf(row.run)[direction];
  };
  return pacesOf(coarse, fine).map((pace, direction) =>
    shares(coarse, direction) && shares(fine, direction) ? 0 : pace,
  );
}

/** NaN if no step changes. */
export function plainOrder(coarse: Rung, fine: Rung): number {
  const direction = changedDirection(coarse.run, fine.run);
  return Math.log(coarse.error / fine.error) / Math.log(stepsOf(coarse.run)[direction] / stepsOf(fine.run)[direction]);
}

/**
 * Against another run of the same scheme, an error is C (s^q − r^q), with s the row's step and r the other run's.
 * This is the q that fits both rows. The plain ratio can show 2.32 for a scheme of first order.
 */
export function correctedOrder(coarse: Rung, fine: Rung): number {
  const plain = plainOrder(coarse, fine);
  const others = [otherRun(coarse), otherRun(fine)];
  if (!Number.isFinite(plain) || others.includes(undefined) || hasForeignReference(fine)) return plain;

  const paces = visiblePaces(coarse, fine);
  const logRatios = (direction: number) =>
    [coarse, fine].map((row, index) => Math.log(stepsOf(others[index]!)[direction] / stepsOf(row.run)[direction]));
  const direction = paces.findIndex((pace, index) => pace > 0 && logRatios(index).every((log) => log < 0));
  if (direction < 0) return plain;

  const [first, second] = logRatios(direction);
  const span = Math.log(stepsOf(coarse.run)[direction] / stepsOf(fine.run)[direction]);
  const excess = (q: number) =>
    q * span + Math.log(Math.expm1(q * first) / Math.expm1(q * second)) - Math.log(coarse.error / fine.error);
  return (rootOf(excess, ...ORDER_BRACKET) ?? plain / paces[direction]) * paces[direction];
}

function rootOf(f: (x: number) => number, low: number, high: number): number | undefined {
  const lowSign = Math.sign(f(low));
  if (!(lowSign * f(high) < 0)) return undefined;
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (low + high) / 2;
    if (Math.sign(f(middle)) === lowSign) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
