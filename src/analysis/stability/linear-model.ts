import type { Span } from "../../diagnostics/finding";
import type { Model } from "../../model/model";
import { coupledSystems, type ModalSystem } from "./modal-system";
import { lineariseEquations, lineariseStep, Unanalysable, type Entry } from "./linearise";

/** A system of the step, or of the coarse run's, whose τ is `ratio` times the row's. */
export interface StepSystem {
  system: ModalSystem;
  ratio: number;
  span: Span;
}

export interface LinearModel {
  pde: Entry[];
  systems: StepSystem[];
}

const LINEARISED = new WeakMap<Model, LinearModel>();

/** Throws an `Unanalysable`. */
export function linearModel(model: Model): LinearModel {
  const known = LINEARISED.get(model);
  if (known) return known;
  const systems = [{ ...model, ratio: 1 }, ...(model.coarse ? [model.coarse] : [])].flatMap(({ step, ratio }) => {
    const entries = lineariseStep(model, step);
    for (const { variable } of step) {
      const isSolvedFor = entries.some(({ column, level }) => column.variable === variable && level === 1);
      if (isSolvedFor || model.variables[variable].type === "scalar") continue;
      throw new Unanalysable(`linearised about 0, the step does not determine ${model.variables[variable].name}`);
    }
    return coupledSystems(entries).map((system) => {
      const first = Math.min(...system.variables);
      return { system, ratio, span: (step.find(({ variable }) => variable === first) ?? step[0]).span };
    });
  });
  const linear = { pde: lineariseEquations(model), systems };
  LINEARISED.set(model, linear);
  return linear;
}
