import type { CheckPlan } from "../checks/plan";
import type { RunningCheck } from "../checks/start-check";
import { bytesOf } from "../run/request-key";
import { TRACES_VERSION, type CheckTraces, type Traces } from "./traces";

const MB = 2 ** 20;
const REPORTED_BYTES = 96 * MB;
const RECORDED_BYTES = 400 * MB;
/** Of one field in one row, by dimension. */
const ROUGH_FRAME_BYTES = [MB, 6 * MB, 6 * MB];

/** A run that broke is drawn too, up to where it did. */
function tracesOf({ plan, progress }: RunningCheck): CheckTraces[] {
  const shown = progress.filter(({ state }) => state !== "cancelled");
  const row = shown.findLastIndex(({ result }) => result?.frames);
  if (row < 0) return [];
  const { invariants, quantities, frames } = shown[row].result!;
  return [
    {
      check: plan.index,
      row,
      invariants: invariants.flatMap(({ name, series, driftSeries }) =>
        series && driftSeries ? [{ name, value: series, drift: driftSeries }] : [],
      ),
      quantities: quantities.flatMap(({ name, series }) => (series ? [{ name, value: series }] : [])),
      frames,
    },
  ];
}

/** The checks that record traces: the first ones, as far as what all their rows hold while they run is bearable. */
export function tracedChecks(plans: readonly CheckPlan[]): Set<CheckPlan> {
  let bytes = 0;
  return new Set(
    plans.filter(({ rows }, index) => {
      for (const { run } of rows) bytes += run.scheme.fields.length * ROUGH_FRAME_BYTES[run.cells.length - 1];
      return index === 0 || bytes <= RECORDED_BYTES;
    }),
  );
}

/** Once the budget runs short a check loses its unthinned level, and then its frames. */
export function collectTraces(checks: readonly RunningCheck[]): Traces {
  let left = REPORTED_BYTES;
  const withinBudget = (traces: CheckTraces): CheckTraces => {
    const thinned = traces.frames && { ...traces.frames, last: undefined };
    const frames = [traces.frames, thinned].find((each) => bytesOf(each) <= left);
    left -= bytesOf(frames);
    return { ...traces, frames };
  };
  return { version: TRACES_VERSION, checks: checks.flatMap(tracesOf).map(withinBudget) };
}
