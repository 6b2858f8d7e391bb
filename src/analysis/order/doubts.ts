// An error on periodic test functions may be one of the test, and not of the scheme. Then it refutes nothing.
import { nodesOf } from "../../model/structure";
import type { PeriodicSample } from "./periodic";
import type { ErrorTerm } from "./powers";
import { errorTerms, type ErrorSeries } from "./powers";
import type { Step } from "./step";

const VARYING =
  "the step is not local and a coefficient varies in space, so an error that depends on its slope proves nothing";
const PARTICULAR =
  "it does not fit the equation for arbitrary data, but may where its sums have particular values, as for a given norm";

/** Marks the terms that change when the test does. `residualsOn` gives the residuals on another sample. */
export function markDoubts(
  step: Step,
  residuals: readonly ErrorSeries[],
  terms: readonly ErrorTerm[],
  residualsOn: (sample: PeriodicSample) => ErrorSeries[],
): void {
  const { context } = step;
  const { model } = context;
  const ring = context.ring(0);
  const mark = (suspects: readonly ErrorTerm[], change: Partial<PeriodicSample>, doubt: string) => {
    for (const sample of new Set(suspects.map((term) => term.sample))) {
      const own = residuals.filter((residual) => residual.sample === sample);
      const altered = residualsOn({ ...sample, ...change });
      const changes = errorTerms(
        own.map(({ equation, series }, index) => ({
          equation,
          sample,
          series: ring.sub(series, altered[index].series),
        })),
      );
      const hasChanged = ({ equation, space, time }: ErrorTerm) =>
        space + context.timeWeight * time > changes.known ||
        changes.terms.some((other) => other.equation === equation && other.space === space && other.time === time);
      for (const term of suspects) if (term.sample === sample && hasChanged(term)) term.doubt ??= doubt;
    }
  };
  const formulas = [...step.judged, ...step.stages, ...model.fields.map(({ equation }) => equation)];
  const roots = formulas.map(({ node }) => node);
  // A scheme may rely on dx/dx = 1, which the periodic stand-in for a coordinate does not satisfy.
  if (nodesOf("coordinate", roots).length > 0) mark(terms, { isFrozen: true }, VARYING);
  // A scheme may rely on the value that the data give to a conserved sum.
  const lasting = terms.filter(
    ({ equation, space, time }) => equation.variable < model.fields.length && space <= 0 && time <= 0,
  );
  if (nodesOf("sum", roots).length > 0) mark(lasting, { isWidened: true }, PARTICULAR);
}
