import { figure } from "../diagnostics/figure";
import type { Finding } from "../diagnostics/finding";
import { hasPole, isAngle } from "../grid/ends";
import type { InvariantCourse } from "../run/request";
import { expectedOf, mismatchFinding } from "./expect";
import { checkKeyFix, domainFix, solverFix } from "./fixes";
import type { ConservationPlan } from "./plan";
import { growthFinding } from "./running/breakdown";
import { mayBlowUp } from "./running/requests";
import type { DoneRow, Session } from "./running/session";
import { solvedTighter, tighterTolerance } from "./solver";
import { counted, stepsText } from "./words";

type ConservationSession = Session<ConservationPlan>;

/** Units of round-off that a step may add to the terms of an invariant. */
const ROUND_OFF_PER_STEP = 5;
/** Below this, the drift of an invariant that analysis has confirmed is put down to ill-conditioned steps. */
const ILL_CONDITIONED = 1e-7;
/** Data this small beside the ends are meant to stand for the whole line. */
const LOCALISED = 0.01;

const courseOf = ({ result }: DoneRow, name: string) => result.invariants.find((course) => course.name === name)!;

/** Passes when every drift of every row is within the tolerance, and the last row's first values match. */
export async function checkConservation(session: ConservationSession): Promise<string> {
  const { plan } = session;
  session.decorate = (result) => {
    result.tolerance = plan.tolerance;
    result.judged = plan.judged;
    for (const expectation of plan.expect) {
      if (!Object.hasOwn(result.invariants, expectation.name)) continue;
      const course = result.invariants[expectation.name];
      course.expected = expectedOf(course.initial, expectation, plan);
    }
  };
  if (!(await session.runRows())) return "";
  const growth = growthFinding(plan, session.done);
  if (growth) {
    session.report(growth);
    return "";
  }

  for (const name of plan.judged) {
    const driftOf = (row: DoneRow) =>
      Number.isNaN(courseOf(row, name).worstDrift) ? Infinity : courseOf(row, name).worstDrift;
    const worst = session.done.reduce((a, b) => (driftOf(b) >= driftOf(a) ? b : a));
    if (driftOf(worst) > plan.tolerance) session.report(await explainDrift(session, worst, courseOf(worst, name)));
  }
  judgeFirstValues(session);

  if (plan.judged.length === 0) {
    session.notes.push("No invariant is claimed, so this check shows only that the run ends.");
    return "no invariant to judge";
  }
  const drifts = session.done.flatMap((row) => plan.judged.map((name) => courseOf(row, name).worstDrift));
  return drifts.every(Number.isFinite) ? `largest drift ${figure(Math.max(...drifts))}` : "";
}

function judgeFirstValues(session: ConservationSession): void {
  const last = session.done.at(-1)!;
  for (const expectation of session.plan.expect) {
    const course = courseOf(last, expectation.name);
    if (!Number.isFinite(course.initial)) {
      if (!session.plan.judged.includes(course.name)) session.report(notMeasured(last, course));
      continue;
    }
    const noise = ROUND_OFF_PER_STEP * course.roundOff * course.scale;
    const finding = mismatchFinding(
      `the first value of ${course.name}`,
      course.initial,
      expectation,
      session.plan,
      noise,
    );
    if (finding) session.report(finding);
  }
}

function notMeasured({ run }: DoneRow, { name, brokeAt }: InvariantCourse): Finding {
  const { span } = run.scheme.invariants.find((invariant) => invariant.name === name)!;
  if (brokeAt !== undefined) {
    const message = `with ${stepsText(run)}, ${name} is not finite at t = ${figure(brokeAt, 5)}. Look for a division by zero or the logarithm of 0 in it.`;
    return { code: "not-solved", message, span };
  }
  const message = `with ${stepsText(run)}, the run is too short to give two values of ${name}. Take at least ${run.steps + 10} steps.`;
  return { code: "pre-asymptotic", message, span };
}

/** Tells a scheme that does not keep the invariant from an experiment that cannot show it. */
async function explainDrift(session: ConservationSession, row: DoneRow, course: InvariantCourse): Promise<Finding> {
  const { plan } = session;
  const { run, result } = row;
  const { name, worstDrift: drift } = course;
  if (!Number.isFinite(drift)) return notMeasured(row, course);
  const { span, status } = run.scheme.invariants.find((invariant) => invariant.name === name)!;
  const stated = `with ${stepsText(run)}, ${name} drifts by ${figure(drift)}, and the tolerance is ${figure(plan.tolerance)}.`;
  const related = [{ span: plan.span, message: "The check." }];
  const fails = (why: string): Finding => ({ code: "drift", message: `${stated}${why}`, span, related });
  if (status === "not-conserved") return fails(" Analysis too finds that it is not conserved.");

  if (mayBlowUp(run) && result.growth > 10) {
    const message = `${stated} The solution has grown by a factor of ${figure(result.growth)}: the run is unstable.`;
    return { code: "blow-up", message, span: plan.time.span };
  }
  const roundOff = (): Finding => {
    const tolerance = Number(figure(10 ** Math.ceil(Math.log10(2 * drift)), 1));
    const message = `${stated} Round-off in ${counted(run.steps, "step")} can be as large. Take fewer steps, or a tolerance of ${figure(tolerance)}.`;
    const fixes = checkKeyFix(plan, `Set the tolerance to ${figure(tolerance)}`, "tolerance", tolerance);
    return { code: "round-off-floor", message, span: plan.span, fixes };
  };
  if (drift <= ROUND_OFF_PER_STEP * run.steps * course.roundOff && run.scheme.solver.tolerance <= 1e-13)
    return roundOff();

  const cause = (await solverCause(session, row, course, stated)) ?? boundaryCause(plan, row, name, stated);
  if (cause) return cause;
  if (status === "unknown") return fails("");
  if (run.scheme.hasBoundaryValues)
    return fails(" It is conserved with boundary values of 0: here it flows through the ends.");
  if (status === "inside-only")
    return fails(" It holds only while the solution is negligible at the ends, and this one is not.");
  return drift <= ILL_CONDITIONED
    ? roundOff()
    : fails(" Analysis found it kept for a few steps on small grids, but this run does not keep it.");
}

async function solverCause(session: ConservationSession, row: DoneRow, course: InvariantCourse, stated: string) {
  const { run } = row;
  const { tolerance } = run.scheme.solver;
  const reach = (10 * run.steps * tolerance * course.roundOff) / Number.EPSILON;
  if (course.worstDrift > reach) return undefined;
  const rerun = await session.extra("tighter solver", solvedTighter(row));
  const drift = rerun?.state === "done" ? courseOf(rerun, course.name).worstDrift : undefined;
  if (drift !== undefined && drift > Math.max(session.plan.tolerance, course.worstDrift / 10)) return undefined;
  const tighter = tighterTolerance(run);
  const effect =
    drift === undefined
      ? `may cause that: use ${tighter}`
      : `causes that: with ${tighter} the drift is ${figure(drift)}`;
  const message = `${stated} The solver's tolerance of ${figure(tolerance)} ${effect}.`;
  const span = run.scheme.subject.variant.scheme.solver.tolerance?.span ?? session.plan.span;
  return { code: "solver-tolerance", message, span, fixes: solverFix(run.scheme, tighter) } satisfies Finding;
}

/** An invariant of the whole line cannot be judged once the solution has spread to the ends. */
function boundaryCause(
  plan: ConservationPlan,
  { run, result }: DoneRow,
  name: string,
  stated: string,
): Finding | undefined {
  const { scheme } = run;
  const { status } = scheme.invariants.find((invariant) => invariant.name === name)!;
  const leaks = status === "inside-only" || (status === "conserved" && scheme.hasBoundaryValues);
  if (!leaks || result.profiles.some(({ edge }) => edge.initial > LOCALISED)) return undefined;
  const reached = Math.max(...result.profiles.map(({ edge }) => edge.largest));
  const wider = scheme.axes.map((axis) => {
    const margin = (axis.to - axis.from) / 2;
    if (isAngle(axis, scheme.axes)) return axis;
    return hasPole(axis)
      ? { ...axis, to: axis.to + 2 * margin }
      : { ...axis, from: axis.from - margin, to: axis.to + margin };
  });
  const cure = wider.map((axis) => `${axis.name} in [${figure(axis.from, 4)}, ${figure(axis.to, 4)}]`).join(", ");
  const message = `${stated} It holds while the solution is negligible at the ends, but there it reaches ${figure(reached)} of its maximum. Extend the domain to ${cure}, or end the run earlier.`;
  const span = scheme.subject.variant.problem.keySpans.domain ?? plan.span;
  return { code: "domain-too-small", message, span, fixes: domainFix(plan, scheme, wider) };
}
