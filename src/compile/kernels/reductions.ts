import { add, scale } from "../../builtins/parts";
import { REDUCTION_NODES } from "../../builtins/reductions";
import { gridEnds } from "../../grid/ends";
import { nearestNode } from "../../grid/mesh";
import type { Node, NodeOf } from "../../model/node";
import { inTurn, type Kernel } from "../loops/link";
import { weightTable } from "./axis-tables";
import type { Buffer } from "./layout";
import type { Schedule } from "./schedule";
import { ChangeRate } from "./shapes";
import { type Cursor, sweep } from "./sweep";
import { compensatedSum, type Gatherer, largest } from "./tally";

/** Terms that cost no more than this are added in twos, since the sum would otherwise wait for its compensation. */
const LIGHT_TERM = 16;

interface Reducer {
  run: Kernel;
  /** The real part, 0, or the imaginary part, 1, of what it last found. */
  part(index: number): number;
}

function overNodes(schedule: Schedule, node: NodeOf<"sum" | "maximum">, changeRate: ChangeRate): Reducer {
  const { workspace } = schedule;
  const { layout, arena } = workspace;
  const { axes } = layout.grid;
  const isSum = REDUCTION_NODES[node.op].combines === "sum";
  const region = layout.range(node.range);
  const read = schedule.reader(node.args, region, { axes: layout.allAxes, changeRate });
  const weights = axes.flatMap((along, axis) => {
    const isWeighted = isSum && node.range !== `cells${axis}` && gridEnds(along).some(({ weight }) => weight !== 1);
    return isWeighted ? [weightTable(workspace, axis)] : [];
  });
  const parts = node.kind === "complex" ? (["re", "im"] as const) : (["re"] as const);
  const isLight = schedule.shapes.of(node.args[0]).cost <= LIGHT_TERM;
  let gatherers: Gatherer[] = [];
  const kernel = workspace.kernel(schedule.useAt(changeRate), (ar) => {
    gatherers = parts.map(() => (isSum ? compensatedSum : largest)(arena, ar));
    const termAt = (at: Cursor) => weights.reduce((term, table) => scale(ar, term, at.load(table).re), read(at)[0]);
    const gather = (at: Cursor, term = termAt(at)) =>
      parts.forEach((part, index) => gatherers[index].add(at, term[part]));
    const gatherTwo = (at: Cursor) => gather(at, add(ar, termAt(at), termAt(at.nextPair())));
    sweep(ar, layout, region, layout.allAxes, gather, isSum && isLight ? gatherTwo : undefined);
    for (const gatherer of gatherers) gatherer.finish();
  });
  const volume = isSum ? axes.reduce((product, axis) => product * axis.step, 1) : 1;
  return { run: kernel, part: (index) => gatherers[index].result() * volume };
}

function atNearestNode(schedule: Schedule, node: Node, changeRate: ChangeRate): Reducer {
  const { workspace } = schedule;
  const { layout } = workspace;
  const buffers = node.args.map((arg, index) => workspace.buffer(index ? 0 : layout.allAxes, arg.kind === "complex"));
  const kernels = node.args.map((arg, index) => schedule.store(arg, buffers[index], layout.nodes, changeRate));
  const [field, ...point] = buffers;
  const part = (imaginary: number) => {
    const offset = layout.offset(
      layout.grid.axes.map((axis, index) => nearestNode(axis, workspace.view(point[index])[0])),
    );
    return imaginary && !field.complex ? 0 : workspace.view(field)[offset + imaginary * layout.plane()];
  };
  return { run: inTurn(kernels), part };
}

/** Schedules a reduction, and gives the buffer that will hold it. */
export function scheduleReduction(schedule: Schedule, node: NodeOf<"sum" | "maximum" | "at">): Buffer {
  const { workspace } = schedule;
  const { changeRate } = schedule.shapes.of(node);
  const { run, part } =
    node.op === "at" ? atNearestNode(schedule, node, changeRate) : overNodes(schedule, node, changeRate);
  const result = workspace.buffer(0, node.kind === "complex");
  const plane = workspace.layout.plane(0);
  schedule.add(changeRate, () => {
    const isLeftOut = changeRate === ChangeRate.perDirection && !schedule.withReductions;
    if (!isLeftOut) run();
    workspace.arena.data[result.address] = isLeftOut ? 0 : part(0);
    if (result.complex) workspace.arena.data[result.address + plane] = isLeftOut ? 0 : part(1);
  });
  return result;
}
