import { expect, it } from "vitest";
import { diagnosticOf, prepared, underlined } from "../support/verify";
import { COMPACT, convergence } from "./specs";

const BOX = {
  domain: { x: [0, 1], y: [0, 3] },
  equations: { u: "i u_t + lap(u) = 0" },
  initial: { u: "sin(pi x) sin(pi y)" },
};
const IN_BOX = { step: { u: "i dtf(u) + dlap(avg(u)) = 0" } };

function meshesOf(grid: object): number[][] {
  const { plans } = prepared({ problem: BOX, scheme: IN_BOX, checks: [{ kind: "solution", until: 1, ...grid }] });
  return plans[0].rows.map(({ run }) => [...run.cells, run.steps]);
}

it.each<[string, object, number[][]]>([
  [
    "one h for all axes",
    { h: [0.5, 0.1], tau: "h^2" },
    [
      [2, 6, 4],
      [10, 30, 100],
    ],
  ],
  [
    "cells by axis",
    { cells: { y: 5, x: [4, 8] }, steps: "2/hx" },
    [
      [4, 5, 8],
      [8, 5, 16],
    ],
  ],
  [
    "h from τ",
    { h: { x: "sqrt(tau)", y: "3 hx" }, steps: [16, 64] },
    [
      [4, 4, 16],
      [8, 8, 64],
    ],
  ],
  ["a step that is adjusted before a formula reads it", { h: 0.3, tau: "h" }, [[4, 10, 4]]],
  ["a count that is whole but for round-off", { h: "1/49", tau: "1/49" }, [[49, 147, 49]]],
  ["10¹² steps", { cells: 4, tau: 1e-12 }, [[4, 4, 1e12]]],
])("grids come from %s", (_, grid, resolutions) => {
  expect(meshesOf(grid)).toEqual(resolutions);
});

it("an adjusted step gets a note on its value", () => {
  const spec = convergence({ h: [0.5, 0.3], tau: 0.1 });
  const note = diagnosticOf(prepared(spec).report, "step-adjusted");
  expect(underlined(spec, note)).toBe("0.3");
  expect(note.message).toContain("167 are taken");
});

it.each<[string, string, object]>([
  ["schema", "-1", { h: -1 }],
  ["schema", "100", { h: 100 }],
  ["schema", "0", { until: 0 }],
  ["schema", "3", { at: 3 }],
  ["cycle", "2 tau", { h: "2 tau", tau: "h" }],
  ["limit", "1e20", { tau: undefined, steps: "1e20" }],
  ["limit", "1e-9", { h: "1e-9" }],
  ["schema", "0.125", { h: [0.2, 0.125], against: "successive" }],
  ["schema", "0.08", { tau: [0.1, 0.08], over: "all", against: "successive" }],
  ["schema", "0.4", { against: { h: 0.4 } }],
  ["schema", "7", { h: [1, 0.5], against: "successive", expect: { u: { max: [null, 7] } } }],
  ["type", "A", { norm: "A" }],
  ["schema", "-0.5", { rtol: -0.5 }],
])("a check is refused with %s at %s", (code, text, check) => {
  const spec = convergence({ h: 1, tau: 0.1, ...check });
  const { report, plans } = prepared(spec);
  expect(underlined(spec, diagnosticOf(report, code)).replaceAll('"', "")).toBe(text);
  expect([report.verdict, plans]).toEqual(["invalid", []]);
});

it("an extrapolation must hold the row's own levels", () => {
  const extrapolate = [{ weight: 2 }, { weight: -1, tau: "2 tau" }];
  const { report } = prepared(convergence({ h: 1, tau: 0.1 }, COMPACT, { extends: COMPACT, extrapolate }));
  expect(diagnosticOf(report, "schema").message).toContain("divided by 0.5");
});

it("the memory limit follows the budget", () => {
  const spec = convergence({ cells: 100_000, tau: 0.1 });
  expect(prepared(spec, 1e9).report.verdict).toBe("pass");
  expect(diagnosticOf(prepared(spec, 1e6).report, "limit").message).toContain("budget is 1 MB");
});
