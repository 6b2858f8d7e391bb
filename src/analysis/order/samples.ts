import { TIME } from "../../model/derivative";
import { atPoint, isPointwise, prepare } from "../../model/evaluate";
import type { Model } from "../../model/model";
import { Varies, type Node } from "../../model/node";
import { reachable } from "../../model/traverse";
import { complex, modulus, scaled, unit, type Complex } from "../../numerics/complex";
import { amplitudesOf } from "../conservation/scales";

/** Where a scheme is expanded, and the sizes of the random solution that it is tried on. */
export interface Sample {
  seed: number;
  origin: number[];
  time: number;
  /** Each axis's step over the first one's. */
  stepRatios: number[];
  /** By field. A real field takes the sign too. */
  amplitudes: number[];
  /** The distance along each axis, and the inverse of the time for each field, over which the solution changes. */
  lengths: number[];
  rates: number[];
  /** A Taylor coefficient that is taken from the data, by its powers of the distances and t. */
  pinned?: (field: number, orders: readonly number[]) => Complex | undefined;
}

const SCANNED = 48;
const STEP_RATIOS = [1, 1.3125, 0.71875];
/** Sizes within this factor of each other hide nothing from each other. */
const COMPARABLE = 100;
const BALANCING_WORK = 50_000;
const MOST_EXTRA_SAMPLES = 2;

const finiteSize = (value: Complex) => (Number.isFinite(modulus(value)) ? modulus(value) : 0);
const indexOfLargest = (sizes: readonly number[]) => sizes.indexOf(Math.max(...sizes));

/** Points that fill the domain evenly, off its ends and off any symmetry. The first lie near the middle. */
function scatter({ axes }: Model): number[][] {
  const strides = [[0.618034], [0.754878, 0.56984], [0.819173, 0.671044, 0.5497]][axes.length - 1];
  return Array.from({ length: SCANNED }, (_, index) =>
    axes.map(({ from, to }, axis) => {
      const share = (0.5371 + 0.0313 * axis + index * strides[axis]) % 1;
      return from + (to - from) * (0.01 + 0.98 * share);
    }),
  );
}

function scan(roots: readonly Node[], points: readonly number[][], time: number): Complex[][] {
  const valuesAt = prepare(roots);
  const rows = points.map((coordinates) => valuesAt(atPoint({ coordinates, time, h: [0, 0, 0], tau: 0 })));
  return roots.map((_, index) => rows.map((row) => row[index]));
}

/** The sizes of the terms of each equation that hold a field: those with its highest time derivative, and the others. */
function termSizer(model: Model): (sample: Sample) => { evolving: number; others: number[] }[] {
  const equations = model.fields.map(({ equation, timeOrder }) => {
    const terms = equation.terms.map(({ node }) => node).filter((node) => node.varies & Varies.unknowns);
    const evolves = (term: Node) =>
      reachable([term]).some((node) => node.op === "jet" && node.orders[TIME] >= timeOrder);
    return { valuesAt: prepare(terms), evolves: terms.map(evolves) };
  });
  return ({ origin, time, amplitudes, lengths }) => {
    const known = atPoint({ coordinates: origin, time });
    const leaf = (node: Node): Complex => {
      if (node.op === "operator") return complex(amplitudes[0] / lengths[0] ** 2);
      if (node.op !== "jet") return known(node);
      const size = lengths.reduce(
        (total, length, axis) => total / length ** node.orders[axis],
        amplitudes[node.variable],
      );
      const phase = node.orders.reduce(
        (total, order, index) => total + order * (0.7 + 0.3 * index),
        node.variable + 0.4,
      );
      return node.kind === "complex" ? scaled(unit(phase), 0.8 * size) : complex(0.8 * size);
    };
    return equations.map(({ valuesAt, evolves }) => {
      const sizes = valuesAt(leaf).map(finiteSize);
      return {
        evolving: Math.max(0, ...sizes.filter((_, index) => evolves[index])),
        others: sizes.filter((size, index) => size > 0 && !evolves[index]),
      };
    });
  };
}

type Sizer = ReturnType<typeof termSizer>;

/** Changes the amplitudes and lengths until no term of an equation drowns another in round-off. */
function balanced(start: Sample, sizer: Sizer, rounds: number): Sample {
  const imbalance = (sample: Sample) => {
    const logs = sizer(sample).map(({ others }) => others.map(Math.log));
    const spread = (row: number[]) => row.reduce((sum, a) => sum + row.reduce((part, b) => part + (a - b) ** 2, 0), 0);
    return { total: logs.reduce((sum, row) => sum + spread(row), 0), terms: logs.flat().length };
  };
  // A size such as that of sin(|u|²) at a huge amplitude is an accident, and its series is all round-off.
  const isTame = (sample: Sample) => {
    const nudged = { ...sample, amplitudes: sample.amplitudes.map((amplitude) => 1.0001 * amplitude) };
    const [before, after] = [sample, nudged].map((one) => sizer(one).flatMap(({ others }) => others));
    return before.every((size, index) => Math.abs(after[index] - size) < 0.003 * size);
  };
  const only = (values: number[], index: number, factor: number) => values.with(index, values[index] * factor);
  const moves = (from: Sample, factor: number): Sample[] => [
    { ...from, amplitudes: from.amplitudes.map((amplitude) => amplitude * factor) },
    { ...from, lengths: from.lengths.map((length) => length * factor) },
    ...from.amplitudes.map((_, field) => ({ ...from, amplitudes: only(from.amplitudes, field, factor) })),
    ...from.lengths.map((_, axis) => ({ ...from, lengths: only(from.lengths, axis, factor) })),
  ];
  let [best, least] = [start, imbalance(start)];
  for (let round = 0; round < rounds && least.total > Math.log(COMPARABLE) ** 2; round++) {
    const [before, { total }] = [best, least];
    for (const factor of [1e-4, 1e4, 0.1, 10]) {
      for (const candidate of moves(before, factor)) {
        const found = imbalance(candidate);
        // A term that hardly answers, as a logarithm does, would be chased to an overflow.
        const isWorthIt = Math.sqrt(total) - Math.sqrt(found.total) > 0.1 * Math.abs(Math.log(factor));
        if (isWorthIt && found.terms >= least.terms && found.total < least.total && isTame(candidate)) {
          [best, least] = [candidate, found];
        }
      }
    }
    if (best === before) break;
  }
  return best;
}

function withRates(model: Model, sample: Sample, sizer: Sizer): Sample {
  const rates = sizer(sample).map(({ evolving, others }, field) => {
    const rate = (Math.max(...others) / evolving) ** (1 / model.fields[field].timeOrder);
    return rate > 0 && rate < Infinity ? rate : 1;
  });
  return { ...sample, rates };
}

/** Points at which a source or a coefficient shows that is all but 0 at the first. */
function hidingPlaces(model: Model, points: readonly number[][], time: number): number[][] {
  const holdsField = (node: Node) => (node.varies & Varies.unknowns) !== 0;
  const equations = model.fields.map(({ equation }) => equation.node);
  const coefficients = reachable(equations, holdsField).filter(
    (node) => !holdsField(node) && node.varies & Varies.space && isPointwise(node),
  );
  const chosen = [0];
  for (const values of scan(coefficients, points, time)) {
    const sizes = values.map(finiteSize);
    const best = indexOfLargest(sizes);
    if (chosen.every((index) => sizes[index] * COMPARABLE < sizes[best])) chosen.push(best);
  }
  return chosen.slice(1, 1 + MOST_EXTRA_SAMPLES).map((index) => points[index]);
}

export interface Sampling {
  /** Their sizes let no term of the equations hide an error in another. */
  balanced: Sample[];
  /** One with the sizes of the file's own data. */
  likeData: Sample;
  /** Two points at which the initial data are large. */
  peaks: number[][];
}

export function chooseSamples(model: Model, until: number): Sampling {
  const points = scatter(model);
  const [early, late] = [0.371 * until, 0.713 * until];
  const sizer = termSizer(model);
  const likeData: Sample = {
    seed: 0,
    origin: points[0],
    time: early,
    stepRatios: STEP_RATIOS.slice(0, model.axes.length),
    amplitudes: amplitudesOf(model, until),
    lengths: model.axes.map(({ from, to }) => (to - from) / 16),
    rates: [],
  };
  const size = reachable(model.fields.map(({ equation }) => equation.node)).length * model.fields.length;
  const rounds = Math.min(40, BALANCING_WORK / size);
  const origins = [points[0], ...hidingPlaces(model, points, early)];
  const sized = [
    ...origins.map((origin) => balanced({ ...likeData, origin }, sizer, rounds)),
    { ...likeData, origin: points[1], time: late },
  ];
  const samples = sized.map((sample, seed) => withRates(model, { ...sample, seed }, sizer));
  const initial = model.fields.map((field) => field.initial.node);
  const sizes = scan(initial, points, 0).map((values) => values.map(finiteSize));
  const weight = (index: number) => sizes.reduce((total, row) => total + row[index] / (Math.max(...row) || 1), 0);
  const ranked = points.map((origin, index) => ({ origin, weight: weight(index) })).sort((a, b) => b.weight - a.weight);
  return {
    balanced: samples.slice(0, -1),
    likeData: samples[origins.length],
    peaks: ranked.slice(0, 2).map(({ origin }) => origin),
  };
}
