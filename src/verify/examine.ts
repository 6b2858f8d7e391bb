// From a spec that has been read to its findings and the plans of its checks.
import type { CheckPlan } from "../checks/plan";
import type { AnalysedModel } from "../checks/planning/analysed-model";
import { dataScales } from "../checks/planning/data-scales";
import { defaultChecks, defaultUntil } from "../checks/planning/default-checks";
import { planCheck, untilOf } from "../checks/planning/plan-check";
import { stepsOfCheck } from "../checks/planning/relation";
import { DIAGNOSTIC_CODES } from "../diagnostics/codes";
import { type Finding, SpecError } from "../diagnostics/finding";
import { unusedNames } from "../model/build";
import { type Check, type Spec, type Variant, variantsOf } from "../spec/spec";
import { ModelCache } from "./model-cache";

/** `checks` are those that it concerns. Without them it concerns the whole file. */
export type ScopedFinding = Finding & { checks?: number[] };

export interface Examination {
  checks: Check[];
  findings: ScopedFinding[];
  /** None if a finding makes the file invalid. */
  plans: CheckPlan[];
  /** The file's own problem and scheme, unless they have errors, and the defined names that they use. */
  own?: { analysed: AnalysedModel; used: ReadonlySet<string> };
}

/** More errors than this are of no use, and finding them may take long. */
const ENOUGH_ERRORS = 50;

const invalidates = ({ code }: Finding) => DIAGNOSTIC_CODES[code].consequence === "invalid";
const allVariants = (check: Check): Variant[] => [check.variant, ...variantsOf(check)];
const identityOf = ({ code, message, span }: Finding) => JSON.stringify([code, message, span]);

class Examiner implements Examination {
  checks: Check[];
  findings: ScopedFinding[] = [];
  plans: CheckPlan[] = [];
  own?: Examination["own"];
  private readonly models = new ModelCache();

  constructor(
    private readonly spec: Spec,
    private readonly memoryBudget: number,
    private readonly onFirstLook?: (soFar: Examination) => void,
  ) {
    this.checks = spec.checks ?? [];
  }

  /** Each stage needs the one before to have found no error in the reading. */
  examine(): void {
    const stages = [
      this.buildOwn,
      this.buildOthers,
      this.readTimes,
      this.analyseOwn,
      this.analyseOthers,
      this.planChecks,
    ];
    for (const stage of stages) {
      stage.call(this);
      if (!this.findings.some(invalidates)) continue;
      this.plans = [];
      return;
    }
    this.findings.push(...unusedNames(this.models.builds));
  }

  private buildOwn(): void {
    this.findings.push(...this.models.buildOf(this.spec.variant).findings);
  }

  private buildOthers(): void {
    this.forEachCheck((check) => {
      for (const variant of allVariants(check)) this.findings.push(...this.models.buildOf(variant).findings);
    });
  }

  private readTimes(): void {
    const { models, spec } = this;
    let earliest = Infinity;
    this.forEachCheck((check) => {
      const until = untilOf(check, models.builtOf(check.variant));
      const ladder = stepsOfCheck(check, models.builtOf(check.variant), until);
      for (const variant of allVariants(check)) models.runsUntil(variant, until, ladder);
      earliest = Math.min(earliest, until);
    });
    if (!models.isRun(spec.variant) && earliest < Infinity) models.runsUntil(spec.variant, earliest);
  }

  private analyseOwn(): void {
    const { models, spec } = this;
    const used = new Set(models.buildOf(spec.variant).used);
    const scales = models.isRun(spec.variant) ? undefined : dataScales(models.builtOf(spec.variant).model);
    if (scales) models.runsUntil(spec.variant, defaultUntil(scales));
    const analysed = models.analysedOf(spec.variant);
    this.own = { analysed, used };
    this.findings.push(...analysed.analysis.findings);
    if (spec.checks || !scales || this.findings.some(invalidates)) return;
    this.attempt(() => (this.checks = defaultChecks(analysed, scales)));
  }

  /** What only some checks' schemes have is said once, with the name of the first. */
  private analyseOthers(): void {
    if (this.models.builds.length > 1) this.onFirstLook?.(this);
    const ofFile = new Set(this.findings.map(identityOf));
    const others = new Map<string, Finding & { checks: number[] }>();
    this.forEachCheck((check, index) => {
      for (const finding of allVariants(check).flatMap((variant) => this.models.findingsOf(variant))) {
        const identity = identityOf(finding);
        if (ofFile.has(identity)) continue;
        const scoped = others.get(identity) ?? { ...finding, checks: [] };
        if (!scoped.checks.includes(index)) scoped.checks.push(index);
        others.set(identity, scoped);
      }
    });
    for (const finding of others.values()) {
      const [first, ...more] = finding.checks;
      const subject = this.checks[first].name + (more.length > 0 ? ` and ${more.length} more` : "");
      this.findings.push({ ...finding, message: `${subject}: ${finding.message}` });
    }
  }

  private planChecks(): void {
    const planning = {
      analysedOf: (variant: Variant) => this.models.analysedOf(variant),
      memoryBudget: this.memoryBudget,
    };
    this.forEachCheck((check, index) => {
      const { plan, findings } = planCheck(check, index, planning);
      this.plans.push(plan);
      this.findings.push(...findings.map((finding) => ({ ...finding, checks: [index] })));
    });
  }

  private forEachCheck(work: (check: Check, index: number) => void): void {
    for (const [index, check] of this.checks.entries()) {
      const errors = this.findings.filter(invalidates);
      if (errors.length >= ENOUGH_ERRORS || errors.some(({ code }) => code === "limit")) return;
      this.attempt(() => work(check, index));
    }
  }

  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof SpecError)) throw error;
      this.findings.push(error.finding);
    }
  }
}

/** If checks have schemes of their own, `onFirstLook` is told what is known before those are analysed. */
export function examine(spec: Spec, memoryBudget: number, onFirstLook?: (soFar: Examination) => void): Examination {
  const examiner = new Examiner(spec, memoryBudget, onFirstLook);
  examiner.examine();
  return examiner;
}
