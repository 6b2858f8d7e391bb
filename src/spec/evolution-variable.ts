// In optics a pulse evolves in z, and t is an axis. Here the variable of evolution is always t.
import { SpecError, type Span } from "../diagnostics/finding";
import { spanWithin } from "../formula/text";
import { tokenize } from "../formula/tokens";
import { namesOf } from "./names";
import type { Problem } from "./spec";

const TIME_NAMES = ["t", "tau"];
const AXIS_NAMES = ["x", "y", "s", "w"];

/** The first name such as `u_z` that means nothing, since z is no axis. */
function strayDerivative({
  fields,
  axes,
  define,
}: Problem): { field: string; variable: string; span: Span } | undefined {
  const known = new Set([...namesOf(fields), ...namesOf(define)]);
  const directions = ["t", ...namesOf(axes)];
  for (const { name: field, equation } of fields) {
    for (const { text, start, end } of tokenize(equation.text)) {
      const variable = text.startsWith(`${field}_`)
        ? /^(\p{L})\1?$/u.exec(text.slice(field.length + 1))?.[1]
        : undefined;
      if (variable && !directions.includes(variable) && !known.has(text)) {
        return { field, variable, span: spanWithin(equation, start, end) };
      }
    }
  }
  return undefined;
}

function mentionsTime({ fields, define }: Problem): boolean {
  const formulas = [...fields.map(({ equation }) => equation), ...define.map(({ value }) => value)];
  return formulas.some((formula) => tokenize(formula.text).some(({ text }) => /^t$|_[^_]*t[^_]*$/.test(text)));
}

/** Refuses a problem that evolves in another variable than t, and says how to rename. */
export function requireEvolutionInT(problem: Problem): void {
  const timeAxis = problem.axes.find(({ name }) => TIME_NAMES.includes(name));
  const stray = timeAxis || !mentionsTime(problem) ? strayDerivative(problem) : undefined;
  const steps: string[] = [];
  if (timeAxis) {
    const free = AXIS_NAMES.find((name) => name !== stray?.variable && !namesOf(problem.axes).includes(name));
    steps.push(`the axis ${timeAxis.name} to ${free}`);
  }
  if (stray) {
    const { field, variable } = stray;
    steps.push(
      `${variable} to t, so that ${field}_${variable} becomes ${field}_t and d${variable}f(${field}) becomes dtf(${field})`,
    );
  }
  if (steps.length === 0) return;
  const message = `The variable of evolution is always t, and its step tau. In every formula, rename ${steps.join(", and then ")}.`;
  throw new SpecError(
    timeAxis
      ? { code: "schema", message, span: timeAxis.nameSpan }
      : { code: "unknown-name", message, span: stray!.span },
  );
}
