// Changes that bring in a term of the problem which the scheme lacks.
import { actionOf, operatorsActing } from "../../../../builtins/operators";
import type { Formula } from "../../../../formula/tree";
import { differenceFor } from "../../../../model/expand/leaves";
import { complex, type Complex } from "../../../../numerics/complex";
import { numberText } from "../../wording";
import { type Change, insert, replace, type Splice, TypedFormula, type TypedStep } from "../typed-step";
import type { Unknown } from "./weights";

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

/** A term of an equation in differences, with its field under another name. Nothing if it has a derivative in time. */
function inDifferences(
  { builder }: TypedStep,
  equation: TypedFormula,
  term: Formula,
  field: string,
): string | undefined {
  const splices: Splice[] = [];
  for (const part of equation.parts.filter(({ span }) => span.start >= term.span.start && span.end <= term.span.end)) {
    if (part.kind === "call")
      splices.push(replace(part.nameSpan, part.name === "lap" ? "dlap" : (standInFor(part.name) ?? part.name)));
    if (part.kind !== "name") continue;
    const meaning = builder.names.meaningOf(part.name, "problem");
    if (meaning?.is !== "derivative" && meaning?.is !== "field") continue;
    if (meaning.is === "derivative" && meaning.orders[3] > 0) return undefined;
    const own = builder.variant.problem.fields[meaning.variable].name;
    const name = own === equation.entry.name ? field : own;
    splices.push(replace(part.span, meaning.is === "field" ? name : differenceFor(builder, meaning, name)));
  }
  return equation.spliced(splices, term.span);
}

/**
 * Each term of a field's equation, with the weight 0, at the end of each equation of the step and of each macro: as it
 * stands, inside each of the `means`, and times τ.
 */
export function absentTerms(typed: TypedStep, field: number, means: readonly string[]): Unknown[] {
  const equation = equationsOf(typed)[field];
  const terms = equation.sides.flatMap((side) =>
    side.kind === "sum" ? side.terms.map(({ operand }) => operand) : [side],
  );
  return typed.formulas.flatMap((formula) =>
    terms.flatMap((term) => {
      const plain = inDifferences(typed, equation, term, formula.parameters?.[0] ?? equation.entry.name)?.replace(
        /^-\s*/,
        "",
      );
      if (!plain || plain === "0") return [];
      const side = formula.sides.findLast(({ span }) => formula.slice(span) !== "0") ?? formula.sides[0];
      const reason = `It has nothing for the equation's ${equation.slice(term.span)}.`;
      const centred = [plain, ...means.map((mean) => mean.replace("…", () => plain))];
      return [...centred, ...centred.map((text) => `tau * ${text}`)].map((text) => ({
        value: complex(0),
        setTo: (weight: Complex) => ({
          formula,
          place: { start: 0, end: formula.text.length },
          splices: [insert(side.span.end, addend(weight, text))],
          reason,
          term: equation.spanOf(term.span),
        }),
      }));
    }),
  );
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
