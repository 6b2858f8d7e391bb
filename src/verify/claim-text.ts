// What analysis found of a claim, in a word or two.
import type { InvariantStatus } from "../analysis/conservation/result";
import type { OrderAnalysis, OrderPart } from "../analysis/order/result";

export const NOT_ANALYSED = "not analysed";

export const STATUS_TEXT: Record<InvariantStatus, string> = {
  conserved: "conserved",
  "inside-only": "conserved inside only",
  "not-conserved": "not conserved",
  unknown: NOT_ANALYSED,
  trivial: "constant whatever the scheme does",
};

export function foundOrderText(order: OrderAnalysis, part: OrderPart): string {
  const [found, least] = [order[part], order.atLeast?.[part]];
  if (order.consistency === "inconsistent") return "inconsistent";
  if (found === "spectral") return found;
  const start = part === "time" && order.startLimit !== null ? `, and ${order.startLimit} with this start` : "";
  return found !== null
    ? `order ${found}${start}`
    : least !== undefined
      ? `order ${least} or more${start}`
      : NOT_ANALYSED;
}

export function exactText(isSolution: boolean | null): string {
  return isSolution === null ? NOT_ANALYSED : isSolution ? "a solution" : "not a solution";
}
