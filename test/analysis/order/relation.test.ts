import { describe, expect, it } from "vitest";
import type { StepRelation } from "../../../src/analysis/options";
import { orderAlong } from "../../../src/analysis/order/analyse";
import { modelOf } from "../../support/models";
import { analysed, claim, NLS, NLS_2D, CRANK_NICOLSON, problem, REAL, scheme } from "./schemes";

const ADVECTION = problem("u_t + u_x = 0", "sech(x)", REAL);
const HEAT = problem("u_t = u_xx", "sech(x)", REAL);
const WAVE = problem("u_tt = u_xx", { u: "sech(x)", u_t: "sech(x) tanh(x)" }, REAL);

const law = (coefficient: number, power: number, isExact = true): StepRelation => ({
  tau: { coefficient, power, isExact },
});
const codesOf = ({ findings }: ReturnType<typeof analysed>) => findings.map(({ code }) => code);

const LAX_WENDROFF = "u[n+1] = u - (u[j+1] - u[j-1])/4 + (u[j+1] - 2u + u[j-1])/8";
const UPWIND = "u[n+1] = u - (u - u[j-1])/2";
const FTCS = "dtf(u) = dxx(u)";
const BY_MESH_RATIO = "u[n+1] = u + (u[j+1] - 2u + u[j-1])/4";
const leapfrog = (first: string) =>
  scheme("u[n+1] = 2u - u[n-1] + (u[j+1] - 2u + u[j-1])/4", { start: [{ u: `u[n+1] = ${first}` }] });

describe("a relation between the steps", () => {
  const fivePoint = scheme("i dtf(u) + avg(u[j+1] + u[j-1] + u[k+1] + u[k-1] - 4u)/h^2 + 2 avg(|u|^2 u)", claim(2, 2));

  it.each([
    ["one h on square cells", NLS_2D, fivePoint, { stepRatios: [1, 1] }, /hy = hx/],
    ["a Courant number", ADVECTION, scheme(LAX_WENDROFF, claim(2, 2)), law(0.5, 1), /τ = 0.5 h,/],
    ["a mesh ratio", HEAT, scheme(BY_MESH_RATIO, claim(2, 1)), law(0.25, 2), /τ = 0.25 h²/],
    ["errors that cancel", HEAT, scheme(FTCS, claim(4, 2)), law(1 / 6, 2), /lower order/],
    [
      "a start with a Courant number",
      WAVE,
      { ...leapfrog("u + tau u_t + (u[j+1] - 2u + u[j-1])/8"), ...claim(2, 2) },
      law(0.5, 1),
      /inconsistent/,
    ],
  ])("confirms %s, and says so", (_name, problem, scheme, relation, message) => {
    const found = analysed(problem, scheme, relation);
    expect(found).toMatchObject({ consistency: "consistent", confirmed: true, reaches: { space: true, time: true } });
    expect(found.findings).toMatchObject([{ code: "grid-relation", message: expect.stringMatching(message) }]);
    expect(analysed(problem, scheme).confirmed).toBe(false);
  });

  it("is not mentioned where it is not needed", () => {
    expect(analysed(NLS, scheme(CRANK_NICOLSON, claim(2, 2)), law(0.5, 1)).findings).toEqual([]);
  });

  it.each([
    ["one h on oblong cells", NLS_2D, fivePoint, { stepRatios: [1, 2] }, "inconsistent-scheme"],
    ["another Courant number", ADVECTION, scheme(LAX_WENDROFF, claim(2, 2)), law(0.4, 1), "inconsistent-scheme"],
    [
      "steps that only nearly obey it",
      ADVECTION,
      scheme(LAX_WENDROFF, claim(2, 2)),
      law(0.5, 1, false),
      "inconsistent-scheme",
    ],
    ["upwinding as of second order", ADVECTION, scheme(UPWIND, claim(2, 2)), law(0.5, 1), "order-below-claim"],
    ["an order in time that τ = h² hides", NLS, scheme(CRANK_NICOLSON, claim(2, 4)), law(1, 2), "order-below-claim"],
    ["errors that do not cancel", HEAT, scheme(FTCS, claim(4, 2)), law(1 / 4, 2), "order-below-claim"],
    [
      "a start of the first order",
      WAVE,
      { ...leapfrog("u + tau u_t"), ...claim(2, 2) },
      law(0.5, 1),
      "order-below-claim",
    ],
  ])("does not excuse %s", (_name, problem, scheme, relation, code) => {
    const found = analysed(problem, scheme, relation);
    expect(found.confirmed).toBe(false);
    expect(codesOf(found)).toContain(code);
  });

  it("leaves open an order that it hides, if the scheme has no other steps", () => {
    const found = analysed(HEAT, scheme(BY_MESH_RATIO, claim(2, 2)), law(0.25, 2));
    expect(found).toMatchObject({ space: 2, time: null, atLeast: { time: 1 }, confirmed: false });
    expect(found.reaches).toEqual({ space: true });
    expect(codesOf(found)).toEqual(["not-analysed", "grid-relation"]);
  });

  it.each([
    ["FTCS at τ = h²/6", HEAT, scheme(FTCS), law(1 / 6, 2), 4],
    ["FTCS near τ = h²/6", HEAT, scheme(FTCS), law(1 / 6, 2, false), 2],
    ["FTCS at τ = h²/4", HEAT, scheme(FTCS), law(1 / 4, 2), 2],
    ["Crank-Nicolson at τ = √h", NLS, scheme(CRANK_NICOLSON), law(1, 0.5), 1],
    ["backward Euler at τ = h^1.5", HEAT, scheme("dtf(u) = dxx(u[n+1])"), law(1, 1.5), 1.5],
    [
      "Du Fort-Frankel at τ = h",
      HEAT,
      scheme("dtc(u) = (u[j+1] + u[j-1] - u[n+1] - u[n-1])/h^2", { start: [{ u: FTCS }] }),
      law(1, 1),
      0,
    ],
    [
      "Du Fort-Frankel at τ = h²/√12",
      HEAT,
      scheme("dtc(u) = (u[j+1] + u[j-1] - u[n+1] - u[n-1])/h^2", { start: [{ u: FTCS }] }),
      law(12 ** -0.5, 2),
      4,
    ],
    ["leapfrog after a poor start", WAVE, leapfrog("u + tau u_t"), law(0.5, 1), 1],
    ["a step that is exact", ADVECTION, scheme("u[n+1] = u[j-1]"), law(1, 1), undefined],
    ["free steps", HEAT, scheme(FTCS), {}, undefined],
  ])("gives the order in h of %s", (_name, problem, scheme, relation, order) => {
    expect(orderAlong(modelOf({ problem, scheme }), 1, relation)).toBe(order);
  });
});
