import type { Finding } from "../../diagnostics/finding";
import type { Model } from "../../model/model";
import { curvesOf } from "./curves";
import { linearModel } from "./linear-model";
import { Unanalysable } from "./linearise";
import { limitOf, principalPart, type PowerLaw } from "./principal";
import type { StabilityAnalysis } from "./result";
import { powerLaw } from "./wording";

interface StabilityFindings {
  result: StabilityAnalysis;
  findings: Finding[];
}

const strictness = ({ coefficient }: PowerLaw) => (coefficient === 0 ? 2 : coefficient < Infinity ? 1 : 0);

/** The stricter limit first. For small h that is the higher power. */
const byStrictness = (a: PowerLaw, b: PowerLaw) =>
  strictness(b) - strictness(a) || b.power - a.power || a.coefficient - b.coefficient || 0;

function judge(model: Model, until: number): StabilityFindings {
  const { pde, systems } = linearModel(model);
  const holdsField = (variables: readonly number[]) => variables.some((variable) => variable < model.fields.length);
  if (!systems.some(({ system }) => holdsField(system.variables))) {
    throw new Unanalysable("linearised about 0, the step no longer reads the earlier levels");
  }
  const judged = systems.map(({ system, ratio, span }) => {
    const part = principalPart(model, system, pde, until);
    const own = limitOf(part, model.fields.length);
    return {
      part,
      span,
      own,
      limit: { ...own, coefficient: own.coefficient / ratio },
      isField: holdsField(system.variables),
    };
  });
  const [{ part, span, own, limit }] = judged.sort(
    (a, b) => strictness(b.limit) - strictness(a.limit) || +b.isField - +a.isField || byStrictness(a.limit, b.limit),
  );
  if (limit.coefficient === Infinity) {
    return { result: { verdict: "unconditional", limit: null, curves: curvesOf(part) }, findings: [] };
  }
  if (limit.coefficient > 0) {
    const formula = {
      text: `τ ≤ ${powerLaw(limit.coefficient, limit.power)}`,
      coefficient: limit.coefficient,
      power: limit.power,
    };
    return {
      result: {
        verdict: "conditional",
        limit: judged.some((system) => system.part.isSingular) ? null : formula,
        curves: curvesOf(part, own),
      },
      findings: [],
    };
  }
  const message =
    `The scheme is unstable: with τ = c ${powerLaw(1, limit.power)}, some waves grow at every step however small c is, ` +
    "so refining the grid ends in a blow-up. This is found for the linear part, with frozen coefficients.";
  return {
    result: { verdict: "unstable", limit: null, curves: curvesOf(part) },
    findings: [{ code: "unstable", span, message }],
  };
}

/** Von Neumann analysis of the principal part. Coefficients that change in time are tried up to `until`. */
export function analyseStability(model: Model, until = 1): StabilityFindings {
  try {
    return judge(model, until);
  } catch (error) {
    if (!(error instanceof Unanalysable)) throw error;
    const message = `Stability was not analysed: ${error.message}.`;
    return {
      result: { verdict: "unknown", limit: null, curves: [] },
      findings: [{ code: "not-analysed", span: model.step[0].span, message }],
    };
  }
}
