import { endsOf } from "../../grid/ends";
import { axesIn } from "../../grid/axis-bits";
import type { Grid } from "../../grid/grid";
import type { Range } from "../../model/node";
import { padded } from "../loops/arena";

export interface BufferForm {
  /** A bit for each axis along which it varies. A number has none. */
  axes: number;
  complex: boolean;
  /** The variable whose ends it has, if not the first. */
  variable?: number;
}

/** Real values, with the imaginary parts of a complex buffer in a second plane after them. */
export interface Buffer extends BufferForm {
  address: number;
  /** If true, `address` holds the address of the values, which changes as the levels rotate. */
  indirect?: boolean;
}

/** The nodes from `lo` to `hi` on each axis, both included. */
export interface Region {
  lo: number[];
  hi: number[];
}

/** The offsets from `first` to before `end`. */
export interface Row {
  first: number;
  end: number;
}

export function withAxis(region: Region, axis: number, lo: number, hi = lo): Region {
  return { lo: region.lo.with(axis, lo), hi: region.hi.with(axis, hi) };
}

/** Where each node lies in a buffer. Every buffer has a halo of ghost nodes, so no kernel treats an end apart. */
export class Layout {
  readonly allAxes: number;
  readonly extent: number[];
  readonly nodes: Region;
  readonly unknown: Region;
  /** The nodes and the halo. */
  readonly whole: Region;

  constructor(
    readonly grid: Grid,
    readonly halo: readonly number[],
  ) {
    const { axes } = grid;
    this.allAxes = (1 << axes.length) - 1;
    this.extent = axes.map((axis, index) => axis.nodes + 2 * halo[index]);
    this.nodes = { lo: axes.map(() => 0), hi: axes.map((axis) => axis.nodes - 1) };
    this.unknown = { lo: axes.map((axis) => axis.firstUnknown), hi: axes.map((axis) => axis.lastUnknown) };
    this.whole = { lo: axes.map((_, index) => -halo[index]), hi: this.nodes.hi.map((hi, index) => hi + halo[index]) };
  }

  /** The same places, on a grid whose ends are one variable's and whose unknown nodes are a region. */
  within({ lo, hi }: Region, variable?: number): Layout {
    const axes = this.grid.axes.map((along, axis) => {
      return { ...along, ends: [endsOf(along, variable)], firstUnknown: lo[axis], lastUnknown: hi[axis] };
    });
    return new Layout({ ...this.grid, axes }, this.halo);
  }

  axesIn(axes: number): readonly number[] {
    return axesIn(axes & this.allAxes);
  }

  stride(axis: number, axes = this.allAxes): number {
    return this.axesIn(axes).reduce((stride, other) => (other > axis ? stride * this.extent[other] : stride), 1);
  }

  offset(index: readonly number[], axes = this.allAxes): number {
    let offset = 0;
    for (let axis = 0; axis < this.extent.length; axis++) {
      if (axes & (1 << axis)) offset = offset * this.extent[axis] + index[axis] + this.halo[axis];
    }
    return offset;
  }

  /** The distance from a real part to its imaginary part. */
  plane(axes = this.allAxes): number {
    return padded(this.axesIn(axes).reduce((size, axis) => size * this.extent[axis], 1));
  }

  length({ axes, complex }: BufferForm): number {
    return this.plane(axes) * (complex ? 2 : 1);
  }

  unknownsAlong(axis: number): number {
    return this.unknown.hi[axis] - this.unknown.lo[axis] + 1;
  }

  range(range: Range): Region {
    if (range === "all" || range === "unknown") return range === "all" ? this.nodes : this.unknown;
    const axis = Number(range.at(-1));
    return withAxis(this.nodes, axis, 0, this.grid.axes[axis].cells - 1);
  }

  /** Visits a region's nodes in the order of their offsets. `index` is reused between calls. */
  forEach(region: Region, visit: (offset: number, index: readonly number[]) => void): void {
    const index = [...region.lo];
    const walk = (axis: number, before: number) => {
      for (index[axis] = region.lo[axis]; index[axis] <= region.hi[axis]; index[axis]++) {
        const offset = before * this.extent[axis] + index[axis] + this.halo[axis];
        if (axis === index.length - 1) visit(offset, index);
        else walk(axis + 1, offset);
      }
    };
    walk(0, 0);
  }

  /** The stretches of a plane that some regions take. Short loops over these are compiled sooner than one long loop. */
  rowsOf(regions: readonly Region[]): Row[] {
    const last = this.extent.length - 1;
    return regions.flatMap((region) =>
      this.lineStarts(region, last).map((first) => ({ first, end: first + region.hi[last] - region.lo[last] + 1 })),
    );
  }

  /** The offset of the first node of each of a region's lines along an axis. */
  lineStarts(region: Region, axis: number): number[] {
    const starts: number[] = [];
    this.forEach(withAxis(region, axis, region.lo[axis]), (offset) => starts.push(offset));
    return starts;
  }
}
