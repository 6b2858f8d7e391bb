// A step that applies flows one after another, made symmetric as in Strang's splitting.
import type { Formula, FormulaOf } from "../../../../formula/tree";
import { type Change, replace, type Stretch, type TypedFormula } from "../typed-formula";
import type { TypedStep } from "../typed-step";

export const NOT_SYMMETRIC = "The splitting is not symmetric, so its order in time is 1.";

/** A call, and the argument that it advances. */
interface Flow {
  call: FormulaOf<"call">;
  state: Formula;
}

/** The calls from the outermost down to a field. */
function flowsOf(part: Formula, isField: (part: Formula) => boolean): Flow[] | undefined {
  if (part.kind !== "call") return isField(part) ? [] : undefined;
  for (const state of part.args) {
    const inner = flowsOf(state, isField);
    if (inner) return [{ call: part, state }, ...inner];
  }
  return undefined;
}

const halvedSteps = (formula: TypedFormula, { start, end }: Stretch) =>
  formula.parts
    .filter((part) => part.kind === "name" && part.name === "tau" && part.span.start >= start && part.span.end <= end)
    .map(({ span }) => replace(span, "(tau/2)"));

/** A flow over half its time: with τ/2 in its arguments or in a copy of its macro, or with half its last argument. */
function halfOf(typed: TypedStep, formula: TypedFormula, { call, state }: Flow, copiesMacro: boolean) {
  const others = call.args.filter((arg) => arg !== state);
  const splices = others.flatMap(({ span }) => halvedSteps(formula, span));
  const macro = typed.formulas.find(({ entry, parameters }) => parameters && entry.name === call.name);
  const macros: Change["macros"] = [];
  if (splices.length === 0 && macro?.parameters && (copiesMacro || others.length === 0)) {
    const text = macro.spliced(halvedSteps(macro, macro.sides[0].span)) as string;
    let name = `${call.name}half`;
    while (typed.builder.names.meaningOf(name, "scheme")) name += "_";
    macros.push({ name, parameters: macro.parameters, text });
    splices.push(replace(call.nameSpan, name));
  } else if (splices.length === 0 && others.length > 0) {
    const { span, kind } = others[others.length - 1];
    splices.push(replace(span, `${kind === "sum" ? `(${formula.slice(span)})` : formula.slice(span)}/2`));
  }
  return {
    macros,
    around: (inner: string) => formula.spliced([...splices, replace(state.span, inner)], call.span) as string,
  };
}

/** F(G(H(u))) as half of H and of G on either side of F. */
export function symmetrised(typed: TypedStep, formula: TypedFormula): Change[] {
  const states = [...typed.model.fields.map(({ name }) => name), ...(formula.parameters?.slice(0, 1) ?? [])];
  return formula.sides.flatMap((side) => {
    const [middle, ...inner] = flowsOf(side, (part) => part.kind === "name" && states.includes(part.name)) ?? [];
    // One that ends as it begins has the right form, and a wrong weight.
    if (inner.length === 0 || inner[inner.length - 1].call.name === middle.call.name) return [];
    return [false, true].map((copiesMacro) => {
      const halves = inner.map((flow) => halfOf(typed, formula, flow, copiesMacro));
      const opened = halves.reduceRight(
        (text, half) => half.around(text),
        formula.slice(inner[inner.length - 1].state.span),
      );
      const whole = formula.spliced([replace(middle.state.span, opened)], side.span) as string;
      const text = halves.reduce((text, half) => half.around(text), whole);
      const reason = `${NOT_SYMMETRIC} Take a half step of ${inner.map(({ call }) => call.name).join(" and of ")} on either side of ${middle.call.name}.`;
      return {
        formula,
        place: side.span,
        splices: [replace(side.span, text)],
        reason,
        macros: halves.flatMap(({ macros }) => macros),
      };
    });
  });
}
