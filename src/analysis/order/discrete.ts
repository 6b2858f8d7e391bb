import type { Equation } from "../../model/model";
import { complex, modulus } from "../../numerics/complex";
import type { Substitution } from "./expansion";
import { solveImplicit } from "./series/implicit";
import type { Series } from "./series/series";
import type { Step } from "./step";

interface Unknowns {
  /** One for each unknown, in the order of `guesses`. */
  equations: readonly Equation[];
  guesses: readonly Series[];
  substitutionWith(values: readonly Series[]): Substitution;
  /** For unknowns that evolve: see `ImplicitSystem`. */
  integrate?(unknown: number, change: Series): Series;
}

/** Smooth functions of the distances, t and the steps that satisfy equations of a step exactly. */
export function satisfyStep(step: Step, { equations, guesses, substitutionWith, integrate }: Unknowns): Series[] {
  const { ring, model, sample } = substitutionWith(guesses);
  const residualsAt = (values: readonly Series[]) => {
    const expansion = step.expand(substitutionWith(values));
    return equations.map(({ node }) => expansion.slope(node));
  };
  // The slopes reach through the stages, so they are taken as differences. Those are exact where the leading part is linear.
  const plain = residualsAt(guesses);
  const columns = guesses.flatMap((guess, unknown) => {
    const rate = integrate ? sample.rates[unknown] ** model.fields[unknown].timeOrder : 1;
    const size = rate * modulus(guess.terms()[0]?.value ?? complex(1));
    return [ring.term(0, size), ring.term(0, 0, size)].map((change) => {
      const changed = residualsAt(guesses.with(unknown, ring.add(guess, integrate?.(unknown, change) ?? change)));
      return changed.map((residual, row) => ring.scale(ring.sub(residual, plain[row]), complex(1 / size)));
    });
  });
  let assumed = guesses;
  return solveImplicit(ring, {
    guesses,
    types: equations.map(({ variable }) => model.variables[variable].type),
    assume: (values) => (assumed = values),
    residuals: () => {
      const expansion = step.expand({ ...substitutionWith(assumed), freeTime: true });
      return equations.map(({ node }) => expansion.around(node));
    },
    slopes: () => plain.map((_, row) => columns.map((column) => column[row])),
    integrate,
  });
}
