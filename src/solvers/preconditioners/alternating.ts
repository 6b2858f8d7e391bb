import { type Layout, type Region, withAxis } from "../../compile/kernels/layout";
import { inTurn } from "../../compile/loops/link";
import { hasPole, isPeriodic } from "../../grid/ends";
import type { GridAxis } from "../../grid/grid";
import { complex, type Complex, minus, modulus, over, plus, scaled, times, unit } from "../../numerics/complex";
import { BandRecurrences } from "../../numerics/recurrences";
import { solveEachLine, solveLines } from "../bands/line-solves";
import type { Preconditioner } from "../defect-correction";
import type { Jacobian } from "../jacobian";
import { closureScales, scaling } from "./closure-scales";
import { centreOf, coloursOf, enterResponse, NO_COLUMN, offsetsOfLines, responses } from "./probing";

/** The contraction of the roughest mode above which transforms are the quicker way. */
const WORST_CONTRACTION = 0.6;
const ANGLES = 8;
/** The contractions of the other modes lie near the line from 0 to the worst, and these points divide it. */
const CHEBYSHEV_POINTS = [0.93, 0.5, 0.07];

interface Weight {
  shift: number[];
  value: Complex;
}

function aroundCentre(layout: Layout, reach: number[]): Region {
  const corner = (side: number) => centreOf(layout).map((index, axis) => index + side * reach[axis]);
  return { lo: corner(-1), hi: corner(1) };
}

function stencilAtCentre(jacobian: Jacobian, unknown: number): Weight[] {
  const { layout } = jacobian.equations.workspaceOf([unknown]);
  const centre = centreOf(layout);
  const [places, shifts]: [number[], number[][]] = [[], []];
  layout.forEach(aroundCentre(layout, jacobian.equations.coupling.reach), (offset, row) => {
    places.push(offset);
    shifts.push(row.map((index, axis) => centre[axis] - index));
  });
  const [{ re, im }] = responses(jacobian, unknown, [layout.offset(centre)], [unknown], places);
  return shifts
    .map((shift, at) => ({ shift, value: complex(re[at], im[at]) }))
    .filter(({ value }) => modulus(value) !== 0);
}

function symbol(stencil: Weight[], angles: number[]): Complex {
  const phase = (shift: number[]) => shift.reduce((total, by, axis) => total + by * angles[axis], 0);
  return stencil.reduce((total, { shift, value }) => plus(total, times(value, unit(phase(shift)))), complex(0));
}

/** Of the shares of each mode's error that one sweep leaves, the largest. */
function contraction(stencil: Weight[], dimensions: number): Complex {
  const origin = new Array<number>(dimensions).fill(0);
  const onConstants = symbol(stencil, origin);
  const angle = (index: number) => (2 * Math.PI * index) / ANGLES;
  const factors = origin.map((_, axis) =>
    Array.from({ length: ANGLES }, (_, index) => over(symbol(stencil, origin.with(axis, angle(index))), onConstants)),
  );
  let worst = complex(0);
  for (let mode = 0; mode < ANGLES ** dimensions; mode++) {
    const indices = origin.map((_, axis) => Math.floor(mode / ANGLES ** axis) % ANGLES);
    const product = indices.reduce((total, index, axis) => times(total, factors[axis][index]), onConstants);
    const left = minus(complex(1), over(symbol(stencil, indices.map(angle)), product));
    if (!(modulus(left) <= modulus(worst))) worst = left;
  }
  return worst;
}

/** The Jacobian on functions of one axis, on the line through the centre. `factorAt` multiplies the row at an offset. */
function bandAlong(
  jacobian: Jacobian,
  unknown: number,
  axis: number,
  factorAt: (offset: number) => Complex,
): BandRecurrences {
  const { layout } = jacobian.equations.workspaceOf([unknown]);
  const { reach } = jacobian.equations.coupling;
  const [count, stride, first] = [layout.unknownsAlong(axis), layout.stride(axis), layout.unknown.lo[axis]];
  const band = new BandRecurrences(count, reach[axis], isPeriodic(layout.grid.axes[axis]), jacobian.isLinear);
  const line = layout.offset(centreOf(layout).with(axis, first));
  const lines = layout.lineStarts(withAxis(aroundCentre(layout, reach), axis, first), axis);
  const places = Array.from({ length: count }, (_, node) => line + node * stride);
  for (const { columns, offsets } of coloursOf(count, reach[axis], band.cyclic)) {
    const impulses = columns.flatMap((node) => lines.map((start) => start + node * stride));
    const [response] = responses(jacobian, unknown, impulses, [unknown], places);
    offsets.forEach((shift, node) => {
      const { re, im } = times(complex(response.re[node], response.im[node]), factorAt(places[node]));
      if (shift !== NO_COLUMN) band.add(node, shift, re, im);
    });
  }
  return band;
}

/** The very inverse of a step that couples the nodes along one axis only, as half an ADI step in a potential does. */
function bandOfEachLine(jacobian: Jacobian, unknown: number, axis: number): Preconditioner | undefined {
  const { coupling, work } = jacobian.equations;
  const workspace = jacobian.equations.workspaceOf([unknown]);
  const { layout } = workspace;
  const [count, stride] = [layout.unknownsAlong(axis), layout.stride(axis)];
  const starts = layout.lineStarts(layout.unknown, axis);
  const places = offsetsOfLines(starts, count, stride);
  const band = new BandRecurrences(places.length, coupling.reach[axis], false);
  for (const colour of coloursOf(count, band.half, false)) {
    const impulses = starts.flatMap((start) => colour.columns.map((node) => start + node * stride));
    enterResponse(band, responses(jacobian, unknown, impulses, [unknown])[0], places, colour);
  }
  return band.factor() ? { apply: solveEachLine(workspace, axis, band, work.buffers[unknown], places) } : undefined;
}

/** A product of line solves, one for each axis. It is near the Jacobian while τ/h² is small, and refused otherwise. */
export function alternatingSolver(jacobian: Jacobian, unknown: number): Preconditioner | undefined {
  const { coupling, work } = jacobian.equations;
  const workspace = jacobian.equations.workspaceOf([unknown]);
  const { layout } = workspace;
  const { axes } = layout.grid;
  const isUnfit = (along: GridAxis, axis: number) =>
    hasPole(along) || layout.unknownsAlong(axis) <= 4 * coupling.reach[axis] + 1;
  if (axes.some(isUnfit)) return undefined;
  const coupled = [...axes.keys()].filter((axis) => coupling.reach[axis] > 0);
  const [only] = coupled;
  const linesDiffer = coupled.length === 1 && jacobian.isConstant && jacobian.unevenAxes & ~(1 << only);
  if (linesDiffer && !isPeriodic(axes[only])) return bandOfEachLine(jacobian, unknown, only);
  const stencil = stencilAtCentre(jacobian, unknown);
  const worst = contraction(stencil, axes.length);
  if (!(modulus(worst) <= WORST_CONTRACTION)) return undefined;
  const onConstants = symbol(stencil, [0, 0, 0]);
  // The first axis holds in a corner, so the closures of the others are scaled to be rows like any other.
  const scales = closureScales(jacobian, unknown, [unknown], layout.allAxes & ~1);
  const solves = [scaling(jacobian, unknown, scales)];
  const isSameAlongFirst = jacobian.isConstant && !(jacobian.unevenAxes & 1) && coupled.length > 0;
  for (const axis of new Set(isSameAlongFirst ? coupled : [0, ...coupled])) {
    const isFirst = solves.length === 1;
    const band = bandAlong(jacobian, unknown, axis, (offset) =>
      axis === 0 ? complex(1) : over(scales.get(offset) ?? complex(1), isFirst ? complex(1) : onConstants),
    );
    const solve = band.factor() && solveLines(workspace, axis, band, [work.buffers[unknown]]);
    if (!solve) return undefined;
    solves.push(solve);
  }
  return {
    apply: inTurn(solves),
    roughWeights: CHEBYSHEV_POINTS.map((point) => over(complex(1), minus(complex(1), scaled(worst, point)))),
  };
}
