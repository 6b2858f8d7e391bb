import { INDEX_LETTERS } from "../formula/tree";
import { isPointwise } from "../model/evaluate";
import type { Graph } from "../model/graph";
import { Varies, type Node, type NodeOf } from "../model/node";
import { nodesOf } from "../model/structure";
import { bottomUp, substitute } from "../model/traverse";
import { code, table } from "./markdown";
import { weightText } from "./weight-text";

const MOST_POINTS = 150;

interface StencilNames {
  variable(variable: number): { name: string; staggered: boolean };
  factor(node: Node): string;
}

/** A formula is `known` + `linear`, and more if it `hasRest`. */
interface Split {
  known: Node;
  linear: Node;
  hasRest: boolean;
}

function splitOf(graph: Graph, node: Node, args: Split[]): Split {
  const { zero } = graph;
  const [a, b] = args;
  const varies = (index: number) => (node.args[index].varies & Varies.unknowns) !== 0;
  if (node.op === "variable") return { known: zero, linear: node, hasRest: false };
  if (!(node.varies & Varies.unknowns)) return { known: node, linear: zero, hasRest: false };
  const hasRest = args.some((arg) => arg.hasRest);
  if (node.op === "add" || node.op === "sub" || node.op === "neg") {
    const part = (key: "known" | "linear") =>
      graph.make(
        node,
        args.map((arg) => arg[key]),
      );
    return { known: part("known"), linear: part("linear"), hasRest };
  }
  if (node.op === "mul") {
    const linear = graph.add(graph.mul(a.known, b.linear), graph.mul(a.linear, b.known));
    return { known: graph.mul(a.known, b.known), linear, hasRest: hasRest || (varies(0) && varies(1)) };
  }
  if (node.op !== "div" || varies(1)) return { known: zero, linear: zero, hasRest: true };
  return { known: graph.div(a.known, b.known), linear: graph.div(a.linear, b.known), hasRest };
}

function indexText(letter: string, offset: number): string {
  const size = Number.isInteger(offset) ? Math.abs(offset) : `${Math.abs(2 * offset)}/2`;
  return offset === 0 ? letter : `${letter}${offset < 0 ? "-" : "+"}${size}`;
}

function rowLabel({ variable, level, shift }: NodeOf<"variable">, names: StencilNames): string {
  const { name, staggered } = names.variable(variable);
  const across = [1, 2].flatMap((axis) => (shift[axis] === 0 ? [] : indexText(INDEX_LETTERS[axis], shift[axis])));
  return `${name}[${[...across, indexText("n", staggered ? level - 0.5 : level)].join(", ")}]`;
}

/**
 * The weights of a formula's linear, local part as a Markdown table: a column for each node along the first axis, and
 * a row for each variable, level and line. Undefined if there is no such part.
 */
export function stencilTable(
  graph: Graph,
  root: Node,
  names: StencilNames,
): { table: string; hasRest: boolean } | undefined {
  const [{ linear, hasRest }] = bottomUp<Split>([root], (node, args) => splitOf(graph, node, args), isPointwise);
  const points = nodesOf("variable", [linear]).sort(
    (a, b) => a.variable - b.variable || b.level - a.level || b.shift[2] - a.shift[2] || b.shift[1] - a.shift[1],
  );
  if (points.length > MOST_POINTS) return undefined;
  const rows = new Map<string, Map<number, string>>();
  for (const point of points) {
    const weight = substitute(graph, linear, (leaf) =>
      leaf === point ? graph.one : leaf.op === "variable" ? graph.zero : undefined,
    );
    const [label, text] = [rowLabel(point, names), weightText(graph, weight, names.factor)];
    if (text) rows.set(label, (rows.get(label) ?? new Map()).set(point.shift[0], code(text)));
  }
  if (rows.size === 0) return undefined;
  const columns = [...new Set([0, ...points.map(({ shift }) => shift[0])])].sort((a, b) => a - b);
  const head = ["", ...columns.map((offset) => indexText("j", offset))];
  const body = [...rows].map(([label, cells]) => [code(label), ...columns.map((offset) => cells.get(offset) ?? "")]);
  return { table: table([head, ...body]), hasRest };
}
