import { DIAGNOSTIC_CODES } from "../diagnostics/codes";
import { expectedOf, mismatchFinding } from "./expect";
import { growthFinding } from "./running/breakdown";
import type { DoneRow, Session } from "./running/session";
import { byNorm } from "./running/table";
import { changedDirection } from "./steps";
import { claimOf } from "./order/claim";
import { judgeDefaultLadder } from "./order/default-ladder";
import { judgeLadder, type Judgement } from "./order/judge";
import { isOnFloor, laddersOf, roundOffFloor, type Ladder, type Pair } from "./order/ladder";
import { testLimit } from "./order/limit";
import { correctedOrder } from "./order/observed";
import { reachNote } from "./order/reach";
import type { ConvergencePlan, RowPlan } from "./plan";
import type { CheckResult } from "./result";
import { claimText, stepsText, orderText } from "./words";

type ConvergenceSession = Session<ConvergencePlan>;
type Judged = Judgement & { ladder: Ladder };

/** An order this far above the claim, twice in a row, is worth a note. */
const WELL_ABOVE = 0.75;

/** Passes when every field shows the claimed order in every norm, and the errors match `expect`. */
export async function checkConvergence(session: ConvergenceSession): Promise<string> {
  const { plan } = session;
  const judged: Judged[] = [];
  session.decorate = (result) => decorate(session, judged, result);
  const allDone = await session.runRows();
  const growth = allDone ? growthFinding(plan, session.done) : undefined;
  if (growth) session.report(growth);
  if (session.done.length === 0) return "";
  const ladders = laddersOf(plan, session.done);
  judgeExpected(session, ladders);
  if (!allDone || growth) return "";
  if (plan.order === null) {
    session.notes.push('No order is judged, since "order" is null.');
    return "no order judged";
  }

  const judge = plan.path ? judgeLadder : judgeDefaultLadder;
  // A field that the scheme gets exactly says nothing against the others.
  const showing = ladders.filter((ladder) => !ladder.rungs.every((rung) => isOnFloor(ladder, rung)));
  for (const ladder of ladders) {
    const isSkipped = showing.length > 0 && !showing.includes(ladder);
    if (isSkipped) session.notes.push(`The error of ${ladder.name} is round-off in every row, and is not judged.`);
    judged.push({ ladder, ...(isSkipped ? { onFloor: ladder.rungs } : await judge(session, ladder)) });
  }
  return conclude(session, judged);
}

function judgeExpected(session: ConvergenceSession, ladders: readonly Ladder[]): void {
  for (const expectation of session.plan.expect) {
    const row = session.progress[expectation.row];
    const error = row.state === "done" ? row.result?.errors?.[expectation.field][expectation.norm] : undefined;
    if (error === undefined) continue;
    const ladder = ladders.find(({ field, norm }) => field === expectation.field && norm === expectation.norm)!;
    const what = `with ${stepsText(row.run)}, the error of ${ladder.name}`;
    const floor = roundOffFloor(ladder, row as DoneRow);
    const finding = mismatchFinding(what, error, expectation, session.plan, floor);
    if (finding) session.report(finding);
  }
}

const hasFailed = ({ finding }: Judgement) =>
  finding !== undefined && DIAGNOSTIC_CODES[finding.code].consequence === "fail";

/** The judgement that stands for the check: a failure, else a doubt, else the lowest order. */
function worstOf(judged: readonly Judged[]): Judged | undefined {
  const byOrder = judged.filter(({ pair }) => pair).sort((a, b) => a.pair!.order - b.pair!.order);
  return judged.find(hasFailed) ?? judged.find(({ finding }) => finding) ?? byOrder.at(0);
}

async function conclude(session: ConvergenceSession, judged: readonly Judged[]): Promise<string> {
  const worst = worstOf(judged)!;
  const failures = judged.filter(hasFailed);
  const oncePerField = failures.filter(({ ladder }, index) => ladder.field !== failures[index - 1]?.ladder.field);
  for (const { finding } of failures.length > 0 ? oncePerField : [worst]) if (finding) session.report(finding);

  const { pair } = worst;
  if (!pair) return "";
  const claim = claimOf(session.plan, pair.coarse, pair.fine);
  if (!claim)
    session.notes.push("No order is claimed or known for this ladder, so it is only asked that the errors fall.");
  if (
    !worst.finding &&
    session.plan.measures.against !== "exact" &&
    pair.fine.run.scheme.found.consistency === "unknown"
  ) {
    await testLimit(session, pair);
  }
  if (claim && !worst.finding) {
    noteHigherOrder(session, pair);
    const note = await reachNote(session, pair);
    if (note) session.notes.push(note);
  }
  const claimed = claim
    ? ` (${claim.source === "analysis" ? "expected" : "claimed"} ${claimText(claim.value)}${claim.spectral ? " or more" : ""})`
    : "";
  return `order ${orderText(pair.order)}${claimed}`;
}

function noteHigherOrder(session: ConvergenceSession, { ladder, coarse, order, claim, stated }: Pair): void {
  const before = ladder.rungs[ladder.rungs.indexOf(coarse) - 1] as Pair["coarse"] | undefined;
  if (claim.spectral || !before || Math.min(order, correctedOrder(before, coarse)) < claim.value + WELL_ABOVE) return;
  const message = `${stated} The solution may be special, or an error of higher order may still be the larger.`;
  session.report({ code: "order-above-claim", message, span: session.plan.span });
}

function decorate({ plan, progress }: ConvergenceSession, judged: readonly Judged[], result: CheckResult): void {
  const pair = worstOf(judged)?.pair;
  const [coarse, fine]: (RowPlan | undefined)[] = pair
    ? [pair.coarse, pair.fine]
    : plan.rows.filter(({ against }) => against).slice(-2);
  const claim = coarse && fine && changedDirection(coarse.run, fine.run) >= 0 ? claimOf(plan, coarse, fine) : undefined;
  result.claim = claim
    ? { value: claim.value, tolerance: claim.tolerance, source: claim.source, spectral: claim.spectral }
    : null;

  for (const [index, row] of result.rows.entries()) {
    const { run, state, result: found } = progress[index];
    const expected = byNorm(plan, (field, norm) => {
      const expectation = plan.expect.find((each) => each.row === index && each.field === field && each.norm === norm);
      return expectation && expectedOf(state === "done" ? found?.errors?.[field][norm] : null, expectation, plan);
    });
    const onFloor = byNorm(plan, (field, norm) => {
      const judgement = judged.find(({ ladder }) => ladder.field === field && ladder.norm === norm);
      return judgement?.onFloor.some((rung) => rung.run === run) || undefined;
    });
    if (Object.keys(expected).length > 0) row.expected = expected;
    if (Object.keys(onFloor).length > 0) row.onFloor = onFloor;
  }
}
