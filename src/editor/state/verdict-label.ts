import { openText } from "../../verify/ledger";
import type { FileVerdict } from "../../verify/report";
import type { TrackedSpec } from "./tracked-spec";

export interface ShownVerdict {
  verdict: FileVerdict;
  stale: boolean;
  /** How many checks it rests on, and how many there are. */
  done?: number;
  total?: number;
  /** The claims that nothing has confirmed, as `openText` words them. */
  open?: string;
}

/** As the lenses and the Test Explorer word it: "pass (1 of 2 checks, stale)". */
export function verdictLabel({ verdict, stale, done = 0, total = 0, open }: ShownVerdict): string {
  const remarks = [done < total && `${done} of ${total} checks`, stale && "stale"].filter(Boolean).join(", ");
  return `${verdict}${remarks && ` (${remarks})`}${open ? `; ${open}` : ""}`;
}

export function fileVerdictOf(spec: TrackedSpec): ShownVerdict | undefined {
  if (!spec.results) return undefined;
  const { verdict, checks, outline } = spec.results.report;
  const total = verdict === "invalid" ? 0 : outline.checks.length;
  const stale = spec.isStale(spec.results);
  const isUndecided = !stale && (verdict === "pass" || verdict === "inconclusive");
  return { verdict, stale, done: checks.length, total, open: isUndecided ? openText(spec.results.report) : undefined };
}
