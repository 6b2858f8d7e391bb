import { endsOf } from "../../grid/ends";
import type { TimeMesh } from "../../grid/mesh";
import type { Graph } from "../../model/graph";
import { isAllFinite } from "../../numerics/complex";
import type { Arena } from "../loops/arena";
import type { KernelArithmetic } from "../loops/arithmetic";
import { type Kernel, linkKernel, type Use } from "../loops/link";
import { Images } from "./images";
import type { Buffer, Layout, Region } from "./layout";

/** What all parts of one simulation share. */
export class Workspace {
  /** Numbers the keys of `Shapes`. */
  readonly keys = new Map<string, number>();
  private readonly shared = new Map<string, unknown>();

  constructor(
    readonly graph: Graph,
    readonly layout: Layout,
    readonly arena: Arena,
    readonly time: TimeMesh,
    readonly poll: () => void,
    private readonly beyondPole: number,
  ) {}

  /** The same arrays as transforms and bands see them: with one variable's ends, and with a region as the unknown nodes. */
  within(region: Region, variable?: number): Workspace {
    const { graph, layout, arena, time, poll, beyondPole } = this;
    return this.once(
      `view ${this.keyOf(variable, [region])}`,
      () => new Workspace(graph, layout.within(region, variable), arena, time, poll, beyondPole),
    );
  }

  kernel(use: Use, write: (ar: KernelArithmetic) => void): Kernel {
    return linkKernel(this.arena, use, write);
  }

  buffer(axes: number, complex: boolean): Buffer {
    return { address: this.arena.allocate(this.layout.length({ axes, complex })), axes, complex };
  }

  copyOf(buffer: Buffer): Buffer {
    const copy = this.buffer(buffer.axes, buffer.complex);
    this.view(copy).set(this.view(buffer));
    return copy;
  }

  lastingBuffer(axes: number, complex: boolean): Buffer {
    return { address: this.arena.reserve(this.layout.length({ axes, complex })), axes, complex };
  }

  /** Makes a thing once in a run. It may hold lasting arrays only. */
  once<T>(key: string, make: () => T): T {
    if (!this.shared.has(key)) this.shared.set(key, make());
    return this.shared.get(key) as T;
  }

  /** A buffer that is 0 outside the unknown nodes, and holds nothing between calls. */
  scratch(number: number, complex: boolean): Buffer {
    return { ...this.once(`scratch ${number}`, () => this.lastingBuffer(this.layout.allAxes, true)), complex };
  }

  addressOf(buffer: Buffer): number {
    // As a whole number, it keeps the loops that add to it in integer arithmetic.
    return buffer.indirect ? this.arena.data[buffer.address] >>> 0 : buffer.address;
  }

  /** Both planes of a buffer. The view is good until the next allocation. */
  view(buffer: Buffer): Float64Array {
    return this.arena.view(this.addressOf(buffer), this.layout.length(buffer));
  }

  /** The first node at which a buffer is not finite. */
  findNotFinite(buffer: Buffer, regions: readonly Region[]): number[] | undefined {
    const values = this.view(buffer);
    if (isAllFinite(values)) return undefined;
    if (buffer.axes === 0) return [];
    const plane = buffer.complex ? this.layout.plane() : 0;
    let found: number[] | undefined;
    for (const region of regions)
      this.layout.forEach(region, (offset, index) => {
        if (!found && !(Number.isFinite(values[offset]) && Number.isFinite(values[offset + plane]))) found = [...index];
      });
    return found;
  }

  /** A task that fills those ghosts of a buffer that are images, and lie outside `taken`. */
  imagesOf(buffer: Buffer, taken: readonly Region[] = []): Kernel {
    if (buffer.axes === 0) return () => {};
    const { variable, complex, indirect = false } = buffer;
    const images = this.once(
      `images ${this.keyOf(variable, taken)}`,
      () => new Images(this.layout, this.arena, this.beyondPole, variable, taken),
    );
    return () => images.fill(this.addressOf(buffer), complex, indirect);
  }

  private keyOf(variable: number | undefined, regions: readonly Region[]): string {
    return JSON.stringify([this.layout.grid.axes.map((axis) => endsOf(axis, variable)), regions]);
  }
}
