import type { Row } from "../../compile/kernels/layout";
import { endsOf, hasPole, isAngle, isPeriodic } from "../../grid/ends";
import type { Grid, GridAxis } from "../../grid/grid";
import type { ComplexArray } from "../../numerics/complex";
import { coordinatesAt, indexRange, indicesAt, placesOf, strideOf } from "../nodes";
import type { FieldProfile } from "../request";
import type { Simulation } from "../simulation-types";
import { LevelSampler } from "./level-sampler";
import type { ExactValues } from "./record-frames";
import { isRough, shortWaveShare } from "./smoothness";

/** The share of an axis that counts as beside its end. */
const EDGE_SHARE = 0.02;
/** A pulse that meets an end and leaves it again is seen in one of so many looks. */
const LOOKS = 8;

/** Short loops are compiled sooner than one long loop, and only once: a short run would spend a tenth of its time here. */
const STRETCH = 256;

interface Peak {
  square: number;
  where: number;
}

/** Of a − weight × b, with b moved by `offset` places. */
function raisePeak(peak: Peak, a: ComplexArray, b: ComplexArray, weight: number, offset: number, { first, end }: Row) {
  for (let place = first; place < end; place++) {
    const re = a.re[place] - weight * b.re[place + offset];
    const im = a.im[place] - weight * b.im[place + offset];
    const square = re * re + im * im;
    if (square > peak.square) {
      peak.square = square;
      peak.where = place;
    }
  }
}

/** The largest |a − b|, with b moved by `offset` places. Only places that stay within their `period` count. */
function largestGap(a: ComplexArray, b?: ComplexArray, offset = 0, period = a.re.length) {
  const peak = { square: 0, where: 0 };
  for (let start = 0; start < a.re.length; start += period) {
    const end = start + period - offset;
    for (let first = start; first < end; first += STRETCH)
      raisePeak(peak, a, b ?? a, b ? 1 : 0, offset, { first, end: Math.min(first + STRETCH, end) });
  }
  return { size: Math.sqrt(peak.square), where: peak.where };
}

/** The places at the given indices of one axis after another, with all nodes of the other axes. */
function layers(grid: Grid, indicesOf: (axis: GridAxis) => number[]): Int32Array[] {
  return grid.axes.map((axis) =>
    placesOf(
      grid,
      grid.axes.map((other) => (other === axis ? indicesOf(axis) : indexRange(0, other.nodes - 1))),
    ),
  );
}

function largestIn(layers: readonly Int32Array[], { re, im }: ComplexArray): number {
  let largest = 0;
  for (const places of layers)
    for (let at = 0; at < places.length; at++) largest = Math.max(largest, re[places[at]] ** 2 + im[places[at]] ** 2);
  return Math.sqrt(largest);
}

function edgesOf(grid: Grid): Int32Array[] {
  return layers(grid, (axis) => {
    const { nodes } = axis;
    const depth = Math.min(Math.max(1, Math.round(EDGE_SHARE * nodes)), nodes - 1);
    if (isAngle(axis, grid.axes)) return [];
    return [...(hasPole(axis) ? [] : indexRange(0, depth)), ...indexRange(nodes - 1 - depth, nodes - 1)];
  });
}

function isUnknown(grid: Grid, place: number): boolean {
  return indicesAt(grid, place).every(
    (index, axis) => index >= grid.axes[axis].firstUnknown && index <= grid.axes[axis].lastUnknown,
  );
}

function errorPeak(error: ComplexArray, grid: Grid, field: number): FieldProfile["errorPeak"] {
  if (grid.axes.every(isPeriodic)) return undefined;
  const { size, where } = largestGap(error);
  const places = layers(grid, (axis) =>
    [1, axis.nodes - 2].filter((_, side) => endsOf(axis, field)[side].prescribes === "value"),
  );
  const beside = largestIn(places, error);
  const hasEnd = places.some((layer) => layer.length > 0);
  return { coordinates: coordinatesAt(grid, where), besideEnd: hasEnd ? beside / (size || 1) : undefined };
}

function errorOf(values: ComplexArray, exact: ComplexArray): ComplexArray {
  return {
    re: values.re.map((value, place) => value - exact.re[place]),
    im: values.im.map((value, place) => value - exact.im[place]),
  };
}

/** From node to node, and from the level before. */
function changesOf(
  values: ComplexArray,
  before: ComplexArray | undefined,
  grid: Grid,
): { space: number; time: number } {
  const size = largestGap(values).size || 1;
  const alongAxes = grid.axes.map(({ nodes }, axis) => {
    const stride = strideOf(grid, axis);
    return largestGap(values, values, stride, stride * nodes).size;
  });
  return { space: Math.max(...alongAxes) / size, time: largestGap(values, before).size / size };
}

/** The first unknown node at which a value is not finite. */
export function firstNotFinite({ re, im }: ComplexArray, grid: Grid): number[] | undefined {
  for (let place = 0; place < re.length; place++) {
    if (!Number.isFinite(re[place] + im[place]) && isUnknown(grid, place)) return coordinatesAt(grid, place);
  }
  return undefined;
}

/** Looks at one field at a few levels, and closely at the last two. */
export class Profiler {
  profile: FieldProfile = {
    spaceChange: NaN,
    timeChange: NaN,
    shortWaves: NaN,
    peakChange: 0,
    edge: { initial: NaN, largest: 0 },
  };
  private readonly sampler: LevelSampler;
  private readonly edges: Int32Array[];
  private spare?: ComplexArray;
  private firstPeak = NaN;
  private before?: { values: ComplexArray; exact?: ComplexArray };

  /** `exactValues` is given if errors are taken from the exact solution. */
  constructor(
    private readonly field: number,
    private readonly grid: Grid,
    private readonly simulation: Simulation,
    private readonly options: { steps: number; testSmoothness?: boolean; exactValues?: ExactValues },
  ) {
    this.edges = edgesOf(grid);
    this.sampler = new LevelSampler(options.steps, LOOKS);
  }

  observe(level: number): void {
    const { steps, testSmoothness, exactValues } = this.options;
    const isDue = this.sampler.isDue(level);
    if (!isDue && level !== steps - 1) return;
    const { grid, profile } = this;
    const values = this.simulation.read(this.field, this.spare);
    this.spare = level < steps - 1 ? values : undefined;
    if (isDue) {
      const { size } = largestGap(values);
      const edge = largestIn(this.edges, values) / (size || 1);
      if (level === 0) [profile.edge.initial, this.firstPeak] = [edge, size];
      profile.edge.largest = Math.max(profile.edge.largest, edge);
      profile.peakChange = Math.max(profile.peakChange, Math.abs(size - this.firstPeak) / (size || 1));
      const exact = level === steps || (level === 0 && testSmoothness) ? exactValues?.(this.field) : undefined;
      if (testSmoothness && level % steps === 0)
        profile.rough ||= isRough(exact ?? values, grid, this.field, size, !exact);
      if (level === steps) this.lookAtLast(values, exact);
    }
    if (level !== steps - 1) return;
    const exact = testSmoothness ? exactValues?.(this.field) : undefined;
    this.before = { values, exact: exact && { re: exact.re.slice(), im: exact.im.slice() } };
  }

  private lookAtLast(values: ComplexArray, exact?: ComplexArray): void {
    const { grid, profile, before } = this;
    const error = exact && errorOf(values, exact);
    const changes = [changesOf(values, before?.values, grid)];
    if (exact && error && before?.exact) {
      changes.push(changesOf(error, errorOf(before.values, before.exact), grid));
      profile.exactChange = Math.max(...Object.values(changesOf(exact, before.exact, grid)));
    }
    profile.shortWaves = shortWaveShare(values, grid, this.field);
    profile.spaceChange = Math.max(...changes.map(({ space }) => space));
    profile.timeChange = Math.max(...changes.map(({ time }) => time));
    profile.errorPeak = error && errorPeak(error, grid, this.field);
  }
}
