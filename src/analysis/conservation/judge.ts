import { hasPole, isPeriodic } from "../../grid/ends";
import { actsBy, type Node } from "../../model/node";
import { changeOf, changesOf, type Claim, HELD, largestOf } from "./change";
import type { InvariantStatus } from "./result";
import {
  type EndTreatment,
  isTrial,
  type Observed,
  type Outcome,
  type Probe,
  type Trial,
  type TrialSetting,
} from "./trial";

export interface Judgement {
  status: InvariantStatus;
  change: number | null;
  /** For a false claim, the trial that shows it best: one without ends, if there can be one. */
  witness?: () => Trial;
  /** Why the status is unknown. */
  reason?: string;
}

/** A smaller change may be round-off that the formula magnifies, as `log(1 + s)` does for a tiny s. */
const BEYOND_ROUND_OFF = 1e-6;

const NOT_FINITE: Judgement = { status: "unknown", change: null, reason: "it is not finite on random data" };
const UNSOLVED: Judgement = { status: "unknown", change: null, reason: "the step could not be solved on random data" };

/** Judges claims on a first trial, and on further ones that it runs only when a claim does not hold there. */
export class Judge {
  private readonly later = new Map<string, Outcome>();

  /** The further trials follow `claimed`, and those that explain a false claim its `terms` too. */
  constructor(
    private readonly probe: Probe,
    private readonly first: Outcome,
    private readonly claimed: Observed,
    private readonly terms: readonly Node[],
    readonly stepIsWrong: boolean,
  ) {}

  judge(claim: Claim): Judgement {
    const { first } = this;
    const change = this.changeIn(first, claim);
    if (change <= HELD) return { status: "conserved", change };

    // It would not be finite in a run either.
    if (isTrial(first) && Number.isNaN(change) && !this.hasBoundaryValues()) return NOT_FINITE;

    const joined = this.canJoinEnds() ? this.withEnds("joined") : first;
    const inside = this.changeIn(joined, claim);
    if (inside <= HELD && !(inside > 1e-3 * change))
      return { status: "inside-only", change: Number.isNaN(change) ? inside : change };

    const witness = inside > HELD ? joined : first;
    const shown = this.changeIn(witness, claim);
    if (!isTrial(witness) || Number.isNaN(shown)) return isTrial(first) ? NOT_FINITE : UNSOLVED;
    if (shown < BEYOND_ROUND_OFF && this.stepIsWrong) {
      return {
        status: "unknown",
        change: shown,
        reason: "it changes only slightly, and the step must be mended first",
      };
    }
    if (shown < BEYOND_ROUND_OFF && !this.repeats(witness, claim)) {
      return {
        status: "unknown",
        change: shown,
        reason: "round-off in the formulas hides any change at this amplitude",
      };
    }
    if (this.hasBoundaryValues()) {
      const withOwnEnds = this.changeIn(this.withEnds("own"), claim);
      if (withOwnEnds <= HELD) return { status: "conserved", change: withOwnEnds };
    }
    if (this.mayBeAtEnds(witness) && this.vanishesFarFromEnds(claim, shown))
      return { status: "inside-only", change: shown };
    return { status: "not-conserved", change: shown, witness: () => this.again(witness) };
  }

  hasBoundaryValues(): boolean {
    const { variables, graph } = this.probe.model;
    return variables.some(({ boundary }) => boundary !== graph.zero);
  }

  /** The trial on one more cell and with a shorter step, to tell a number from a function of the steps. */
  onOtherGrid({ setting }: Trial): Outcome {
    return this.withTerms({ ...setting, attempt: setting.attempt + 1 });
  }

  private changeIn(outcome: Outcome, claim: Claim): number {
    const change = isTrial(outcome) ? changeOf(outcome, claim) : NaN;
    return Number.isFinite(change) ? change : NaN;
  }

  /** The fractional operators are defined by what lies beyond the ends. */
  private canJoinEnds(): boolean {
    const { model, nodes } = this.probe;
    return (
      model.axes.some((axis) => !isPeriodic(axis) && !hasPole(axis)) && !nodes.some((node) => actsBy(node, "toeplitz"))
    );
  }

  /** On a periodic grid only a coordinate, which jumps there, can tell where the ends were. */
  private mayBeAtEnds({ grid }: Trial): boolean {
    return !grid.axes.every(isPeriodic) || this.probe.nodes.some(({ op }) => op === "coordinate");
  }

  /** The finer grid of this trial also shrinks a true defect, so the change must fall much further than that would. */
  private vanishesFarFromEnds(claim: Claim, near: number): boolean {
    return this.changeIn(this.withEnds("far"), claim) <= Math.min(HELD, 1e-8 * near + 1e-15);
  }

  /** A true defect hardly notices a slight change of the data, while round-off is drawn anew. */
  private repeats(trial: Trial, claim: Claim): boolean {
    const changes = changesOf(trial, claim);
    const repeated = changesOf(this.again(trial), claim);
    const gap = largestOf(changes.map((change, level) => change - repeated[level]));
    return gap < 0.05 * largestOf(changes);
  }

  private withEnds(ends: EndTreatment): Outcome {
    return this.once(ends, () => this.probe.attempt(ends, this.claimed));
  }

  /** The trial on slightly larger data. */
  private again(trial: Trial): Trial {
    const outcome = this.withTerms({ ...trial.setting, gain: 1.001 });
    return isTrial(outcome) ? outcome : trial;
  }

  private withTerms(setting: TrialSetting): Outcome {
    return this.once(JSON.stringify(setting), () =>
      this.probe.run(setting, { ...this.claimed, formulas: [...this.claimed.formulas, ...this.terms] }),
    );
  }

  private once(key: string, run: () => Outcome): Outcome {
    const outcome = this.later.get(key) ?? run();
    this.later.set(key, outcome);
    return outcome;
  }
}
