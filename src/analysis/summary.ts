import type { Analysis } from "./analysis";
import type { ConservationAnalysis } from "./conservation/result";
import type { OrderAnalysis } from "./order/result";
import { boundText } from "./order/wording";
import type { StabilityAnalysis } from "./stability/result";

/** As in "O(τ² + h⁴)". */
export function describeOrder({ consistency, space, time, atLeast, mixed, startLimit }: OrderAnalysis): string {
  if (consistency === "unknown") return "order not analysed";
  if (consistency === "inconsistent") return "inconsistent";
  const powers = { space: space === "spectral" ? Infinity : (space ?? atLeast?.space), time: time ?? atLeast?.time };
  const parts = [boundText(powers, mixed)];
  if (space === "spectral") parts.push("spectral in space");
  if (startLimit !== null) parts.push(`but the start gives ${boundText({ time: startLimit })}`);
  return parts.join(", ");
}

function describeConservation({ invariants }: ConservationAnalysis): string[] {
  const listed = (lead: string, statuses: readonly string[]) => {
    const names = invariants.filter(({ status }) => statuses.includes(status)).map(({ name }) => name);
    return names.length > 0 ? [`${lead} ${names.join(", ")}`] : [];
  };
  return [...listed("conserves", ["conserved", "inside-only"]), ...listed("does not conserve", ["not-conserved"])];
}

export function describeStability({ verdict, limit, condition }: StabilityAnalysis): string {
  if (condition) return `stable for ${condition}`;
  if (verdict === "conditional") return limit ? `stable for ${limit.text}` : "conditionally stable";
  return { unconditional: "stable for all τ", unstable: "unstable", unknown: "stability not analysed" }[verdict];
}

export function summarise(parts: Pick<Analysis, "order" | "conservation" | "stability">): string {
  const { order, conservation, stability } = parts;
  return [describeOrder(order), ...describeConservation(conservation), describeStability(stability)].join(" · ");
}
