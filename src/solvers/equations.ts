import { scheduleGhosts } from "../compile/kernels/ghosts";
import type { Buffer, Region } from "../compile/kernels/layout";
import { boxAround, without } from "../compile/kernels/regions";
import { type Frame, Schedule } from "../compile/kernels/schedule";
import { ChangeRate } from "../compile/kernels/shapes";
import { sweep } from "../compile/kernels/sweep";
import type { Workspace } from "../compile/kernels/workspace";

import type { Coupling } from "../compile/planning/groups";
import type { Node } from "../model/node";
import { isUnknownOf } from "../model/structure";
import { type Complex, times } from "../numerics/complex";
import { type Mean, meanOf } from "./mean-free";
import { GroupVector, NEGLIGIBLE, type Unknown, Unsolved } from "./unknowns";
import { Update } from "./update";

/** The size of a correction. Both are NaN if it is not finite. */
export interface Correction {
  /** Each unknown's against that unknown. */
  relative: number;
  /** Against the largest unknown, whose round-off a smaller one may inherit. */
  overall: number;
}

/** A formula, and where its values go. */
export interface Store {
  node: Node;
  to: Buffer;
  region: Region;
}

/** Adds the kernels that store some formulas. Those with one region share a kernel, and so what they have in common. */
export function scheduleStores(schedule: Schedule, stores: readonly Store[], changeRate: ChangeRate): void {
  const { workspace } = schedule;
  const keys = stores.map(({ to, region }) => (to.axes === 0 ? "" : JSON.stringify(region)));
  for (const key of new Set(keys)) {
    const own = stores.filter((_, index) => keys[index] === key);
    const [{ region, to }] = own;
    const read = schedule.reader(
      own.map(({ node }) => node),
      region,
      { axes: to.axes, changeRate },
    );
    const kernel = workspace.kernel("hot", (ar) =>
      sweep(ar, workspace.layout, region, to.axes, (at) =>
        read(at).forEach((value, index) => at.store(own[index].to, value)),
      ),
    );
    schedule.add(changeRate, kernel);
  }
}

/** The equations of an implicit group. `work` takes their residual, which a solver turns into a correction. */
export class Equations {
  readonly work: GroupVector;

  readonly frame: Frame;
  /** The residual, part by part. */
  readonly residuals: Store[];
  /** For each unknown, the rest of the box around the whole group. A matrix has the rows of the identity there. */
  readonly held: Region[][];
  readonly means: Mean[];
  private readonly schedule: Schedule;
  private readonly ghosts: Schedule;
  private readonly updates: Update[];

  constructor(
    readonly workspace: Workspace,
    outer: Frame,
    readonly unknowns: readonly Unknown[],
    readonly coupling: Coupling,
    temporaries: Buffer[],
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

    const { buffers } = this.work;
    const { unknown: box } = this.workspaceOf([...unknowns.keys()]).layout;
    this.held = unknowns.map(({ buffer, cover }) => (buffer.axes === 0 ? [] : without(box, cover.regions)));
    this.residuals = unknowns.flatMap(({ cover, pieces }, index) =>
      cover.parts.map(({ region, piece }) => ({ node: pieces[piece].node, to: buffers[index], region })),
    );
    const zeros = this.held.flatMap((regions, index) =>
      regions.map((region) => ({ node: workspace.graph.zero, to: buffers[index], region })),
    );
    this.schedule = new Schedule(workspace, this.frame, "hot", { temporaries });
    scheduleStores(this.schedule, [...this.residuals, ...zeros], ChangeRate.perIteration);
    this.ghosts = new Schedule(workspace, this.frame, "hot");
    scheduleGhosts(this.ghosts, unknowns, ChangeRate.perIteration);
    this.updates = unknowns.map((unknown, index) => new Update(workspace, unknown, buffers[index]));
    unknowns.forEach(({ leastSize, meanFree }, index) => {
      if (leastSize && !meanFree) this.scheduleFloor(leastSize, this.updates[index]);
    });
    this.means = unknowns.flatMap((unknown, index) =>
      unknown.meanFree ? meanOf(workspace, this.frame, unknown, buffers[index], this.updates[index]) : [],
    );
  }

  /** What a matrix for some of the unknowns works in: the box around them, with the ends of the first. */
  workspaceOf(members: readonly number[]): Workspace {
    const onGrid = members.map((index) => this.unknowns[index]).filter(({ buffer }) => buffer.axes !== 0);
    if (onGrid.length === 0) return this.workspace;
    return this.workspace.within(boxAround(onGrid.map(({ cover }) => cover.box)), onGrid[0].buffer.variable);
  }

  beginStep(): void {
    this.schedule.run(ChangeRate.perStep);
    this.ghosts.run(ChangeRate.perStep);
  }

  /** Puts the residual in `work`. */
  evaluate(): void {
    this.workspace.poll();
    this.schedule.run(ChangeRate.perIteration);
  }

  /** Call when the unknowns have been set. */
  acceptGuess(): void {
    for (const { fromUnknown } of this.means) fromUnknown();
    this.ghosts.run(ChangeRate.perIteration);
  }

  endStep(): void {
    for (const update of this.updates) update.endStep();
  }

  /** Subtracts `work`, times a weight and each unknown's own if they are given, from the unknowns. */
  correct(weight?: Complex, own?: readonly Complex[], isSmall = false): Correction {
    let [relative, largestChange, largestSize] = [0, 0, 0];
    for (let index = 0; index < this.updates.length; index++) {
      const update = this.updates[index];
      update.run(own && weight ? times(weight, own[index]) : (own?.[index] ?? weight), isSmall);
      relative = Math.max(relative, update.change / update.size);
      largestChange = Math.max(largestChange, update.change);
      largestSize = Math.max(largestSize, update.size);
    }
    this.ghosts.run(ChangeRate.perIteration);
    return { relative, overall: largestChange / largestSize };
  }

  private scheduleFloor(size: Node, update: Update): void {
    const { workspace, schedule } = this;
    const number = workspace.buffer(0, false);
    const store = schedule.store(size, number, workspace.layout.nodes, ChangeRate.perStep);
    schedule.add(ChangeRate.perStep, () => {
      store();
      const floor = workspace.arena.data[number.address];
      update.floor = floor > NEGLIGIBLE && floor < Infinity ? floor : NEGLIGIBLE;
    });
  }

  /** Where `work` is not finite, if anywhere. */
  findNotFinite(): Unsolved | undefined {
    for (const [index, buffer] of this.work.buffers.entries()) {
      const node = this.workspace.findNotFinite(buffer, this.unknowns[index].cover.regions);
      if (node) return new Unsolved("not-finite", this.unknowns[index].owner, node);
    }
    return undefined;
  }
}
