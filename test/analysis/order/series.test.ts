import { describe, expect, it } from "vitest";
import { Functions } from "../../../src/analysis/order/series/functions";
import { H, monomial, steps, TAU } from "../../../src/analysis/order/series/exponents";
import { Ring, SeriesWorkspace } from "../../../src/analysis/order/series/ring";

const ring = new Ring(new SeriesWorkspace(1e9), 2, 12);
const functions = new Functions(ring);
const h = ring.variable(H);

describe("series", () => {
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
