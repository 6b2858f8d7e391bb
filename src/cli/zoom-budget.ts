import { bytesOf } from "../run/request-key";
import type { Traces } from "../verify/traces";

/** Without a bound for all files together, a large folder's traces.json would be longer than any string. */
const ZOOM_BYTES = 96 * 2 ** 20;

/** Gives a function that keeps the unthinned frames, which serve only to zoom in, while they fit in the budget. */
export function zoomBudget(bytes = ZOOM_BYTES): (traces: Traces) => Traces {
  let left = bytes;
  return (traces) => ({
    ...traces,
    checks: traces.checks.map((check) => {
      if (!check.frames?.unthinned) return check;
      const needed = bytesOf(check.frames.unthinned);
      if (needed > left) return { ...check, frames: { ...check.frames, unthinned: undefined } };
      left -= needed;
      return check;
    }),
  });
}
