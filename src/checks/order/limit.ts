import type { ConvergencePlan, RunPlan } from "../plan";
import type { Session } from "../running/session";
import { percent } from "../words";

/** A miss above this that a grid twice as fine leaves nearly whole is not the error of a consistent scheme. */
const LEAST_MISS = 1e-3;
const UNCHANGED = 0.75;

/**
 * Errors from another run show that a scheme converges, but not to what. Where analysis cannot tell either, a few very
 * short steps on two grids are set against the time derivative that the equation gives for the initial data. True
 * if they follow it.
 */
export async function testLimit(session: Session<ConvergencePlan>, run: RunPlan): Promise<boolean> {
  const halved = { ...run, cells: run.cells.map((cells) => Math.ceil(cells / 2)), steps: run.steps / 4 };
  const [coarse, fine] = await Promise.all([halved, run].map((each) => session.requests.departure(each)));
  if (!coarse || !fine) {
    session.notes.push(
      "Errors from another run show that the scheme converges, but not that its limit solves the equation, and analysis could not tell.",
    );
    return false;
  }
  const field = fine.findIndex(([miss], index) => miss > LEAST_MISS && miss > UNCHANGED * coarse[index][0]);
  if (field < 0) {
    session.notes.push(
      "Analysis could not tell what the scheme converges to, but its first steps follow the equation.",
    );
    return true;
  }

  session.report({
    code: "pre-asymptotic",
    span: run.scheme.variables[field].step,
    message:
      `the runs converge, but perhaps not to a solution of the equation. In its first steps the rate of change of ` +
      `${run.scheme.fields[field].name} misses the equation's by ${percent(fine[field][0])}, and by ${percent(coarse[field][0])} on a grid twice as coarse. ` +
      `A term of the step or the start is wrong, or the data are rough. To settle it, give "exact" and manufacture a source.`,
  });
  return false;
}
