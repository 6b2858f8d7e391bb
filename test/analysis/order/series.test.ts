import { describe, expect, it } from "vitest";
import { Functions } from "../../../src/analysis/order/series/functions";
import { H, monomial, steps, TAU } from "../../../src/analysis/order/series/exponents";
import { Ring, Workspace } from "../../../src/analysis/order/series/ring";
import type { Series } from "../../../src/analysis/order/series/series";
import { PLAIN } from "../../../src/builtins/plain";
import { POINTWISE } from "../../../src/builtins/pointwise";
import { complex, minus, modulus, plus, scaled, type Complex } from "../../../src/numerics/complex";

const ring = new Ring(new Workspace(1e9), 2, 12);
const functions = new Functions(ring);
const h = ring.variable(H);

const valueAt = (series: Series, step: number) =>
  series.terms().reduce((sum, { value, degree }) => plus(sum, scaled(value, step ** degree)), complex(0));

describe("series", () => {
  it.each(POINTWISE.map((entry) => [entry.name, entry] as const))("of %s sums to its value nearby", (name, entry) => {
    const isReal = ["min", "max", "atan2", "choose"].includes(name);
    const lines = entry.parameters.map((parameter, index): [Complex, Complex] =>
      parameter === "m"
        ? [complex(2), complex(0)]
        : [complex(0.6 + 0.3 * index, isReal ? 0 : 0.4), complex(0.7 - index, isReal ? 0 : -0.5)],
    );
    const args = lines.map(([origin, slope]) => ring.add(ring.constant(origin), ring.scale(h, slope)));
    const step = 0.05;
    const values = lines.map(([origin, slope]) => plus(origin, scaled(slope, step)));
    const expected = entry.value(
      PLAIN,
      values,
      values.map(({ im }) => (im === 0 ? "real" : "complex")),
    );
    expect(modulus(minus(valueAt(functions.call(name, ...args), step), expected))).toBeLessThan(1e-11);
  });

  it("knows a quotient to a lower degree than its parts", () => {
    const quotient = ring.div(ring.sub(functions.call("cos", h), ring.one), ring.mul(h, h));
    expect(quotient.known).toBe(10);
    expect(quotient.coefficient(monomial(H, 2)).re).toBeCloseTo(1 / 24, 15);
  });

  it("keeps negative powers", () => {
    const ratio = ring.div(ring.variable(TAU), ring.mul(h, h));
    expect(ring.mul(ratio, ratio).terms()).toMatchObject([{ key: steps(-4, 2), degree: 0 }]);
  });

  it("does not take a term that was lost in a large sum for an error", () => {
    const [large, small] = [ring.variable(H, 1e20), ring.variable(H, 0.3)];
    expect(ring.sub(ring.sub(ring.add(large, small), large), small).terms()).toEqual([]);
  });
});
