import type { Edit, Fix } from "../../diagnostics/finding";
import { additiveName } from "../../model/build/additive";
import { directional } from "../../model/derivative";
import { Names } from "../../model/expand/names";
import type { Model } from "../../model/model";
import type { Node } from "../../model/node";
import { arbitraryValue } from "../../model/structure";
import { complex, minus, modulus, scaled } from "../../numerics/complex";
import type { Variant } from "../../spec/spec";

/** With this step, only the time difference of a scheme counts. */
const TINY_STEP = 1e-14;

function freshName(variant: Variant): string {
  const names = new Names(variant);
  for (let count = 1; ; count++) {
    const name = count === 1 ? "S" : `S${count}`;
    if (!names.meaningOf(name, "scheme")) return name;
  }
}

function withSource(equation: string, name: string): string {
  const [left, right = "0"] = equation.split("=").map((side) => side.trim());
  return `${left} = ${right === "0" ? name : `${right} + ${name}`}`;
}

/**
 * The text of a step of two levels and no stages, in the file itself, that holds dtf(u) with the factor that u_t has in
 * the equation. The mean of a source keeps the order of such a step. In any other, where it goes is the author's choice.
 */
function stepLikeEquation(model: Model, field: number): string | undefined {
  const { graph, fields, variables, step, start, variant } = model;
  const typed = variant.scheme.step.find(({ name }) => name === fields[field].name)?.value;
  const isPlain = variables.length === fields.length && start.length === 0 && (model.order?.time ?? 0) <= 2;
  if (!isPlain || typed?.span.file !== variant.scheme.span.file) return undefined;
  const slope = (root: Node, unknown: Node) => {
    const [change] = directional(graph, [root], (leaf) => (leaf === unknown ? graph.one : undefined));
    return arbitraryValue(change, (leaf) => (leaf === graph.tau ? complex(TINY_STEP) : undefined));
  };
  const inEquation = slope(fields[field].equation.node, graph.jet(field, [0, 0, 0, 1]));
  const inStep = slope(step.find(({ variable }) => variable === field)!.node, graph.variable(field, 1));
  const gap = modulus(minus(scaled(inStep, TINY_STEP), inEquation));
  return gap < Math.sqrt(TINY_STEP) * modulus(inEquation) ? typed.text : undefined;
}

/** Has the source of a field's equation derived: the defined name that stands alone in it, or else a new one. */
export function manufactureFix(model: Model, field: number): Fix {
  const { variant } = model;
  const { problem, paths } = variant;
  const set = (value: unknown, ...keys: string[]): Edit => ({ path: [...paths.problem, ...keys], value });
  const manufacture = (name: string) => set([...problem.manufacture.map((source) => source.name), name], "manufacture");
  const typed = additiveName(variant, field);
  if (typed) {
    const isOwn = !typed.inherited && paths.problem.length === 1;
    const edits = [...(isOwn ? [set(undefined, "define", typed.name)] : []), manufacture(typed.name)];
    return { title: `Manufacture ${typed.name} from the exact solution`, edits };
  }
  const name = freshName(variant);
  const { name: key, equation } = problem.fields[field];
  const edits = [set(withSource(equation.text, name), "equations", key), manufacture(name)];
  const step = stepLikeEquation(model, field);
  if (!step) return { title: `Add a manufactured source ${name} to the equation (then add it to the step)`, edits };
  edits.push({ path: [...paths.scheme, "step", key], value: withSource(step, `avg(${name})`) });
  return { title: `Add a manufactured source ${name} to the equation and the step`, edits };
}
