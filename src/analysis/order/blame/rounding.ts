import { simplestFraction } from "../../../algebra/simplest-fraction";
import { realConstant, type Node } from "../../../model/node";
import { nodesOf } from "../../../model/structure";
import { substitute } from "../../../model/traverse";
import type { ErrorTerm } from "../powers";
import type { Step } from "../step";
import { listText } from "../wording";
import { blameTerm, type Blame } from "./blame";
import { isMendedBy } from "./mending";

/** The simple fraction that a decimal may be the first digits of. */
function fractionBehind(value: number): [number, number] | undefined {
  const decimals = /^-?\d+\.(\d{2,14})$/.exec(`${value}`)?.[1].length;
  if (!decimals) return undefined;
  const lastPlace = 10 ** -decimals;
  // Beyond this denominator, some fraction is that near to any number.
  const fraction = simplestFraction(value, 0.999 * lastPlace, Math.min(Math.sqrt(0.3 / lastPlace), 1e4));
  return fraction && fraction[0] / fraction[1] !== value ? fraction : undefined;
}

/** Blames decimals if the error is gone once they are replaced by the fractions that they look like. */
export function blameRounding(step: Step, error: ErrorTerm): Blame | undefined {
  const { model } = step.context;
  const equations = [...step.judged, ...step.stages];
  const roots = equations.map(({ node }) => node);
  const ofProblem = new Set<Node>(
    nodesOf(
      "constant",
      model.fields.map(({ equation }) => equation.node),
    ),
  );
  const fractions = new Map<Node, [number, number]>();
  for (const node of nodesOf("constant", roots)) {
    const fraction = ofProblem.has(node) ? undefined : fractionBehind(realConstant(node) ?? 0);
    if (fraction) fractions.set(node, fraction);
  }
  if (fractions.size === 0) return undefined;

  const exactly = (node: Node) => {
    const fraction = fractions.get(node);
    return fraction && model.graph.constant(fraction[0] / fraction[1]);
  };
  if (!isMendedBy(step, error, (root) => substitute(model.graph, root, exactly))) return undefined;

  const shown = [...new Set([...fractions.values()].map(([above, below]) => `${Math.abs(above)}/${below}`))];
  const message =
    shown.length > 1
      ? `These weights look like ${listText(shown)}, rounded. Type them as fractions.`
      : `A constant here looks like ${shown[0]}, rounded. Type it as a fraction.`;
  const holds = ({ node }: { node: Node }) => nodesOf("constant", [node]).some((constant) => fractions.has(constant));
  const equation = [error.equation, ...equations].find(holds) ?? error.equation;
  const term = equation.terms.find(holds);
  return term ? blameTerm(term, message) : { span: equation.span, message };
}
