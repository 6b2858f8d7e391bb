import { type Buffer, type BufferForm, type Region, withAxis } from "../compile/kernels/layout";
import { StoredLevels } from "../compile/kernels/archive";
import { scheduleGhosts } from "../compile/kernels/ghosts";
import { common, type Cover, coverOf, without } from "../compile/kernels/regions";
import { type Frame, Schedule } from "../compile/kernels/schedule";
import { ChangeRate } from "../compile/kernels/shapes";
import type { Workspace } from "../compile/kernels/workspace";
import type { Kernel } from "../compile/loops/link";
import type { Plan } from "../compile/plan";
import type { Archive, Recall } from "../compile/planning/sums";
import type { VariablePlan } from "../compile/planning/variables";
import { endsOf } from "../grid/ends";
import { NO_SHIFT } from "../model/node";
import { complexArray, type ComplexArray } from "../numerics/complex";
import { History } from "../solvers/history";
import type { LevelStore } from "../solvers/system";

/** The levels of all variables, with their boundary conditions. */
export class Levels implements LevelStore {
  newest = 0;
  /** Holds `newest` for the kernels. */
  readonly clock: Buffer;
  readonly histories: History[];
  /** For each variable, the nodes and ghosts that data or some equation give. */
  readonly covers: Cover[];
  readonly recalls: readonly Recall[];
  readonly archives = new Map<Archive, StoredLevels>();
  private readonly variables: readonly VariablePlan[];
  private readonly ghosts: Schedule;
  /** The level whose boundary values are wanted, and a pointer to its buffer. */
  private readonly boundaryClock: Buffer;
  private readonly boundaryTarget: number;
  private readonly boundaries: Kernel[][];

  constructor(
    readonly workspace: Workspace,
    { variables, recalls }: Plan,
  ) {
    [this.variables, this.recalls] = [variables, recalls];
    for (const { archive } of recalls) this.archives.set(archive, new StoredLevels(workspace, archive));
    const { layout, arena } = workspace;
    this.clock = workspace.lastingBuffer(0, false);
    this.boundaryClock = workspace.lastingBuffer(0, false);
    this.boundaryTarget = arena.reserve(1);
    this.histories = variables.map(
      ({ isNumber, complex, depth, ends }) =>
        new History(
          workspace,
          { axes: isNumber || depth === 0 ? 0 : layout.allAxes, complex, variable: ends },
          Math.max(depth, 1),
        ),
    );
    this.covers = variables.map(({ ends, closed }) => coverOf(layout, ends, [...closed, []]));
    this.boundaries = variables.map((variable, index) => this.compileBoundary(variable, this.histories[index].form));
    const newest = (variable: number) => this.histories[variable].at(0);
    const source: Frame["source"] = ({ variable }) => ({ buffer: newest(variable), changeRate: ChangeRate.perStep });
    const targets = variables.map(({ ghosts }, index) => ({
      buffer: newest(index),
      ghosts,
      cover: this.covers[index],
    }));
    this.ghosts = new Schedule(workspace, { clock: this.clock, lead: 0, source }, "cold");
    scheduleGhosts(this.ghosts, targets, ChangeRate.perStep);
  }

  /** Begins the next level, with its Dirichlet values in place. */
  advance(): void {
    this.workspace.arena.data[this.clock.address] = ++this.newest;
    for (let variable = 0; variable < this.histories.length; variable++) {
      this.histories[variable].rotate();
      this.setBoundaryValues(variable, 0);
    }
  }

  setBoundaryValues(variable: number, age: number): void {
    const kernels = this.boundaries[variable];
    if (kernels.length === 0) return;
    const { data } = this.workspace.arena;
    data[this.boundaryClock.address] = this.newest - age - (this.variables[variable].staggered ? 0.5 : 0);
    data[this.boundaryTarget] = this.workspace.addressOf(this.histories[variable].at(age));
    for (const kernel of kernels) kernel();
  }

  /** Fills the ghosts of the newest level, after data have been put in. One variable's may depend on another. */
  fillGhosts(): void {
    this.ghosts.run(ChangeRate.perStep);
  }

  /** A node at which a variable's newest Dirichlet values are not finite. */
  findBadBoundaryValue(variable: number): number[] | undefined {
    if (this.boundaries[variable].length === 0) return undefined;
    const given = this.givenSlabs(variable).flatMap((slab) => without(slab, this.covers[variable].regions));
    return this.workspace.findNotFinite(this.histories[variable].at(0), given);
  }

  /** Copies a buffer's nodes out. A number is given at every node. */
  read(buffer: Buffer, into = complexArray(this.workspace.layout.grid.nodes)): ComplexArray {
    const values = this.workspace.view(buffer);
    const plane = this.workspace.layout.plane(buffer.axes);
    if (!buffer.complex) into.im.fill(0);
    if (buffer.axes === 0) {
      into.re.fill(values[0]);
      if (buffer.complex) into.im.fill(values[plane]);
      return into;
    }
    this.forEachRow(this.workspace.layout.nodes, (offset, node, length) => {
      into.re.set(values.subarray(offset, offset + length), node);
      if (buffer.complex) into.im.set(values.subarray(plane + offset, plane + offset + length), node);
    });
    return into;
  }

  readCarried(variable: number): ComplexArray {
    const buffer = this.histories[variable].at(0);
    const [values, plane] = [this.workspace.view(buffer), this.workspace.layout.plane()];
    const offsets = this.carriedOffsets(variable);
    return {
      re: Float64Array.from(offsets, (offset) => values[offset]),
      im: Float64Array.from(offsets, (offset) => (buffer.complex ? values[offset + plane] : 0)),
    };
  }

  /** Copies values, listed as on the grid, into regions of a variable's newest level, and `carried` into its ghosts. */
  write(variable: number, from: ComplexArray, regions: readonly Region[], carried?: ComplexArray): void {
    const buffer = this.histories[variable].at(0);
    const values = this.workspace.view(buffer);
    const plane = this.workspace.layout.plane();
    if (buffer.axes === 0) values[0] = from.re[0];
    else {
      const onGrid = regions.flatMap((region) => without(common(region, this.workspace.layout.nodes), []));
      for (const region of onGrid)
        this.forEachRow(region, (offset, node, length) => {
          values.set(from.re.subarray(node, node + length), offset);
          if (buffer.complex) values.set(from.im.subarray(node, node + length), plane + offset);
        });
    }
    if (carried)
      this.carriedOffsets(variable).forEach((offset, ghost) => {
        values[offset] = carried.re[ghost];
        if (buffer.complex) values[offset + plane] = carried.im[ghost];
      });
    this.fillGhosts();
  }

  private carriedOffsets(variable: number): number[] {
    const { layout } = this.workspace;
    return this.workspace.once(`carried ghosts ${variable}`, () => {
      const offsets: number[] = [];
      for (const region of this.covers[variable].regions.flatMap((own) => without(own, [layout.nodes])))
        layout.forEach(region, (offset) => offsets.push(offset));
      return offsets;
    });
  }

  private forEachRow(region: Region, visit: (offset: number, node: number, length: number) => void): void {
    const { layout } = this.workspace;
    const { axes } = layout.grid;
    const last = axes.length - 1;
    layout.forEach(withAxis(region, last, region.lo[last]), (offset, index) => {
      const node = index.reduce((before, at, axis) => before * axes[axis].nodes + at, 0);
      visit(offset, node, region.hi[last] - region.lo[last] + 1);
    });
  }

  /** The ends that have values, with the ghosts beyond them. */
  private givenSlabs(variable?: number): Region[] {
    const { whole, grid } = this.workspace.layout;
    return grid.axes.flatMap((along, axis) => {
      const slabs = [withAxis(whole, axis, whole.lo[axis], 0), withAxis(whole, axis, along.cells, whole.hi[axis])];
      return slabs.filter((_, side) => endsOf(along, variable)[side].prescribes === "value");
    });
  }

  /** Every buffer starts as 0 and keeps that where no closure writes, so the value 0 needs no kernel without them. */
  private compileBoundary(
    { boundary: value, closed }: VariablePlan,
    { axes, complex, variable }: BufferForm,
  ): Kernel[] {
    const { workspace } = this;
    if ((value === workspace.graph.zero && closed.length === 0) || axes === 0) return [];
    const source = () => {
      throw new Error("A boundary value cannot read a variable.");
    };
    const schedule = new Schedule(workspace, { clock: this.boundaryClock, lead: 0, source }, "cold", {
      halo: NO_SHIFT,
    });
    const target = { address: this.boundaryTarget, indirect: true, axes, complex };
    const stores = this.givenSlabs(variable).map((slab) => schedule.store(value, target, slab, ChangeRate.perStep));
    return stores.length > 0 ? [() => schedule.run(ChangeRate.perStep), ...stores] : [];
  }
}
