import type { DiagnosticCode } from "../../diagnostics/codes";
import { type Fix, type Span, SpecError } from "../../diagnostics/finding";
import { parseFormula } from "../../formula/parse";
import type { FormulaText } from "../../formula/text";
import type { Formula } from "../../formula/tree";
import { boundedBy } from "../../grid/ends";
import type { Axis } from "../../grid/grid";
import type { Definition, Variant } from "../../spec/spec";
import { Graph } from "../graph";
import type { Node } from "../node";
import { isSurelyComplex } from "../structure";
import { Budget } from "./budget";
import { type Home, Names } from "./names";

export function refuse(code: DiagnosticCode, span: Span, message: string, fixes?: Fix[]): never {
  throw new SpecError(fixes?.length ? { code, span, message, fixes } : { code, span, message });
}

/** The fix that puts `opening` before a formula and a closing parenthesis after it. */
export function enclose(title: string, opening: string, span: Span): Fix {
  const insert = (at: number, text: string) => ({ span: { ...span, start: at, end: at }, text });
  return { title, edits: [insert(span.start, opening), insert(span.end, ")")] };
}

export const wrapIn = (name: string, span: Span): Fix => enclose(`Wrap it in ${name}(…)`, `${name}(`, span);

/** What the formulas of one variant share while they are expanded. */
export class Context {
  readonly budget: Budget;
  readonly names: Names;
  /** The defined names that have been used. */
  readonly used = new Set<string>();
  /** Where an auxiliary is named with no time level on or around it. */
  readonly bareAuxiliaries: { variable: number; span: Span }[] = [];
  /** The variable of each field's coarse twin. */
  readonly coarseOf: number[] = [];
  axes: Axis[];
  weight: Node;
  /** The manufactured sources, once they are known. */
  sources: Node[] = [];
  private readonly bodies = { problem: new Map(), scheme: new Map(), prelude: new Map() } as Record<
    Home,
    Map<FormulaText, Formula>
  >;

  /** `graph` is given to read a variant again, into the graph of its model. */
  constructor(
    readonly variant: Variant,
    readonly graph = new Graph(),
  ) {
    this.budget = new Budget(graph);
    this.weight = graph.one;
    this.names = new Names(variant);
    this.axes = variant.problem.axes.map(({ name, boundary }) => ({ name, ...boundedBy(boundary), from: 0, to: 1 }));
  }

  bodyOf(definition: Definition, home: Home): Formula {
    const body =
      this.bodies[home].get(definition.value) ??
      parseFormula(definition.value, (name) => this.names.kindOf(name, home, definition.parameters));
    this.bodies[home].set(definition.value, body);
    return body;
  }

  /** The node as a real one. `subject` begins the message if it is not. */
  real(node: Node, span: Span, subject: string): Node {
    if (isSurelyComplex(node)) {
      refuse("type", span, `${subject} must be real, but this is complex.`, [wrapIn("re", span), wrapIn("abs", span)]);
    }
    return this.graph.call("re", node);
  }
}
