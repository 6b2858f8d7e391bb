import { boundaryMiss, widerDomains } from "../../analysis/problem/boundary";
import { surveyOf } from "../../analysis/sampling/survey";
import type { BoundaryMiss } from "../plan";
import type { AnalysedModel } from "./analysed-model";

/** A miss below this cannot explain an error that is above round-off. */
const HARMLESS = 1e-11;
/** No error is hoped for that would need a smaller miss. */
const SMALL_ENOUGH = 1e-13;

/** How far the problem is from its boundary conditions up to a time, and the wider domains that bring it nearer. */
export function boundaryMissOf(
  { model, analysis, until: analysedUntil }: AnalysedModel,
  until: number,
  spacing: readonly number[],
): BoundaryMiss | undefined {
  const survey = surveyOf(model, until);
  const analysed = analysis.problem.boundaryMiss;
  const miss = until === analysedUntil ? analysed : analysed && boundaryMiss(survey);
  if (!miss || miss.relative < HARMLESS) return undefined;
  const wider = widerDomains(survey, miss, SMALL_ENOUGH, spacing);
  return { size: miss.relative, axis: miss.axis, coordinate: miss.end, wider };
}
