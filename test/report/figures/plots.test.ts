import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkPlots } from "../../../src/report/figures";
import { extentOf, fractionAlong, logAxis, roundedAxis } from "../../../src/report/figures/axes";
import type { LinePlot } from "../../../src/report/figures/figure";
import { stencilFigures } from "../../../src/report/figures/stencil-figures";
import { paletteColours } from "../../../src/report/figures/styles";
import { sampleCheck } from "../writers/sample";

describe("axes", () => {
  const sizes = fc.array(fc.double({ min: 1e-200, max: 1e200, noNaN: true }), { minLength: 1 });

  it("hold all their data, under ticks that differ", () => {
    const holds = (values: number[], isNegative: boolean) => {
      const signed = values.map((value) => (isNegative ? -value : value));
      for (const [axis, data] of [
        [logAxis("", values), values],
        [roundedAxis("", extentOf(signed)), signed],
      ] as const) {
        expect(data.every((value) => Math.abs(fractionAlong(axis, value) - 0.5) <= 0.5)).toBe(true);
        expect(new Set(axis.ticks.map(({ label }) => label)).size).toBe(axis.ticks.length);
        expect(axis.ticks.length).toBeGreaterThan(1);
      }
    };
    fc.assert(fc.property(sizes, fc.boolean(), holds), { seed: 1, numRuns: 300 });
  });

  it("do not blow round-off up into a trend", () => {
    expect(roundedAxis("mass", [2, 2 + 1e-15]).range[0]).toBeLessThan(1.95);
  });
});

describe("a check's plots", () => {
  it("draws the claimed slope, whatever the errors do", () => {
    const claim = { value: 4, tolerance: 0.15, source: "scheme", spectral: false } as const;
    const [{ series, x }] = checkPlots(sampleCheck({ refined: "x", claim })) as LinePlot[];
    const [errors, guide] = series;
    expect(errors.y).toEqual([1.3228412e-4, 3.307103e-5]);
    expect(guide.y[1] / guide.y[0]).toBeCloseTo(16, 10);
    expect(x.ticks.map(({ label }) => label)).toEqual(["1/40", "1/20"]);
  });

  it("draws the tolerance with the drift, and has room for a drift of 0", () => {
    const drift = { times: [0, 0.5, 1], values: [0, 0, 2e-16] };
    const traces = { check: 0, row: 0, invariants: [{ name: "mass", value: drift, drift }], quantities: [] };
    const [{ series, y }] = checkPlots(sampleCheck({ kind: "conservation", tolerance: 1e-10 }), traces) as LinePlot[];
    expect(series[1]).toMatchObject({ label: "tolerance 1e-10", y: [1e-10, 1e-10] });
    expect(y.log && y.range[0] < 1e-16 && y.range[1] > 1e-10).toBe(true);
  });

  it("compares schemes by the time that they spend", () => {
    const rows = sampleCheck().rows.map((row, index) => ({ ...row, scheme: ["a", "b"][index], seconds: index + 1 }));
    const [{ series, x }] = checkPlots(sampleCheck({ kind: "compare", rows })) as LinePlot[];
    expect(x.ticks.map(({ label }) => label)).toEqual(["1", "2"]);
    expect(series.map(({ label, x }) => [label, x])).toEqual([
      ["a", [1]],
      ["b", [2]],
    ]);
  });
});

it("marks as unknown only the newest level of a stencil's own variable", () => {
  const at = (variable: string, level: number, j: number) => ({ variable, level, offset: [j] });
  const stencils = [
    { unknown: "u", nonlocal: false, points: [at("u", 1, 0), at("v", 1, 0), at("v", 1, 1), at("u", 0, 0)] },
  ];
  const [{ points }] = stencilFigures({ stencils });
  expect(points.map(({ level, offset, unknown }) => [level, offset[0], unknown])).toEqual([
    [1, 0, true],
    [1, 1, false],
    [0, 0, false],
  ]);
});

it.each(["magnitude", "error"] as const)("keeps the order of the %s palette in grey", (palette) => {
  const greys = paletteColours(palette)
    .slice(1)
    .filter((_, shade) => shade % 16 === 0)
    .map(([r, g, b]) => 0.299 * r + 0.587 * g + 0.114 * b);
  expect(greys).toEqual(greys.toSorted((a, b) => a - b));
  expect(greys.at(-1)! - greys[0]).toBeGreaterThan(150);
});
