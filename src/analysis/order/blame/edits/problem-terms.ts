// Changes that bring in a term of the problem which the scheme lacks.
import { actionOf, operatorsActing } from "../../../../builtins/operators";
import { childrenOf, type Formula } from "../../../../formula/tree";
import { TIME } from "../../../../model/derivative";
import { differenceFor } from "../../../../model/expand/leaves";
import { complex, type Complex } from "../../../../numerics/complex";
import { numberText } from "../../wording";
import {
  type Change,
  insert,
  replace,
  contains,
  type Splice,
  type Stretch,
  TypedFormula,
  type Unknown,
} from "../typed-formula";
import type { TypedStep } from "../typed-step";

/** The grid's operator for one of the problem's, such as a fractional Laplacian. */
function standInFor(name: string): string | undefined {
  const operator = operatorsActing("limit").find((other) => other === name);
  const action = operator && actionOf({ name: operator });
  return action?.by === "limit" ? action.standIn : undefined;
}

/** The equations of the problem, as typed. */
const equationsOf = ({ model, builder }: TypedStep) =>
  model.variant.problem.fields.map(
    (field) => new TypedFormula({ ...field, value: field.equation }, true, builder, "problem"),
  );

/** Splices that turn the derivatives in a part of an equation into differences. Nothing if one is in time. */
function toDifferences(
  { builder }: TypedStep,
  equation: TypedFormula,
  parts: Formula[],
  field: string,
): Splice[] | undefined {
  const splices: Splice[] = [];
  for (const part of parts) {
    if (part.kind === "call")
      splices.push(replace(part.nameSpan, part.name === "lap" ? "dlap" : (standInFor(part.name) ?? part.name)));
    const meaning = part.kind === "name" ? builder.names.meaningOf(part.name, "problem") : undefined;
    if (meaning?.is !== "derivative" && meaning?.is !== "field") continue;
    if (meaning.is === "derivative" && meaning.orders[TIME] > 0) return undefined;
    const own = builder.variant.problem.fields[meaning.variable].name;
    const name = own === equation.entry.name ? field : own;
    splices.push(replace(part.span, meaning.is === "field" ? name : differenceFor(builder, meaning, name)));
  }
  return splices;
}

const addendsOf = (part: Formula) => (part.kind === "sum" ? childrenOf(part) : [part]);

/** The terms of an equation, each with the stretches to leave out of it: `(a + b) u` gives `(a) u` and `(b) u` too. */
function termsOf({ sides }: TypedFormula): { term: Formula; omitted: Stretch[] }[] {
  return sides.flatMap(addendsOf).flatMap((term) => {
    const sums = (term.kind === "product" ? term.factors : []).flatMap(({ operand, divides }) =>
      !divides && operand.kind === "parentheses" && operand.operand.kind === "sum" ? operand.operand : [],
    );
    const others = sums.flatMap((sum) =>
      addendsOf(sum).map(({ span }) => [
        { start: sum.span.start, end: span.start },
        { start: span.end, end: sum.span.end },
      ]),
    );
    return [[], ...others].map((omitted) => ({ term, omitted }));
  });
}

/**
 * Each term of a field's equation, with the weight 0, at the end of each equation of the step and of each macro: as it
 * stands, inside each of the `means`, and times τ.
 */
export function absentTerms(typed: TypedStep, field: number, means: readonly string[]): Unknown[] {
  const equation = equationsOf(typed)[field];
  return termsOf(equation).flatMap(({ term, omitted }) => {
    const parts = equation.parts.filter(
      ({ span }) => contains(term.span, span) && !omitted.some((gone) => contains(gone, span)),
    );
    const textWith = (splices: Splice[]) =>
      equation
        .spliced([...splices, ...omitted.map((gone) => replace(gone, ""))], term.span)
        ?.replace(/^-\s*/, "")
        .replace(/^\((\w+)\)/, "$1")
        .replace(/ \(1\)$/, "");
    const reason = `It has nothing for the equation's ${textWith([])}.`;
    return typed.formulas.flatMap((formula) => {
      const splices = toDifferences(typed, equation, parts, formula.parameters?.[0] ?? equation.entry.name);
      const plain = splices && textWith(splices);
      if (!plain || plain === "0") return [];
      const side = formula.sides.findLast(({ span }) => formula.slice(span) !== "0") ?? formula.sides[0];
      const change = {
        formula,
        place: { start: 0, end: formula.text.length },
        reason,
        term: equation.spanOf(term.span),
      };
      const centred = [plain, ...means.map((mean) => mean.replace("…", () => plain))];
      return [...centred, ...centred.map((text) => `tau * ${text}`)].map((text) => ({
        value: complex(0),
        setTo: (weight: Complex) => ({ ...change, splices: [insert(side.span.end, addend(weight, text))] }),
      }));
    });
  });
}

const addend = (weight: Complex, text: string) =>
  ` + ${numberText(weight)} * ${text}`.replace("+ -", "- ").replace(/^( [-+] )1 \* /, "$1");

/** Each second difference as the grid's form of each fractional operator of the problem. */
export function fractionalForLocal(typed: TypedStep, formula: TypedFormula, differences: readonly string[]): Change[] {
  const wanted = equationsOf(typed).flatMap((equation) =>
    equation.parts.flatMap((part) => {
      const standIn = part.kind === "call" && standInFor(part.name);
      return standIn ? [{ standIn, order: equation.slice(part.args[1].span), term: equation.spanOf(part.span) }] : [];
    }),
  );
  return formula.parts.flatMap((part) => {
    if (part.kind !== "call" || !differences.includes(part.name)) return [];
    return wanted.flatMap(({ standIn, order, term }) => {
      const call = `${standIn}(${formula.slice(part.args[0].span)}, ${order})`;
      const reason = `${part.name} is local, and cannot stand for the equation's fractional Laplacian.`;
      return [call, `(-${call})`].map((text) => ({
        formula,
        place: part.span,
        splices: [replace(part.span, text)],
        reason,
        term,
      }));
    });
  });
}
