import { atPoint, evaluate } from "../../../model/evaluate";
import type { Builder } from "../../../model/build/builder";
import { Varies } from "../../../model/node";
import { degreeIn } from "../../../model/structure";
import { complex, type Complex } from "../../../numerics/complex";
import { listText, numberText } from "../wording";
import { agree, type Blame } from "./blame";
import type { Mend } from "./search";
import { type Change, hull, type TypedFormula, type TypedStep } from "./typed-step";

/** Of a formula in the title of a fix. */
const LONGEST_QUOTED = 40;

/** What a macro's weights sum to with steps of 1, if it is a linear stencil with constant weights. */
function sumOfWeights(builder: Builder | undefined, { entry, parameters }: TypedFormula): Complex | undefined {
  if (!builder || parameters?.length !== 1) return undefined;
  const parameter = builder.graph.parameter("complex");
  const body = builder.attempt(() => builder.reader("scheme", "scheme").apply(entry.name, entry.nameSpan, [parameter]));
  if (!body || degreeIn(body, ({ op }) => op === "variable") !== 1 || !(body.varies & Varies.unknowns))
    return undefined;
  const known = atPoint({ h: [1, 1, 1], tau: 1 });
  const sum = evaluate(body, (leaf) => (leaf.op === "variable" ? complex(1) : known(leaf)));
  return Number.isFinite(sum.re) ? sum : undefined;
}

/** A mean must keep a constant, and a difference must take it to 0. */
function weightsText(typed: TypedStep, changes: readonly Change[], formula: TypedFormula): string[] {
  const [before, after] = [[], changes].map((made) => sumOfWeights(typed.builderWith(made), formula));
  const wanted = after && [0, 1].find((sum) => agree(after, complex(sum), 1));
  if (!before || wanted === undefined || agree(before, complex(wanted), 1)) return [];
  return [`The weights of ${formula.entry.name} sum to ${numberText(before)}, not ${wanted}.`];
}

function titleOf({ formula, place, splices, term }: Change): string {
  const stretch = hull([place, ...splices]);
  const [before, after] = [formula.slice(stretch).trim(), (formula.spliced(splices, stretch) as string).trim()];
  if (term && splices[0].start === splices[0].end) return `add ${splices[0].text.replace(/^ \+? ?/, "")}`;
  const [old, now] = [before, after].map((text) => (text.length > LONGEST_QUOTED ? undefined : text));
  if (after === "") return `remove ${old ?? "the term"}`;
  return old && now ? `change ${old} to ${now}` : now ? `write ${now}` : `correct ${old ?? "the term"}`;
}

/** Underlines the first change, and relates the others. `reason` may put the first in better words. */
export function blameOf(typed: TypedStep, { changes, remaining }: Mend, reason?: string): Blame {
  const [first, ...others] = changes;
  const spanOf = ({ formula, place }: Change) => formula.spanOf(place);
  const further = others
    .filter((change) => change.reason !== first.reason || !change.reason.includes("rounded"))
    .map(({ formula, place, reason }) => {
      const where =
        place.end - place.start > LONGEST_QUOTED ? `in ${formula.entry.name}` : `at ${formula.slice(place)}`;
      return `Also, ${where}: ${reason.replace(/^(This|It|The) /, (word) => word.toLowerCase())}`;
    });
  const sums = first.reason.includes("rounded")
    ? []
    : [...new Set(changes.map(({ formula }) => formula))].flatMap((formula) => weightsText(typed, changes, formula));
  const caveat = remaining ? ["That mends this fault, but another is left."] : [];
  const title = listText(changes.map(titleOf));
  return {
    span: spanOf(first),
    message: [...sums, reason ?? first.reason, ...further, ...caveat].join(" "),
    related: [
      ...others.map((change) => ({ span: spanOf(change), message: change.reason })),
      ...changes.flatMap(({ term }) => (term ? [{ span: term, message: "The term of the equation." }] : [])),
    ],
    fix: { title: title[0].toUpperCase() + title.slice(1), edits: typed.editsOf(changes) },
  };
}
