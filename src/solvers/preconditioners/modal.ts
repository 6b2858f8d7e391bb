import { basisAlong, forEachLine, inModes, linesAlong, modesAlong } from "../../compile/kernels/transforms";
import type { Workspace } from "../../compile/kernels/workspace";
import { inTurn, type Kernel } from "../../compile/loops/link";
import { couplingOf } from "../../compile/planning/groups";
import { hasPole, isPeriodic, modesOf } from "../../grid/ends";

import { complexArray, type ComplexArray } from "../../numerics/complex";
import { Fft } from "../../numerics/fft";
import { BandRecurrences } from "../../numerics/recurrences";
import { solveAcross } from "../bands/line-solves";
import type { Jacobian } from "../jacobian";
import { closureScales, scaling } from "./closure-scales";
import { onComplexBuffers } from "./complex-buffers";
import { DenseModes, hasFastModes } from "./dense-modes";
import { centreOf, coloursOf, enterResponse, offsetsOfLines, responses } from "./probing";

/** Turns the response to an impulse at the centre of an axis into the factor by which each mode is multiplied. */
function symbolsAlong(workspace: Workspace, axis: number): (response: ComplexArray) => void {
  const along = workspace.layout.grid.axes[axis];
  const centre = centreOf(workspace.layout)[axis] - along.firstUnknown;
  const lines = linesAlong(workspace, axis);
  const toSymbols = hasFastModes(along)
    ? fastSymbols(workspace, axis, centre)
    : (line: ComplexArray) => denseModes(workspace, axis).toSymbols(line, centre);
  return (response) => forEachLine(response, lines, (line) => isZero(line) || toSymbols(line));
}

function isZero({ re, im }: ComplexArray): boolean {
  for (let node = 0; node < re.length; node++) if (re[node] !== 0 || im[node] !== 0) return false;
  return true;
}

const denseModes = (workspace: Workspace, axis: number) =>
  workspace.once(`dense modes ${axis}`, () => new DenseModes(workspace, axis));

function fastSymbols(workspace: Workspace, axis: number, centre: number): (line: ComplexArray) => void {
  const { cells, firstUnknown } = workspace.layout.grid.axes[axis];
  const wraps = basisAlong(workspace.layout, axis) === "fourier";
  const period = wraps ? cells : 2 * cells;
  const [fft, ring] = [new Fft(period), complexArray(period)];
  const modeAt = modesAlong(workspace, axis);
  const modes = Int32Array.from({ length: workspace.layout.unknownsAlong(axis) }, (_, node) =>
    modeAt(firstUnknown + node),
  );
  // Sines and cosines are modes of a stencil's even part only.
  const mirrors = wraps ? modes : modes.map((mode) => (period - mode) % period);
  const spread = (part: Float64Array, around: Float64Array) => {
    around.fill(0).set(part.subarray(centre));
    around.set(part.subarray(0, centre), period - centre);
  };
  return ({ re, im }) => {
    spread(re, ring.re);
    spread(im, ring.im);
    fft.forward(ring.re, ring.im);
    for (let node = 0; node < modes.length; node++) {
      re[node] = (ring.re[modes[node]] + ring.re[mirrors[node]]) / 2;
      im[node] = (ring.im[modes[node]] + ring.im[mirrors[node]]) / 2;
    }
  };
}

/**
 * A block's Jacobian as a band along one axis, or none, for each mode of the other axes, along which its coefficients
 * are frozen at the centre. `offsets` places the band's nodes in a buffer.
 */
export function probeBand(jacobian: Jacobian, block: number[], axis: number | undefined) {
  const { coupling, unknowns } = jacobian.equations;
  const workspace = jacobian.equations.workspaceOf(block);
  const { layout } = workspace;
  const { unknown } = layout;
  const centre = centreOf(layout);
  const [count, reach, stride] =
    axis === undefined ? [1, 0, 0] : [layout.unknownsAlong(axis), coupling.reach[axis], layout.stride(axis)];
  const cyclic = axis !== undefined && isPeriodic(layout.grid.axes[axis]);
  const starts: number[] = axis === undefined ? [] : layout.lineStarts(unknown, axis);
  if (axis === undefined) layout.forEach(unknown, (offset) => starts.push(offset));
  const offsets = offsetsOfLines(starts, count, stride);
  const centralLine = layout.offset(axis === undefined ? centre : centre.with(axis, unknown.lo[axis]));
  const transforms = layout
    .axesIn(layout.allAxes)
    .flatMap((other) => (other === axis ? [] : [symbolsAlong(workspace, other)]));

  const size = block.length;
  const band = new BandRecurrences(offsets.length * size, (reach + 1) * size - 1, cyclic, jacobian.isLinear);
  block.forEach((source, column) => {
    for (const colour of coloursOf(count, reach, cyclic)) {
      const impulses = colour.columns.map((node) => centralLine + node * stride);
      responses(jacobian, source, impulses, block).forEach((response, row) => {
        for (const toSymbols of transforms) toSymbols(response);
        enterResponse(band, response, offsets, colour, { size, row, column });
      });
    }
  });
  // The first line is that of the constant mode. A neighbour's diagonal pins its middle node.
  block.forEach((unknown, row) => {
    const [middle, neighbour] = [count >> 1, (count >> 1) + 1].map((node) => node * size + row);
    const { re, im } = band.entries;
    if (unknowns[unknown].meanFree) band.add(middle, 0, re[band.place(neighbour, 0)], im[band.place(neighbour, 0)]);
  });
  return { band, offsets };
}

/** The axis to leave untransformed: of those that allow a band, the one that its modes would serve worst. */
function bandAxis({ layout }: Workspace, nonlocalAxes: number): number | undefined {
  const { axes } = layout.grid;
  const fit = layout.axesIn(~nonlocalAxes).filter((axis) => !isPeriodic(axes[axis]));
  const dense = fit.filter((axis) => !hasFastModes(axes[axis])).sort((a, b) => axes[b].nodes - axes[a].nodes);
  return (
    fit.find((axis) => hasPole(axes[axis])) ?? dense.at(0) ?? fit.find((axis) => !modesOf(axes[axis])) ?? fit.at(0)
  );
}

/** Transforms along all axes but one, and a band for each mode. Its quality does not depend on h. */
export function modalSolver(jacobian: Jacobian, block: number[]): Kernel | undefined {
  const { work, unknowns } = jacobian.equations;
  const workspace = jacobian.equations.workspaceOf(block);
  const { layout } = workspace;
  const axis = bandAxis(workspace, couplingOf(block.map((unknown) => unknowns[unknown])).nonlocalAxes);
  const { band, offsets } = probeBand(jacobian, block, axis);
  if (!band.factor()) return undefined;
  const rows = { axis, warmUp: 0, factorAxes: layout.allAxes, factorOffsets: offsets };
  const transformed = layout.allAxes & ~(axis === undefined ? 0 : 1 << axis);
  const given = block.map((unknown) => work.buffers[unknown]);
  const dense = layout.axesIn(transformed).filter((other) => !hasFastModes(layout.grid.axes[other]));
  const fast = dense.reduce((bits, other) => bits & ~(1 << other), transformed);
  const scalings = block.map((unknown) =>
    scaling(jacobian, unknown, closureScales(jacobian, unknown, block, transformed)),
  );
  const solve = onComplexBuffers(workspace, given, (buffers) =>
    dense.reduce(
      (inner, other) => denseModes(workspace, other).around(buffers, inner),
      inModes(workspace, buffers, fast, solveAcross(workspace, band, buffers, rows)),
    ),
  );
  return inTurn([...scalings, solve]);
}
