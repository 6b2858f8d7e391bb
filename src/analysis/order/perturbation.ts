import type { Equation } from "../../model/model";
import { SmallMatrix } from "../../numerics/small-matrix";
import { Random } from "../../numerics/random";
import { Declined } from "../declined";
import { lowestPowers } from "./series/implicit";
import { exponentOf, H, steps, TAU, type Exponents } from "./series/exponents";
import type { Series } from "./series/series";
import { wave } from "./series/wave-ring";
import type { Perturbation, Step } from "./step";

// How much the equations of a step change when its variables are perturbed. A residual is measured against that.

/** An entry that elimination reduces to this share of itself has cancelled: the changes are differences of series. */
const CANCELLED = 1e-10;
/** The highest power of τ at which an equation is expected to depend on its unknowns. */
const FURTHEST_REACH = 4;

const DEPENDENT = "as τ falls, this equation tends to a combination of the others; subtract that from it";

/** The change of each judged equation under each perturbation, on each of the samples used. */
function changes(step: Step, perturbations: readonly Perturbation[], reach: number, depth?: number): Series[][][] {
  const { context } = step;
  return context.onEach(context.ofEachSize, (sample) => {
    const degree = context.solutions.degreesLost + reach * context.timeWeight;
    const substitution = step.substitution(sample, degree, depth);
    const plain = step.residuals(step.expand(substitution));
    return perturbations.map((perturbation) =>
      step
        .residuals(step.expand(substitution, perturbation))
        .map((residual, index) => substitution.ring.sub(residual, plain[index])),
    );
  });
}

/** For each perturbation and each equation, the lowest powers in the change. */
function lowestChanges(
  step: Step,
  perturbations: readonly Perturbation[],
  reach: number,
  depth?: number,
): (Exponents | undefined)[][] {
  const found = changes(step, perturbations, reach, depth);
  return perturbations.map((_, kind) =>
    step.judged.map((_, index) => lowestPowers(found.map((all) => all[kind][index]))),
  );
}

/** A factor that is a polynomial in time, with these powers and coefficients of its own for each variable. */
function polynomial(step: Step, powers: readonly number[], seed = 0): Perturbation {
  return ({ ring, sample }, variable, level) => {
    const random = new Random(64 * seed + variable);
    const elapsed = (level - step.centre) * Math.max(...sample.rates);
    const terms = powers.map((power) =>
      ring.term(steps(0, power), (power === 0 ? -0.1 : elapsed ** power) * random.between(0.2, 1)),
    );
    return terms.reduce((total, term) => ring.add(total, term), ring.one);
  };
}

/**
 * A perturbation of the grid functions times a wave. To the first order in the ripple no sum over the grid feels it.
 * A projection undoes any other at once, which would hide that its equation is a difference in time times τ.
 */
function rippled(perturbation: Perturbation): Perturbation {
  return (substitution, variable, level) => {
    const { ring, model } = substitution;
    const factor = perturbation(substitution, variable, level);
    if (!factor || model.variables[variable].type === "scalar") return undefined;
    const cosine = ring.add(ring.term(wave(1, 0)), ring.term(wave(0, 1)));
    return ring.add(ring.one, ring.mul(ring.sub(factor, ring.one), cosine));
  };
}

/** The lowest powers in the change of each equation under a drift in time, and under a constant factor. */
function driftResponses(step: Step, reach: number): (Exponents | undefined)[][] {
  const { model, solutions } = step.context;
  const perturbations = [polynomial(step, [1, 2]), polynomial(step, [0])];
  if (!solutions.isPeriodic) return lowestChanges(step, perturbations, reach);
  const isScalar = step.judged.map(({ variable }) => model.variables[variable].type === "scalar");
  const ofScalars = isScalar.includes(true) ? lowestChanges(step, perturbations, reach) : [];
  const ofFunctions = lowestChanges(step, perturbations.map(rippled), reach, 1);
  return ofFunctions.map((keys, kind) => keys.map((key, index) => (isScalar[index] ? ofScalars[kind][index] : key)));
}

/**
 * The power of the steps that each judged equation was multiplied through by. In its natural form it changes by O(1)
 * when the variables drift away in time or, if it has no time derivative, when they are off by a constant factor.
 */
export function commonFactor(step: Step, equation: Equation): Exponents {
  const kept = step.context.commonFactors;
  if (!kept.has(step.stepping)) kept.set(step.stepping, findCommonFactors(step));
  return kept.get(step.stepping)![step.judged.indexOf(equation)];
}

function findCommonFactors(step: Step): Exponents[] {
  for (let reach = 1; ; reach *= 2) {
    const [byDrift, byConstant] = driftResponses(step, reach);
    const factors = byDrift.map((key, index) => {
      const other = byConstant[index];
      if (key === undefined || other === undefined) return key ?? (reach > 1 ? other : undefined);
      return exponentOf(other - key, TAU) < 0 && exponentOf(other - key, H) <= 0 ? other : key;
    });
    if (factors.every((factor) => factor !== undefined)) return factors;
    if (reach >= FURTHEST_REACH) {
      throw new Declined("an equation does not depend on its unknowns", step.judged[factors.indexOf(undefined)].span);
    }
  }
}

/**
 * The lowest power of τ in the change of some equations, their common factors out, when the old levels of a variable
 * are off by factors that differ from level to level. It is infinite if they do not change.
 */
export function sensitivity(step: Step, variable: number, equations: readonly Equation[] = step.judged): number {
  const rough: Perturbation = ({ ring }, perturbed, level) =>
    perturbed === variable && level < 1 ? ring.term(0, 0.9 + 0.007 * level ** 2) : undefined;
  const powers = lowestChanges(step, [rough], 2)[0].map((key, index) =>
    key === undefined || !equations.includes(step.judged[index])
      ? Infinity
      : exponentOf(key - commonFactor(step, step.judged[index]), TAU),
  );
  return Math.min(...powers);
}

/**
 * Declines an equation that tends to a combination of the others. What it adds to them is of a higher order in τ, so that its
 * residual looks smaller than its effect is.
 */
export function requireIndependentEquations(step: Step): void {
  const { judged } = step;
  if (judged.length < 2) return;
  step.context.renewBudget();
  const perturbations = judged.map((_, seed) => polynomial(step, [0, 1, 2], seed));
  const firsts = changes(step, perturbations, 2).map((all) => {
    const rows = all.map((change) => judged.map((one, index) => change[index].coefficient(commonFactor(step, one))));
    return SmallMatrix.of(rows).reduce(CANCELLED);
  });
  if (!firsts.includes(-1)) throw new Declined(DEPENDENT, judged[firsts[0]].span);
}
