import { endsOf, isPeriodic } from "../../grid/ends";
import { differentiate } from "../../model/derivative";
import type { Model } from "../../model/model";
import type { Node } from "../../model/node";
import { substitute } from "../../model/traverse";
import type { BoundaryMiss } from "./result";
import { type Box, boxOf, largest } from "./search";

const ROUND_OFF = 1e-15;

/** Something that should vanish at one end of an axis. */
interface Condition {
  of: BoundaryMiss["of"];
  end: number;
  residual: Node;
}

function conditionsOf({ graph, axes, variables }: Model, field: number, data: Node, axis: number): Condition[] {
  const { from, to } = axes[axis];
  if (isPeriodic(axes[axis])) {
    const jump = (node: Node) =>
      graph.sub(
        node,
        substitute(graph, node, (leaf) => (leaf === graph.coordinate(axis) ? graph.constant(from) : undefined)),
      );
    return [
      { of: "value", end: to, residual: jump(data) },
      { of: "slope", end: to, residual: jump(differentiate(graph, data, axis)) },
    ];
  }
  return endsOf(axes[axis], field).flatMap(({ prescribes }, side): Condition[] => {
    const end = [from, to][side];
    if (prescribes === "slope") return [{ of: "slope", end, residual: differentiate(graph, data, axis) }];
    return prescribes === "value" ? [{ of: "value", end, residual: graph.sub(data, variables[field].boundary) }] : [];
  });
}

function missesOf(model: Model, field: number, source: BoundaryMiss["source"], data: Node, box: Box): BoundaryMiss[] {
  const height = largest(data, box).value;
  return model.axes.flatMap(({ from, to }, axis) =>
    conditionsOf(model, field, data, axis).flatMap(({ of, end, residual }) => {
      const { value: size, place } = largest(residual, box.with(axis, [end, end]));
      if (size === 0) return [];
      // A field that is flat up to round-off has no slope to be measured against.
      const steepest = () => largest(differentiate(model.graph, data, axis), box).value + (1e-9 * height) / (to - from);
      const relative = size / Math.max(of === "value" ? height : steepest(), size / 2);
      return { relative, size, of, field: model.fields[field].name, axis, end, time: place[place.length - 1], source };
    }),
  );
}

/** How far the exact solution up to `until`, and the initial data, miss the boundary conditions at the end nodes. */
export function boundaryMiss(model: Model, until: number): BoundaryMiss | null {
  const misses = model.fields.flatMap(({ exact, initial }, field) => [
    ...(exact ? missesOf(model, field, "exact", exact.node, boxOf(model, until)) : []),
    ...(initial.span === exact?.span ? [] : missesOf(model, field, "initial", initial.node, boxOf(model, 0))),
  ]);
  return misses.filter((miss) => miss.relative > ROUND_OFF).sort((a, b) => b.relative - a.relative)[0] ?? null;
}
