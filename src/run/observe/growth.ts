import type { ComplexArray } from "../../numerics/complex";
import { BLOW_UP } from "../request";
import type { Simulation } from "../simulation-types";
import type { ExactValues } from "./record-frames";
import { LevelSampler } from "./level-sampler";

/** A run that may be unstable is looked at often, so that it is stopped near where it goes wrong. */
const WARY_SAMPLES = 1000;
const CALM_SAMPLES = 4;
/** The exact solution is dear, and is consulted only once the run has grown this much. */
const NOTABLE_GROWTH = 2;

function magnitudeOf(values: ComplexArray | undefined): number {
  const largest = (part: Float64Array) =>
    part.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0);
  return values ? Math.max(largest(values.re), largest(values.im)) : 0;
}

/** Follows the largest value of any field, relative to the size of the data and of the exact solution. */
export class GrowthWatch {
  growth = 1;
  private dataSize = 0;
  private readonly sampler: LevelSampler;

  constructor(
    private readonly simulation: Simulation,
    private readonly fields: readonly number[],
    private readonly exactValues: ExactValues,
    steps: number,
    private readonly wary: boolean,
  ) {
    this.sampler = new LevelSampler(steps, wary ? WARY_SAMPLES : CALM_SAMPLES);
  }

  /** After a step that failed, takes in the last level that was found. */
  observeBreakdown(simulations: readonly Simulation[]): void {
    const sizes = simulations.flatMap((simulation) => this.fields.map((field) => simulation.magnitude(field, 1)));
    this.growth = Math.max(this.growth, ...sizes.map((size) => size / this.dataSize).filter(Number.isFinite));
  }

  /** Gives the field that has blown up, if one has. */
  observe(level: number): number | undefined {
    if (!this.sampler.isDue(level)) return undefined;
    const magnitudes = this.fields.map((field) => this.simulation.magnitude(field));
    const largest = Math.max(...magnitudes);
    this.dataSize ||= largest;
    if (this.wary && largest > NOTABLE_GROWTH * this.dataSize) {
      this.dataSize = Math.max(this.dataSize, ...this.fields.map((field) => magnitudeOf(this.exactValues(field))));
    }
    if (largest > this.growth * this.dataSize) this.growth = largest / this.dataSize;
    return this.wary && this.growth >= BLOW_UP ? magnitudes.indexOf(largest) : undefined;
  }
}
