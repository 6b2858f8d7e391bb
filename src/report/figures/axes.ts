import { nice, ticks } from "d3-array";
import { superscript } from "../../diagnostics/superscript";
import { formatNumber } from "../view/numbers";
import type { PlotAxis, Tick } from "./figure";

export type Range = [number, number];

const TICK_COUNT = 5;
/** Values beyond this come from a run that blew up, and their differences would overflow. */
const LARGEST = 1e300;

/** Of the finite values. Undefined if there are none. */
export function extentOf(values: Iterable<number>): Range | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!(Math.abs(value) < LARGEST)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return low <= high ? [low, high] : undefined;
}

function withExponent(value: number): string {
  if (value === 0) return "0";
  const [mantissa, exponent] = Number(value.toPrecision(12)).toExponential().split("e");
  return `${mantissa}×10${superscript(Number(exponent))}`;
}

function roundTicks([low, high]: Range): Tick[] {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const spell = size < 5e-3 || size >= 1e6 ? withExponent : (value: number) => formatNumber(value, 12).text;
  return ticks(low, high, TICK_COUNT).map((value) => ({ value, label: spell(value).replace(/^-/, "−") }));
}

/** A constant gets room around it, and round-off is not blown up to fill the plot. */
function opened([low, high]: Range): Range {
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (size === 0) return [0, 1];
  return high - low > 1e-9 * size ? [low, high] : [low - 0.05 * size, high + 0.05 * size];
}

/** Ends where the data end: for a coordinate, the time or a colour bar. */
export function exactAxis(label: string, extent: Range = [0, 1]): PlotAxis {
  const range: Range = extent[0] < extent[1] ? extent : opened(extent);
  return { label, log: false, range, ticks: roundTicks(range) };
}

/** Ends at round numbers, clear of the data. Data that keep one sign are given no room beyond zero. */
export function roundedAxis(label: string, extent: Range = [0, 1]): PlotAxis {
  const [low, high] = opened(extent);
  const margin = 0.03 * (high - low);
  const from = low >= 0 ? Math.max(0, low - margin) : low - margin;
  return exactAxis(label, nice(from, high + margin, TICK_COUNT));
}

/** From −π or 0 up to π. */
export function angleAxis(label: string, from: number): PlotAxis {
  const labels = ["−π", "−3π/4", "−π/2", "−π/4", "0", "π/4", "π/2", "3π/4", "π"];
  const all = labels.map((text, index) => ({ value: ((index - 4) * Math.PI) / 4, label: text }));
  const shown = all.filter((tick, index) => (from < 0 ? index % 2 === 0 : tick.value >= 0));
  return { label, log: false, range: [from, Math.PI], ticks: shown };
}

function positiveExtent(values: readonly number[]): Range {
  return extentOf(values.filter((value) => value > 1 / LARGEST)) ?? [0.1, 1];
}

/** Whole decades, with at most about eight ticks. */
export function logAxis(label: string, values: readonly number[]): PlotAxis {
  const [low, high] = positiveExtent(values).map(Math.log10);
  const stride = Math.ceil((high - low + 1) / 8);
  const [first, last] = [Math.floor((low - 0.05) / stride), Math.ceil((high + 0.05) / stride)];
  const decades = Array.from({ length: last - first + 1 }, (_, index) => (first + index) * stride).filter(
    (exponent) => Math.abs(exponent) <= 308,
  );
  const all = decades.map((exponent) => ({ value: Number(`1e${exponent}`), label: `10${superscript(exponent)}` }));
  const range: Range = [all[0].value, all[all.length - 1].value];
  const within = all.length > 2 ? [] : [2, 5].map((factor) => factor * range[0]);
  all.splice(1, 0, ...within.map((value) => ({ value, label: withExponent(value) })));
  return { label, log: true, range, ticks: all };
}

/** Logarithmic, with a tick at each rung of a ladder. Rungs too close to be labelled are passed over. */
export function ladderAxis(label: string, rungs: readonly Tick[]): PlotAxis {
  const [low, high] = positiveExtent(rungs.map((rung) => rung.value));
  const margin = Math.max((high / low) ** 0.08, 1.03);
  const shown: Tick[] = [];
  for (const rung of rungs.toSorted((a, b) => a.value - b.value)) {
    if (shown.length === 0 || rung.value > shown[shown.length - 1].value * (high / low) ** 0.11) shown.push(rung);
  }
  return { label, log: true, range: [low / margin, high * margin], ticks: shown };
}

/** Where a value lies along an axis, from 0 to 1. */
export function fractionAlong({ log, range: [low, high] }: PlotAxis, value: number): number {
  if (!log) return (value - low) / (high - low);
  return value === 0 ? 0 : (Math.log(value) - Math.log(low)) / (Math.log(high) - Math.log(low));
}

/** The least room between two labels, in pixels. */
const LABEL_GAP = 10;

/** The ticks of a level axis of this length that have room for a label: every one, or every second, and so on. */
export function labelledTicks(axis: PlotAxis, length: number, widthOf: (label: string) => number): Tick[] {
  const isClear = (a: Tick, b: Tick) =>
    Math.abs(fractionAlong(axis, b.value) - fractionAlong(axis, a.value)) * length >=
    (widthOf(a.label) + widthOf(b.label)) / 2 + LABEL_GAP;
  const zero = Math.max(
    0,
    axis.ticks.findIndex(({ value }) => value === 0),
  );
  for (let stride = 1; ; stride++) {
    const chosen = axis.ticks.filter((_, index) => (index - zero) % stride === 0);
    if (chosen.every((tick, index) => index === 0 || isClear(chosen[index - 1], tick))) return chosen;
  }
}
