// (−Δ)^(α/2) of a known function, at single sites and with an estimate of the error.
import { isPeriodic } from "../../grid/ends";
import type { Axis } from "../../grid/grid";
import { differentiate } from "../../model/derivative";
import { type Node, realConstant } from "../../model/node";
import { nodesOf } from "../../model/structure";
import { reachable } from "../../model/traverse";
import { complex, type Complex, minus, modulus, plus, scaled, times, unit } from "../../numerics/complex";
import { Fft } from "../../numerics/fft";
import { gamma } from "../../numerics/fractional-weights";
import { integrate } from "../../numerics/quadrature";
import { featureOf } from "../sampling/features";
import { addendsOf } from "../sampling/formulas";
import { Search } from "../sampling/search";
import { sampler, type Site } from "../sampling/sites";
import type { Survey } from "../sampling/survey";

export interface Estimate {
  value: Complex;
  error: number;
}

/** An estimate is refined until its error is this share of its size. */
const ACCURACY = 1e-10;
const MODE_COUNTS = [64, 256, 1024, 4096];
/** Within this share of the distance over which a function changes, its series to s⁴ is exact to round-off. */
const SERIES_REACH = 2e-3;
/** The nodes of a longer operand would take more than 0.1 s at all the points needed. */
const MOST_NODES = 400;

type Line = (positions: readonly number[]) => Complex[];

/** The sum of the Fourier series, in which the upper half of the modes stands for the error. */
function byModes(valuesAt: Line, { from, to }: Axis, x: number, alpha: number, fft: Fft): Estimate {
  const count = fft.length;
  const positions = Array.from({ length: count }, (_, j) => from + ((to - from) * j) / count);
  const values = valuesAt([...positions, x]);
  const [re, im] = [Float64Array.from(values, ({ re }) => re), Float64Array.from(values, ({ im }) => im)];
  fft.forward(re, im);
  const lowest = (2 * Math.PI) / (to - from);
  let [value, interpolated, error] = [complex(0), complex(0), 0];
  for (let mode = -count / 2; mode < count / 2; mode++) {
    const index = (mode + count) % count;
    const coefficient = complex(re[index] / count, im[index] / count);
    const wave = times(coefficient, unit(mode * lowest * (x - from)));
    const symbol = Math.abs(mode * lowest) ** alpha;
    [value, interpolated] = [plus(value, scaled(wave, symbol)), plus(interpolated, wave)];
    if (Math.abs(mode) > count / 4) error += symbol * modulus(coefficient);
  }
  // A wave that is too short for the grid passes for a long one, but not at x, which is no node.
  return { value, error: error + modulus(minus(interpolated, values[count])) * ((lowest * count) / 2) ** alpha };
}

function onCircle(valuesAt: Line, axis: Axis, x: number, alpha: number, ffts: Fft[], scale: number): Estimate {
  let best = { value: complex(NaN), error: Infinity };
  for (const [index, count] of MODE_COUNTS.entries()) {
    const estimate = byModes(valuesAt, axis, x, alpha, (ffts[index] ??= new Fft(count)));
    if (estimate.error < best.error) best = estimate;
    if (best.error <= ACCURACY * Math.max(modulus(best.value), scale)) break;
  }
  return best;
}

/**
 * C ∫ (u(x) − u(y)) / |x − y|^(1 + α) dy with C = Γ(1 + α) sin(πα/2)/π, and u = 0 outside the axis (Di Nezza, Palatucci
 * and Valdinoci, Bull. Sci. Math. 136 (2012), section 3). Near x the series of u is integrated. `marks` are positions
 * that the quadrature must not step over.
 */
function onInterval(derivatives: Line[], { from, to }: Axis, x: number, alpha: number, marks: number[]): Estimate {
  const [valuesAt] = derivatives;
  const [here, second, fourth] = derivatives.map((line) => line([x])[0]);
  if (alpha === 2) return { value: scaled(second, -1), error: 0 };
  const height = Math.max(...valuesAt([x, ...marks]).map((value) => modulus(value) || 0));
  const lengths = [(height / modulus(second)) ** (1 / 2), (height / modulus(fourth)) ** (1 / 4)];
  const near = SERIES_REACH * Math.min(x - from, to - x, ...lengths.filter((length) => length > 0));
  const moment = (power: number) => near ** (power - alpha) / (power - alpha);
  let value = plus(scaled(second, -moment(2)), scaled(fourth, -moment(4) / 12));
  let error = 4 * Number.EPSILON * height * near ** -alpha;
  for (const end of [from, to]) {
    const [side, distance] = [Math.sign(end - x), Math.abs(end - x)];
    const integrand = (gaps: readonly number[]) =>
      valuesAt(gaps.map((gap) => x + side * gap)).map((there, at) =>
        scaled(minus(here, there), gaps[at] ** (-1 - alpha)),
      );
    const doublings = Array.from({ length: Math.log2(distance / near) }, (_, index) => near * 2 ** index);
    const cuts = [...doublings, ...marks.map((mark) => side * (mark - x))].filter(
      (gap) => gap > near && gap < distance,
    );
    const tolerance = ACCURACY * height * (near / SERIES_REACH) ** -alpha;
    const inside = integrate(integrand, [near, ...cuts.sort((a, b) => a - b), distance], tolerance);
    const outside = distance ** -alpha / alpha;
    value = plus(value, plus(inside.value, scaled(here, outside)));
    // A solution for the whole line is a matter for `boundary-mismatch`, so what its tail would add is left in doubt.
    error += inside.error + (modulus(valuesAt([end])[0]) || 0) * outside;
  }
  const factor = (gamma(1 + alpha) * Math.sin((Math.PI * alpha) / 2)) / Math.PI;
  return { value: scaled(value, factor), error: factor * error };
}

/** The values of a `fraclap` whose operand is a known function, or why they cannot be found. */
export function fraclapAt(survey: Survey, operator: Node, sites: readonly Site[]): Estimate[] | string {
  const { graph, axes } = survey.model;
  const [operand, alpha] = [operator.args[0], realConstant(operator.args[1])];
  if (alpha === undefined || nodesOf("operator", [operand]).length > 0) return "it has a fraclap within a fraclap";
  if (reachable([operand]).length > MOST_NODES) return "the formula under fraclap is too long";
  const lineOf = (node: Node) => {
    const valuesAt = sampler(node);
    return (site: Site): Line =>
      (positions) =>
        valuesAt(positions.map((x) => site.with(0, x)));
  };
  if (isPeriodic(axes[0])) {
    const { from, to } = axes[0];
    const [line, slope, ffts] = [lineOf(operand), lineOf(differentiate(graph, operand, 0)), []];
    const height = survey.search.find("largest", operand).value;
    const scale = height * ((2 * Math.PI) / (to - from)) ** alpha;
    const estimates = sites.map((site) => onCircle(line(site), axes[0], site[0], alpha, ffts, scale));
    // As on an interval, a solution for the whole line is in doubt by as much as it misses periodicity.
    const jump = (valuesAt: Line) => modulus(valuesAt([from, to]).reduce(minus));
    const miss = Math.max(...sites.map((site) => jump(line(site)) + (to - from) * jump(slope(site))));
    const doubt = miss > 0 ? (miss / height) * Math.max(...estimates.map(({ value }) => modulus(value))) : 0;
    return estimates.map(({ value, error }) => ({ value, error: error + doubt }));
  }
  const lines = [0, 2, 4].map((order) => lineOf(differentiate(graph, operand, 0, order)));
  return sites.map((site) => {
    const atTime = new Search(graph, survey.box.with(1, [site[1], site[1]]));
    const features = [operand, ...addendsOf([operand])].flatMap((node) => featureOf(atTime, node) ?? []);
    const marks = features.flatMap(({ top, box: [[from, to]] }) => [
      3 * from - 2 * top[0],
      from,
      top[0],
      to,
      3 * to - 2 * top[0],
    ]);
    const within = marks.filter((mark) => mark > axes[0].from && mark < axes[0].to);
    return onInterval(
      lines.map((line) => line(site)),
      axes[0],
      site[0],
      alpha,
      within,
    );
  });
}
