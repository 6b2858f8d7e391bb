import type { Finding, Span } from "../../diagnostics/finding";
import { hasPole } from "../../grid/ends";
import { largestOf, valuesOf } from "./change";
import { isTrial, type Probe, type Trial } from "./trial";

const differ = (a: ArrayLike<number>, b: ArrayLike<number>): boolean => {
  const values = Array.from(a);
  return largestOf(values.map((value, index) => value - b[index])) > 1e-9 * largestOf(values);
};

/** There is no node before a pole's first, so a formula that feels a value put there is wrong. */
export function weightBeyondPole(probe: Probe, { setting }: Trial): Finding[] {
  const { model } = probe;
  const pole = model.axes.find(hasPole);
  if (!pole) return [];
  const observables = [...model.invariants, ...model.quantities];
  const observed = { formulas: observables.map(({ node }) => node) };
  const [plain, marked] = [0.1, 0.2].map((share) =>
    probe.run({ ...setting, beyondPole: share * probe.amplitudes[0] }, observed),
  );
  if (!isTrial(plain) || !isTrial(marked)) return [];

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
