import type { Finding, Span } from "../../diagnostics/finding";
import { hasPole } from "../../grid/ends";
import type { Model, Observable } from "../../model/model";
import { largestOf, valuesOf } from "./change";
import { isRun, type Probe, type ProbeRun } from "./probe";

/** A smaller share of the values may be round-off of the solver. */
const FELT = 1e-9;

const differ = (a: ArrayLike<number>, b: ArrayLike<number>): boolean => {
  const values = Array.from(a);
  return largestOf(values.map((value, index) => value - b[index])) > FELT * largestOf(values);
};

/** What the probe's first run must follow, for a second one to be set against it. */
export const observedAtPole = ({ axes, invariants, quantities }: Model): Observable[] =>
  axes.some(hasPole) ? [...invariants, ...quantities] : [];

/** There is no node before a pole's first, so a formula that feels a change of the value put there is wrong. */
export function weightBeyondPole(probe: Probe, plain: ProbeRun): Finding[] {
  const { model } = probe;
  const pole = model.axes.find(hasPole);
  if (!pole) return [];
  const observables = observedAtPole(model);
  const setup = { ...plain.setup, beyondPole: 2 * plain.setup.beyondPole };
  const marked = probe.run(setup, { formulas: observables.map(({ node }) => node) });
  if (!isRun(marked)) return [];

  const finding = (span: Span): Finding => {
    const r = pole.name;
    const message =
      `This puts weight on node −1 of the axis "${r}", which lies beyond the pole. Write the radial difference in ` +
      `flux form, with ${r} taken between the nodes, where it is 0 at the pole.`;
    return { code: "type", message, span };
  };
  const field = plain.lastLevel.findIndex(({ re }, index) => differ(re, marked.lastLevel[index].re));
  const equation = model.step.find(({ variable }) => variable === field);
  if (equation) return [finding(equation.span)];
  return observables
    .filter(({ node }) => differ(valuesOf(plain, node, 0), valuesOf(marked, node, 0)))
    .map(({ span }) => finding(span));
}
