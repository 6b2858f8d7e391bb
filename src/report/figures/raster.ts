import { bisectRight } from "d3-array";
import { boundedBy, hasPole, isPeriodic } from "../../grid/ends";
import type { FrameAxis } from "../../run/frames";
import { symbolOf } from "../view/symbols";
import { exactAxis, type Range } from "./axes";
import type { HeatMap } from "./figure";

/** An axis of a plane within an array: its nodes, and how far apart they are stored. */
export interface Strided extends FrameAxis {
  stride: number;
}

/** Pixels over a plane. `sample` fills them from the plane that starts at `offset`. */
export interface Raster extends Pick<HeatMap, "x" | "y" | "columns" | "rows" | "equalScales"> {
  sample(values: Float32Array, offset: number): Float32Array;
}

/** The two nodes around a coordinate, as offsets in the array, and the weight of the second. */
type Between = [first: number, second: number, weight: number];

const PIXELS = 256;
const MOST_PIXELS = 640;
const TURN = 2 * Math.PI;

function between({ coordinates, stride }: Strided, coordinate: number): Between {
  const second = Math.min(bisectRight(coordinates, coordinate), coordinates.length - 1);
  const first = Math.max(second - 1, 0);
  const weight = first === second ? 0 : (coordinate - coordinates[first]) / (coordinates[second] - coordinates[first]);
  return [first * stride, second * stride, weight];
}

/** Past its last node an angle joins up with its first. */
function betweenAngles(axis: Strided, angle: number): Between {
  const [first, last] = span(axis);
  const wrapped = angle - TURN * Math.floor((angle - first) / TURN);
  if (wrapped <= last) return between(axis, wrapped);
  return [(axis.coordinates.length - 1) * axis.stride, 0, (wrapped - last) / (first + TURN - last)];
}

function span({ coordinates }: FrameAxis): Range {
  return [coordinates[0], coordinates[coordinates.length - 1]];
}

function centres([low, high]: Range, count: number): number[] {
  return Array.from({ length: count }, (_, pixel) => low + ((pixel + 0.5) * (high - low)) / count);
}

/** Finds each pixel's four nodes and their weights once, for all the frames to come. Null leaves a pixel blank. */
function sampler(columns: number, rows: number, locate: (column: number, row: number) => [Between, Between] | null) {
  const nodes = new Int32Array(4 * columns * rows);
  const weights = new Float32Array(nodes.length).fill(NaN);
  for (let pixel = 0; pixel < columns * rows; pixel++) {
    const place = locate(pixel % columns, Math.floor(pixel / columns));
    if (!place) continue;
    const [[a, b, s], [c, d, t]] = place;
    nodes.set([a + c, b + c, a + d, b + d], 4 * pixel);
    weights.set([(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t], 4 * pixel);
  }
  return (values: Float32Array, offset: number) => {
    const pixels = new Float32Array(columns * rows);
    for (let corner = 0; corner < nodes.length; corner++) {
      pixels[corner >> 2] += weights[corner] * values[offset + nodes[corner]];
    }
    return pixels;
  };
}

export function rectangleRaster(across: Strided, up: Strided, mayHaveEqualScales: boolean): Raster {
  const [x, y] = [across, up].map((axis) => exactAxis(symbolOf(axis.name).text, span(axis)));
  const [columns, rows] = [across, up].map((axis) => Math.min(Math.max(axis.coordinates.length, PIXELS), MOST_PIXELS));
  const inColumn = centres(span(across), columns).map((coordinate) => between(across, coordinate));
  const inRow = centres(span(up), rows).map((coordinate) => between(up, coordinate));
  const aspect = (x.range[1] - x.range[0]) / (y.range[1] - y.range[0]);
  const equalScales = mayHaveEqualScales && aspect > 0.4 && aspect < 2.5;
  return {
    x,
    y,
    columns,
    rows,
    equalScales,
    sample: sampler(columns, rows, (column, row) => [inColumn[column], inRow[row]]),
  };
}

/** A radius from a pole, and an angle that goes once round. Thinning may leave a longer gap at the seam. */
export function isDisc(radius: FrameAxis, angle: FrameAxis): boolean {
  if (!hasPole(boundedBy(radius.boundary)) || !isPeriodic(boundedBy(angle.boundary)) || angle.coordinates.length < 2)
    return false;
  const [first, last] = span(angle);
  const seam = first + TURN - last;
  return seam > 0 && seam < 2.01 * (angle.coordinates[1] - first);
}

export function discRaster(radius: Strided, angle: Strided): Raster {
  const [inner, outer] = span(radius);
  const range: Range = [-outer, outer];
  const size = 1.5 * PIXELS;
  const coordinates = centres(range, size);
  const sample = sampler(size, size, (column, row) => {
    const [x, y] = [coordinates[column], coordinates[row]];
    const distance = Math.sqrt(x * x + y * y);
    return distance > outer
      ? null
      : [between(radius, Math.max(distance, inner)), betweenAngles(angle, Math.atan2(y, x))];
  });
  return { x: exactAxis("x", range), y: exactAxis("y", range), columns: size, rows: size, equalScales: true, sample };
}
