import { expect, it } from "vitest";
import { zoomBudget } from "../../src/cli/zoom-budget";

it("keeps the frames of every file, and the unthinned ones while they fit", () => {
  const withinBudget = zoomBudget(2500);
  const traces = { version: 1, checks: [{ frames: { times: [0], unthinned: new Float32Array(250) } }] };
  const kept = [1, 2, 3].map(() => withinBudget(traces).checks[0].frames);
  expect(kept.map(({ times, unthinned }) => [times.length, unthinned?.length])).toEqual([
    [1, 250],
    [1, 250],
    [1, undefined],
  ]);
});
