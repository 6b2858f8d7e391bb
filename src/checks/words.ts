// Numbers and runs as the messages of a check name them.
import { figure } from "../diagnostics/figure";
import { isTime, stepsOf } from "./steps";
import type { RunPlan } from "./plan";

export function orderText(order: number): string {
  return order.toFixed(2).replace("-0.00", "0.00");
}

export function claimText(order: number): string {
  return String(Number(order.toFixed(2)));
}

export function stepName(run: RunPlan, direction: number): string {
  if (isTime(run, direction)) return "τ";
  return run.cells.length === 1 ? "h" : `h${run.scheme.axes[direction].name}`;
}

export function stepText(run: RunPlan, direction: number): string {
  return `${stepName(run, direction)} = ${figure(stepsOf(run)[direction], 4)}`;
}

/** As in "h = 0.1, τ = 0.01". */
export function stepsText(run: RunPlan): string {
  const steps = stepsOf(run).map((step) => figure(step, 4));
  const spacing = steps.slice(0, -1);
  const space = new Set(spacing).size === 1 ? [`h = ${spacing[0]}`] : spacing.map((_, axis) => stepText(run, axis));
  return [...space, `τ = ${steps.at(-1)}`].join(", ");
}

export function runText(run: RunPlan): string {
  return `${run.scheme.label === undefined ? "" : `${run.scheme.label}, `}${stepsText(run)}`;
}

export function pointText(run: RunPlan, coordinates: readonly number[]): string {
  return coordinates.map((value, axis) => `${run.scheme.axes[axis].name} = ${figure(value, 5)}`).join(", ");
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export const percent = (share: number): string => `${figure(100 * share)}%`;
