// Invariants and quantities along a run. Their memory does not grow with its steps.
import { timeAt, type TimeMesh } from "../../grid/mesh";
import type { Observable } from "../../model/model";
import type { Node } from "../../model/node";
import type { Course, InvariantCourse, Series } from "../request";
import type { Measure, Simulation } from "../simulation-types";
import { LevelSampler } from "./level-sampler";

const PLOTTED_POINTS = 400;
/** Outside a `conservation` check an invariant is measured this often, since one may cost as much as a step. */
const UNWATCHED_SAMPLES = 16;
/** The drift's scale is at least this share of the invariant's terms. */
const SHARE_OF_TERMS = 1e-3;

interface CourseOptions extends TimeMesh {
  /** The values of n to tabulate. */
  stops: readonly number[];
  traces: boolean;
}

export class QuantityTracker {
  /** One for each stop. */
  readonly tabulated: number[];
  protected initial = NaN;
  protected latest = NaN;
  protected count = 0;
  protected readonly series: Series = { times: [], values: [] };
  private readonly measure: Measure;
  private readonly sampler: LevelSampler;
  private readonly plotter?: LevelSampler;
  private readonly stopLevels: number[];
  private readonly stopSet: Set<number>;

  constructor(
    simulation: Simulation,
    private readonly observable: Observable,
    protected readonly options: CourseOptions,
    samples = 1,
  ) {
    const { steps, stops, traces } = options;
    this.measure = simulation.measure(observable.node);
    this.sampler = new LevelSampler(steps, samples);
    if (traces) this.plotter = new LevelSampler(steps, PLOTTED_POINTS);
    this.stopLevels = stops.map((stop) => Math.max(0, Math.min(stop + this.measure.lag, steps)));
    this.stopSet = new Set(this.stopLevels);
    this.tabulated = stops.map(() => NaN);
  }

  observe(level: number): void {
    // What is reported rests on the sampled levels alone, so that it is the same with and without plots.
    const isSampled = this.sampler.isDue(level) || this.count === 0;
    const isPlotted = this.plotter !== undefined && (this.plotter.isDue(level) || this.count === 0);
    const isStop = this.stopSet.has(level);
    if (!isPlotted && !isStop && !isSampled) return;
    const n = level - this.measure.lag;
    const value = this.measure.value()?.re;
    if (value === undefined) return;
    if (isStop)
      for (const [stop, stopLevel] of this.stopLevels.entries()) if (stopLevel === level) this.tabulated[stop] = value;
    if (n < this.observable.from) return;
    if (this.count++ === 0) this.initial = value;
    this.latest = value;
    this.record(value, timeAt(this.options, n), isPlotted, isSampled);
  }

  get course(): Course {
    const { initial, latest: final, series } = this;
    return { name: this.observable.name, initial, final, ...(this.options.traces && { series }) };
  }

  protected record(value: number, time: number, isPlotted: boolean, _isSampled?: boolean): void {
    if (!isPlotted || !Number.isFinite(value)) return;
    this.series.times.push(time);
    this.series.values.push(value);
  }
}

export class InvariantTracker extends QuantityTracker {
  private readonly terms: Measure;
  private firstTerms = 0;
  private largestTerms = 0;
  private largestChange = 0;
  private recentChange = 0;
  private readonly changes: number[] = [];
  private brokeAt?: number;

  /** `terms` is the invariant with every sign a plus. */
  constructor(simulation: Simulation, observable: Observable, terms: Node, options: CourseOptions, watched: boolean) {
    super(simulation, observable, options, watched ? options.steps : UNWATCHED_SAMPLES);
    this.terms = simulation.measure(terms);
  }

  override observe(level: number): void {
    super.observe(level);
    if (level === this.options.steps) this.largestTerms = Math.max(this.firstTerms, this.measureTerms());
  }

  override get course(): InvariantCourse {
    // Data that start from rest have no terms at first.
    const scale = Math.max(Math.abs(this.initial), SHARE_OF_TERMS * (this.firstTerms || this.largestTerms));
    const relative = (change: number) => (change === 0 ? 0 : change / scale);
    const drift = this.count < 2 || this.brokeAt !== undefined ? NaN : relative(this.largestChange);
    return {
      ...super.course,
      drift,
      worstDrift: drift,
      scale,
      roundOff: relative(Number.EPSILON * this.largestTerms),
      brokeAt: this.brokeAt,
      ...(this.options.traces && { driftSeries: { times: this.series.times, values: this.changes.map(relative) } }),
    };
  }

  protected override record(value: number, time: number, isPlotted: boolean, isSampled: boolean): void {
    if (this.count === 1) this.firstTerms = this.measureTerms();
    if (!Number.isFinite(value)) {
      if (isSampled) this.brokeAt ??= time;
      return;
    }
    this.recentChange = Math.max(this.recentChange, Math.abs(value - this.initial));
    if (isSampled) this.largestChange = Math.max(this.largestChange, Math.abs(value - this.initial));
    if (!isPlotted) return;
    super.record(value, time, true);
    this.changes.push(this.recentChange);
    this.recentChange = 0;
  }

  private measureTerms(): number {
    const terms = this.terms.value()?.re ?? 0;
    return Number.isFinite(terms) ? terms : 0;
  }
}

/** Of the runs of an extrapolation the coarsest is reported, and each is judged. */
export function combinedCourse([coarsest, ...others]: readonly InvariantCourse[]): InvariantCourse {
  const all = [coarsest, ...others];
  return {
    ...coarsest,
    worstDrift: Math.max(...all.map(({ drift }) => drift)),
    brokeAt: all.find(({ brokeAt }) => brokeAt !== undefined)?.brokeAt,
  };
}
