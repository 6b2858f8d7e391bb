import { describe, expect, it } from "vitest";
import { BOUNDARY_KINDS, boundedBy, endsOf, modesOf } from "../../src/grid/ends";
import { createGrid, weightAt } from "../../src/grid/grid";
import { coordinateAt, meshWithStep, nestingRatioOf, refinedCells } from "../../src/grid/mesh";
import { createSimulation } from "../../src/run/simulation";
import { modelOf } from "../support/models";

const axisOf = (kind, cells) => createGrid([{ name: "x", from: 1, to: 4, ...boundedBy(kind) }], [cells]).axes[0];

describe("the ends", () => {
  // The table of boundary kinds in docs/format.md, for J = 6.
  it.each([
    ["dirichlet", 7, 1, 5, 1, 1, "sine"],
    ["dirichlet-odd", 7, 1, 5, 1, 1, "sine"],
    ["neumann", 7, 0, 6, 1, 0.5, "cosine"],
    ["periodic", 6, 0, 5, 1, 1, "fourier"],
    ["pole", 7, 0, 5, 1 + 0.5 * (3 / 6.5), 1, undefined],
  ])("%s has the nodes of the format", (kind, nodes, firstUnknown, lastUnknown, first, weight, modes) => {
    const axis = axisOf(kind, 6);
    expect(axis).toMatchObject({ nodes, firstUnknown, lastUnknown });
    expect([coordinateAt(axis, 0), weightAt(axis, 0), modesOf(axis)]).toEqual([first, weight, modes]);
  });

  it.each(BOUNDARY_KINDS)("%s keeps its nodes when it is refined by its nesting ratio", (kind) => {
    const coarse = axisOf(kind, 6);
    const ratio = nestingRatioOf(coarse);
    const fine = axisOf(kind, refinedCells(coarse, 6, ratio));
    for (let node = 0; node < coarse.nodes; node++) {
      expect(Number.isInteger(refinedCells(coarse, node, ratio))).toBe(true);
      expect(coordinateAt(fine, refinedCells(coarse, node, ratio))).toBeCloseTo(coordinateAt(coarse, node), 14);
    }
  });

  it("give each field its own ghosts", () => {
    const model = modelOf({
      problem: { domain: { x: [0, 4] }, equations: { u: "u_t = 0", v: "v_t = 0" }, initial: { u: "x", v: "x" } },
      scheme: { step: { u: "u[n+1] = u[j-2]", v: "v[n+1] = v[j-2]" } },
    });
    const ends = ["dirichlet", "dirichlet-odd"].map((kind) => endsOf(boundedBy(kind)));
    const grid = createGrid([{ ...model.axes[0], ends }], [4]);
    const simulation = createSimulation({ model, grid, time: meshWithStep(1, 1), observed: [] });
    simulation.advance();
    // Node 1 reads node −1, which is 0 for u and −v[1] for v.
    expect([0, 1].map((field) => simulation.read(field).re[1] + 0)).toEqual([0, -1]);
  });
});
