import type { Explicit } from "../compile/planning/groups";
import { ChangeRate } from "../compile/kernels/shapes";
import { sweep } from "../compile/kernels/sweep";
import { plainSum, type Gatherer } from "../compile/kernels/tally";
import { Schedule, type Frame } from "../compile/kernels/schedule";
import type { Workspace } from "../compile/kernels/workspace";
import { flushed, Unsolved, type GroupSolver, type Unknown } from "./unknowns";

/** One pass over the nodes. */
export function explicitSolver(workspace: Workspace, frame: Frame, unknown: Unknown, parts: Explicit): GroupSolver {
  const { graph, layout, arena } = workspace;
  const { buffer, owner } = unknown;
  const schedule = new Schedule(workspace, frame, "hot");
  const solution = graph.neg(graph.div(parts.rest, parts.slope));
  const read = schedule.reader([solution], layout.unknown, { axes: buffer.axes, changeRate: ChangeRate.perStep });
  let total: Gatherer;
  const kernel = workspace.kernel("hot", (ar) => {
    total = plainSum(arena, ar);
    sweep(ar, layout, layout.unknown, buffer.axes, (at) => {
      const value = flushed(ar, read(at)[0]);
      at.store(buffer, value);
      total.add(at, buffer.complex ? ar.add(value.re, value.im) : value.re);
    });
    total.finish();
  });

  function slopeVanishesAt(node: number[]): boolean {
    const slope = workspace.buffer(buffer.axes, true);
    const once = new Schedule(workspace, frame, "cold");
    const store = once.store(parts.slope, slope, layout.unknown, ChangeRate.perStep);
    once.run(ChangeRate.perStep);
    store();
    const [values, offset] = [workspace.view(slope), layout.offset(node, buffer.axes)];
    return values[offset] === 0 && values[offset + layout.plane(buffer.axes)] === 0;
  }

  return {
    solve() {
      workspace.poll();
      schedule.run(ChangeRate.perStep);
      kernel();
      const node = Number.isFinite(total.result()) ? undefined : workspace.findNotFinite(buffer);
      if (node) throw new Unsolved(slopeVanishesAt(node) ? "singular" : "not-finite", owner, node);
      workspace.fillGhosts(buffer);
      return 1;
    },
  };
}
