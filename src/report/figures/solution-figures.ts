import { DEFAULT_BOUNDARY } from "../../grid/ends";
import type { FieldFrames, Frames } from "../../run/frames";
import { slug } from "../view/file-name";
import { formatNumber } from "../view/numbers";
import { symbolOf } from "../view/symbols";
import { angleAxis, exactAxis, extentOf, type Range, roundedAxis } from "./axes";
import { errorLabel, type Part, partLabel, partOf, rangeOf } from "./field-parts";
import type { Figure, HeatMap, LinePlot, Palette, Series } from "./figure";
import { discRaster, isDisc, type Raster, rectangleRaster, type Strided } from "./raster";

/** Which of a solution's pictures to draw. All are indices, but `part`. */
export interface SolutionView {
  field: number;
  /** `all` draws the three parts of a profile together. A heat map then shows the modulus. */
  part: Part | "all";
  frame: number;
  /** In three dimensions: the axis that is held fixed, and its node. */
  sliceAxis: number;
  slice: number;
}

/** Below this share of the largest modulus the phase is noise, and is left blank. */
const NEGLIGIBLE = 1e-3;

export function middleSlice(frames: Frames, axis: number): number {
  return Math.floor(frames.axes[axis].coordinates.length / 2);
}

export function defaultView(frames: Frames, field = 0): SolutionView {
  const sliceAxis = frames.axes.length - 1;
  return { field, part: "modulus", frame: frames.times.length - 1, sliceAxis, slice: middleSlice(frames, sliceAxis) };
}

export function coordinateIs(name: string, value: number): string {
  return `${symbolOf(name).text} = ${formatNumber(Math.abs(value) < 1e-14 ? 0 : value, 4).text}`;
}

function stridedAxes({ axes }: Frames): Strided[] {
  const strideOf = (index: number) => axes.slice(index + 1).reduce((nodes, axis) => nodes * axis.coordinates.length, 1);
  return axes.map((axis, index) => ({ ...axis, stride: strideOf(index) }));
}

const rasters = new WeakMap<Frames, { fixedAxis: number; raster: Raster }>();

/** Over space and time in one dimension, and else over the two axes that are not fixed. */
function rasterOf(frames: Frames, fixedAxis: number): Raster {
  const known = rasters.get(frames);
  if (known?.fixedAxis === fixedAxis) return known.raster;
  const axes = stridedAxes(frames);
  const [first, second] = axes.filter((_, index) => index !== fixedAxis);
  const time: Strided = {
    name: "t",
    boundary: DEFAULT_BOUNDARY,
    coordinates: frames.times,
    stride: first.coordinates.length,
  };
  const raster = !second
    ? rectangleRaster(first, time, false)
    : isDisc(first, second)
      ? discRaster(first, second)
      : rectangleRaster(first, second, true);
  rasters.set(frames, { fixedAxis, raster });
  return raster;
}

function heatMap({ sample, ...plane }: Raster, rest: Pick<HeatMap, "id" | "title" | "colour" | "values">): HeatMap {
  return { kind: "heat", ...plane, ...rest };
}

function colourBar(label: string, palette: Palette, range: Range | undefined): HeatMap["colour"] {
  return { ...exactAxis(label, range), palette };
}

function withExact(field: FieldFrames, part: Part): Float32Array[] {
  return [partOf(field, part), ...(field.exact ? [partOf(field.exact, part)] : [])];
}

function partBar(field: FieldFrames, part: Part): HeatMap["colour"] {
  const palette = part === "modulus" ? "magnitude" : "signed";
  return colourBar(partLabel(field, part), palette, rangeOf(withExact(field, part), true));
}

function partsShown(field: FieldFrames, view: SolutionView): Part[] {
  if (field.real) return ["real"];
  return view.part === "all" ? ["modulus", "real", "imaginary"] : [view.part];
}

function lineFigures(frames: Frames, view: SolutionView, idOf: (what: string) => string): Figure[] {
  const field = frames.fields[view.field];
  const { name, coordinates } = frames.axes[0];
  const when = coordinateIs("t", frames.times[view.frame]);
  const curve = (label: string, values: Float32Array, style: number, kind: Series["kind"] = "line"): Series => {
    const y = values.subarray(view.frame * coordinates.length, (view.frame + 1) * coordinates.length);
    return { label, x: coordinates, y: Array.from(y), style, kind };
  };
  const plot = (id: string, title: string, label: string, arrays: Float32Array[], series: Series[]): LinePlot => {
    const axes = {
      x: exactAxis(symbolOf(name).text, extentOf(coordinates)),
      y: roundedAxis(label, rangeOf(arrays, true)),
    };
    return { kind: "lines", id: idOf(id), title: `${title} at ${when}`, ...axes, series };
  };

  const parts = partsShown(field, view);
  const label = parts.length > 1 ? symbolOf(field.name).text : partLabel(field, parts[0]);
  const series = parts.map((part, style) => curve(partLabel(field, part), partOf(field, part), style));
  if (field.exact) series.push(curve(`exact ${series[0].label}`, partOf(field.exact, parts[0]), 0, "band"));
  const arrays = parts.flatMap((part) => withExact(field, part));
  const figures: Figure[] = [plot("profile", "Solution", label, arrays, series)];
  if (field.error) {
    const errors = [curve(errorLabel(field), field.error, 0)];
    figures.push(plot("error", "Pointwise error", errorLabel(field), [field.error], errors));
  }
  if (frames.times.length > 1) {
    const raster = rasterOf(frames, -1);
    const colour = partBar(field, parts[0]);
    const values = raster.sample(partOf(field, parts[0]), 0);
    figures.push(
      heatMap(raster, { id: idOf("space-time"), title: `${colour.label} in space and time`, colour, values }),
    );
  }
  return figures;
}

function planeFigures(frames: Frames, view: SolutionView, idOf: (what: string) => string): Figure[] {
  const field = frames.fields[view.field];
  const axes = stridedAxes(frames);
  const fixed = axes.length === 3 ? axes[view.sliceAxis] : undefined;
  const raster = rasterOf(frames, fixed ? view.sliceAxis : -1);
  const offset = view.frame * axes[0].stride * axes[0].coordinates.length + (fixed ? view.slice * fixed.stride : 0);
  const where = [coordinateIs("t", frames.times[view.frame])];
  if (fixed) where.push(coordinateIs(fixed.name, fixed.coordinates[view.slice]));
  const sample = (values: Float32Array) => raster.sample(values, offset);
  const map = (id: string, title: string, colour: HeatMap["colour"], values: Float32Array) =>
    heatMap(raster, { id: idOf(id), title: `${title} at ${where.join(", ")}`, colour, values });

  const [part] = partsShown(field, view);
  const bar = partBar(field, part);
  const figures = [map(part, bar.label, bar, sample(partOf(field, part)))];
  if (field.exact) figures.push(map("exact", `Exact ${bar.label}`, bar, sample(partOf(field.exact, part))));
  if (!field.real) {
    const [re, im] = [sample(field.re), sample(field.im)];
    const faint = (NEGLIGIBLE * (rangeOf([partOf(field, "modulus")], true)?.[1] ?? 0)) ** 2;
    const phase = re.map((x, pixel) => (x * x + im[pixel] * im[pixel] > faint ? Math.atan2(im[pixel], x) : NaN));
    const colour = { ...angleAxis(`arg ${symbolOf(field.name).text}`, -Math.PI), palette: "phase" as const };
    figures.push(map("phase", "Phase", colour, phase));
  }
  if (field.error) {
    const colour = colourBar(errorLabel(field), "error", rangeOf([field.error], true));
    figures.push(map("error", "Pointwise error", colour, sample(field.error)));
  }
  return figures;
}

export function solutionFigures(frames: Frames, view: SolutionView): Figure[] {
  if (frames.times.length === 0) return [];
  const idOf = (what: string) => slug("solution", String(view.field + 1), frames.fields[view.field].name, what);
  return (frames.axes.length === 1 ? lineFigures : planeFigures)(frames, view, idOf);
}
