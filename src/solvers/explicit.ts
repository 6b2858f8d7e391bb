import { scheduleGhosts } from "../compile/kernels/ghosts";
import type { Buffer, Region } from "../compile/kernels/layout";
import { moved, overlap, without } from "../compile/kernels/regions";
import { type Frame, Schedule } from "../compile/kernels/schedule";
import { ChangeRate } from "../compile/kernels/shapes";
import { sweep } from "../compile/kernels/sweep";
import { type Gatherer, plainSum } from "../compile/kernels/tally";
import type { Workspace } from "../compile/kernels/workspace";
import { inTurn } from "../compile/loops/link";
import type { Explicit } from "../compile/planning/groups";
import { NO_SHIFT } from "../model/node";
import { isUnknownOf, nodesOf } from "../model/structure";
import { componentsOf } from "../numerics/components";
import { flushed, type GroupSolver, type Unknown, Unsolved } from "./unknowns";

type Pass = Explicit & { region: Region };

/** Each after those whose nodes it reads; nothing if there is no such order, or if one reads a ghost of its level. */
function inOrder({ layout }: Workspace, unknown: Unknown, pieces: Explicit[]): Pass[] | undefined {
  const passes = unknown.cover.parts.map(({ region, piece }) => {
    const own = nodesOf("variable", [pieces[piece].rest]).filter((leaf) => isUnknownOf(unknown, leaf));
    return { ...pieces[piece], region, reads: own.map(({ shift }) => moved(region, shift)) };
  });
  const waitsFor = ({ reads }: (typeof passes)[number], { region }: Pass) =>
    reads.some((read) => overlap(read, region));
  const readsGhost = passes.some(({ reads }) => reads.some((read) => without(read, [layout.nodes]).length > 0));
  const groups = componentsOf(passes, waitsFor);
  return readsGhost || groups.some(([first, second]) => second || waitsFor(first, first)) ? undefined : groups.flat();
}

/** Schedules a pass. The result throws if it left a value that is not finite. */
function compile(schedule: Schedule, frame: Frame, { buffer, owner }: Unknown, pass: Pass, isInherited: boolean) {
  const { slope, rest, region } = pass;
  const { workspace } = schedule;
  const { graph, layout, arena } = workspace;
  const solution = graph.neg(graph.div(rest, slope));
  const read = schedule.reader([solution], region, { axes: buffer.axes, changeRate: ChangeRate.perStep });
  let total: Gatherer | undefined;
  const kernel = workspace.kernel("hot", (ar) => {
    if (!isInherited) total = plainSum(arena, ar);
    sweep(ar, layout, region, buffer.axes, (at) => {
      const value = isInherited ? read(at)[0] : flushed(ar, read(at)[0]);
      at.store(buffer, value, NO_SHIFT, true);
      total?.add(at, buffer.complex ? ar.add(value.re, value.im) : value.re);
    });
    total?.finish();
  });

  function slopeVanishesAt(node: number[]): boolean {
    const slopes = workspace.buffer(buffer.axes, true);
    const once = new Schedule(workspace, frame, "cold");
    const store = once.store(slope, slopes, region, ChangeRate.perStep);
    once.run(ChangeRate.perStep);
    store();
    const [values, offset] = [workspace.view(slopes), layout.offset(node, buffer.axes)];
    return values[offset] === 0 && values[offset + layout.plane(buffer.axes)] === 0;
  }

  function check(): void {
    const node = workspace.findNotFinite(buffer, [region]);
    if (node) throw new Unsolved(slopeVanishesAt(node) ? "singular" : "not-finite", owner, node);
  }

  schedule.add(ChangeRate.perStep, () => {
    kernel();
    if (total && !Number.isFinite(total.result())) check();
  });
  return check;
}

/**
 * One pass over the nodes of each piece; nothing if the closures must be solved together. A stage that `isInherited`
 * is neither flushed nor watched, since its heir is.
 */
export function explicitSolver(
  workspace: Workspace,
  frame: Frame,
  unknown: Unknown,
  pieces: Explicit[],
  isInherited: boolean,
  temporaries: Buffer[],
): GroupSolver | undefined {
  const passes = inOrder(workspace, unknown, pieces);
  if (!passes) return undefined;
  const schedule = new Schedule(workspace, frame, "hot", { temporaries });
  const checks = passes.map((pass) => compile(schedule, frame, unknown, pass, isInherited));
  scheduleGhosts(schedule, [unknown], ChangeRate.perStep);
  return {
    solve() {
      workspace.poll();
      schedule.run(ChangeRate.perStep);
      return 1;
    },
    lookBack: isInherited ? inTurn(checks) : undefined,
  };
}
