import { Schedule } from "../compile/kernels/schedule";
import { ChangeRate } from "../compile/kernels/shapes";
import type { Kernel } from "../compile/loops/link";
import { directional } from "../model/derivative";
import type { Node } from "../model/node";
import { isUnknownOf } from "../model/structure";
import { type Equations, storeAll } from "./equations";
import { GroupVector } from "./unknowns";

/** The derivative of a group's residual, as a kernel. Every matrix that a solver uses is found by probing it. */
export class Jacobian {
  readonly direction: GroupVector;
  private readonly schedule: Schedule;
  private readonly kernel: Kernel;

  constructor(readonly equations: Equations) {
    const { workspace, unknowns, frame, work } = equations;
    const { graph } = workspace;
    this.direction = new GroupVector(workspace, unknowns);
    const { buffers } = this.direction;
    const variables = buffers.map(({ axes, complex }) =>
      graph.declare(axes === 0 ? "scalar" : complex ? "complex" : "real"),
    );
    const tangent = (leaf: Node) => {
      const index = unknowns.findIndex((unknown) => isUnknownOf(unknown, leaf));
      return index >= 0 && leaf.op === "variable" ? graph.variable(variables[index], 0, leaf.shift) : undefined;
    };
    const source: typeof frame.source = (leaf) => {
      const index = variables.indexOf(leaf.variable);
      return index < 0 ? frame.source(leaf) : { buffer: buffers[index], changeRate: ChangeRate.perDirection };
    };
    this.schedule = new Schedule(workspace, { ...frame, source }, "hot");
    const residuals = unknowns.map(({ node }) => node);
    this.kernel = storeAll(
      this.schedule,
      directional(graph, residuals, tangent),
      work.buffers,
      ChangeRate.perDirection,
    );
  }

  /** Takes the derivative at the present values of the unknowns, which must then stay until it has been used. */
  linearise(): void {
    this.schedule.run(ChangeRate.perStep);
    this.schedule.run(ChangeRate.perIteration);
  }

  /** Puts the image of `direction` in the equations' `work`. The local part leaves out reductions. */
  apply(part: "whole" | "local"): void {
    for (const buffer of this.direction.buffers) this.equations.workspace.fillGhosts(buffer);
    this.schedule.withReductions = part === "whole";
    this.kernel();
  }

  /** Applies the local part to a direction that is 1 at some offsets of one unknown's buffer, and 0 elsewhere. */
  probe(unknown: number, offsets: Iterable<number>): void {
    const { direction, equations } = this;
    direction.values.fill(0);
    const values = equations.workspace.view(direction.buffers[unknown]);
    for (const offset of offsets) values[offset] = 1;
    this.apply("local");
  }
}
