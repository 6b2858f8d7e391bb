import { computed } from "../../builtins/computed";
import { literal, real } from "../../builtins/parts";
import { tauOf, timeAt, timeIn, timeStepAt } from "../../grid/mesh";
import { type Arithmetical, isPointwise } from "../../model/evaluate";
import type { Node, NodeOf } from "../../model/node";
import type { ComplexValue } from "../loops/arithmetic";
import type { Kernel, Use } from "../loops/link";
import { endsRead } from "../planning/reads";
import { meshTable, wavenumberTable } from "./axis-tables";

import { supplyComputed } from "./computed";
import { chooseCuts, Cut } from "./cuts";
import { emit, type Supply } from "./emit";
import type { Buffer, Region } from "./layout";
import { scheduleOperator } from "./operators";
import { scheduleReduction } from "./reductions";
import { interiorOf, without } from "./regions";
import { ChangeRate, type Shape, Shapes } from "./shapes";
import { type Cursor, sweep } from "./sweep";
import type { Workspace } from "./workspace";

export interface Source {
  buffer: Buffer;
  changeRate: ChangeRate;
}

/** What the leaves of a formula stand for. */
export interface Frame {
  /** A number buffer that holds n + `lead`. */
  clock: Buffer;
  lead: number;
  source(leaf: NodeOf<"variable">): Source;
}

interface ScheduleOptions {
  halo?: readonly number[];
  /** Buffers for cuts, shared with schedules that are never at work together with this one, so that more stays in the cache. */
  temporaries?: Buffer[];
}

/**
 * Compiles formulas, and keeps the work that must be done before them, sorted by how often it must be redone. It and
 * the operators and reductions call each other because the operand of each is a formula, which may hold another.
 */
export class Schedule {
  /** While false, reductions of a direction count as 0, which leaves the local part of a Jacobian. */
  withReductions = true;
  readonly shapes: Shapes;
  private readonly tasks: Kernel[][] = [[], [], [], []];
  private readonly results = new Map<number, Buffer>();
  /** By key, the parts that were cut from the formulas that are being planned. A later task may make them stale. */
  private precomputed?: Map<number, { cut: Cut; region: Region }>;
  private readonly own = new Map<number, Source>();
  private readonly temporaries: Buffer[];
  private readonly taken = new Set<Buffer>();

  constructor(
    readonly workspace: Workspace,
    private readonly frame: Frame,
    private readonly use: Use,
    { halo = workspace.layout.halo, temporaries = [] }: ScheduleOptions = {},
  ) {
    const { layout, keys } = workspace;
    this.temporaries = temporaries;
    this.shapes = new Shapes({
      allAxes: layout.allAxes,
      halo,
      keys,
      changeRateOf: (leaf) => this.source(leaf).changeRate,
    });
  }

  /** Does the work that is due when values of this rate have changed. */
  run(changeRate: ChangeRate): void {
    for (const task of this.tasks[changeRate]) task();
  }

  /** What never changes is done at once. */
  add(changeRate: ChangeRate, task: Kernel): void {
    if (changeRate === ChangeRate.never) task();
    else this.tasks[changeRate].push(task);
  }

  useAt(changeRate: ChangeRate): Use {
    return changeRate === ChangeRate.never ? "cold" : this.use;
  }

  /** A leaf that reads a buffer. */
  leafFor(source: Source): Node {
    const { graph } = this.workspace;
    const variable = graph.declare(source.buffer.complex ? "complex" : "real");
    this.own.set(variable, source);
    return graph.variable(variable);
  }

  /** Plans what formulas need on a region. The result writes their values into a kernel that sweeps it. */
  reader(roots: readonly Node[], region: Region, kernel: Pick<Shape, "axes" | "changeRate">) {
    const supplies = new Map<Node, Supply>();
    const { cuts, nodes } = chooseCuts(roots, this.shapes, kernel);
    const outer = this.precomputed;
    this.precomputed ??= new Map();
    // A later part may need an earlier one on a wider region, as nested stages do.
    for (const copies of cuts.toReversed()) {
      const cut = this.precompute(copies, region);
      for (const node of copies) supplies.set(node, (at) => cut.load(at, this.shapes.of(node).anchor));
    }
    this.precomputed = outer;
    for (const node of nodes) {
      const entry = node.op === "call" && !supplies.has(node) && computed(node.name);
      if (entry) supplies.set(node, supplyComputed(this, node, entry, region));
      if (!isPointwise(node)) supplies.set(node, this.supply(node));
    }
    return (at: Cursor): ComplexValue[] => emit(at, roots, nodes, supplies, this.shapes);
  }

  /** A kernel, to be run at this rate, that stores a formula on a region. */
  store(node: Node, to: Buffer, region: Region, changeRate: ChangeRate): Kernel {
    return this.sweeping(node, region, { axes: to.axes, changeRate }, (at, value) => at.store(to, value));
  }

  private sweeping(
    node: Node,
    region: Region,
    { axes, changeRate }: Pick<Shape, "axes" | "changeRate">,
    store: (at: Cursor, value: ComplexValue) => void,
  ): Kernel {
    const read = this.reader([node], region, { axes, changeRate });
    const { layout } = this.workspace;
    return this.workspace.kernel(axes === 0 ? "cold" : this.useAt(changeRate), (ar) =>
      sweep(ar, layout, region, axes, (at) => store(at, read(at)[0])),
    );
  }

  private source(leaf: NodeOf<"variable">): Source {
    return this.own.get(leaf.variable) ?? this.frame.source(leaf);
  }

  /** An operator works between the ends of its operand. */
  private workspaceOf(operand: Node): Workspace {
    const { workspace } = this;
    const variable = endsRead(operand, (leaf) => this.source(leaf).buffer.variable);
    return workspace.within(interiorOf(workspace.layout, variable), variable);
  }

  /** A number that holds a time or a step of a mesh. */
  private ofLevel(key: number, valueAt: typeof timeAt, shift: number): Buffer {
    const { workspace, frame } = this;
    const known = this.results.get(key);
    if (known) return known;
    const { arena, time } = workspace;
    const buffer = workspace.buffer(0, false);
    this.add(ChangeRate.perStep, () => {
      arena.data[buffer.address] = valueAt(time, arena.data[frame.clock.address] + shift - frame.lead);
    });
    this.results.set(key, buffer);
    return buffer;
  }

  private precompute(copies: Node[], region: Region): Cut {
    const { workspace, shapes } = this;
    const [first] = copies;
    const { key, axes, changeRate, anchor } = shapes.of(first);
    const anchors = (axis: number) => copies.map((node) => shapes.of(node).anchor[axis]);
    const lo = region.lo.map((index, axis) => index + Math.min(...anchors(axis)));
    const hi = region.hi.map((index, axis) => index + Math.max(...anchors(axis)));
    const back = (corner: number[]) => corner.map((index, axis) => index - anchor[axis]);
    const fill = (buffer: Buffer) => {
      const cut = new Cut(buffer);
      const store = (at: Cursor, value: ComplexValue) => cut.store(at, value, anchor);
      this.add(changeRate, this.sweeping(first, { lo: back(lo), hi: back(hi) }, { axes, changeRate }, store));
      return cut;
    };
    const complex = first.kind === "complex";
    if (changeRate === ChangeRate.never)
      return workspace.once(`table ${key} ${lo} ${hi}`, () => fill(workspace.lastingBuffer(axes, complex)));
    const known = this.precomputed?.get(key);
    if (known && without({ lo, hi }, [known.region]).length === 0) return known.cut;
    const cut = fill(this.temporary(axes, complex));
    this.precomputed?.set(key, { cut, region: { lo, hi } });
    return cut;
  }

  private temporary(axes: number, complex: boolean): Buffer {
    const { temporaries, taken } = this;
    let buffer = temporaries.find((other) => other.axes === axes && other.complex === complex && !taken.has(other));
    if (!buffer) temporaries.push((buffer = this.workspace.buffer(axes, complex)));
    taken.add(buffer);
    return buffer;
  }

  private supply(node: Exclude<Node, Arithmetical>): Supply {
    const { workspace, frame } = this;
    const { key, anchor } = this.shapes.of(node);
    const reading = (buffer: Buffer) => (at: Cursor) => at.load(buffer, anchor);
    switch (node.op) {
      case "constant":
        return ({ ar }) => literal(ar, node.value.re, node.value.im);
      case "h":
        return ({ ar }) => literal(ar, workspace.layout.grid.axes[node.axis].step);
      case "tau":
        return ({ ar }) => real(ar, { scale: tauOf(workspace.time), order: 1 });
      case "timeStep": {
        const step = this.ofLevel(key, timeStepAt, node.shift);
        return (at) => real(at.ar, { ...at.load(step).re, order: 1 });
      }
      case "time":
        if (workspace.time.map) return reading(this.ofLevel(key, timeAt, node.shift));
        return (at) => {
          const level = at.ar.add(at.load(frame.clock).re, at.ar.constant(node.shift - frame.lead));
          return real(at.ar, timeIn(at.ar, workspace.time, level));
        };
      case "coordinate":
      case "spacing":
        return reading(meshTable(workspace, node.op, node.axis, node.shift - anchor[node.axis]));
      case "wavenumber":
        return reading(wavenumberTable(workspace, node.axis));
      case "variable":
        return reading(this.source(node).buffer);
      case "operator":
      case "sum":
      case "maximum":
      case "at": {
        const result =
          this.results.get(key) ??
          (node.op === "operator"
            ? scheduleOperator(this, node, this.workspaceOf(node.args[0]))
            : scheduleReduction(this, node));
        this.results.set(key, result);
        return reading(result);
      }
      case "jet":
      case "symbol":
      case "placeholder":
      case "accumulate":
      case "past":
      case "memory":
        throw new Error(`No kernel computes a node of the kind ${node.op}: the plan must replace it.`);
    }
  }
}
