import { maxIndex } from "d3-array";
import type { Range } from "../../src/report/figures/axes";
import type { HeatMap, LinePlot, PlotAxis } from "../../src/report/figures/figure";
import type { Zoom } from "../../src/report/figures/zoom";
import type { OnSelect } from "../charts/drag";
import { button } from "../toolkit";

type Plot = LinePlot | HeatMap;

/** What is left in view after one press, and how far an arrow key moves it, as shares of the view. */
const ZOOM_STEP = 1 / 4;
const PAN_STEP = 1 / 4;
/** Of the whole axis. No grid is finer, and ticks could not be told apart. */
const NARROWEST = 1e-7;
const ARROWS: Record<string, Range> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

const widthOf = ([from, to]: Range) => to - from;
const middleOf = ([from, to]: Range) => (from + to) / 2;

/** A range of this share of the view, as near to `centre` as the whole axis allows. */
function around({ range, whole = range }: PlotAxis, centre: number, share: number): Range {
  const width = share * widthOf(range);
  const from = Math.min(Math.max(centre - width / 2, whole[0]), whole[1] - width);
  return [from, from + width];
}

/** Where a curve or a map is largest, which is where a zoom without a mouse goes. */
function peakOf(plot: Plot): Range {
  if (plot.kind === "lines") {
    const [{ x, y }] = plot.series;
    return [x[maxIndex(y, Math.abs)] ?? middleOf(plot.x.range), 0];
  }
  const pixel = plot.colour.palette === "phase" ? -1 : maxIndex(plot.values, Math.abs);
  const along = ({ range }: PlotAxis, share: number) => range[0] + (pixel < 0 ? 0.5 : share) * widthOf(range);
  const [column, row] = [pixel % plot.columns, Math.floor(pixel / plot.columns)];
  return [along(plot.x, (column + 0.5) / plot.columns), along(plot.y, (row + 0.5) / plot.rows)];
}

/** The buttons and keys that zoom a figure. `current` gives the plot that it shows. */
export function zoomControls(current: () => Plot, zoomTo: (zoom: Zoom) => void) {
  const select: OnSelect = (across, up) => {
    const { kind, x, y } = current();
    const isTooNarrow = ({ range, whole = range }: PlotAxis, next: Range) => widthOf(next) < NARROWEST * widthOf(whole);
    if (kind === "heat" && up) {
      if (!isTooNarrow(x, across) && !isTooNarrow(y, up)) zoomTo({ [x.label]: across, [y.label]: up });
    } else if (!isTooNarrow(x, across)) zoomTo({ [x.label]: across });
  };
  const closer = () => {
    const plot = current();
    const [x, y] = peakOf(plot);
    select(around(plot.x, x, ZOOM_STEP), around(plot.y, y, ZOOM_STEP));
  };
  const title = "Zoom in on the peak, or drag over a part of the plot. The arrow keys then move the view.";
  const zoomIn = button("Zoom", "quiet", closer, { title, "aria-label": "Zoom in" });
  const reset = button(
    "Reset",
    "quiet",
    () => {
      zoomIn.focus();
      zoomTo({});
    },
    { "aria-label": "Reset the zoom" },
  );
  zoomIn.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(ARROWS, event.key) || reset.hidden) return;
    event.preventDefault();
    const { x, y } = current();
    const [across, up] = [x, y].map((axis, side) =>
      around(axis, middleOf(axis.range) + ARROWS[event.key][side] * PAN_STEP * widthOf(axis.range), 1),
    );
    select(across, up);
  });
  return {
    buttons: [reset, zoomIn],
    select,
    update: () => void (reset.hidden = !current().x.whole && !current().y.whole),
  };
}
