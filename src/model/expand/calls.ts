import type { BuiltIn } from "../../builtins/entry";
import { pointwise } from "../../builtins/pointwise";
import type { Span } from "../../diagnostics/finding";
import { realConstant, type Node } from "../node";
import { CALCULUS_RULES } from "./calculus";
import { refuse } from "./context";
import type { Callee, Expander } from "./expander";
import { OPERATOR_RULES } from "./operators";
import { REDUCTION_RULES } from "./reductions";

/** An argument is expanded when it is asked for, since it may be a macro's name. */
export interface Argument {
  span: Span;
  value(): Node;
  /** Present if it is a bare name. */
  callee?(): Callee;
}

/**
 * How a call of a built-in that is not pointwise becomes nodes. The expander calls the rules and they call it back,
 * as formulas nest: `solve(A, w)` and `divdiff(F, a, b)` expand a macro, whose body may call any built-in.
 */
export type Rule = (expander: Expander, args: readonly Argument[], span: Span) => Node;

const RULES = new Map(Object.entries({ ...CALCULUS_RULES, ...OPERATOR_RULES, ...REDUCTION_RULES }));

export function callBuiltIn(expander: Expander, { name }: BuiltIn, args: readonly Argument[], span: Span): Node {
  const rule = RULES.get(name);
  if (rule) return rule(expander, args, span);
  const { graph, context } = expander;
  const { domains, parameters } = pointwise(name);
  const values = args.map((arg, index) => {
    const domain = domains[Math.min(index, domains.length - 1)];
    const value = arg.value();
    if (domain === "complex") return value;
    if (domain === "real") return context.real(value, arg.span, `An argument of ${name}`);
    const m = realConstant(value) ?? NaN;
    if (Number.isInteger(m) && m >= 0 && m <= domain.wholeUpTo) return value;
    const subject = `The ${parameters[index]} of ${name}(${parameters.join(", ")})`;
    return refuse("type", arg.span, `${subject} must be a whole number from 0 to ${domain.wholeUpTo}.`);
  });
  // max(a, b, c) is max(max(a, b), c).
  return values.length > domains.length ? values.reduce((a, b) => graph.call(name, a, b)) : graph.call(name, ...values);
}
