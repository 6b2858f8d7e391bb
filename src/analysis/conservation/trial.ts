import { withEndsJoined } from "../../grid/ends";
import { createGrid, type Grid } from "../../grid/grid";
import { meshWithStep, timeAt } from "../../grid/mesh";
import type { Model } from "../../model/model";
import type { Node } from "../../model/node";
import { reachable } from "../../model/traverse";
import type { Complex, ComplexArray } from "../../numerics/complex";
import { createSimulation } from "../../run/simulation";
import { type Breakdown, StepFailure } from "../../run/simulation-types";
import { allowsLargerData, balanced } from "./balance";
import { withRoughData } from "./rough-data";
import { amplitudesOf, fastestRate } from "./scales";

/** How a trial treats the ends of the domain. */
export type EndTreatment =
  /** The problem's kinds, with value 0. */
  | "zero"
  /** The problem's kinds and values. */
  | "own"
  /** There are none: every axis but a pole is made periodic. */
  | "joined"
  /** The data die away long before them. */
  | "far";

export interface TrialSetting {
  ends: EndTreatment;
  /** Each attempt after the first has one cell more and a shorter step. */
  attempt: number;
  /** Scales the data, to draw other round-off from the same trial. */
  gain?: number;
  beyondPole?: number;
}

/** What a trial follows at every level, and the sizes that it may be asked for at the end. */
export interface Observed {
  formulas: readonly Node[];
  sizes?: readonly Node[];
}

/** A few steps of the real scheme on rough random data. */
export interface Trial {
  setting: TrialSetting;
  grid: Grid;
  tau: number;
  /** The values of each observed formula by n, with gaps where it reads a level below 0. */
  series: Map<Node, Complex[]>;
  /** The last value of an observed size. It is compiled only if it is asked for. */
  sizeOf(size: Node): number;
  /** Of each field. */
  lastLevel: ComplexArray[];
}

export type Outcome = Trial | Breakdown;
export const isTrial = (outcome: Outcome): outcome is Trial => "series" in outcome;

// The counts are odd because a Nyquist mode, which smooth data lack, breaks the invariants of many spectral schemes.
const CELLS = [[31], [9, 7], [7, 5, 5]];
const FAR_CELLS = [201, 51, 31];
const FAR_MARGINS = [32, 21, 13];
/** The share of their size by which the data may change in one step. */
const CHANGE_PER_STEP = 0.4;
/** Levels compared after the start, or after the level from which an invariant is claimed. */
const COMPARED_LEVELS = 3;
/** An invariant claimed from a later level is not tried. */
export const LATEST_CLAIM = 100;
const ATTEMPTS = 3;
/** A step is given up after this many sweeps and transforms, or this many times their nodes if that is more. */
const MOST_SWEEPS = 600;
const MOST_SWEPT_NODES = 3e5;

/** Runs trials of one model. */
export class Probe {
  readonly amplitudes: number[];
  /** Every node of the equations and the invariants. */
  readonly nodes: Node[];
  private readonly lastN: number;
  private readonly mayRaiseData: boolean;

  constructor(
    readonly model: Model,
    private readonly until: number,
  ) {
    this.amplitudes = amplitudesOf(model, until);
    this.nodes = reachable([...model.step, ...model.start.flat(), ...model.invariants].map(({ node }) => node));
    this.mayRaiseData = allowsLargerData(this.nodes);
    const claims = model.invariants.map(({ from }) => from).filter((from) => from <= LATEST_CLAIM);
    this.lastN = Math.max(model.start.length, ...claims) + COMPARED_LEVELS;
  }

  /** The first attempt that does not break. If all do, their breakdown: singular only if every one was. */
  attempt(ends: EndTreatment, observed: Observed): Outcome {
    const breakdowns: Breakdown[] = [];
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const outcome = this.run({ ends, attempt }, observed);
      if (isTrial(outcome)) return outcome;
      breakdowns.push(outcome);
    }
    return breakdowns.find(({ fault }) => fault !== "singular") ?? breakdowns[0];
  }

  run(setting: TrialSetting, { formulas, sizes = [] }: Observed): Outcome {
    const { ends, attempt, gain = 1, beyondPole } = setting;
    const grid = this.gridFor(setting);
    const amplitudes = this.mayRaiseData ? balanced(this.model, grid, this.amplitudes) : this.amplitudes;
    const rate = fastestRate(this.model, grid, amplitudes);
    const tau = this.stepFor(rate) / 6 ** attempt;
    const model = withRoughData(this.model, {
      grid,
      amplitudes: amplitudes.map((amplitude) => gain * amplitude),
      rate: rate / 2,
      margin: ends === "far" ? FAR_MARGINS[grid.axes.length - 1] : undefined,
      ownEnds: ends === "own",
    });
    const time = meshWithStep(tau, this.lastN);
    let [level, sweeps] = [0, 0];
    const poll = () => {
      if (++sweeps <= Math.max(MOST_SWEEPS, MOST_SWEPT_NODES / grid.nodes)) return;
      throw new StepFailure({
        fault: "not-converged",
        part: "step",
        variable: 0,
        inCoarseRun: false,
        level,
        time: timeAt(time, level),
      });
    };
    try {
      const solver = { tolerance: 0, maxIterations: 100 };
      const observed = [...formulas, ...sizes];
      const simulation = createSimulation({
        model,
        grid,
        time,
        observed,
        solver,
        beyondPole,
        poll,
        backEnd: "javascript",
      });
      const watched = formulas.map((node) => ({ node, measure: simulation.measure(node), values: [] as Complex[] }));
      const lastLevel = this.lastN + Math.max(0, ...watched.map(({ measure }) => measure.lag));
      for (;;) {
        for (const { measure, values } of watched) {
          const value = measure.value();
          if (value) values[simulation.level - measure.lag] = value;
        }
        if (simulation.level >= lastLevel) break;
        [level, sweeps] = [level + 1, 0];
        simulation.advance();
      }
      const series = new Map(watched.map(({ node, values }) => [node, values]));
      const measured = new Map(watched.map(({ node, values }) => [node, values.at(-1)]));
      const sizeOf = (size: Node) => {
        if (!measured.has(size)) measured.set(size, simulation.measure(size).value());
        return measured.get(size)?.re ?? NaN;
      };
      return { setting, grid, tau, series, sizeOf, lastLevel: model.fields.map((_, field) => simulation.read(field)) };
    } catch (error) {
      if (error instanceof StepFailure) return error.breakdown;
      throw error;
    }
  }

  private gridFor({ ends, attempt }: TrialSetting): Grid {
    const dimension = this.model.axes.length - 1;

    const axes = ends === "joined" ? this.model.axes.map(withEndsJoined) : this.model.axes;
    const reach = (axis: number) =>
      this.nodes.reduce((most, node) => Math.max(most, node.op === "variable" ? Math.abs(node.shift[axis]) : 0), 0);
    const fewest = (axis: number) => (ends === "far" ? FAR_CELLS[dimension] : CELLS[dimension][axis]);
    return createGrid(
      axes,
      axes.map((_, axis) => Math.max(fewest(axis), 2 * reach(axis) + 3) + attempt),
    );
  }

  private stepFor(rate: number): number {
    const tau = CHANGE_PER_STEP / rate / Math.max(1, (this.model.coarse?.ratio ?? 1) / 2);
    // A known function of t may mean nothing after the last time that the file asks for.
    return this.nodes.some(({ op }) => op === "time") ? Math.min(tau, this.until / (this.lastN + 1)) : tau;
  }
}
