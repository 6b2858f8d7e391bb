import { judgeInvariants } from "./drift";
import { testifyQuietEnds } from "./order/evidence";
import { breakdownFinding, growthFinding, hasBlownUp } from "./running/breakdown";
import type { DoneRow, Session } from "./running/session";

/** Runs the rows, and judges what every kind of check does: breakdown, growth and drift. True if all rows ended well. */
export async function runRows(session: Session): Promise<boolean> {
  await session.measureRows();
  const broken = session.progress.filter((row): row is DoneRow => row.state === "broken");
  const worst = broken.find((row) => hasBlownUp(row)) ?? broken.at(-1);
  if (worst) session.report(await breakdownFinding(session, worst));
  if (session.done.length < session.progress.length) return false;
  const growth = growthFinding(session.plan, session.done);
  if (growth) {
    session.report(growth);
    return false;
  }
  await judgeInvariants(session);
  testifyQuietEnds(session);
  return true;
}
