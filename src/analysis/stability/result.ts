import * as z from "zod/mini";
import { computed, maybeNumber, number, text } from "../../diagnostics/shapes";

/** The modes along the first axis at one pair of steps. */
const stabilityCurve = z.object({
  /** As in "τ = h²/4". */
  label: text,
  /** kh, from 0 to π. */
  theta: z.array(number),
  /** The largest modulus among the amplification factors. */
  amplification: z.array(computed),
  /** (ω of the scheme − ω)/ω for the equation's fastest wave; null where it has none. */
  dispersion: z.array(maybeNumber),
});

/** No mode grows while τ ≤ coefficient × h^power, with the same h on every axis. */
const stabilityLimit = z.object({
  /** As in "τ ≤ h²/4". */
  text,
  coefficient: computed,
  power: computed,
});

/** Of the linearised step, with coefficients frozen over the range of the data. */
export const stabilityAnalysis = z.object({
  verdict: z.enum(["unconditional", "conditional", "unstable", "unknown"]),
  limit: z.nullable(stabilityLimit),
  /**
   * The steps for which the scheme is stable, where the verdict and the limit alone would mislead: "τ ≤ 0.0019" for a
   * stiff term of lower order, or "τ = O(h³)" for an unstable scheme whose growth is bounded in the file's checks.
   */
  condition: z.optional(text),
  curves: z.array(stabilityCurve),
});

export type StabilityCurve = z.infer<typeof stabilityCurve>;
export type StabilityLimit = z.infer<typeof stabilityLimit>;
export type StabilityAnalysis = z.infer<typeof stabilityAnalysis>;

/** A row of a check whose steps let a mode grow far more than the equation does. */
export interface StepAboveLimit {
  /** The largest amplification factor. */
  growth: number;
  /** The largest τ at which no mode grows on this grid, if there is one. */
  stableTau?: number;
}
