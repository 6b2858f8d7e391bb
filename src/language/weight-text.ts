// A stencil's weight, multiplied out as one would write it: i/(12τ) + 1/(2h²).
import { approximately } from "../algebra/exact";
import type { Monomial } from "../algebra/polynomial";
import { simplestFraction } from "../algebra/simplest-fraction";
import { superscript } from "../diagnostics/superscript";
import type { Graph } from "../model/graph";
import type { Node } from "../model/node";
import { multipliedOut } from "../model/tidy";

/** As many as fit a cell of the table. */
const MOST_SUMMANDS = 8;
const LARGEST_DENOMINATOR = 10_000;
/** Of a weight that was computed in doubles. */
const ROUND_OFF = 1e-12;

function termText(size: number, isImaginary: boolean, powers: Monomial<Node>, nameOf: (node: Node) => string): string {
  const [above, below] = simplestFraction(size, ROUND_OFF * size, LARGEST_DENOMINATOR) ?? [
    Number(size.toPrecision(6)),
    1,
  ];
  const side = (sign: number) =>
    [...powers]
      .filter(([, power]) => sign * power > 0)
      .map(([node, power]) => nameOf(node) + (sign * power === 1 ? "" : superscript(sign * power)));
  const number = `${above === 1 ? "" : above}${isImaginary ? "i" : ""}`;
  const numerator = [number, ...side(1)].filter(Boolean).join(" ") || "1";
  const divisors = [...(below === 1 ? [] : [String(below)]), ...side(-1)];
  if (divisors.length === 0) return numerator;
  return divisors.length === 1 ? `${numerator}/${divisors[0]}` : `${numerator}/(${divisors.join(" ")})`;
}

/** Undefined if the weight is 0. `nameOf` writes a factor, in parentheses if it needs them. */
export function weightText(graph: Graph, weight: Node, nameOf: (node: Node) => string): string | undefined {
  const [sum] = multipliedOut(graph, [weight], MOST_SUMMANDS);
  if (sum.size > MOST_SUMMANDS) return nameOf(weight);
  const signed = sum.summands.flatMap(({ coefficient, monomial }) => {
    const { re, im } = approximately(coefficient);
    return [re, im].flatMap((part, index) =>
      part === 0 ? [] : `${part < 0 ? "-" : "+"} ${termText(Math.abs(part), index === 1, monomial, nameOf)}`,
    );
  });
  return signed.join(" ").replace(/^\+ /, "").replace(/^- /, "-") || undefined;
}
