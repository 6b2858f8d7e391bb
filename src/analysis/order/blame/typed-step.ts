import type { Edit, Span } from "../../../diagnostics/finding";
import { parseEquation } from "../../../formula/parse";
import { type FormulaText, spanWithin } from "../../../formula/text";
import { tokenize } from "../../../formula/tokens";
import { childrenOf, type Formula } from "../../../formula/tree";
import { Builder } from "../../../model/build/builder";
import { checkStep, readStep } from "../../../model/build/step";
import type { Home } from "../../../model/expand/names";
import type { Model } from "../../../model/model";
import { nodesVisited } from "../../../model/traverse";
import { closureOf } from "../../../numerics/components";
import type { Definition, Named, SteppingSpec } from "../../../spec/spec";
import type { Step } from "../step";

/** What reading costs, in the units of the analysis's budget: in itself, and for each node visited and made. */
const READING_COST = { reading: 4000, visit: 6, node: 80 };

export const LONGEST_QUOTED = 40;

/** A stretch of a formula's text. */
export interface Stretch {
  start: number;
  end: number;
}

export type Splice = Stretch & { text: string };

/** An equation or a definition, parsed so that its spans count in its text. */
export class TypedFormula {
  readonly text: string;
  readonly parameters?: string[];
  /** One for a definition, and one or two for an equation. */
  readonly sides: Formula[];
  /** Every part, outermost first, but for those in an index. */
  readonly parts: Formula[];
  /** All that it mentions. */
  readonly names: Set<string>;

  constructor(
    readonly entry: Named<FormulaText> & { parameters?: string[] },
    readonly isEquation: boolean,
    { names }: Builder,
    home: Home = "scheme",
  ) {
    this.text = entry.value.text;
    this.parameters = entry.parameters;
    const source = { text: this.text, span: { file: "", start: 0, end: this.text.length } };
    const { left, right } = parseEquation(source, (name) => names.kindOf(name, home, this.parameters));
    this.sides = right ? [left, right] : [left];
    this.parts = [...this.sides];
    for (const part of this.parts) this.parts.push(...(part.kind === "shift" ? [part.operand] : childrenOf(part)));
    this.names = new Set(tokenize(this.text).map(({ text }) => text));
  }

  /** The terms of each side, sum and argument, without their signs. */
  get terms(): Formula[] {
    const inner = this.parts.flatMap((part) => (part.kind === "sum" || part.kind === "call" ? childrenOf(part) : []));
    return [...this.sides, ...inner].filter(({ kind }) => kind !== "sum");
  }

  /** It may stand in the file without quotes, and so must stay a number. */
  get isNumber(): boolean {
    return isJsonNumber(this.text);
  }

  slice({ start, end }: Stretch): string {
    return this.text.slice(start, end);
  }

  /** A part as the subject of a sentence. */
  quote(stretch: Stretch, otherwise = "It"): string {
    return stretch.end - stretch.start > LONGEST_QUOTED ? otherwise : this.slice(stretch);
  }

  spanOf({ start, end }: Stretch): Span {
    return spanWithin(this.entry.value, start, end);
  }

  /** Undefined if the splices overlap. */
  spliced(splices: readonly Splice[], within: Stretch = { start: 0, end: this.text.length }): string | undefined {
    let [result, at] = ["", within.start];
    for (const { start, end, text } of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      if (start < at) return undefined;
      [result, at] = [result + this.text.slice(at, start) + text, end];
    }
    return result + this.text.slice(at, within.end);
  }
}

const isJsonNumber = (text: string) => /^-?\d+(\.\d+)?([eE][-+]?\d+)?$/.test(text);

/** One change to the text of a formula, and the fault that it would mend. */
export interface Change {
  formula: TypedFormula;
  /** What to underline. */
  place: Stretch;
  splices: Splice[];
  /** Empty if that of the change before it covers both. */
  reason: string;
  /** It changes a number, and its reason says all there is to say. */
  isWeight?: boolean;
  isRemoval?: boolean;
  /** New macros that it needs. */
  macros?: { name: string; parameters: string[]; text: string }[];
  /** The term of the problem that it concerns. */
  term?: Span;
}

/** The text of a step and of the definitions that it uses, which can be changed and read again into the same graph. */
export class TypedStep {
  readonly model: Model;
  readonly builder: Builder;
  readonly formulas: TypedFormula[];
  private readonly spec: SteppingSpec;

  constructor(readonly step: Step) {
    this.model = step.context.model;
    const { variant, graph, axes, weight, sources, variables, coarse } = this.model;
    const { scheme } = variant;
    this.spec = step.stepping === coarse && scheme.coarse ? scheme.coarse : scheme;
    const builder = Object.assign(new Builder(variant, graph), {
      axes,
      weight,
      sources: sources.map(({ node }) => node),
    });
    builder.coarseOf.push(...variables.flatMap(({ role }, variable) => (role === "coarse" ? [variable] : [])));
    readStep(builder, this.spec, variables);
    const used = scheme.define.filter(({ name }) => builder.used.has(name));
    this.builder = builder;
    this.formulas = [...this.spec.step, ...used].map(
      (entry, index) => new TypedFormula(entry, index < this.spec.step.length, builder),
    );
  }

  /** Undefined if the changes clash, leave no valid step, or leave one that would need more starting levels. */
  read(changes: readonly Change[]): Step | undefined {
    const { step, model, builder } = this;
    const isValid = ({ formula }: Change) => {
      const text = textAfter(formula, changes);
      return text !== undefined && (!formula.isNumber || isJsonNumber(text));
    };
    if (!changes.every(isValid)) return undefined;
    const [visited, size] = [nodesVisited(), model.graph.size];
    this.redefine(changes);
    const read = readStep(
      builder,
      { ...this.spec, step: this.spec.step.map((entry) => changed(entry, changes)) },
      model.variables,
    );
    if (read) checkStep(builder, read, model.variables);
    const { reading, visit, node } = READING_COST;
    step.context.workspace.spend(reading + visit * (nodesVisited() - visited) + node * (model.graph.size - size));
    if (!read || builder.findings.length > 0 || read.offset !== step.stepping.levelOffset) return undefined;
    const edited = step.with(read.equations);
    const variablesOf = ({ judged }: Step) => judged.map(({ variable }) => variable).join();
    return edited.centre >= step.centre && variablesOf(edited) === variablesOf(step) ? edited : undefined;
  }

  /** Makes `builder` see the definitions with these changes, and with no others. */
  redefine(changes: readonly Change[]): void {
    const { builder } = this;
    const added = changes.flatMap(({ macros = [], formula: { entry } }) =>
      macros.map(({ text, ...head }) => ({
        ...head,
        nameSpan: entry.nameSpan,
        value: { text, span: entry.value.span },
        inherited: false,
      })),
    );
    // Expansions are remembered by definition, so one that uses a changed one must be a new object too.
    const callers = (name: string) => this.formulas.filter(({ names, isEquation }) => !isEquation && names.has(name));
    const stale = closureOf(
      changes.map(({ formula }) => formula),
      ({ entry, isEquation }) => (isEquation ? [] : callers(entry.name)),
    );
    const isStale = (definition: Definition) => [...stale].some(({ entry }) => entry === definition);
    const { define } = this.model.variant.scheme;
    builder.names.redefine([...define.map((entry) => (isStale(entry) ? changed(entry, changes) : entry)), ...added]);
    builder.findings.length = 0;
    builder.budget.renew();
  }

  /** The changes as edits of the file. A formula that comes from an extended file is overridden, not edited there. */
  editsOf(changes: readonly Change[]): Edit[] {
    const { scheme, paths } = this.model.variant;
    const keyOf = (name: string, parameters?: string[]) => [
      "define",
      parameters ? `${name}(${parameters.join(", ")})` : name,
    ];
    const edits = [...new Set(changes.map(({ formula }) => formula))].map((formula): Edit => {
      const { entry, isEquation } = formula;
      if (entry.value.span.file !== scheme.span.file) {
        const keys = isEquation
          ? [...(this.spec === scheme ? [] : ["coarse"]), "step", entry.name]
          : keyOf(entry.name, entry.parameters);
        return { path: [...paths.scheme, ...keys], value: textAfter(formula, changes) };
      }
      const splices = splicesOf(formula, changes);
      const stretch = hull(splices);
      return { span: formula.spanOf(stretch), text: formula.spliced(splices, stretch) as string };
    });
    const macros = changes.flatMap(({ macros = [] }) => macros);
    return [
      ...edits,
      ...macros.map(({ name, parameters, text }) => ({
        path: [...paths.scheme, ...keyOf(name, parameters)],
        value: text,
      })),
    ];
  }
}

function changed<T extends Named<FormulaText>>(entry: T, changes: readonly Change[]): T {
  const formula = changes.find((change) => change.formula.entry === entry)?.formula;
  return { ...entry, value: formula ? { text: textAfter(formula, changes), span: entry.value.span } : entry.value };
}

export const hull = (stretches: readonly Stretch[]): Stretch => ({
  start: Math.min(...stretches.map(({ start }) => start)),
  end: Math.max(...stretches.map(({ end }) => end)),
});

const splicesOf = (formula: TypedFormula, changes: readonly Change[]) =>
  changes.flatMap((change) => (change.formula === formula ? change.splices : []));

const textAfter = (formula: TypedFormula, changes: readonly Change[]) => formula.spliced(splicesOf(formula, changes));

export const replace = ({ start, end }: Stretch, text: string): Splice => ({ start, end, text });

export const insert = (at: number, text: string): Splice => ({ start: at, end: at, text });

export const wrap = ({ start, end }: Stretch, before: string, after: string): Splice[] => [
  insert(start, before),
  insert(end, after),
];
