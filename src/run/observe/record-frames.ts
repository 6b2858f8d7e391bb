import { kindOf } from "../../grid/ends";
import type { Grid, GridAxis } from "../../grid/grid";
import { coordinateAt } from "../../grid/mesh";
import type { Model } from "../../model/model";
import { complexArray, type ComplexArray } from "../../numerics/complex";
import type { FieldFrames, FrameAxis, Frames } from "../frames";
import { indexRange, placesOf } from "../nodes";
import type { Simulation } from "../simulation-types";
import { LevelSampler } from "./level-sampler";

/** In one, two and three dimensions. A field then takes about 1, 6 and 5 MB. */
const CELLS_SHOWN = [512, 128, 32];
const INTERVALS_SHOWN = [100, 16, 6];
/** Of all fields together, in the last level that is carried whole. */
const WHOLE_LEVEL_VALUES = 2 ** 21;

function shownIndices({ nodes, cells }: GridAxis, limit: number): number[] {
  if (cells <= limit) return indexRange(0, nodes - 1);
  return indexRange(0, nodes > cells ? limit : limit - 1).map((index) => Math.round((index * cells) / limit));
}

function frameAxis(axis: GridAxis, indices: readonly number[]): FrameAxis {
  return { name: axis.name, boundary: kindOf(axis), coordinates: indices.map((index) => coordinateAt(axis, index)) };
}

/** Gives a field's exact solution at the newest level, if it has one. */
export type ExactValues = (field: number) => ComplexArray | undefined;

export class FrameRecorder {
  /** The time spent on frames, which is no part of a row's work. */
  seconds = 0;
  private readonly frames: Frames;
  private readonly places: Int32Array;
  private readonly sampler: LevelSampler;
  private readonly values: ComplexArray;

  constructor(
    model: Model,
    private readonly grid: Grid,
    private readonly simulation: Simulation,
    private readonly exactValues: ExactValues,
    private readonly steps: number,
  ) {
    const indices = grid.axes.map((axis) => shownIndices(axis, CELLS_SHOWN[grid.axes.length - 1]));
    this.places = placesOf(grid, indices);
    this.sampler = new LevelSampler(steps, INTERVALS_SHOWN[grid.axes.length - 1]);
    this.values = complexArray(grid.nodes);
    const array = () => new Float32Array(this.sampler.count * this.places.length);
    this.frames = {
      axes: grid.axes.map((axis, index) => frameAxis(axis, indices[index])),
      times: [],
      fields: model.fields.map(({ name, exact }, field) => ({
        name,
        real: model.variables[field].type === "real",
        re: array(),
        im: array(),
        ...(exact && { exact: { re: array(), im: array() }, error: array() }),
      })),
    };
  }

  observe(level: number, time: number): void {
    if (!this.sampler.isDue(level)) return;
    const began = performance.now();
    const { frames, grid, simulation } = this;
    frames.fields.forEach((into, field) => this.copy(field, into, frames.times.length * this.places.length));
    frames.times.push(time);
    if (level === this.steps && grid.nodes * frames.fields.length <= WHOLE_LEVEL_VALUES) {
      const axes = grid.axes.map((axis) => frameAxis(axis, indexRange(0, axis.nodes - 1)));
      frames.last = {
        time,
        axes,
        fields: frames.fields.map(({ name }, field) => ({ name, ...simulation.read(field) })),
      };
    }
    this.seconds += (performance.now() - began) / 1000;
  }

  /** Cut to the frames that were taken, since a run may break. */
  get result(): Frames {
    const length = this.frames.times.length * this.places.length;
    const cut = (values: Float32Array) => (values.length === length ? values : values.slice(0, length));
    const fields = this.frames.fields.map(({ re, im, exact, error, ...rest }) => ({
      ...rest,
      re: cut(re),
      im: cut(im),
      ...(exact && error && { exact: { re: cut(exact.re), im: cut(exact.im) }, error: cut(error) }),
    }));
    return { ...this.frames, fields };
  }

  private copy(field: number, into: FieldFrames, offset: number): void {
    const { re, im } = this.simulation.read(field, this.values);
    const exact = this.exactValues(field);
    for (const [index, place] of this.places.entries()) {
      into.re[offset + index] = re[place];
      into.im[offset + index] = im[place];
      if (!exact || !into.exact || !into.error) continue;
      into.exact.re[offset + index] = exact.re[place];
      into.exact.im[offset + index] = exact.im[place];
      into.error[offset + index] = Math.hypot(re[place] - exact.re[place], im[place] - exact.im[place]);
    }
  }
}
