import { Chart, type ChartOptions, type Plugin, type Scale } from "chart.js";
import { bucketEnds, keepExtremes } from "../../src/numerics/extremes";
import { fractionAlong } from "../../src/report/figures/axes";
import type { HeatMap, Palette, PlotAxis } from "../../src/report/figures/figure";
import { paletteColours, shadeBar, shadeMap, type ShadedImage } from "../../src/report/figures/styles";
import { formatNumber } from "../../src/report/view/numbers";
import { element } from "../dom";
import { selectByDrag, type OnSelect } from "./drag";
import {
  BASE_OPTIONS,
  labelsPlugin,
  labelWidth,
  LEGEND_HEIGHT,
  outline,
  scaleOptions,
  type LineChart,
  type Painter,
} from "./scales";
import { currentTheme, type Theme } from "./theme";

const BAR = { gap: 12, width: 12 };
/** Beside its ticks' labels an upright axis needs this much, for the ticks and for its name. */
const AXIS_ROOM = 34;

/** The axes are given their sizes, so that the room left for the map is known before the layout. */
function roomAround({ y, colour }: HeatMap, theme: Theme) {
  const labels = ({ ticks }: PlotAxis) => Math.ceil(Math.max(0, ...ticks.map(({ label }) => labelWidth(label, theme))));
  return { left: AXIS_ROOM + labels(y), right: BAR.gap + BAR.width + 10 + labels(colour), top: 10, bottom: 47 };
}

function paintImage(target: HTMLCanvasElement, { width, height, shades }: ShadedImage, palette: Palette): void {
  const colours = new Uint32Array(Uint8Array.from(paletteColours(palette).flat()).buffer);
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  for (let pixel = 0; pixel < pixels.length; pixel++) pixels[pixel] = colours[shades[pixel]];
  Object.assign(target, { width, height });
  target.getContext("2d")?.putImageData(image, 0, 0);
}

/** The map with no more pixels than the screen has for it. A browser would average a narrow peak away. */
function fitted(map: HeatMap, width: number, height: number): HeatMap {
  if (map.colour.palette === "phase") return map;
  const shape = [map.rows, map.columns];
  const ends = [height, width].map((room, side) =>
    bucketEnds(shape[side], Math.max(1, Math.floor((room * devicePixelRatio - 1) / 2))),
  );
  return { ...map, rows: ends[0].length, columns: ends[1].length, values: keepExtremes(map.values, shape, ends) };
}

function padding({ x, y, equalScales }: HeatMap, room: ReturnType<typeof roomAround>, chart: Chart) {
  const [width, height] = [chart.width - room.left - room.right, chart.height - room.top - room.bottom];
  const aspect = equalScales ? (x.range[1] - x.range[0]) / (y.range[1] - y.range[0]) : width / height;
  const [spareWidth, spareHeight] = [width - height * aspect, height - width / aspect].map(
    (spare) => Math.max(spare, 0) || 0,
  );
  return {
    right: spareWidth,
    top: equalScales ? room.top : LEGEND_HEIGHT,
    bottom: spareHeight,
  };
}

function options(map: HeatMap, theme: Theme): ChartOptions<"line"> {
  const [x, y, colour] = [map.x, map.y, map.colour].map((axis) => scaleOptions(axis, theme, false));
  const room = roomAround(map, theme);
  const sized = (size: Partial<Scale>) => ({ afterFit: (scale: Scale) => void Object.assign(scale, size) });
  return {
    ...BASE_OPTIONS,
    events: [],
    layout: { autoPadding: false, padding: ({ chart }) => padding(map, room, chart) },
    plugins: { legend: { display: false }, tooltip: { enabled: false } },
    scales: {
      x: { ...x, ...sized({ height: room.bottom }) },
      y: { ...y, ...sized({ width: room.left }) },
      colour: {
        ...colour,
        ...sized({ width: room.right }),
        title: { display: false },
        axis: "y",
        position: "right",
        grid: { display: false, tickLength: BAR.gap + BAR.width + 2 },
      },
    },
  };
}

function describePixel(map: HeatMap, x: number, y: number): string | undefined {
  const [column, row] = [fractionAlong(map.x, x) * map.columns, fractionAlong(map.y, y) * map.rows].map(Math.floor);
  const value = column >= 0 && column < map.columns ? map.values[row * map.columns + column] : undefined;
  if (value === undefined || Number.isNaN(value)) return undefined;
  const spell = (label: string, number: number, digits: number) => `${label} = ${formatNumber(number, digits).text}`;
  return `${spell(map.x.label, x, 3)}, ${spell(map.y.label, y, 3)}\n${spell(map.colour.label, value, 4)}`;
}

/** chart.js's own tooltip needs points, and a map has none. */
function addReadout(canvas: HTMLCanvasElement, describe: (x: number, y: number) => string | undefined): void {
  const readout = element("div", { class: "readout", hidden: true });
  canvas.after(readout);
  canvas.addEventListener("mousemove", ({ offsetX, offsetY }) => {
    readout.textContent = describe(offsetX, offsetY) ?? "";
    readout.hidden = readout.textContent === "";
    readout.style.left = `${Math.min(offsetX + 14, canvas.clientWidth - readout.offsetWidth)}px`;
    readout.style.top = `${offsetY + 14}px`;
  });
  canvas.addEventListener("mouseleave", () => (readout.hidden = true));
}

export function heatChart(canvas: HTMLCanvasElement, first: HeatMap, select?: OnSelect): Painter<HeatMap> {
  let [map, theme] = [first, currentTheme()];
  const [picture, bar] = [element("canvas"), element("canvas")];
  const images: Plugin<"line"> = {
    id: "images",
    afterDraw({ ctx, chartArea: { left, right, top, width, height } }) {
      paintImage(picture, shadeMap(fitted(map, width, height)), map.colour.palette);
      paintImage(bar, shadeBar(), map.colour.palette);
      ctx.imageSmoothingEnabled = false;
      ctx.drawImage(picture, left, top, width, height);
      outline(ctx, theme, left, top, width, height);
      ctx.drawImage(bar, right + BAR.gap, top, BAR.width, height);
      outline(ctx, theme, right + BAR.gap, top, BAR.width, height);
    },
  };
  const chart: LineChart = new Chart(canvas, {
    type: "line",
    data: { datasets: [] },
    options: options(map, theme),
    plugins: [
      images,
      labelsPlugin(
        () => ({ x: map.x, y: map.y, colour: map.colour }),
        () => theme,
      ),
    ],
  });
  if (select) selectByDrag(chart, true, select);
  addReadout(canvas, (x, y) =>
    describePixel(map, chart.scales.x.getValueForPixel(x) ?? NaN, chart.scales.y.getValueForPixel(y) ?? NaN),
  );
  return {
    paint(next) {
      [map, theme] = [next, currentTheme()];
      chart.options = options(map, theme);
      chart.update();
    },
    dispose: () => chart.destroy(),
  };
}
