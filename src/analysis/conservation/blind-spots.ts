// What the first run of the probe cannot see, and the setups that do.
import { Varies } from "../../model/node";
import { type Feature, siteWithin } from "../sampling/features";
import { directionsOf } from "../sampling/sites";
import { surveyOf } from "../sampling/survey";
import { allowsLarger } from "./balance";
import type { Probe, ProbeRun } from "./probe";
import { cellsToSee, FAR_CELLS, FAR_MARGINS, hiddenOn, landmarks, LONG_STEP, type Setup, SHORT_STEP } from "./setups";

/** A further setup. Unless it is optional, a claim that cannot be tried on it is left open. */
export interface BlindSpot {
  setup: Setup;
  isOptional?: boolean;
}

/** Where the fastest rate is this many times that among the data, a step fit for the one leaves the other still. */
const STIFF = 100;
/** A further run on more nodes would use much of the allowance. */
export const MOST_NODES = 6000;

export const nodesIn = ({ cells }: Setup): number => cells.reduce((product, count) => product * count, 1);

/** Where the data are, on their branches, and with a long step. */
function amongData(probe: Probe, first: ProbeRun): BlindSpot {
  const { survey, model, nodes, firstSetup } = probe;
  // A long step may leave the branch that a scheme stays on when it is stable, as when it keeps u > 0.
  const mayLengthen = allowsLarger(Varies.unknowns | Varies.steps, nodes) && survey.branchFeatures().length === 0;
  const setup: Setup = { ...firstSetup, changePerStep: mayLengthen ? LONG_STEP : SHORT_STEP };
  const data = surveyOf(model, 0).dataFeatures().at(0);
  if (!data) return { setup, isOptional: true };
  const focus = siteWithin(data, data.top);
  const isStiff =
    probe.fastestRate(first.grid, landmarks(first.grid, 0)) > STIFF * probe.fastestRate(first.grid, [focus]);
  if (!isStiff && survey.branchFeatures().length === 0) return { setup, isOptional: true };
  const cells = cellsToSee(model.axes, data, setup.cells);
  return { setup: { ...setup, data: "shaped", focus, cells }, isOptional: !isStiff };
}

/** On a grid that resolves a feature of a coefficient, and at its time. */
function atFeature({ model, firstSetup }: Probe, feature: Feature): Setup {
  const { node, box } = feature;
  const focus = siteWithin(feature, feature.top);
  const time = box.length - 1;
  const around = [focus[time], feature.top[time]].sort((a, b) => a - b) as [number, number];
  const times = directionsOf(node, box).includes(time) ? around : firstSetup.times;
  return { ...firstSetup, cells: cellsToSee(model.axes, feature, firstSetup.cells), focus, times };
}

export function blindSpotsOf(probe: Probe, first: ProbeRun): BlindSpot[] {
  const spots = [amongData(probe, first)];
  let hidden = hiddenOn(first.grid, first.tau, probe.survey.coefficientFeatures());
  while (hidden.length > 0) {
    const setup = atFeature(probe, hidden[0]);
    spots.push({ setup });
    hidden =
      nodesIn(setup) > MOST_NODES ? hidden.slice(1) : hiddenOn(probe.gridFor(setup), setup.times[0], hidden.slice(1));
  }
  return spots;
}

/** The setup with data that die away before the ends, yet reach each feature that it saw, such as an absorbing layer. */
export function farFromEnds(probe: Probe, { setup, grid, tau }: ProbeRun): Setup | undefined {
  const { axes } = probe.model;
  const [margin, time] = [FAR_MARGINS[axes.length - 1], setup.times[0] + tau];
  const features = probe.survey.coefficientFeatures();
  const unseen = hiddenOn(grid, time, features);
  const seen = features.filter((feature) => !unseen.includes(feature));
  const far: Setup = {
    ...setup,
    ends: "far",
    cells: setup.cells.map((cells) => Math.max(cells, FAR_CELLS[axes.length - 1])),
  };
  const hidden = hiddenOn(probe.gridFor(far), time, seen, margin);
  const finer = {
    ...far,
    cells: hidden.reduce((cells, feature) => cellsToSee(axes, feature, cells, margin), far.cells),
  };
  return hidden.length === 0 || nodesIn(finer) <= MOST_NODES ? finer : undefined;
}
