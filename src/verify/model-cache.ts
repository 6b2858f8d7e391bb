// Builds and analyses each distinct problem and scheme of a file once.
import { analyse } from "../analysis/analyse";
import type { Analysis } from "../analysis/analysis";
import type { AnalysedModel } from "../checks/planning/analysed-model";
import { relationOf } from "../checks/planning/relation";
import { type Build, buildModel } from "../model/build";
import { type Built, subjectOf } from "../run/subject";
import { contentOf, type Variant } from "../spec/spec";

interface Entry {
  build: Build;
  until?: number;
  /** The steps of the runs of each check. */
  ladders: (readonly (readonly number[])[])[];
  analysed?: AnalysedModel;
}

export class ModelCache {
  private readonly byVariant = new Map<Variant, Entry>();
  private readonly byContent = new Map<string, Entry>();

  get builds(): Build[] {
    return [...this.byContent.values()].map(({ build }) => build);
  }

  buildOf(variant: Variant): Build {
    return this.entryOf(variant).build;
  }

  /** Only for a variant that has been built with no error. */
  builtOf(variant: Variant): Built {
    const { model, formulas } = this.buildOf(variant);
    return { model: model!, formulas: formulas! };
  }

  /** To be told before `analysedOf`: the problem is analysed up to the latest time that any check runs it to, and for the steps of those runs. */
  runsUntil(variant: Variant, until: number, ladder: Entry["ladders"][number] = []): void {
    const entry = this.entryOf(variant);
    entry.ladders.push(ladder);
    entry.until = Math.max(entry.until ?? 0, until);
  }

  isRun(variant: Variant): boolean {
    return this.entryOf(variant).until !== undefined;
  }

  analysedOf(asked: Variant, onFirstLook?: (soFar: AnalysedModel) => void): AnalysedModel {
    const entry = this.entryOf(asked);
    if (entry.analysed) return entry.analysed;
    const { variant } = entry.build;
    const built = this.builtOf(variant);
    const until = entry.until!;
    const known = { ...built, variant, until, subject: subjectOf(variant, built) };
    const tell = onFirstLook && ((analysis: Analysis) => onFirstLook({ ...known, analysis }));
    const analysis = analyse(built.model, { until, relation: relationOf(entry.ladders) }, tell);
    return (entry.analysed = { ...known, analysis });
  }

  private entryOf(variant: Variant): Entry {
    if (!this.byVariant.has(variant)) {
      const content = contentOf(variant);
      if (!this.byContent.has(content)) this.byContent.set(content, { build: buildModel(variant), ladders: [] });
      this.byVariant.set(variant, this.byContent.get(content)!);
    }
    return this.byVariant.get(variant)!;
  }
}
