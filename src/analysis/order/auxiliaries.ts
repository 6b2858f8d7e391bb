import { Varies } from "../../model/node";
import { satisfyStep } from "./discrete";
import { Expansion, type Substitution } from "./expansion";
import { sensitivity } from "./perturbation";
import type { Step } from "./step";

// Other readings of a step's auxiliaries, for when what they "approximate" is right to a lower order than the scheme.
// Any reading under which the step and the start are accurate proves the order.

/** Those that the step finds anew on each level are the smooth functions that satisfy their equations exactly. */
function solvedFor(step: Step): Step | undefined {
  const { fields } = step.context.model;
  const equations = step.judged.filter(
    (equation) => equation.variable >= fields.length && sensitivity(step, equation.variable, [equation]) >= 0,
  );
  if (equations.length === 0) return undefined;
  return step.refinedBy((given) => {
    const substitution: Substitution = { ...given, centre: step.centre };
    const named = (values: Substitution["jets"]) =>
      new Map(equations.map(({ variable }, index) => [variable, values[index]]));
    const inTime = new Expansion({ ...substitution, freeTime: true });
    const values = satisfyStep(step, {
      equations,
      guesses: equations.map(({ variable }) => inTime.level(variable, step.centre)),
      substitutionWith: (guesses) => ({ ...substitution, auxiliaries: named(guesses) }),
    });
    return { ...given, auxiliaries: named(values) };
  });
}

/** Each stands on every level for what it starts as, such as u_t − τ u_tt/2. */
function asStarted(step: Step): Step | undefined {
  const { variables } = step.context.model;
  const started = step.judged.flatMap(({ variable }) => {
    const { role, initial } = variables[variable];
    return role === "auxiliary" && initial && initial.varies & Varies.unknowns ? [{ variable, initial }] : [];
  });
  if (started.length === 0) return undefined;
  return step.refinedBy((given) => {
    const inTime = new Expansion({ ...given, centre: 0, freeTime: true });
    return {
      ...given,
      auxiliaries: new Map(started.map(({ variable, initial }) => [variable, inTime.around(initial)])),
    };
  });
}

/**
 * Those that evolve are off by errors of the order found in time, and the other equations may hardly feel that: a scheme
 * that scales by 1 − (1 − r/E)³ is of the second order with an r of the first.
 */
function drifting(step: Step, timeOrder: number): Step | undefined {
  const auxiliaries = step.judged.filter(({ variable }) => variable >= step.context.model.fields.length);
  const evolving = auxiliaries.filter((equation) => sensitivity(step, equation.variable, [equation]) < 0);
  const variables = evolving.map(({ variable }) => variable);
  return variables.length > 0 ? step.withInexact(variables, { space: Infinity, time: timeOrder }) : undefined;
}

export const OTHER_READINGS: readonly ((step: Step, timeOrder: number) => Step | undefined)[] = [
  solvedFor,
  asStarted,
  drifting,
];
