import type { StepRelation } from "../options";
import { errorTerms, type ErrorTerms, type ErrorSeries } from "./powers";
import { mapped } from "./series/calculus";
import { exponentOf, H, steps, TAU } from "./series/exponents";
import type { Ring } from "./series/ring";
import type { Series } from "./series/series";

/** τ = c h^q, where q is whole or half. Terms can cancel along it only if it is exact. */
export type TauLaw = NonNullable<StepRelation["tau"]>;

/** The least power of h, along the law, of a term that a series has been cut before. */
function cutOffPower({ timeWeight }: Ring, series: Series, { power }: TauLaw): number {
  const least = (variable: number) => Math.min(0, ...series.terms().map(({ key }) => exponentOf(key, variable)));
  const cut = series.known + 1;
  if (power >= timeWeight) return cut + (power - timeWeight) * least(TAU);
  return least(H) + (power / timeWeight) * (cut - least(H));
}

/** Puts c h^q for τ in the terms below the power `cut`. If q is a half, it does so for τ², and leaves an odd τ. */
function alongLaw(ring: Ring, series: Series, { coefficient, power, isExact }: TauLaw, cut: number): Series {
  const stride = Number.isInteger(power) ? 1 : 2;
  return mapped(ring, series, Infinity, (key, degree, emit) => {
    const time = exponentOf(key, TAU);
    if (degree + (power - ring.timeWeight) * time >= cut) return;
    const replaced = isExact ? stride * Math.floor(time / stride) : 0;
    emit(steps(power * replaced, -replaced), coefficient ** replaced, (power - ring.timeWeight) * replaced);
  });
}

/** The terms of some residuals as powers of h alone. All those below `known` are there. */
export function errorTermsAlong(ring: Ring, residuals: readonly ErrorSeries[], law: TauLaw): ErrorTerms {
  const known = Math.min(...residuals.map(({ series }) => cutOffPower(ring, series, law)));
  const { terms } = errorTerms(
    residuals.map(({ equation, sample, series }) => ({ equation, sample, series: alongLaw(ring, series, law, known) })),
  );
  return { terms: terms.map((term) => ({ ...term, space: term.space + law.power * term.time, time: 0 })), known };
}
