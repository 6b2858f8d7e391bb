import { complex, over, plus, times, type Complex } from "../numerics/complex";
import { isPointwise } from "./evaluate";
import type { Graph } from "./graph";
import { isCall, realConstant, type Node } from "./node";
import { bottomUp, reachable } from "./traverse";

/** Gathering takes quadratic time, and a formula this large is not read by anyone. */
const LARGEST = 3000;

/** A constant times whole powers of other nodes. */
interface Monomial {
  coefficient: Complex;
  powers: Map<Node, number>;
}

const factorsOf = ({ powers }: Monomial) =>
  [...powers].filter(([, power]) => power !== 0).sort(([a], [b]) => a.id - b.id);

function gathered(monomials: Monomial[]): Monomial[] {
  const sums = new Map<string, Monomial>();
  for (const monomial of monomials) {
    const key = factorsOf(monomial)
      .map(([node, power]) => `${node.id}^${power}`)
      .join();
    const coefficient = plus(sums.get(key)?.coefficient ?? complex(0), monomial.coefficient);
    sums.set(key, { ...monomial, coefficient });
  }
  return [...sums.values()].filter(({ coefficient }) => coefficient.re !== 0 || coefficient.im !== 0);
}

function multiplied(a: Monomial, b: Monomial, power: number): Monomial {
  const powers = new Map(a.powers);
  for (const [node, own] of b.powers) powers.set(node, (powers.get(node) ?? 0) + own * power);
  let { coefficient } = a;
  for (let count = 0; count < Math.abs(power); count++)
    coefficient = (power > 0 ? times : over)(coefficient, b.coefficient);
  return { coefficient, powers };
}

const ONE: Monomial = { coefficient: complex(1), powers: new Map() };
const MINUS_ONE: Monomial = { ...ONE, coefficient: complex(-1) };

/** The same value as a person would write it: constants in front, equal factors as powers, and like terms gathered. */
export function tidy(graph: Graph, root: Node): Node {
  if (reachable([root]).length > LARGEST) return root;
  const product = (monomial: Monomial) => {
    const side = (sign: number, first: Node) =>
      factorsOf(monomial)
        .filter(([, power]) => power * sign > 0)
        .reduce((all, [node, power]) => graph.mul(all, graph.call("pow", node, graph.constant(power * sign))), first);
    return graph.div(side(1, graph.constant(monomial.coefficient.re, monomial.coefficient.im)), side(-1, graph.one));
  };
  const total = (sum: Monomial[]) => graph.total(sum.map(product));
  const atom = (node: Node): Monomial =>
    node.op === "constant" ? { ...ONE, coefficient: node.value } : { ...ONE, powers: new Map([[node, 1]]) };
  const factor = (sum: Monomial[]) => (sum.length === 1 ? sum[0] : atom(total(sum)));
  const negated = (sum: Monomial[]) => sum.map((monomial) => multiplied(monomial, MINUS_ONE, 1));
  const normalise = (node: Node, args: Monomial[][]): Monomial[] => {
    const [a, b] = args;
    if (node.op === "add" || node.op === "sub") return gathered([...a, ...(node.op === "add" ? b : negated(b))]);
    if (node.op === "neg") return negated(a);
    if (node.op === "mul" || node.op === "div") return [multiplied(factor(a), factor(b), node.op === "mul" ? 1 : -1)];
    const power = isCall(node, "pow") ? (realConstant(node.args[1]) ?? NaN) : NaN;
    if (Number.isInteger(power) && Math.abs(power) <= 16) return [multiplied(ONE, factor(a), power)];
    return [atom(args.length > 0 ? graph.make(node, args.map(total)) : node)];
  };
  return total(bottomUp([root], normalise, isPointwise)[0]);
}
