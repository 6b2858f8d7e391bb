import {
  Chart,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Tooltip,
  type ChartOptions,
  type Plugin,
  type Scale,
} from "chart.js";
import { labelledTicks } from "../../src/report/figures/axes";
import type { PlotAxis } from "../../src/report/figures/figure";
import type { Theme } from "./theme";

Chart.register(LineController, LineElement, PointElement, LinearScale, LogarithmicScale, Legend, Tooltip);

export type LineChart = Chart<"line", { x: number; y: number }[]>;

export const BASE_OPTIONS = {
  animation: false,
  maintainAspectRatio: false,
  parsing: false,
} satisfies ChartOptions<"line">;

/** A plot with no legend leaves its room, and so stays level with its neighbours. */
export const LEGEND_HEIGHT = 34;

export function fontOf(theme: Theme, size = 12) {
  return { family: theme.font, size };
}

const DIGIT_HEIGHT = 8;
const ruler = new OffscreenCanvas(1, 1).getContext("2d")!;

export function labelWidth(text: string, theme: Theme): number {
  const { size, family } = fontOf(theme);
  ruler.font = `${size}px ${family}`;
  return ruler.measureText(text).width;
}

/** Blanks the labels that would overlap. chart.js's own skipping takes ticks to be evenly spaced, and a ladder's are not. */
export function labelsPlugin(axes: () => Record<string, PlotAxis>, theme: () => Theme): Plugin<"line"> {
  return {
    id: "labels",
    afterLayout({ scales, chartArea: { width, height } }) {
      for (const [id, axis] of Object.entries(axes())) {
        const labelled =
          id === "x"
            ? labelledTicks(axis, width, (text) => labelWidth(text, theme()))
            : labelledTicks(axis, height, () => DIGIT_HEIGHT);
        for (const tick of scales[id].ticks)
          tick.label = labelled.find(({ value }) => value === tick.value)?.label ?? "";
      }
    },
  };
}

/** The figure brings its own range and ticks, so that the panel and an exported file show the same. */
export function scaleOptions(axis: PlotAxis, theme: Theme, hasGrid: boolean) {
  return {
    type: axis.log ? ("logarithmic" as const) : ("linear" as const),
    min: axis.range[0],
    max: axis.range[1],
    afterBuildTicks: (scale: Scale) => {
      scale.ticks = axis.ticks.map(({ value }) => ({ value }));
    },
    ticks: {
      color: theme.text,
      font: fontOf(theme),
      maxRotation: 0,
      autoSkip: false,
      callback: (value: number | string) => axis.ticks.find((tick) => tick.value === value)?.label,
    },
    title: { display: true, text: axis.label, color: theme.text, font: fontOf(theme, 13), padding: 2 },
    grid: { color: theme.grid, drawOnChartArea: hasGrid, tickColor: theme.frame, tickLength: 5 },
    border: { display: false },
  };
}

export function outline(context: CanvasRenderingContext2D, theme: Theme, ...[x, y, width, height]: number[]): void {
  context.save();
  context.strokeStyle = theme.frame;
  context.lineWidth = 1;
  context.strokeRect(Math.round(x) + 0.5, Math.round(y) + 0.5, Math.round(width), Math.round(height));
  context.restore();
}

export function framePlugin(theme: () => Theme): Plugin<"line"> {
  return {
    id: "frame",
    beforeDatasetsDraw: ({ ctx, chartArea: area }) =>
      outline(ctx, theme(), area.left, area.top, area.width, area.height),
  };
}

/** Draws figures of one kind on one canvas, each in place of the last. */
export interface Painter<Shown> {
  paint(figure: Shown): void;
  dispose(): void;
}
