import { FRAME_INTERVALS, type Frames, type FrameSet, type Part } from "../../run/frames";
import { symbolOf } from "../view/symbols";
import { extentOf } from "./axes";
import { partOf } from "./field-parts";
import { nodesOf, thinningNote, type SolutionView } from "./solution-choice";
import { SAMPLE_NOTE, thinnedNote, zoomedAxis } from "./zoom";

/** With fewer of its thinned nodes in view, the map is drawn from all nodes at fewer levels. */
const FEWEST_COLUMNS = 64;

/** The nodes and levels that the map over space and time is drawn from, and what they leave out. */
export function spaceTimeSource(frames: Frames, view: SolutionView, part: Part) {
  const ofSet = ({ axes: [axis], times, fields }: FrameSet) => ({
    axis,
    times,
    values: partOf(fields[view.field], part),
  });
  const { spaceTime, unthinned = frames } = frames;
  const levels = spaceTime?.levels ?? frames.times.length;
  const overall = spaceTime ? { ...spaceTime, values: spaceTime.fields[view.field][part] } : ofSet(frames);
  const { name, nodes, coordinates } = overall.axis;
  // Older traces hold every m-th level.
  if (!nodes)
    return { ...overall, note: levels > FRAME_INTERVALS[0] ? SAMPLE_NOTE : thinningNote(frames, frames, false) };
  const [from, to] = zoomedAxis(symbolOf(name).text, extentOf(coordinates)!, view.zoom).range;
  const isThinned = coordinates.length < nodes;
  const isTooCoarse = isThinned && coordinates.filter((x) => x >= from && x <= to).length < FEWEST_COLUMNS;
  if (isTooCoarse && unthinned.times.length > 1 && !unthinned.fields[0].extremes) {
    const { length } = unthinned.times;
    return {
      ...ofSet(unthinned),
      note: length < levels ? `Drawn from ${length} of ${levels} levels, which may miss peaks.` : undefined,
    };
  }
  const counts = [
    ...(isThinned ? [nodesOf([overall.axis])] : []),
    ...(levels > overall.times.length ? [`${levels} levels`] : []),
  ];
  return { ...overall, note: counts.length > 0 ? thinnedNote(...counts) : undefined };
}
