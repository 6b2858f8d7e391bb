import type { Fix, RelatedPlace, Span } from "../../../diagnostics/finding";
import type { Term } from "../../../model/model";
import { minus, modulus, over, type Complex } from "../../../numerics/complex";

/** Where a fault is, and what is wrong there, in a sentence or two. */
export interface Blame {
  span: Span;
  message: string;
  related?: RelatedPlace[];
  fix?: Fix;
}

export function blameTerm(term: Term, message: string, related: RelatedPlace[] = []): Blame {
  const calls = term.calls.map((span) => ({ span, message: "The term comes in through this call." }));
  return { span: term.span, message, related: [...related, ...calls] };
}

/** Two coefficients of series that agree to this share are taken as equal: far above round-off, and far below chance. */
const AGREEMENT = 1e-5;

export const agree = (a: Complex, b: Complex, scale = modulus(a)): boolean => modulus(minus(a, b)) <= AGREEMENT * scale;

/** The ratio of two values, if it is the same on every sample: then it is no accident of the random data. */
export function commonRatio(above: readonly Complex[], below: readonly Complex[], floor = 0): Complex | undefined {
  const [first, ...others] = above.map((value, index) => over(value, below[index]));
  const scale = Math.max(modulus(first), floor);
  return others.length > 0 && scale < Infinity && others.every((ratio) => agree(first, ratio, scale))
    ? first
    : undefined;
}
