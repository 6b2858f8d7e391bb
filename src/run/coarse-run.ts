import type { Model } from "../model/model";
import { complexArray, type ComplexArray } from "../numerics/complex";
import { StepFailure, type Simulation } from "./simulation-types";

/** The coarse run of a two-mesh method, kept just ahead of the fine one. */
export class CoarseRun {
  private readonly fields: { variable: number; source: number; before: ComplexArray; after: ComplexArray }[];
  private readonly between: ComplexArray;
  private readonly run: Simulation;

  constructor(
    model: Model,
    private readonly ratio: number,
    nodes: number,
    start: () => Simulation,
  ) {
    this.run = inCoarseRun(start);
    this.between = complexArray(nodes);
    this.fields = model.variables.flatMap(({ role, source = 0 }, variable) =>
      role === "coarse" ? [{ variable, source, before: complexArray(nodes), after: this.run.read(source) }] : [],
    );
  }

  /** Hands over each coarse field, interpolated linearly to a fine level. */
  interpolate(level: number, write: (variable: number, values: ComplexArray) => void): void {
    const { run, between } = this;
    while (run.level * this.ratio < level) {
      inCoarseRun(() => run.advance());
      for (const field of this.fields)
        [field.before, field.after] = [field.after, run.read(field.source, field.before)];
    }
    const behind = (run.level * this.ratio - level) / this.ratio;
    for (const { variable, before, after } of this.fields) {
      for (let node = 0; node < between.re.length; node++) {
        between.re[node] = behind * before.re[node] + (1 - behind) * after.re[node];
        between.im[node] = behind * before.im[node] + (1 - behind) * after.im[node];
      }
      write(variable, between);
    }
  }
}

function inCoarseRun<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof StepFailure ? new StepFailure({ ...error.breakdown, inCoarseRun: true }) : error;
  }
}
