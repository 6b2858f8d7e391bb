// The claims of a file's own scheme, with what analysis says of each.
import type { InvariantStatus } from "../analysis/conservation/result";
import { ORDER_PARTS, type OrderPart } from "../analysis/order/result";
import type { ClaimKey, Testimony } from "../checks/evidence";
import { risksTo } from "../checks/plan";
import type { AnalysedModel } from "../checks/planning/analysed-model";
import { reachesInside } from "../checks/planning/bearing";
import { endRisksOf } from "../checks/planning/end-risks";
import type { Span } from "../diagnostics/finding";
import { hasBoundaryValues, type Model } from "../model/model";
import { exactText, foundOrderText, STATUS_TEXT } from "./claim-text";
import type { LedgerEntry } from "./report";

export interface AnalysedClaim extends ClaimKey {
  claimed: LedgerEntry["claimed"];
  span: Span;
  testimony: Testimony;
}

const outcomeOf = (holds: boolean | null | undefined) =>
  holds ? "confirms" : holds === false ? "refutes" : "undecided";

function orderTestimony(own: AnalysedModel, part: OrderPart, claimed: number | "spectral"): Testimony {
  const reaches = reachesInside(own, part);
  const text = foundOrderText(own.analysis.order, part);
  const risk = reaches ? risksTo(endRisksOf(own.model), part, claimed).at(0) : undefined;
  return risk
    ? { outcome: "undecided", text: `${text} inside, but ${risk.text}` }
    : { outcome: outcomeOf(reaches), text };
}

function invariantTestimony(model: Model, status: InvariantStatus): Testimony {
  const text = STATUS_TEXT[status];
  if (status !== "conserved") return { outcome: status === "not-conserved" ? "refutes" : "undecided", text };
  return hasBoundaryValues(model)
    ? { outcome: "undecided", text: `${text} with boundary values of 0` }
    : { outcome: "confirms", text };
}

const exactTestimony = (isSolution: boolean | null): Testimony => ({
  outcome: outcomeOf(isSolution),
  text: exactText(isSolution),
});

export function claimsOf(own: AnalysedModel): AnalysedClaim[] {
  const { model, variant, analysis } = own;
  const orders = ORDER_PARTS.flatMap((claim) => {
    const [claimed, typed] = [model.order?.[claim], variant.scheme.order?.[claim]];
    if (claimed === undefined) return [];
    const { span } = typeof typed === "object" ? typed : model.order!;
    return { claim, claimed, span, testimony: orderTestimony(own, claim, claimed) };
  });
  const invariants = analysis.conservation.invariants.map(({ name, span, status }) => {
    const testimony = invariantTestimony(model, status);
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
