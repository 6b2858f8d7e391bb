import type { Chart } from "chart.js";
import type { Range } from "../../src/report/figures/axes";
import { element } from "../dom";

/** A shorter drag is a click. */
const SHORTEST_DRAG = 6;

/** Told the ranges that were dragged over. A curve has no `y`: it keeps its whole height. */
export type OnSelect = (x: Range, y?: Range) => void;

/** Lets the user drag over a part of the chart. */
export function selectByDrag(chart: Chart, hasHeight: boolean, select: OnSelect): void {
  const { canvas } = chart;
  const box = element("div", { class: "selection", hidden: true });
  canvas.after(box);
  let start: Range | undefined;
  const pointOf = ({ offsetX, offsetY }: PointerEvent): Range => {
    const { left, right, top, bottom } = chart.chartArea;
    return [Math.min(Math.max(offsetX, left), right), Math.min(Math.max(offsetY, top), bottom)];
  };
  /** In pixels, across and down. */
  const spans = (from: Range, event: PointerEvent): Range[] => {
    const [across, down] = pointOf(event).map((to, side): Range => [
      Math.min(from[side], to),
      Math.max(from[side], to),
    ]);
    return [across, hasHeight ? down : [chart.chartArea.top, chart.chartArea.bottom]];
  };
  canvas.addEventListener("pointerdown", (event) => {
    const [x, y] = pointOf(event);
    if (event.button !== 0 || x !== event.offsetX || y !== event.offsetY) return;
    start = [x, y];
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!start) return;
    const [[left, right], [top, bottom]] = spans(start, event);
    Object.assign(box.style, {
      left: `${left}px`,
      top: `${top}px`,
      width: `${right - left}px`,
      height: `${bottom - top}px`,
    });
    box.hidden = false;
  });
  canvas.addEventListener("pointerup", (event) => {
    if (!start) return;
    const [across, down] = spans(start, event);
    if ([across, down].some(([from, to]) => to - from < SHORTEST_DRAG)) return;
    const values = (scale: "x" | "y", pixels: number[]) =>
      pixels.map((pixel) => chart.scales[scale].getValueForPixel(pixel)) as Range;
    select(values("x", across), hasHeight ? values("y", down.toReversed()) : undefined);
  });
  canvas.addEventListener("lostpointercapture", () => {
    start = undefined;
    box.hidden = true;
  });
}
