import type { StepRelation } from "../../../src/analysis/options";
import { analyseStability } from "../../../src/analysis/stability/analyse";
import { stepAboveLimit } from "../../../src/analysis/stability/row";
import { createGrid } from "../../../src/grid/grid";
import { meshWithStep } from "../../../src/grid/mesh";
import { modelOf, type SpecSource } from "../../support/models";

type Formulas = string | Record<string, string>;

/** Every unknown that is no field is a stage, and the first levels are exact. */
export function spec(equations: Formulas, step: Formulas, scheme: object = {}, problem: object = {}) {
  const [fields, steps] = [equations, step].map((part) => (typeof part === "string" ? { u: part } : part));
  const stages = Object.keys(steps).filter((name) => !(name in fields));
  const exact = Object.fromEntries(Object.keys(fields).map((name) => [name, "0"]));
  return {
    problem: { domain: { x: [0, 1] }, boundary: "periodic", equations: fields, exact, ...problem },
    scheme: { step: steps, start: "exact", auxiliary: Object.fromEntries(stages.map((name) => [name, {}])), ...scheme },
  };
}

export const stabilityOf = (source: SpecSource, relation?: StepRelation) =>
  analyseStability(modelOf(source), { until: 1, relation });

export function judgeRow(source: SpecSource, cells: number[], tau: number, steps = 1000) {
  const model = modelOf(source);
  return stepAboveLimit(model, createGrid(model.axes, cells), meshWithStep(tau, steps));
}
