// The ladder of a default check is a guess of ours, so it is mended rather than reported.
import type { Session } from "../running/session";
import type { ConvergencePlan } from "../plan";
import { judgeLadder, type Judgement } from "./judge";
import type { Ladder } from "./ladder";
import { runNextRung } from "./shortfall";

const MOST_ADDED_RUNGS = 2;

export async function judgeDefaultLadder(session: Session<ConvergencePlan>, ladder: Ladder): Promise<Judgement> {
  let { rungs } = ladder;
  let judgement = await judgeLadder(session, ladder);
  for (
    let added = 0;
    added < MOST_ADDED_RUNGS && judgement.finding?.code === "pre-asymptotic" && judgement.pair;
    added++
  ) {
    const next = await runNextRung(session, judgement.pair);
    if (!next || rungs.includes(next)) break;
    rungs = [...rungs, next];
    judgement = await judgeLadder(session, { ...ladder, rungs });
  }

  // Leaving out rows on a floor is safe only where analysis vouches for the order.
  const { finding, onFloor } = judgement;
  const above = rungs.filter((rung) => !onFloor.includes(rung));
  if (!finding || onFloor.length === 0 || above.length < 2 || !above[0].run.scheme.found.confirmed) return judgement;
  const shorter = await judgeLadder(session, { ...ladder, rungs: above });
  return shorter.finding ? judgement : { ...shorter, onFloor };
}
