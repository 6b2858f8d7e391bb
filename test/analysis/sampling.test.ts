import { describe, expect, it } from "vitest";
import { analyseOrder } from "../../src/analysis/order/analyse";
import { surveyOf } from "../../src/analysis/sampling/survey";
import { hasKink } from "../../src/checks/planning/kinks";
import { modelOf } from "../support/models";

const LINE = { x: [-60, 60] };
const PLANE = { x: [-60, 60], y: [-40, 40] };

/** The linear equation with a potential, which the step may have wrong. */
const withPotential = (V: string, domain: object = LINE, typed = "V") =>
  modelOf({
    problem: { domain, define: { V }, equations: { u: "i u_t + lap(u) = V u" }, initial: { u: "exp(-x^2)" } },
    scheme: { define: { W: typed }, step: { u: "i dtf(u) + dlap(avg(u)) = avg(W) avg(u)" } },
  });

describe("a search", () => {
  it.each<[string, object, number, number[]]>([
    ["exp(-(x - 17.3)^2 / 1e-8)", LINE, 1, [17.3]],
    ["max(2 - 1e4 (x - 3)^2, 0)^6", LINE, 64, [3]],
    ["2 sech(1e4 (x + 7)) exp(-(t - 0.93)^2 / 1e-7)", LINE, 2, [-7, 0.93]],
    ["exp(1 - 1e4 ((x - 11)^2 + (y + 23)^2))", PLANE, Math.E, [11, -23]],
    ["max(t - 0.999, 0) / (1 + 1e6 (x - 1)^2)", LINE, 0.001, [1, 1]],
  ])("finds the top of %s", (V, domain, height, site) => {
    const [feature] = surveyOf(withPotential(V, domain), 1).coefficientFeatures();
    expect(feature.height / height).toBeCloseTo(1, 4);
    site.forEach((value, direction) => expect(feature.top[direction]).toBeCloseTo(value, 4));
  });

  it("finds where a coefficient is steepest", () => {
    const sites = surveyOf(withPotential("tanh(1e3 (x - 9))"), 1).extremeSites();
    expect(Math.min(...sites.map(([x]) => Math.abs(x - 9)))).toBeLessThan(1e-5);
  });

  it("spans the data and the boundary values", () => {
    const problem = {
      domain: { x: [0, "2 pi"] },
      fields: { u: "real" },
      equations: { u: "u_t = u_xx" },
      initial: { u: "0.2 + sin(x)" },
      boundaryValues: { u: "3 t" },
    };
    const states = surveyOf(modelOf({ problem, scheme: { step: { u: "dtf(u) = dxx(u)" } } }), 1).states();
    const values = states.map(({ values }) => values[0].re);
    expect(Math.min(...values)).toBeCloseTo(-0.8, 5);
    expect(Math.max(...values)).toBe(3);
  });
});

describe("the order", () => {
  const consistencyOf = (model: ReturnType<typeof modelOf>) => analyseOrder(model, 1).result.consistency;

  it.each<[string, string, object]>([
    ["5 max(1 - (x - 3)^2, 0)^6", "-V", LINE],
    ["x^2 + exp(-1e4 (x - 31)^2)", "x^2", LINE],
    ["exp(-400 (|x| - 7)^2)", "exp(-400 (x - 7)^2)", LINE],
    ["exp(-400 (|x| - 7)^2)", "exp(-400 (x + 7)^2)", LINE],
    ["0", "max(|x| - 59, 0)^4", LINE],
    ["max(t - 0.97, 0)^4", "2 V", LINE],
    ["exp(-1e3 (x - 5)^2 - 1e4 (t - 0.9)^2)", "0", LINE],
    ["|x - 59.5|", "59.5 - x", LINE],
    ["tanh(1e3 (x - 7)) - tanh(1e3 (x - 7.1))", "V / 2", LINE],
    ["exp(-50 ((x - 11)^2 + (y + 23)^2))", "-V", PLANE],
  ])("is right with the potential %s, and wrong with %s for it", (V, typed, domain) => {
    expect(analyseOrder(withPotential(V, domain), 1).result).toMatchObject({ space: 2, time: 2 });
    expect(consistencyOf(withPotential(V, domain, typed))).toBe("inconsistent");
  });

  it.each([
    ["|u| u", "u^2", "0.2 + sin(x)", "1.2 + sin(x)"],
    ["|u| u", "u^2", "0.999 + sin(x)", "1.001 + sin(x)"],
    ["u^3", "|u|^3", "0.9 + sin(x)", "2 + sin(x)"],
    ["min(u, 1)", "u", "1.02 sin(x)", "0.98 sin(x)"],
    ["max(u_x, -1)", "dxc(u)", "1.1 sin(x)", undefined],
    ["(u^2)^(3/2)", "u^3", "0.9 + sin(x)", "2 + sin(x)"],
  ])("tells %s from %s where the data %s reach the other branch", (term, typed, reaching, staying) => {
    const on = (u: string, step: string) => {
      const domain = { x: [0, "2 pi"] };
      const equations = { u: `u_t = u_xx - ${term}` };
      const problem = { domain, boundary: "periodic", fields: { u: "real" }, equations, initial: { u } };
      return consistencyOf(modelOf({ problem, scheme: { step: { u: `dtf(u) = dxx(u) - ${step}` } } }));
    };
    expect(on(reaching, typed)).toBe("inconsistent");
    expect(on(reaching, term.replace("u_x", "dxc(u)"))).toBe("consistent");
    if (staying) expect(on(staying, typed)).toBe("consistent");
  });
});

it.each<[string, object, boolean]>([
  ["|x/60 - y/40 - 0.5|", PLANE, true],
  ["max(1 - (x - 30)^2 - (y + 20)^2, 0)", PLANE, true],
  ["sqrt((x - 1)^2 + (y - 2)^2)", PLANE, true],
  ["sign(t - 0.99)", LINE, true],
  ["sign(t - 1.5)", LINE, false],
  ["|x - 61|", LINE, false],
  ["sqrt(1 + x^2) + sech(x)^0.5", LINE, false],
])("a kink in %s is met or not", (V, domain, expected) => {
  expect(hasKink(withPotential(V, domain), 1)).toBe(expected);
});
