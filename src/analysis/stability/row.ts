import { figure } from "../../diagnostics/figure";
import { modesOf } from "../../grid/ends";
import type { Grid, GridAxis } from "../../grid/grid";
import { coordinateAt } from "../../grid/mesh";
import { atPoint, evaluate } from "../../model/evaluate";
import type { Model } from "../../model/model";
import { analyseStability } from "./analyse";
import { Block } from "./block";
import { linearModel } from "./linear-model";
import { Unanalysable } from "./linearise";
import type { StabilityAnalysis, StepAboveLimit } from "./result";
import { combinations, evenly, modesPerAxis, peakOf, shortWave, Sites } from "./samples";
import { bisect, NOISE } from "./threshold";

/** By how much a mode must outgrow the equation over a run for the row to be flagged. */
const ALARMING = Math.log(1e6);
const HARMLESS = Math.log(2);
/** Where the equation itself has gain, an error in its rate is one of accuracy, and no instability. */
const LEEWAY = 2;

/** From the shortest wave that the axis holds, through the longest, and back. */
function anglesOf(axis: GridAxis, count: number): number[] {
  const { cells } = axis;
  const reachesPi = modesOf(axis) === "cosine" || (modesOf(axis) === "fourier" && cells % 2 === 0);
  const highest = reachesPi ? Math.PI : (Math.PI * (cells - 1)) / cells;
  return evenly(-highest, highest, 2 * count + 1).with(count, Math.min(Math.PI / cells, highest / count / 2));
}

/** The worst amplification factor on a grid as a function of τ, and the logarithm of its excess over the equation's. */
function growthOn(model: Model, grid: Grid, typical: number, until: number) {
  const { pde, blocks } = linearModel(model);
  const equations = new Block(pde, [...model.fields.keys()]);
  const theta = combinations(grid.axes.map((axis) => anglesOf(axis, modesPerAxis(grid.axes.length))));
  const ranges = grid.axes.map(
    (axis) => [coordinateAt(axis, axis.firstUnknown), coordinateAt(axis, axis.lastUnknown)] as const,
  );
  const steps = grid.axes.map((axis) => axis.step);
  const waves = [1, -0.55, 0.02].map((share) => shortWave(steps.length).map((angle) => share * angle));
  const trials = (model.extrapolate ?? [undefined]).flatMap((run) => {
    const leaves = (tau: number) => atPoint({ h: steps, tau });
    const h = run ? run.h.map((node) => evaluate(node, leaves(typical)).re) : steps;
    return blocks.flatMap(({ block, ratio }) => {
      const stepFor = (tau: number) => ratio * (run ? evaluate(run.tau, leaves(tau)).re : tau);
      const sites = new Sites([...ranges, [0, until]], [block]);
      const scores = waves.map((wave) => block.largest(sites.trial(wave, h, stepFor(typical))));
      return sites.worst(scores).map((site) => {
        const rates = equations.size > 0 ? equations.largest({ ...site, theta, h, tau: 0 }, ({ re }) => re) : [];
        return { block, stepFor, trial: { ...site, theta, h }, allowed: LEEWAY * Math.max(0, peakOf(rates).value) };
      });
    });
  });
  return (tau: number) =>
    trials.reduce(
      (worst, { block, stepFor, trial, allowed }) => {
        const step = stepFor(tau);
        const growth = peakOf(block.largest({ ...trial, tau: step })).value;
        const excess = growth > 1 + NOISE ? until * (Math.log(growth) / step - allowed) : 0;
        return excess > worst.excess ? { growth, excess } : worst;
      },
      { growth: 1, excess: 0 },
    );
}

const VERDICTS = new WeakMap<Model, StabilityAnalysis>();

function judgeRow(model: Model, grid: Grid, tau: number, steps: number): StepAboveLimit | undefined {
  const growthAt = growthOn(model, grid, tau, tau * steps);
  const { growth, excess } = growthAt(tau);
  if (excess <= ALARMING) return undefined;
  const analysis = VERDICTS.get(model) ?? analyseStability(model, tau * steps).result;
  VERDICTS.set(model, analysis);
  const grows = (trial: number) => growthAt(trial).excess > HARMLESS;
  const hasLimit = analysis.verdict !== "unstable" && !grows(1e-12 * tau);
  const stableTau = hasLimit ? bisect([1e-12 * tau, tau], grows, 1e-4)[0] : undefined;
  const limit = analysis.limit ? ` (for small h, ${analysis.limit.text})` : "";
  const cure = stableTau ? `This grid needs τ ≤ ${figure(stableTau, 3)}${limit}.` : "No step cures that on every grid.";
  const factor = growth < 1.01 ? `1 + ${figure(growth - 1)}` : figure(growth, 3);
  const message =
    `With h = ${figure(grid.axes[0].step, 4)} and τ = ${figure(tau, 4)}, a wave of the linear part grows by a ` +
    `factor of ${factor} in each step. ${cure}`;
  return { message, growth, stableTau };
}

/** Judges a row's own steps, with all the linear terms. Nothing if they are safe, or if the scheme cannot be analysed. */
export function stepAboveLimit(model: Model, grid: Grid, tau: number, steps: number): StepAboveLimit | undefined {
  try {
    return judgeRow(model, grid, tau, steps);
  } catch (error) {
    if (error instanceof Unanalysable) return undefined;
    throw error;
  }
}
