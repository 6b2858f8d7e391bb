import { add, scale } from "../builtins/parts";
import { held } from "../compile/loops/arithmetic";
import type { Kernel } from "../compile/loops/link";
import { timeAt } from "../grid/mesh";
import type { Buffer, Region, Row } from "../compile/kernels/layout";
import { sweep } from "../compile/kernels/sweep";
import type { History } from "./history";
import type { Workspace } from "../compile/kernels/workspace";

const MOST_LEVELS = 8;
const FEWEST_AFFORDED = 3;
/** The doubles that one variable's guess may keep. */
const MEMORY_BUDGET = 7e6;
const MOST_STEPS_BETWEEN_REVIEWS = 128;

/** The most levels that a guess is made from, if each has this many doubles. */
export function mostLevelsOf(length: number): number {
  return Math.min(MOST_LEVELS, Math.max(FEWEST_AFFORDED, Math.floor(MEMORY_BUDGET / length) - 1));
}

/** The first guess at a new level: a polynomial through the last levels, of the degree that has lately done best. */
export class Predictor {
  /** The share of the guess's error that is the polynomial's own. The rest is round-off that it magnifies. */
  smoothShare = 1;
  /** How many levels the guess is made from. */
  private levels = 1;
  private readonly most: number;
  private readonly kernels = new Map<number, Kernel>();
  private readonly samples: number[] = [];
  /** The weight of each earlier level, and how many levels those were found for. */
  private readonly weights: number;
  private weighted = 0;
  /** How long before the new level each age lies. Equal steps count as 1, which keeps the weights whole. */
  private readonly distances = Float64Array.from({ length: MOST_LEVELS + 2 }, (_, age) => age);
  private rows?: Row[];
  private stepsToReview = 0;
  private stepsBetweenReviews = 1;

  constructor(
    private readonly workspace: Workspace,
    /** Holds the level being found. */
    private readonly clock: Buffer,
    private readonly history: History,
    private readonly regions: readonly Region[],
    extrapolates: boolean,
  ) {
    const { layout } = workspace;
    this.most = extrapolates ? mostLevelsOf(layout.length(history.form)) : 1;
    this.weights = workspace.arena.allocate(MOST_LEVELS);
    this.keepLevels();
    const size = layout.plane(history.form.axes);
    const count = Math.min(size, 2048, 48 + (size >> 6));
    // Steps of the golden ratio line up with no row of the grid.
    for (let sample = 0; sample < count; sample++)
      this.samples.push(Math.floor(size * ((sample * 0.618033988749895) % 1)));
  }

  predict(): void {
    const levels = Math.min(this.levels, this.history.filled - 1);
    if (levels < 1) return;
    if (this.workspace.time.map) this.findDistances();
    if (levels !== this.weighted) this.weigh(levels);
    let kernel = this.kernels.get(levels);
    if (!kernel) this.kernels.set(levels, (kernel = this.compile(levels)));
    kernel();
  }

  /** Call when the level has been found. After a single sweep, only a much better guess is worth a level more. */
  review(sweeps: number): void {
    if (--this.stepsToReview > 0 || this.history.filled < this.levels + 1) return;
    const misses = this.misses();
    const before = this.levels;
    if (before > 1 && misses[before - 1] < misses[before]) this.levels--;
    else if (before < this.most && misses[before + 1] < (sweeps > 1 ? 0.7 : 0.1) * misses[before]) this.levels++;
    // The differences of a smooth solution fall about geometrically.
    const smoothMiss = misses[before - 1] ** 2 / misses[before - 2];
    this.smoothShare = this.levels === before && smoothMiss < misses[before] ? smoothMiss / misses[before] : 1;
    const isSettled = this.levels === before && (before === this.most || misses.length > before + 1);
    this.stepsBetweenReviews = isSettled ? Math.min(2 * this.stepsBetweenReviews, MOST_STEPS_BETWEEN_REVIEWS) : 1;
    this.stepsToReview = this.stepsBetweenReviews;
    this.keepLevels();
  }

  /** Call in place of `review` if no guess could do better. A stage then stays where it is, as its own next guess. */
  settle(): void {
    if (this.levels === 1) this.history.keep(1);
  }

  private findDistances(): void {
    const { distances, history } = this;
    const { time, arena } = this.workspace;
    const level = arena.data[this.clock.address];
    const [now, count] = [timeAt(time, level), Math.min(history.filled, distances.length)];
    for (let age = 1; age < count; age++) distances[age] = now - timeAt(time, level - age);
    this.weighted = 0;
  }

  /** Lagrange's weights at the new level. */
  private weigh(levels: number): void {
    const { distances } = this;
    for (let age = 1; age <= levels; age++) {
      let [above, below] = [1, 1];
      for (let other = 1; other <= levels; other++) {
        if (other === age) continue;
        above *= distances[other];
        below *= distances[other] - distances[age];
      }
      this.workspace.arena.data[this.weights + age - 1] = above / below;
    }
    this.weighted = levels;
  }

  /** The new level, those of the guess, and one more to see whether it would help. */
  private keepLevels(): void {
    this.history.keep(Math.min(this.levels + 1, this.most) + 1);
  }

  /** How far a guess from each number of levels would have missed: the terms of Newton's polynomial at the newest. */
  private misses(): Float64Array {
    const { workspace, history } = this;
    const { data } = workspace.arena;
    const count = Math.min(history.filled, this.levels + 2);
    const addresses = Array.from({ length: count }, (_, age) => workspace.addressOf(history.at(age)));
    const plane = workspace.layout.plane(history.form.axes);
    const { distances } = this;
    const [misses, differences] = [new Float64Array(count), new Float64Array(count)];
    for (let sample = 0; sample < this.samples.length; sample++) {
      const offset = this.samples[sample] + (history.form.complex && sample % 2 === 1 ? plane : 0);
      for (let age = 0; age < count; age++) differences[age] = data[addresses[age] + offset];
      for (let order = 1; order < count; order++) {
        for (let age = 0; age < count - order; age++) {
          differences[age] =
            (differences[age] - differences[age + 1]) * (distances[order] / (distances[age + order] - distances[age]));
        }
        misses[order] = Math.max(misses[order], Math.abs(differences[0]));
      }
    }
    return misses;
  }

  private compile(levels: number): Kernel {
    const { workspace, history } = this;
    const { layout, arena } = workspace;

    // In a short run each degree would end before its kernel was warm.
    if (!arena.memory && history.form.axes !== 0) return () => this.combine(arena.view(this.weights, levels));
    return workspace.kernel("hot", (ar) => {
      const { loops } = ar;
      const weights = Array.from({ length: levels }, (_, older) =>
        held(loops.load(loops.index(), { offset: this.weights + older, gap: 0 })),
      );
      for (const region of this.regions)
        sweep(ar, layout, region, history.form.axes, (at) => {
          const terms = weights.map((weight, older) => scale(ar, at.load(history.at(older + 1)), weight));
          at.store(
            history.at(0),
            terms.reduce((sum, term) => add(ar, sum, term)),
          );
        });
    });
  }

  private combine(weights: Float64Array): void {
    const { workspace, history } = this;
    const { layout } = workspace;
    const [rows, plane] = [(this.rows ??= layout.rowsOf(this.regions)), layout.plane()];
    const to = workspace.view(history.at(0));
    weights.forEach((weight, older) => {
      const from = workspace.view(history.at(older + 1));
      for (const { first, end } of rows) {
        addMultiple(to, older > 0, from, weight, first, end);
        if (history.form.complex) addMultiple(to, older > 0, from, weight, first + plane, end + plane);
      }
    });
  }
}

function addMultiple(to: Float64Array, keep: boolean, from: Float64Array, weight: number, first: number, end: number) {
  for (let at = first; at < end; at++) to[at] = (keep ? to[at] : 0) + weight * from[at];
}
