// Tells a kink from smooth data: doubling the spacing multiplies the eighth differences of smooth, resolved data by
// nearly 2⁸, and those of data whose k-th derivative jumps by 2ᵏ.
import { continuationAt, type Ends, endsOf } from "../../grid/ends";
import type { Grid, GridAxis } from "../../grid/grid";
import type { ComplexArray } from "../../numerics/complex";
import { indexRange, placesOf, strideOf } from "../nodes";

const WEIGHTS = [1, -8, 28, -56, 70, -56, 28, -8, 1];
const REACH = 4;
const SMOOTH_RATIO = 2 ** 6;
/** A difference below this share of the largest value comes from round-off, or from a tail that was cut off. */
const NEGLIGIBLE = 1e-7;
const LINES_PER_AXIS = 9;

/** The value at any index, continued as the boundary condition continues it. NaN where it does not. */
function continued(line: Float64Array, ends: Ends, index: number): number {
  if (index >= 0 && index < line.length) return line[index];
  const { image = NaN, oddAbout } = continuationAt(ends, line.length, index) ?? {};
  const value = line[image] ?? NaN;
  return oddAbout === undefined ? value : 2 * line[oddAbout] - value;
}

function largestDifference(line: Float64Array, axis: GridAxis, spacing: number, acrossEnds: boolean): number {
  const margin = acrossEnds ? 0 : REACH * spacing;
  let largest = 0;
  for (let centre = margin; centre < axis.nodes - margin; centre++) {
    let difference = 0;
    for (let offset = -REACH; offset <= REACH; offset++) {
      difference += WEIGHTS[offset + REACH] * continued(line, endsOf(axis), centre + offset * spacing);
    }
    if (Math.abs(difference) > largest) largest = Math.abs(difference);
  }
  return largest;
}

/** With `acrossEnds`, data that do not fit the boundary conditions smoothly are rough too. */
export function isRough(values: ComplexArray, grid: Grid, size: number, acrossEnds: boolean): boolean {
  const spread = ({ nodes }: GridAxis) =>
    indexRange(1, LINES_PER_AXIS).map((line) => Math.floor((line * nodes) / (LINES_PER_AXIS + 1)));
  return grid.axes.some((axis, index) => {
    const stride = strideOf(grid, index);
    const starts = placesOf(
      grid,
      grid.axes.map((other) => (other === axis ? [0] : spread(other))),
    );
    const lines = [...starts].flatMap((start) =>
      [values.re, values.im].map((part) =>
        Float64Array.from({ length: axis.nodes }, (_, node) => part[start + node * stride]),
      ),
    );
    const [near, far] = [1, 2].map((spacing) =>
      Math.max(...lines.map((line) => largestDifference(line, axis, spacing, acrossEnds))),
    );
    return near > NEGLIGIBLE * size && far < SMOOTH_RATIO * near;
  });
}
