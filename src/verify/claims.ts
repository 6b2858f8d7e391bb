// The claims of a file's own scheme, with what analysis says of each.
import type { InvariantStatus } from "../analysis/conservation/result";
import type { ClaimKey, Testimony } from "../checks/evidence";
import { ORDER_PARTS, type OrderPart, risksTo } from "../checks/plan";
import type { AnalysedModel } from "../checks/planning/analysed-model";
import { reachesInside } from "../checks/planning/bearing";
import { endRisksOf } from "../checks/planning/end-risks";
import type { Span } from "../diagnostics/finding";
import { hasBoundaryValues } from "../model/model";
import type { LedgerEntry } from "./report";

export interface AnalysedClaim extends ClaimKey {
  claimed: LedgerEntry["claimed"];
  span: Span;
  testimony: Testimony;
}

const UNANALYSED: Testimony = { outcome: "undecided", text: "not analysed" };

function orderTestimony(own: AnalysedModel, part: OrderPart, claimed: number | "spectral"): Testimony {
  const { order } = own.analysis;
  const reaches = reachesInside(own, part);
  const value = Math.min(
    Number(order[part] ?? order.atLeast?.[part]),
    part === "time" ? (order.startLimit ?? Infinity) : Infinity,
  );
  const found = order[part] === "spectral" ? "spectral" : `order ${value}${order[part] === null ? " or more" : ""}`;
  if (reaches === false)
    return { outcome: "refutes", text: order.consistency === "inconsistent" ? "inconsistent" : found };
  if (reaches === undefined)
    return Number.isNaN(value) && order[part] !== "spectral"
      ? UNANALYSED
      : { outcome: "undecided", text: `${found}, in part` };
  const [risk] = risksTo(endRisksOf(own.model), part, claimed);
  return risk
    ? { outcome: "undecided", text: `${found} in the interior, but ${risk.text}` }
    : { outcome: "confirms", text: found };
}

function invariantTestimony(status: InvariantStatus, areEndsOpen: boolean): Testimony {
  switch (status) {
    case "conserved":
      return areEndsOpen
        ? { outcome: "undecided", text: "conserved with boundary values of 0" }
        : { outcome: "confirms", text: "conserved" };
    case "inside-only":
      return { outcome: "undecided", text: "conserved inside only" };
    case "not-conserved":
      return { outcome: "refutes", text: "not conserved" };
    case "unknown":
      return UNANALYSED;
  }
}

function exactTestimony(isSolution: boolean | null): Testimony {
  if (isSolution === null) return UNANALYSED;
  return isSolution ? { outcome: "confirms", text: "a solution" } : { outcome: "refutes", text: "not a solution" };
}

export function claimsOf(own: AnalysedModel): AnalysedClaim[] {
  const { model, variant, analysis } = own;
  const orders = ORDER_PARTS.flatMap((claim) => {
    const [claimed, typed] = [model.order?.[claim], variant.scheme.order?.[claim]];
    if (claimed === undefined) return [];
    const { span } = typeof typed === "object" ? typed : model.order!;
    return { claim, claimed, span, testimony: orderTestimony(own, claim, claimed) };
  });
  const invariants = analysis.conservation.invariants.map(({ name, span, status }) => {
    const testimony = invariantTestimony(status, hasBoundaryValues(model));
    return { claim: "invariant" as const, name, claimed: "conserved", span, testimony };
  });
  const exact = model.fields.find((field) => field.exact)?.exact;
  const solution = exact && {
    claim: "exact" as const,
    claimed: "exact",
    span: exact.span,
    testimony: exactTestimony(analysis.problem.exactIsSolution),
  };
  return [...orders, ...invariants, ...(solution ? [solution] : [])];
}
