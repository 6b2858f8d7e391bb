import { figure } from "../../diagnostics/figure";
import type { Finding, Span } from "../../diagnostics/finding";
import { atPoint, evaluate } from "../../model/evaluate";
import type { Model } from "../../model/model";
import type { AnalysisOptions, StepRelation } from "../options";
import { type Survey, surveyOf } from "../sampling/survey";
import { curvesOf } from "./curves";
import { fieldsIn, linearEquations, linearStep } from "./linear-model";
import type { Background } from "./linearise";
import { hasLimiter, hasReduction, isSemilinear } from "./nonlinearity";
import { lowerOrderLimit } from "./lower-order";
import { growsWith, ignoresTau, type Limit, limitOf, type PrincipalPart, principalPart } from "./principal";
import { reactionOf } from "./reaction";
import type { StabilityAnalysis } from "./result";
import { unboundedGrowth } from "./unbounded";
import { powerLaw } from "./wording";
import { attempt, Unanalysable, withinBudget } from "./work";

interface StabilityFindings {
  result: StabilityAnalysis;
  findings: Finding[];
}

/** A system of the step, with the limit of its own τ. That of a row is `share` times as large. */
interface Judged {
  part: PrincipalPart;
  limit: Limit;
  share: (power: number) => number;
  span: Span;
}

/** Each run of an extrapolation must keep to the limit with its own steps. */
function shareOfRuns({ extrapolate, axes }: Model, power: number): number {
  const unitSteps = atPoint({ h: axes.map(() => 1), tau: 1 });
  const shares = extrapolate?.map(
    ({ h, tau }) => Math.min(...h.map((step) => evaluate(step, unitSteps).re)) ** power / evaluate(tau, unitSteps).re,
  );
  return Math.min(...(shares ?? [1]));
}

const partsOf = (survey: Survey, background: Background, ratios: readonly number[]) =>
  linearStep(survey, background).map(({ system, ratio, span }) => ({
    part: principalPart(survey, system, linearEquations(survey, background), ratios),
    share: (power: number) => shareOfRuns(survey.model, power) / ratio,
    span,
  }));

const inRow = ({ limit, share }: Judged): Limit => ({ ...limit, coefficient: limit.coefficient * share(limit.power) });
const strictness = ({ limit }: Judged) => (limit.coefficient === 0 ? 2 : limit.coefficient === Infinity ? 0 : 1);
const holdsField = ({ part }: Judged) => Number(fieldsIn(part.survey.model, part.system).length > 0);

/** The stricter limit first. For small h that is the higher power. */
const byStrictness = (a: Judged, b: Judged) =>
  strictness(b) - strictness(a) ||
  (b.limit.boundedFrom ?? 0) - (a.limit.boundedFrom ?? 0) ||
  holdsField(b) - holdsField(a) ||
  b.limit.power - a.limit.power ||
  inRow(a).coefficient - inRow(b).coefficient ||
  0;

/** The systems of the step, the strictest first. */
function judge(survey: Survey, ratios: readonly number[]): Judged[] {
  const about = (background: Background) =>
    partsOf(survey, background, ratios).map((system) => {
      const limit = limitOf(system.part);
      return { ...system, limit: (limit.coefficient > 0 && unboundedGrowth(system.part, limit)) || limit };
    });
  // The nonlinear terms of a semilinear equation add O(τ) to any growth, and without them the systems are smaller.
  const atRest = isSemilinear(survey.model) ? attempt(() => about("rest")) : undefined;
  return (Array.isArray(atRest) ? atRest : about("data")).sort(byStrictness);
}

/** The strictest limit that terms of lower order set to a step whose principal part has none. */
function ofLowerOrder(survey: Survey, judged: readonly Judged[], ratios: readonly number[]): Limit | undefined {
  const limited = (systems: readonly Omit<Judged, "limit">[], where: "damped" | "kept") =>
    systems.flatMap((system) => {
      const limit = lowerOrderLimit(system.part, where);
      return limit ? { ...system, limit } : [];
    });
  // Where the equation damps, a state is nearly steady. Elsewhere it is not, and growth about it may be no real growth.
  const isStiff = () => reactionOf(survey).damps && !hasReduction(survey.model.step);
  const stiff = attempt(() => (isStiff() ? limited(partsOf(survey, "data", ratios), "damped") : []));
  const [strictest] = [...limited(judged, "kept"), ...(Array.isArray(stiff) ? stiff : [])].sort(byStrictness);
  return strictest && inRow(strictest);
}

const formulaOf = ({ coefficient, power }: Limit) => ({
  text: `τ ≤ ${powerLaw(coefficient, power)}`,
  coefficient,
  power,
});

function unstable({ part, limit, span }: Judged, law: StepRelation["tau"]): StabilityFindings {
  if (hasLimiter(part.survey.model)) throw new Unanalysable("a limiter has no linearisation on smooth data");
  const result: StabilityAnalysis = { verdict: "unstable", limit: null, curves: curvesOf(part) };
  const { power, boundedFrom = Infinity } = limit;
  const grows = `with τ = c ${powerLaw(1, power)}, some waves grow at every step however small c is`;
  const isTuned =
    law?.isExact &&
    law.power === power &&
    !growsWith(part, law) &&
    growsWith(part, { coefficient: 1e-9 * law.coefficient, power });
  if (law && (isTuned || law.power >= Math.round(20 * boundedFrom) / 20)) {
    const condition = isTuned ? `τ = ${powerLaw(law.coefficient, power)}` : `τ = O(${powerLaw(1, law.power)})`;
    const message = `The scheme is stable only because every row has ${condition}. It is unstable ${isTuned ? "for shorter steps" : grows.replace(", some", ": some")}.`;
    return { result: { ...result, condition }, findings: [{ code: "grid-relation", span, message }] };
  }
  const cure =
    boundedFrom < Infinity
      ? ` Growth stays bounded only if τ falls as ${powerLaw(1, Math.ceil(2 * boundedFrom - 0.1) / 2)} or faster.`
      : "";
  const message =
    `The scheme is unstable: ${grows}, so refining the grid ends in a blow-up.${cure} ` +
    "This is found with coefficients frozen over the range of the data.";
  return { result, findings: [{ code: "unstable", span, message }] };
}

function onGrids(survey: Survey, ratios: readonly number[], law: StepRelation["tau"]): StabilityFindings {
  const judged = judge(survey, ratios);
  const [strictest] = judged;
  const { part, limit, span } = strictest;
  if (limit.coefficient === 0) return unstable(strictest, law);
  if (limit.coefficient < Infinity) {
    const formula = judged.some((each) => each.part.isSingular) ? null : formulaOf(inRow(strictest));
    return { result: { verdict: "conditional", limit: formula, curves: curvesOf(part, limit) }, findings: [] };
  }
  const result: StabilityAnalysis = { verdict: "unconditional", limit: null, curves: curvesOf(part) };
  if (law?.isExact && ignoresTau(part)) {
    const condition = `τ = ${powerLaw(law.coefficient, law.power)}`;
    const message = `The step holds no τ. Its stability is that of ${condition}, as in every row.`;
    return { result: { ...result, condition }, findings: [{ code: "grid-relation", span, message }] };
  }
  const lower = ofLowerOrder(survey, judged, ratios);
  if (!lower) return { result, findings: [] };
  const isSharp = lower.coefficient > 0;
  if (lower.power > 0) {
    return { result: { ...result, verdict: "conditional", limit: isSharp ? formulaOf(lower) : null }, findings: [] };
  }
  const condition = isSharp ? `τ ≤ ${figure(lower.coefficient)}` : "small τ, with any h";
  return { result: { ...result, condition }, findings: [] };
}

/** The verdict is for the same h on every axis. What the file's own ratios of steps change is said beside it. */
function withRelation(survey: Survey, { stepRatios, tau }: StepRelation): StabilityFindings {
  const { axes, step } = survey.model;
  const equal = onGrids(
    survey,
    axes.map(() => 1),
    tau,
  );
  if (!stepRatios?.some((ratio) => Math.abs(ratio - 1) > 1e-9) || equal.result.verdict === "unconditional")
    return equal;
  const { result, findings } = onGrids(survey, stepRatios, tau);
  if (result.verdict === "unstable") return { result, findings };
  if (result.verdict === equal.result.verdict && !result.limit) return equal;
  const ratios = axes
    .slice(1)
    .map(({ name }, axis) => `h${name} = ${powerLaw(stepRatios[axis + 1], 1)}`)
    .join(", ");
  const condition = `${result.condition ?? result.limit?.text ?? (result.verdict === "conditional" ? "short steps" : "all τ")}, with ${ratios}`;
  const message = `Every row has ${ratios}, and stability is stated for such cells.`;
  return { result: { ...equal.result, condition }, findings: [{ code: "grid-relation", span: step[0].span, message }] };
}

/** Von Neumann analysis, with coefficients frozen over the range of the data and up to `until`. */
export function analyseStability(model: Model, { until, relation = {} }: AnalysisOptions): StabilityFindings {
  const found = withinBudget(() => withRelation(surveyOf(model, until), relation));
  if (!(found instanceof Unanalysable)) return found;
  const message = `Stability was not analysed: ${found.message}.`;
  return {
    result: { verdict: "unknown", limit: null, curves: [] },
    findings: [{ code: "not-analysed", span: model.step[0].span, message }],
  };
}
