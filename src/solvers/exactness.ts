import type { Row } from "../compile/kernels/layout";
import type { Kernel } from "../compile/loops/link";
import { Random } from "../numerics/random";
import type { Jacobian } from "./jacobian";

/** An inverse that misses by more is another matrix's, or an ill-conditioned one's. Its sweeps must be watched. */
const LARGEST_ROUNDING = 1e-11;
/** Two trials may fall short of the worst direction by a little. */
const SAFETY = 4;

/**
 * The share of any error that one sweep leaves, if that is only rounding: the Jacobian must be constant, and `invert`
 * its inverse. A random direction has a part in every mode, and what is left of it is tried again, which brings out
 * the worst. It spoils `work`.
 */
export function roundingOfInverse(jacobian: Jacobian, invert: Kernel): number | undefined {
  const { direction, equations } = jacobian;
  const rows = rowsOf(jacobian);
  const random = new Random(1);
  const trial = new Float64Array(direction.length);
  for (const row of rows) fillAtRandom(trial, row, random);
  let worst = 0;
  for (let [round, size] = [0, 1]; round < 2 && size > 0; round++) {
    direction.values.set(trial);
    jacobian.apply("whole");
    invert();
    const found = equations.work.values;
    const left = rows.reduce((largest, row) => Math.max(largest, leaveMiss(trial, found, row)), 0);
    worst = Math.max(worst, left / size);
    if (!(worst <= LARGEST_ROUNDING)) return undefined;
    size = left;
  }
  return SAFETY * worst;
}

/** Where the unknown nodes lie in a group's vector. */
function rowsOf({ direction: { buffers }, equations: { workspace, unknowns } }: Jacobian): Row[] {
  const { layout } = workspace;
  return buffers.flatMap(({ address, axes, complex }, index) => {
    const planes = (complex ? [0, layout.plane(axes)] : [0]).map((plane) => plane + address - buffers[0].address);
    const rows = axes === 0 ? [{ first: 0, end: 1 }] : layout.rowsOf(unknowns[index].cover.regions);
    return rows.flatMap(({ first, end }) => planes.map((plane) => ({ first: plane + first, end: plane + end })));
  });
}

function fillAtRandom(trial: Float64Array, { first, end }: Row, random: Random): void {
  for (let at = first; at < end; at++) trial[at] = random.between(-1, 1);
}

/** Replaces a row of `trial` by what `found` misses of it, and gives the size of that. */
function leaveMiss(trial: Float64Array, found: Float64Array, { first, end }: Row): number {
  let size = 0;
  for (let at = first; at < end; at++) size = Math.max(size, Math.abs((trial[at] -= found[at])));
  return size;
}
