// All that is known of a spec before any check runs. This is the heavy half of verifying, and the whole of `lint`.
import { conservedByName } from "../analysis/conservation/result";
import type { CheckPlan } from "../checks/plan";
import type { SpecHost } from "../spec/host";
import { type Reading, readSpec, resolvedText, type SourceFile } from "../spec/read";
import { tidyDiagnostics } from "./diagnostics";
import { type DecidingCheck, type Examination, examine, type ScopedFinding } from "./examine";
import { stateOf } from "./ledger";
import { NO_OUTLINE, outlineOf } from "./outline";
import { Places } from "./places";
import { presentationOf } from "./presentation";
import type { FileReport } from "./report";
import { fileVerdict } from "./verdict";

/** It survives `structuredClone`. */
export interface Preparation {
  /** The report of `lint`. */
  report: FileReport;
  /** Every file that was read, the spec's own first. */
  sources: SourceFile[];
  /** None if the file is invalid. */
  plans: CheckPlan[];
  /** For the claims that analysis leaves open. */
  deciding?: DecidingCheck[];
}

interface PrepareOptions {
  /** In bytes, for any one run. */
  memoryBudget: number;
  /** Gets the findings on the file's own scheme, with no plans, each time that a slow part of analysis is still to come. */
  onFirstLook?: (soFar: Preparation) => void;
}

const NOT_ANALYSED: FileReport["analysis"] = {
  order: { space: null, time: null },
  conserved: {},
  stability: "unknown",
};

/** Never throws for a fault of the input. */
export function prepare(file: string, host: SpecHost, { memoryBudget, onFirstLook }: PrepareOptions): Preparation {
  const reading = readSpec(file, host);
  const tell = onFirstLook && ((soFar: Examination) => onFirstLook(preparationOf(file, reading, soFar)));
  return preparationOf(file, reading, reading.spec && examine(reading.spec, memoryBudget, tell));
}

function preparationOf(file: string, { spec, findings, sources }: Reading, examination?: Examination): Preparation {
  const places = new Places(sources);
  const scoped: ScopedFinding[] = [...findings, ...(examination?.findings ?? [])];
  const diagnostics = tidyDiagnostics(
    scoped.map(({ checks, ...finding }) => ({ ...places.diagnosticOf(finding), ...(checks && { checks }) })),
  );
  const report: FileReport = {
    file,
    verdict: fileVerdict(diagnostics, []),
    diagnostics,
    analysis: NOT_ANALYSED,
    checks: [],
    state: "done",
    outline: NO_OUTLINE,
  };
  if (spec && examination) {
    const { title, description, cite, variant } = spec;
    Object.assign(report, { title, description, cite }, examination.own && describe(examination.own));
    if (examination.own) {
      report.ledger = examination.claims.map(({ span, testimony, ...claim }) => ({
        ...claim,
        state: stateOf([testimony]),
        evidence: [{ source: "analysis", ...testimony }],
        place: places.placeOf(span),
      }));
    }
    report.outline = outlineOf(variant, examination.checks, places);
    report.spec = JSON.parse(resolvedText(file, hostOf(sources)) ?? "null");
  }
  return { report, sources, plans: examination?.plans ?? [], deciding: examination?.deciding };
}

/** The files as they were read, in case one has been saved since. */
function hostOf(sources: readonly SourceFile[]): SpecHost {
  return { readText: (file) => sources.find((source) => source.file === file)?.text ?? "" };
}

function describe({ analysed, used }: NonNullable<Examination["own"]>): Partial<FileReport> {
  const { model, variant, analysis } = analysed;
  const { findings, ...details } = analysis;
  return {
    analysis: {
      order: { space: analysis.order.space, time: analysis.order.time },
      conserved: conservedByName(analysis.conservation),
      stability: analysis.stability.verdict,
    },
    claims: {
      order: { space: model.order?.space ?? null, time: model.order?.time ?? null },
      invariants: model.invariants.map(({ name }) => name),
    },
    details,
    presentation: presentationOf(variant, model, used),
  };
}
