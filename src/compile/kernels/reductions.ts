import { REDUCTION_NODES } from "../../builtins/reductions";
import { gridEnds } from "../../grid/ends";
import { nearestNode } from "../../grid/mesh";
import type { Node, NodeOf } from "../../model/node";
import { weightTable } from "./axis-tables";
import type { Buffer } from "./layout";
import type { Schedule } from "./schedule";
import { ChangeRate } from "./shapes";
import { sweep } from "./sweep";
import { compensatedSum, type Gatherer, largest } from "./tally";

/** Computes the real and, if there is one, the imaginary part. */
type Reducer = () => number[];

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
  let gatherers: Gatherer[] = [];
  const kernel = workspace.kernel(schedule.useAt(changeRate), (ar) => {
    gatherers = parts.map(() => (isSum ? compensatedSum : largest)(arena, ar));
    sweep(ar, layout, region, layout.allAxes, (at) => {
      const [value] = read(at);
      const weight = weights.reduce((product, table) => ar.mul(product, at.load(table).re), ar.constant(1));
      parts.forEach((part, index) => gatherers[index].add(at, ar.mul(value[part], weight)));
    });
    for (const gatherer of gatherers) gatherer.finish();
  });
  const volume = isSum ? axes.reduce((product, axis) => product * axis.step, 1) : 1;
  return () => {
    kernel();
    return gatherers.map((gatherer) => gatherer.result() * volume);
  };
}

function atNearestNode(schedule: Schedule, node: Node, changeRate: ChangeRate): Reducer {
  const { workspace } = schedule;
  const { layout } = workspace;
  const buffers = node.args.map((arg, index) => workspace.buffer(index ? 0 : layout.allAxes, arg.kind === "complex"));
  const kernels = node.args.map((arg, index) => schedule.store(arg, buffers[index], layout.nodes, changeRate));
  const [field, ...point] = buffers;
  return () => {
    for (const kernel of kernels) kernel();
    const offset = layout.offset(
      layout.grid.axes.map((axis, index) => nearestNode(axis, workspace.view(point[index])[0])),
    );
    const values = workspace.view(field);
    return field.complex ? [values[offset], values[offset + layout.plane()]] : [values[offset]];
  };
}

/** Schedules a reduction, and gives the buffer that will hold it. */
export function scheduleReduction(schedule: Schedule, node: NodeOf<"sum" | "maximum" | "at">): Buffer {
  const { workspace } = schedule;
  const { changeRate } = schedule.shapes.of(node);
  const reduce = node.op === "at" ? atNearestNode(schedule, node, changeRate) : overNodes(schedule, node, changeRate);
  const result = workspace.buffer(0, node.kind === "complex");
  const plane = workspace.layout.plane(0);
  schedule.add(changeRate, () => {
    const [re, im = 0] = changeRate === ChangeRate.perDirection && !schedule.withReductions ? [0] : reduce();
    workspace.arena.data[result.address] = re;
    if (result.complex) workspace.arena.data[result.address + plane] = im;
  });
  return result;
}
