import { analyseConservation } from "../../../src/analysis/conservation/analyse";
import type { StepRelation } from "../../../src/analysis/options";
import type { Finding } from "../../../src/diagnostics/finding";
import { modelOf, textOf, type SpecSource } from "../../support/models";

export function probe(source: SpecSource, relation?: StepRelation) {
  const { result, findings } = analyseConservation(modelOf(source), { until: 1, relation });
  const statuses = Object.fromEntries(result.invariants.map(({ name, status }) => [name, status]));
  return { result, findings, statuses, codes: findings.map(({ code }) => code) };
}

export const CRANK_NICOLSON = "i dtf(u) + dxx(avg(u)) + beta avg(|u|^2) avg(u) = 0";
export const MASS = "sum(|u|^2)";
export const ENERGY = "seminorm(u)^2 - beta/2 * sum(|u|^4)";

/** The cubic equation and Crank-Nicolson, with the keys given replaced. */
export function cubic(scheme: object, problem: object = {}): object {
  return {
    problem: {
      define: { beta: 2 },
      domain: { x: [-20, 20] },
      equations: { u: "i u_t + lap(u) + beta |u|^2 u = 0" },
      initial: { u: "sech(x)" },
      ...problem,
    },
    scheme: { step: { u: CRANK_NICOLSON }, ...scheme },
  };
}

export const underlined = (spec: object, { span }: Finding): string => textOf(spec).slice(span.start, span.end);

/** The spec after the text edits of a finding's first fix. */
export function mended(spec: object, { fixes = [] }: Finding): object {
  const edits = fixes[0].edits.flatMap((edit) => ("span" in edit ? [edit] : []));
  const apply = (text: string, { span, text: added }: (typeof edits)[number]) =>
    text.slice(0, span.start) + added + text.slice(span.end);
  return JSON.parse(edits.reduceRight(apply, textOf(spec)));
}
