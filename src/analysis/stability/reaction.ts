// What the equations do to the longest wave over the range of the data. That is mostly their terms without derivatives.
import { type Complex, modulus } from "../../numerics/complex";
import { peakOf } from "../sampling/sites";
import type { Survey } from "../sampling/survey";
import { linearEquations } from "./linear-model";
import { coupledSystems, type FrozenModes, type ModalSystem, type State } from "./modal-system";
import { atEach, candidateStates, longestWave, scaledState, worstOf } from "./samples";

/** A real part under this share of a rate's modulus is round-off. */
export const NEUTRAL = 1e-9;

/** For each mode, the greatest share of a rate that is real: −1 for pure decay, 0 for an oscillation. */
export const gainsOf = (equations: ModalSystem, frozen: FrozenModes): number[] =>
  equations.largest(frozen, ({ re, im }) => re / (Math.hypot(re, im) || 1));

export interface Reaction {
  /** Whether the equations of some fields damp it at some state. */
  damps: boolean;
  /** The most by which its rate on the data differs from that at rest. */
  rate: number;
  /** The states at which it changes fastest, decays fastest, and differs most from rest. */
  extremes: State[];
}

const rateOf = (roots: Complex[]) => Math.max(...roots.map(modulus));
const decayOf = (roots: Complex[]) => Math.max(...roots.map(({ re }) => -re));

function reactionOfSystem(survey: Survey, equations: ModalSystem): Reaction {
  const h = survey.model.axes.map(() => 1);
  const at = (states: readonly State[]) => atEach(states, longestWave(survey, h), h);
  const states = candidateStates(survey, [equations], (site) => site);
  const [roots, atRest] = [1, 0].map((factor) =>
    equations.roots(at(states.map((state) => scaledState(state, factor)))),
  );
  const [rates, decays] = [roots.map(rateOf), roots.map(decayOf)];
  const changes = atRest.map((rest, index) =>
    Math.max(Math.abs(rates[index] - rateOf(rest)), Math.abs(decays[index] - decayOf(rest))),
  );
  return {
    damps: roots.some((each) => each.every(({ re, im }) => re < -NEUTRAL * Math.hypot(re, im))),
    rate: atRest.map(rateOf).every(Number.isFinite) ? peakOf(changes).value : Infinity,
    extremes: equations.readsState ? worstOf(states, [rates, decays, changes]) : [],
  };
}

const REACTIONS = new WeakMap<Survey, Reaction>();

export function reactionOf(survey: Survey): Reaction {
  const known = REACTIONS.get(survey);
  if (known) return known;
  const all = coupledSystems(linearEquations(survey, "data")).map((equations) => reactionOfSystem(survey, equations));
  const reaction = {
    damps: all.some(({ damps }) => damps),
    rate: Math.max(...all.map(({ rate }) => rate)),
    extremes: all.flatMap(({ extremes }) => extremes),
  };
  REACTIONS.set(survey, reaction);
  return reaction;
}
