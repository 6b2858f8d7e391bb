import type { Edit, Span } from "../../../diagnostics/finding";
import { parseEquation } from "../../../formula/parse";
import { type FormulaText, spanWithin } from "../../../formula/text";
import { childrenOf, type Formula } from "../../../formula/tree";
import { Builder } from "../../../model/build/builder";
import { checkStep, readStep } from "../../../model/build/step";
import type { Home } from "../../../model/expand/names";
import type { Model } from "../../../model/model";
import { nodesVisited } from "../../../model/traverse";
import type { Definition, Named, SteppingSpec, Variant } from "../../../spec/spec";
import type { Step } from "../step";

/** What reading costs, in the units of the analysis's budget: for each character, and for each node visited. */
const READING_COST = { character: 150, visit: 10 };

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
  }

  /** Every part, outermost first, but for those in an index. */
  get parts(): Formula[] {
    const parts = [...this.sides];
    for (const part of parts) parts.push(...(part.kind === "shift" ? [part.operand] : childrenOf(part)));
    return parts;
  }

  /** The terms of each side and of each sum within, without their signs. */
  get terms(): Formula[] {
    const inSums = this.parts.flatMap((part) => (part.kind === "sum" ? childrenOf(part) : []));
    return [...this.sides.filter(({ kind }) => kind !== "sum"), ...inSums];
  }

  /** It may stand in the file without quotes, and so must stay a number. */
  get isNumber(): boolean {
    return isJsonNumber(this.text);
  }

  slice({ start, end }: Stretch): string {
    return this.text.slice(start, end);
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
  reason: string;
  /** It changes a number, and its reason says all there is to say. */
  isWeight?: boolean;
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
    const { scheme } = this.model.variant;
    this.spec = step.stepping === this.model.coarse && scheme.coarse ? scheme.coarse : scheme;
    const builder = (this.builder = this.builderFor(this.model.variant));
    readStep(builder, this.spec, this.model.variables);
    const used = scheme.define.filter(({ name }) => builder.used.has(name));
    this.formulas = [...this.spec.step, ...used].map(
      (entry, index) => new TypedFormula(entry, index < this.spec.step.length, builder),
    );
  }

  /** Undefined if the changes clash, leave no valid step, or leave one that would need more starting levels. */
  read(changes: readonly Change[]): Step | undefined {
    const [{ step, model }, visited] = [this, nodesVisited()];
    const builder = this.builderWith(changes);
    const spec = builder && { ...this.spec, step: this.spec.step.map((entry) => this.changed(entry, changes)) };
    const read = spec && readStep(builder, spec, model.variables);
    if (read) checkStep(builder, read, model.variables);
    const length = this.formulas.reduce((total, { text }) => total + text.length, 0);
    step.context.workspace.spend(READING_COST.character * length + READING_COST.visit * (nodesVisited() - visited));
    if (!read || builder.findings.length > 0 || read.offset !== step.stepping.levelOffset) return undefined;
    const edited = step.with(read.equations);
    const variablesOf = ({ judged }: Step) => judged.map(({ variable }) => variable).join();
    return edited.centre >= step.centre && variablesOf(edited) === variablesOf(step) ? edited : undefined;
  }

  /** One that sees the changed definitions. */
  builderWith(changes: readonly Change[]): Builder | undefined {
    const isValid = ({ formula }: Change) => {
      const text = textAfter(formula, changes);
      return text !== undefined && (!formula.isNumber || isJsonNumber(text));
    };
    if (!changes.every(isValid)) return undefined;
    const { variant } = this.model;
    const added = changes.flatMap(({ macros = [], formula: { entry } }) =>
      macros.map(({ text, ...head }): Definition => {
        return { ...head, nameSpan: entry.nameSpan, value: { text, span: entry.value.span }, inherited: false };
      }),
    );
    const define = [...variant.scheme.define.map((entry) => this.changed(entry, changes)), ...added];
    return this.builderFor({ ...variant, scheme: { ...variant.scheme, define } });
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

  private changed<T extends Named<FormulaText>>(entry: T, changes: readonly Change[]): T {
    const formula = changes.find((change) => change.formula.entry === entry)?.formula;
    return formula ? { ...entry, value: { text: textAfter(formula, changes), span: entry.value.span } } : entry;
  }

  private builderFor(variant: Variant): Builder {
    const { graph, axes, weight, sources, variables } = this.model;
    const builder = Object.assign(new Builder(variant, graph), {
      axes,
      weight,
      sources: sources.map(({ node }) => node),
    });
    builder.coarseOf.push(...variables.flatMap(({ role }, variable) => (role === "coarse" ? [variable] : [])));
    return builder;
  }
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
