import { figure } from "../diagnostics/figure";
import type { ComparePlan } from "./plan";
import { runRows } from "./run-rows";
import type { Session } from "./running/session";

/** Passes when every run ends. It judges no order: its rows are there to draw error against time spent. */
export async function checkCompare(session: Session<ComparePlan>): Promise<string> {
  if (!(await runRows(session))) return "";

  session.notes.push("A comparison judges no order. Its times depend on the machine, and on what else was running.");

  const [best] = session.done
    .flatMap(({ run, result }) => (result.errors ? [{ label: run.scheme.label, error: result.errors[0][0] }] : []))
    .sort((a, b) => a.error - b.error);
  return best ? `smallest error ${figure(best.error)}, by ${best.label}` : "every run ended";
}
