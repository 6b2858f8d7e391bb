// A check that never refines its grid cannot see for itself whether the grid resolves the solution.
import { nodeCount } from "../run/request-key";
import { RESOLVED } from "./order/ladder";
import type { RunPlan } from "./plan";
import type { Session } from "./running/session";
import { countsOf, isTime, nestingRatio, refined } from "./steps";
import { percent, stepsText } from "./words";

/** More than this share in the shortest waves is worth a finer run. A wave of 3.4 cells has it. */
const SHORT_WAVES = 0.03;

/** τ falls as h² does, so that an explicit scheme stays stable. */
const STABLE_REFINEMENT = 4;

/** Reports a solution whose spectrum fills the grid, unless a finer grid leaves it as it is. */
export async function judgeResolution(session: Session): Promise<void> {
  const { plan } = session;
  const { run, result } = session.done.reduce((a, b) => (nodeCount(b.run) >= nodeCount(a.run) ? b : a));
  const field = result.profiles.findIndex(({ shortWaves }) => shortWaves > SHORT_WAVES);
  if (field < 0) return;
  const finer = (one: RunPlan) =>
    refined(
      one,
      countsOf(one).map((_, direction) => (isTime(one, direction) ? STABLE_REFINEMENT : nestingRatio(one, direction))),
    );
  const requests = session.requests.measuring({ norms: [{ name: "l2" }], over: "final", against: "successive" });
  const row = { run, against: finer(run) };
  const moved = requests.affords(row) ? await requests.measure(row) : undefined;
  const share = moved?.errors && moved.errors[field][0] / moved.finalSizes[field][0];
  if (share !== undefined && share <= RESOLVED) return;
  const shown = share === undefined ? "" : `, and on a finer grid it moves by ${percent(share)}`;
  const message = `with ${stepsText(run)}, ${run.scheme.fields[field].name} is not resolved: its spectrum reaches the shortest waves of the grid${shown}. Take a finer grid, or end the run earlier.`;
  session.report({ code: "under-resolved", message, span: plan.space.span });
}
