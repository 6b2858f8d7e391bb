import { complexArray, type ComplexArray } from "../../numerics/complex";
import { modeTransform } from "../../numerics/modes";
import type { Kernel } from "../loops/link";
import { type AxisTransform, basisAlong, batchedTransform } from "./batched-transform";
import type { Buffer } from "./layout";
import type { Workspace } from "./workspace";

/** Hands `work` a copy of each line of unknown nodes along an axis, and puts back what it leaves there. */
export function forEachLine(
  { re, im }: ComplexArray,
  lines: { starts: number[]; stride: number; line: ComplexArray; count: number },
  work: (line: ComplexArray) => void,
): void {
  const { starts, stride, line, count } = lines;
  for (const start of starts) {
    for (let node = 0, at = start; node < count; node++, at += stride) {
      line.re[node] = re[at];
      line.im[node] = im[at];
    }
    work(line);
    for (let node = 0, at = start; node < count; node++, at += stride) {
      re[at] = line.re[node];
      im[at] = line.im[node];
    }
  }
}

export function linesAlong({ layout }: Workspace, axis: number) {
  const count = layout.unknownsAlong(axis);
  return {
    starts: layout.lineStarts(layout.unknown, axis),
    stride: layout.stride(axis),
    line: complexArray(count),
    count,
  };
}

function lineByLine(workspace: Workspace, axis: number): AxisTransform {
  const { layout, arena } = workspace;
  const modes = modeTransform(basisAlong(layout, axis), layout.grid.axes[axis].cells);
  const lines = linesAlong(workspace, axis);
  const plane = layout.plane();
  return (address, direction) => {
    const values = { re: arena.view(address, plane), im: arena.view(address + plane, plane) };
    forEachLine(values, lines, ({ re, im }) => modes[direction](re, im));
  };
}

/** A task that takes complex buffers to their modes along some axes, does `work`, and takes them back. */
export function inModes(workspace: Workspace, buffers: Buffer[], axes: number, work: Kernel): Kernel {
  const transforms = workspace.layout
    .axesIn(axes)
    .map((axis) =>
      workspace.once(`transform ${axis}`, () => batchedTransform(workspace, axis) ?? lineByLine(workspace, axis)),
    );
  const transformAll = (direction: "forward" | "inverse") => {
    for (const transform of transforms) {
      workspace.poll();
      for (const buffer of buffers) transform(buffer.address, direction);
    }
  };
  return () => {
    transformAll("forward");
    work();
    transformAll("inverse");
  };
}
