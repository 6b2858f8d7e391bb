// Which of a scheme's orders a passing ladder has really shown.
import { figure } from "../../diagnostics/figure";
import type { ConvergencePlan, SchemePlan } from "../plan";
import type { Session } from "../running/session";
import { refinedAlong } from "../steps";
import { claimText } from "../words";
import { schemeImplies } from "./claim";
import { HIDDEN } from "./evidence";
import { measured, type Pair, RESOLVED } from "./ladder";

/** One step's error is nearly all of the error from this share on. */
const NEARLY_ALL = 0.9;

function otherEvidence({ found }: SchemePlan, part: "space" | "time"): string {
  return found[part] === null ? "That order has not been analysed either." : "That order rests on analysis.";
}

export async function reachNote(session: Session<ConvergencePlan>, pair: Pair): Promise<string | undefined> {
  const { scheme } = pair.fine.run;
  const { space, time, complete } = schemeImplies(pair.coarse, pair.fine);
  const blind = (part: "space" | "time", why: string) =>
    `This ladder cannot show the order in ${part}: ${why}. ${otherEvidence(scheme, part)}`;
  if (!complete) return undefined;
  if (space === Infinity) return blind("space", "only the error in time changes along it");
  if (time === Infinity) return blind("time", "only the error in space changes along it");
  const falls = (fast: number, slow: number) =>
    `should fall with order ${claimText(fast)} here, and is hidden by an error of order ${claimText(slow)}`;
  if (time < space - HIDDEN) return blind("space", `that part of the error ${falls(space, time)}`);
  if (space < time - HIDDEN) return blind("time", `that part of the error ${falls(time, space)}`);

  const share = await shareOfTime(session, pair);
  if (share === undefined) return undefined;
  if (Math.abs(share - 1) <= 1 - NEARLY_ALL) {
    return blind(
      "space",
      `the error in time is nearly all of the error (${figure(100 * Math.min(share, 1))}% on a row run again with half its τ)`,
    );
  }
  return Math.abs(share) <= 1 - NEARLY_ALL
    ? blind("time", "the error in space is nearly all of the error (halving τ hardly changes it)")
    : undefined;
}

/** By one more run of the cheapest resolved row, with half its τ. */
async function shareOfTime(session: Session<ConvergencePlan>, { ladder, fine }: Pair): Promise<number | undefined> {
  const { found, claim } = fine.run.scheme;
  const order = found.time ?? claim.time;
  const rung = ladder.rungs.find(({ error }) => error <= RESOLVED * ladder.size);
  if (!order || !rung || rung === fine || rung.against !== "exact") return undefined;
  const rerun = await session.extra("halved step", {
    run: refinedAlong(rung.run, rung.run.cells.length),
    against: "exact",
  });
  if (rerun?.state !== "done") return undefined;
  return (1 - measured(ladder, rerun).error / rung.error) / (1 - 2 ** -order);
}
