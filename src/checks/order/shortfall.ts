// An order that falls short with no floor to explain it: a wrong scheme, or grids that are not yet fine enough.
import { figure } from "../../diagnostics/figure";
import type { Finding } from "../../diagnostics/finding";
import { hasForeignReference, otherRun } from "../running/requests";
import type { Session } from "../running/session";
import { nestsInSpace } from "../steps";
import type { ConvergencePlan } from "../plan";
import { claimText, stepsText, orderText, pointText } from "../words";
import { predictedOrder } from "./claim";
import { measured, RESOLVED, type Measured, type Pair } from "./ladder";
import { correctedOrder } from "./observed";
import { movedLadder, nextRung } from "./rungs";

type ConvergenceSession = Session<ConvergencePlan>;

/** An error made in the interior falls to nearly 0 beside a Dirichlet end. */
const AT_BOUNDARY = 0.25;

const ROUGH =
  "the solution is rough on these grids: it has a kink, does not fit the boundary conditions smoothly, or is barely resolved. Try smooth data.";

/** The row after the finest pair: one of the ladder's own if it has one, else an extra run. Nothing if that breaks. */
export async function runNextRung(
  session: ConvergenceSession,
  { ladder, coarse, fine }: Pick<Pair, "ladder" | "coarse" | "fine">,
): Promise<Measured | undefined> {
  const own = ladder.rungs.find((_, index) => ladder.rungs[index - 1] === fine);
  if (own) return own;
  const { run, against } = nextRung(session.plan, coarse, fine);
  const row = await session.extra("next rung", { run: { ...run, testSmoothness: true }, against }, fine);
  return row?.state === "done" ? measured(ladder, row) : undefined;
}

/** `pre-asymptotic`, with a ladder that is fine enough if the claim is true. */
export function undecided(plan: ConvergencePlan, pair: Pair, why: string): Finding {
  const { ladder, coarse, fine, claim, stated } = pair;
  const share = fine.error / ladder.size;
  const { spaceChange } = fine.result.profiles[ladder.field];
  const isResolved = share <= RESOLVED;
  const forError = Math.log2((10 * share) / RESOLVED) / Math.max(claim.value, 1);
  const rungs = isResolved ? 1 : Math.min(6, Math.ceil(Math.max(1, forError, Math.log2(spaceChange / 0.2))) || 1);
  const { finest, fixes } = movedLadder(plan, coarse, fine, rungs);
  const coarseness = isResolved
    ? ""
    : `The error is still ${figure(100 * share)}% of the solution: these grids do not resolve it.`;
  const message = [stated, coarseness, why, `Continue the ladder to ${stepsText(finest)}.`].filter(Boolean).join(" ");
  return { code: "pre-asymptotic", message, span: plan.space.span, fixes };
}

function looksRough({ run, result }: Pick<Measured, "run" | "result">): boolean {
  return run.scheme.hasKink === true || result.profiles.some(({ rough }) => rough);
}

/** By running the finest row again, if that is cheap. */
async function isRough({ requests }: ConvergenceSession, { ladder, fine }: Pair): Promise<boolean> {
  const row = { run: { ...fine.run, testSmoothness: true }, against: fine.against };
  if (fine.error > RESOLVED * ladder.size || !requests.affords(row)) return false;
  return looksRough({ ...row, result: await requests.measure(row) });
}

function fails(plan: ConvergencePlan, { ladder, fine, stated }: Pair, why: string): Finding {
  const related = [{ span: plan.span, message: "The check." }];
  return {
    code: "observed-order",
    message: `${stated} ${why}`,
    span: fine.run.scheme.variables[ladder.field].step,
    related,
  };
}

function whereErrorSits({ ladder, fine }: Pair): string {
  const peak = fine.result.profiles[ladder.field].errorPeak;
  if (!peak) return "";
  const point = pointText(fine.run, peak.coordinates);
  if (peak.besideEnd === undefined) return `The error peaks at ${point}.`;
  return peak.besideEnd >= AT_BOUNDARY
    ? `The error sits at the boundary, beside which it already has ${figure(100 * peak.besideEnd, 3)}% of its largest value: look at what the stencil reads at the ends.`
    : `The error does not sit at the boundary: it peaks at ${point}.`;
}

export async function judgeShortfall(session: ConvergenceSession, pair: Pair): Promise<Finding> {
  const { plan } = session;
  const { coarse, fine, order, claim } = pair;
  const { faults, found, initialMismatch } = fine.run.scheme;
  const isExact = plan.measures.against === "exact";
  if (faults.exact && isExact)
    return fails(plan, pair, "The exact solution does not solve the equation, so the scheme may not be to blame.");
  if (faults.scheme || faults.unstable) return fails(plan, pair, "Analysis has found a fault in the scheme.");

  const predicted = predictedOrder(coarse, fine);
  const isPredictedShort = predicted !== undefined && predicted < claim.value - claim.tolerance;
  if (isPredictedShort && Math.abs(order - predicted) <= 0.5) {
    const why = `Analysis too gives order ${claimText(predicted)} when the steps fall as they do here.`;
    if (claim.firm) return fails(plan, pair, why);
    return { code: "pre-asymptotic", message: `${pair.stated} ${why} Let τ fall faster than h.`, span: plan.time.span };
  }
  if (initialMismatch && isExact) {
    const message = `${pair.stated} The initial data are not those of the exact solution: remove "initial", or correct it.`;
    return { code: "pre-asymptotic", message, span: fine.run.scheme.variables[pair.ladder.field].initial };
  }
  if (fine.run.overLimit) {
    const message = `${pair.stated} This τ is above the stability limit, so growing modes may be the error. Take a stable step.`;
    return { code: "pre-asymptotic", message, span: plan.time.span };
  }
  if (hasForeignReference(fine)) {
    const message = `${pair.stated} The reference has a scheme of its own, whose error may be the one that shows. Halve its steps (${stepsText(otherRun(fine)!)}) and see if the errors change.`;
    return { code: "pre-asymptotic", message, span: plan.span };
  }
  const isConfirmed = found.confirmed && predicted !== undefined && !isPredictedShort;
  if (isConfirmed && !found.readsGhost) {
    const why = (await isRough(session, pair))
      ? `, but ${ROUGH}`
      : ", so the grids are too coarse, or the data too rough.";
    return undecided(
      plan,
      pair,
      `Analysis confirms the order for smooth solutions${why} ${whereErrorSits(pair)}`.trim(),
    );
  }
  return settleByNextRung(session, pair, isConfirmed);
}

/** The next order falls clearly short too, and is not on its way up to the claim. */
function persists(claimed: number, order: number, nextOrder: number): boolean {
  const gap = claimed - nextOrder;
  return gap >= 0.4 && gap >= 0.85 * (claimed - order) && Math.abs(nextOrder - order) <= 0.25;
}

async function settleByNextRung(session: ConvergenceSession, pair: Pair, isConfirmed: boolean): Promise<Finding> {
  const context = isConfirmed ? `Analysis confirms the order in the interior. ${whereErrorSits(pair)}`.trim() : "";
  const { plan } = session;
  const { ladder, fine, order, claim } = pair;
  const open = (why: string) => undecided(plan, pair, `${why} ${context}`.trim());

  const next = await runNextRung(session, pair);
  if (!next) return open("The next rung broke or costs too much to run unasked.");

  const nextOrder = correctedOrder(fine, next);
  const shown = `The next rung, ${stepsText(next.run)}, shows ${orderText(nextOrder)}.`;
  if (!persists(claim.value, order, nextOrder)) return open(shown);
  if (nextOrder > 0.5 && fine.error <= RESOLVED * ladder.size) {
    if (!claim.firm)
      return open(`${shown} No order is known for one of the steps that change, so no claim is contradicted.`);
    if (looksRough(next)) return open(`${shown} A right scheme can do so too, since ${ROUGH}`);
    // Modes that τ does not yet resolve can hold a right scheme at a low order for two rungs.
    const third = await runNextRung(session, { ladder, coarse: fine, fine: next });
    const thirdOrder = third ? correctedOrder(next, third) : nextOrder;
    if (persists(claim.value, nextOrder, thirdOrder)) return fails(plan, pair, `${shown} ${context}`.trim());
    return open(`${shown} But the one after it shows ${orderText(thirdOrder)}.`);
  }
  // A consistent scheme that damps a wave away also seems to settle, on any grid that is too coarse for the wave.
  if (isConfirmed || !(await hasSettled(session, pair, next))) return open(shown);
  return fails(
    plan,
    pair,
    `${shown} The runs have settled on another solution, ${figure(next.error)} from the exact one.`,
  );
}

/** Whether the runs resolve a limit, which then is not the exact solution. */
async function hasSettled(session: ConvergenceSession, { ladder, fine }: Pair, next: Measured): Promise<boolean> {
  if (otherRun(fine) || !nestsInSpace(fine.run, next.run)) return false;
  const { spaceChange, timeChange } = next.result.profiles[ladder.field];
  if (!(spaceChange <= 1 && timeChange <= 1)) return false;
  const move = (await session.requests.distance(fine.run, next.run))?.[ladder.field][ladder.norm];
  return move !== undefined && move <= 0.1 * Math.min(fine.error, next.result.finalSizes[ladder.field][ladder.norm]);
}
