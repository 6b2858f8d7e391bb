import type { Buffer } from "../compile/kernels/layout";
import { type Frame, Schedule } from "../compile/kernels/schedule";
import { ChangeRate } from "../compile/kernels/shapes";
import { sweep } from "../compile/kernels/sweep";
import type { Workspace } from "../compile/kernels/workspace";
import type { Kernel } from "../compile/loops/link";
import type { Coupling } from "../compile/planning/groups";
import type { Node } from "../model/node";
import { isUnknownOf } from "../model/structure";
import type { Complex } from "../numerics/complex";
import { GroupVector, type Unknown, Unsolved } from "./unknowns";
import { Update } from "./update";

/** The size of a correction. Both are NaN if it is not finite. */
export interface Correction {
  /** Each unknown's against that unknown. */
  relative: number;
  /** Against the largest unknown, whose round-off a smaller one may inherit. */
  overall: number;
}

/** Kernels that store a formula for each unknown of a group: one for the grid functions, and one for the numbers. */
export function storeAll(schedule: Schedule, roots: Node[], to: Buffer[], changeRate: ChangeRate): Kernel {
  const { workspace } = schedule;
  const { layout } = workspace;
  const kernels = [...new Set(to.map((buffer) => buffer.axes))].map((axes) => {
    const isOwn = (_: unknown, index: number) => to[index].axes === axes;
    const buffers = to.filter(isOwn);
    const read = schedule.reader(roots.filter(isOwn), layout.unknown, { axes, changeRate });
    return workspace.kernel("hot", (ar) =>
      sweep(ar, layout, layout.unknown, axes, (at) =>
        read(at).forEach((value, index) => at.store(buffers[index], value)),
      ),
    );
  });
  return () => {
    workspace.poll();
    schedule.run(changeRate);
    for (const kernel of kernels) kernel();
  };
}

/** The equations of an implicit group. `work` takes their residual, which a solver turns into a correction. */
export class Equations {
  readonly work: GroupVector;

  readonly frame: Frame;
  /** Puts the residual in `work`. */
  readonly evaluate: Kernel;
  private readonly schedule: Schedule;
  private readonly updates: Update[];

  constructor(
    readonly workspace: Workspace,
    outer: Frame,
    readonly unknowns: readonly Unknown[],
    readonly coupling: Coupling,
  ) {
    this.frame = {
      ...outer,
      source(leaf) {
        const source = outer.source(leaf);
        return unknowns.some((unknown) => isUnknownOf(unknown, leaf))
          ? { ...source, changeRate: ChangeRate.perIteration }
          : source;
      },
    };
    this.work = new GroupVector(workspace, unknowns);

    this.schedule = new Schedule(workspace, this.frame, "hot");
    const roots = unknowns.map(({ node }) => node);
    this.evaluate = storeAll(this.schedule, roots, this.work.buffers, ChangeRate.perIteration);
    this.updates = unknowns.map(({ buffer }, index) => new Update(workspace, buffer, this.work.buffers[index]));
  }

  beginStep(): void {
    this.schedule.run(ChangeRate.perStep);
  }

  endStep(): void {
    for (const update of this.updates) update.endStep();
  }

  /** Subtracts `work`, times a weight if one is given, from the unknowns. */
  correct(weight?: Complex): Correction {
    let [relative, largestChange, largestSize] = [0, 0, 0];
    for (const update of this.updates) {
      update.run(weight);
      relative = Math.max(relative, update.change / update.size);
      largestChange = Math.max(largestChange, update.change);
      largestSize = Math.max(largestSize, update.size);
    }
    return { relative, overall: largestChange / largestSize };
  }

  /** Where `work` is not finite, if anywhere. */
  findNotFinite(): Unsolved | undefined {
    for (const [index, buffer] of this.work.buffers.entries()) {
      const node = this.workspace.findNotFinite(buffer);
      if (node) return new Unsolved("not-finite", this.unknowns[index].owner, node);
    }
    return undefined;
  }
}
