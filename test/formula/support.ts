import { SpecError, type Finding, type Fix } from "../../src/diagnostics/finding";
import { parseEquation, type NameKinds } from "../../src/formula/parse";
import type { EquationTree, Formula } from "../../src/formula/tree";

const FUNCTIONS = ["sin", "sech", "exp", "log", "abs", "asin", "sqrt", "max", "dxx", "dtf", "avg", "sum", "solve", "A"];
const UNKNOWN = ["j", "d", "d0", "sinn", "np"];

export const kindOf: NameKinds = (name) => {
  if (UNKNOWN.includes(name)) return undefined;
  return FUNCTIONS.includes(name) ? "function" : ["x", "y", "t"].includes(name) ? "coordinate" : "value";
};

export function parse(text: string, kinds = kindOf): EquationTree {
  return parseEquation({ text, span: { file: "", start: 0, end: text.length } }, kinds);
}

export function faultOf(text: string, kinds = kindOf): Finding {
  try {
    parse(text, kinds);
  } catch (error) {
    if (error instanceof SpecError) return error.finding;
    throw error;
  }
  throw new Error(`${text} was accepted`);
}

export function applied(text: string, { edits }: Fix): string {
  return edits
    .flatMap((edit) => ("span" in edit ? edit : []))
    .sort((a, b) => a.span.start - b.span.start)
    .reduceRight((result, edit) => result.slice(0, edit.span.start) + edit.text + result.slice(edit.span.end), text);
}

/** The tree with every operation in parentheses of its own. */
export function spelledOut(formula: Formula): string {
  switch (formula.kind) {
    case "number":
      return String(formula.value);
    case "name":
      return formula.name;
    case "call":
      return `${formula.name}<${formula.args.map(spelledOut).join(", ")}>`;
    case "negation":
      return `(-${spelledOut(formula.operand)})`;
    case "sum":
      return `(${formula.terms
        .map((term) => (term.negative ? "-" : "+") + spelledOut(term.operand))
        .join("")
        .slice(1)})`;
    case "product":
      return `(${formula.factors
        .map((factor) => (factor.divides ? "/" : "*") + spelledOut(factor.operand))
        .join("")
        .slice(1)})`;
    case "power":
      return `(${spelledOut(formula.base)}^${spelledOut(formula.exponent)})`;
    case "modulus":
      return `abs<${spelledOut(formula.operand)}>`;
    case "parentheses":
      return spelledOut(formula.operand);
    case "shift":
      return `${spelledOut(formula.operand)}[${formula.indices.map(({ letter, offset }) => letter + (offset ? `:${spelledOut(offset)}` : "")).join(",")}]`;
  }
}
