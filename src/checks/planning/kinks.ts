import { pointwise } from "../../builtins/pointwise";
import { atPoint, prepare } from "../../model/evaluate";
import type { Model } from "../../model/model";
import { Varies } from "../../model/node";
import { nodesOf } from "../../model/structure";

const POINTS = 32;
const TIMES = 16;

/** Whether a known function of the problem, such as sign(t − 1) or |x|, has a kink or a jump that a run will meet. */
export function hasKink(model: Model, until: number): boolean {
  const roots = model.fields.flatMap(({ equation, exact, initial }, field) => [
    equation.node,
    (exact ?? initial).node,
    model.variables[field].boundary,
  ]);
  const breaks = nodesOf("call", roots)
    .filter(({ varies }) => !(varies & Varies.unknowns) && varies & (Varies.space | Varies.time))
    .flatMap(({ name, args }) => pointwise(name).breaks(model.graph, args));
  if (breaks.length === 0) return false;

  const valuesAt = prepare(breaks);
  const signs = breaks.map(() => new Set<number>());
  for (let point = 0; point <= POINTS; point++) {
    const coordinates = model.axes.map(({ from, to }) => from + ((to - from) * point) / POINTS);
    for (let level = 0; level <= TIMES; level++) {
      const values = valuesAt(atPoint({ coordinates, time: (until * level) / TIMES }));
      for (const [index, { re, im }] of values.entries())
        if (im === 0 && !Number.isNaN(re)) signs[index].add(Math.sign(re));
    }
  }
  return signs.some((seen) => seen.size > 1 || seen.has(0));
}
