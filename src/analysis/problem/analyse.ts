import { figure } from "../../diagnostics/figure";
import type { Finding, Span } from "../../diagnostics/finding";
import { isPeriodic, takesValues } from "../../grid/ends";
import { differentiate, TIME } from "../../model/derivative";
import type { Located, Model } from "../../model/model";
import { boundaryMiss } from "./boundary";
import { pointsFor, type Residual, residualOf } from "./residual";
import type { BoundaryMiss, ProblemAnalysis } from "./result";
import { boxOf, largest } from "./search";
import { manufactureFix } from "./source-fix";

/** Relative to the size of the data, or of the equation's terms. */
const MISMATCH = 1e-5;
/** From here up to `MISMATCH`, a residual looks like that of a constant typed to a few digits. */
const ROUNDED = 1e-10;

const share = (relative: number) => (relative >= 0.01 ? `${figure(100 * relative)}%` : figure(relative, 1));

const placeText = ({ axes }: Model, place: readonly number[]) =>
  place.map((value, index) => `${axes[index]?.name ?? "t"} = ${figure(value, 4)}`).join(", ");

function residualFindings(model: Model, index: number, residual: Residual | string, span: Span): Finding[] {
  const { name, equation } = model.fields[index];
  if (typeof residual === "string") {
    const message = `The exact solution was not tested against the equation of ${name}: ${residual}.`;
    return [{ code: "not-analysed", span, message }];
  }
  if (residual.relative <= ROUNDED) return [];
  const amount = `${figure(residual.size)} at ${placeText(model, residual.place)}`;
  const left = `it leaves ${amount}, which is ${share(residual.relative)} of the largest term`;
  if (residual.relative <= MISMATCH) {
    const message = `The exact solution nearly satisfies the equation of ${name}: ${left}. Is a constant rounded?`;
    return [{ code: "rounded-constant", span, message }];
  }
  const cure = 'Mend the one or the other, or let "manufacture" derive a source.';
  const message = `The exact solution does not satisfy the equation of ${name}: ${left}. ${cure}`;
  const related = [{ span: equation.span, message: `The equation of ${name}.` }];
  return [{ code: "exact-not-solution", span, message, related, fixes: [manufactureFix(model, index)] }];
}

function boundaryFinding(model: Model, miss: BoundaryMiss): Finding {
  const { variant, fields, axes } = model;
  const axis = axes[miss.axis];
  const { name, from } = axis;
  const field = fields.filter((candidate) => candidate.name === miss.field)[0];
  const subject = `${miss.of === "slope" ? "The slope of the" : "The"} ${miss.source} ${miss.field}`;
  const end = `${name} = ${figure(miss.end, 4)}`;
  const amount = `by ${figure(miss.size)}${miss.source === "exact" ? ` at t = ${figure(miss.time)}` : ""}`;
  const what = isPeriodic(axis)
    ? `differs between ${name} = ${figure(from, 4)} and ${end} ${amount}`
    : `misses the boundary condition at ${end} ${amount}`;
  const takesExact = miss.source === "exact" && takesValues(axis) && fields.every(({ exact }) => exact);
  const cure = isPeriodic(axis)
    ? "Fit the period to the data, or widen the domain."
    : `Widen the domain, or ${takesExact ? 'set "boundaryValues": "exact"' : "change the boundary condition"}.`;
  const edits = [{ path: [...variant.paths.problem, "boundaryValues"], value: "exact" }];
  return {
    code: "boundary-mismatch",
    span: (field[miss.source] ?? field.initial).span,
    message: `${subject} ${what}, which is ${share(miss.relative)} of its largest ${miss.of}. ${cure}`,
    fixes: takesExact ? [{ title: "Take the boundary values from the exact solution", edits }] : undefined,
  };
}

function initialFindings(model: Model): Finding[] {
  const { graph } = model;
  const box = boxOf(model, 0);
  return model.fields.flatMap(({ name, exact, initial, initialRate }) => {
    const compare = (data: Located | undefined, order: number): Finding[] => {
      if (!exact || !data || data.span === exact.span) return [];
      const expected = differentiate(graph, exact.node, TIME, order);
      const { value, place } = largest(graph.sub(data.node, expected), box);
      // A rate of 0 has no size of its own: round-off in it is measured against the field.
      const size = Math.max(...[data.node, expected].map((node) => largest(node, box).value));
      if (value <= MISMATCH * size || value <= 1e-12 * largest(initial.node, box).value) return [];
      const message =
        `The initial ${name}${order === 0 ? "" : "_t"} differs from the exact solution's by ${figure(value)} at ` +
        `${placeText(model, place.slice(0, -1))}. Errors against the exact solution will not fall below that.`;
      return [{ code: "initial-mismatch", span: data.span, message }];
    };
    return [...compare(initial, 0), ...compare(initialRate, 1)];
  });
}

/** Tests the exact solution and the initial data against the equations, the boundary conditions and each other. */
export function analyseProblem(model: Model, until: number): { result: ProblemAnalysis; findings: Finding[] } {
  const points = pointsFor(model, until);
  const findings = model.fields.flatMap((field, index) =>
    field.exact ? residualFindings(model, index, residualOf(model, field, points), field.exact.span) : [],
  );
  const has = (code: Finding["code"]) => findings.some((finding) => finding.code === code);
  const isTested = !has("not-analysed") && model.fields.some(({ exact }) => exact);
  const exactIsSolution = has("exact-not-solution") ? false : isTested ? true : null;
  const miss = boundaryMiss(model, until);
  if (miss && miss.relative > MISMATCH) findings.push(boundaryFinding(model, miss));
  return { result: { exactIsSolution, boundaryMiss: miss }, findings: [...findings, ...initialFindings(model)] };
}
