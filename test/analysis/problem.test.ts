import { describe, expect, it } from "vitest";
import { analyseProblem } from "../../src/analysis/problem/analyse";
import { modelOf } from "../support/models";

const SCHEME = { step: { u: "dtf(u) = 0" } };
const analyse = (problem: object, until = 1) =>
  analyseProblem(
    modelOf({
      problem: { domain: { x: [-30, 30] }, equations: { u: "i u_t + u_xx + 2|u|^2 u = 0" }, ...problem },
      scheme: SCHEME,
    }),
    until,
  );
const codesOf = (problem: object, until?: number) => analyse(problem, until).findings.map(({ code }) => code);

describe("the exact solution", () => {
  const soliton = (define: object, domain: number[], frequency = "a^2", amplitude = "a") => ({
    define: { a: 1, c: 0, ...define },
    domain: { x: domain },
    exact: { u: `${amplitude} sech(a (x - c)) exp(${frequency} i t)` },
  });

  it.each<[string, object, number[]]>([
    ["plain", {}, [-30, 30]],
    ["tiny", { a: 1e-12 }, [-3e13, 3e13]],
    ["huge", { a: 1e6 }, [-3e-5, 3e-5]],
    ["far away", { c: 1e7 }, [1e7 - 30, 1e7 + 30]],
    ["a needle in the domain", { c: 1234 }, [-1e4, 1e4]],
  ])("is told from a near miss when it is %s", (_, define, domain) => {
    expect(analyse(soliton(define, domain))).toMatchObject({ result: { exactIsSolution: true }, findings: [] });
    expect(codesOf(soliton(define, domain, "1.001 a^2"))).toEqual(["exact-not-solution"]);
    expect(codesOf(soliton(define, domain, "a^2", "1.001 a"))).toEqual(["exact-not-solution"]);
  });

  it("is tested at all times up to the end", () => {
    const problem = { boundary: "periodic", exact: { u: "exp(2i t) + max(t - 2, 0)^2" } };
    expect([codesOf(problem, 2), codesOf(problem, 2.5)]).toEqual([[], ["exact-not-solution"]]);
  });

  it("with a rounded constant is noted, and does not fail", () => {
    expect(codesOf({ equations: { u: "i u_t + u_xx + |u|^2 u" }, exact: { u: "1.414214 sech(x) exp(i t)" } })).toEqual([
      "rounded-constant",
    ]);
  });

  it("passes where every term vanishes by cancellation", () => {
    expect(
      codesOf({
        equations: { u: "u_t = u_xx" },
        boundaryValues: "exact",
        exact: { u: "sin(x)^2 + cos(x)^2 + (x + 1)^2/3 - x^2/3" },
      }),
    ).toEqual([]);
  });

  it.each([
    ["0.002 exp(i (x - t))", ["exact-not-solution"]],
    ["1e-5 exp(i (x - t))", ["exact-not-solution"]],
    ["0.002 exp(i (x - (1 - 0.002^2) t))", ["exact-not-solution"]],
    ["0.002 exp(i (x - (1 - 2 * 0.002^2) t))", []],
    ["exp(i (x - 0.99999778 t)) / 300 / sqrt(10)", ["rounded-constant"]],
  ])("is held to its smallest term in %s", (u, codes) => {
    expect(codesOf({ domain: { x: [0, "2 pi"] }, boundary: "periodic", exact: { u } })).toEqual(codes);
  });

  it.each(["max(1 - 1e4 (x - 3)^2, 0)^4", "max(t - 0.999, 0)"])("is tested under the potential %s", (V) => {
    const problem = { boundary: "periodic", exact: { u: "exp(2i t)" }, equations: { u: `i u_t + 2 u = ${V} u` } };
    expect(codesOf(problem)).toEqual(["exact-not-solution"]);
  });

  it("is not known to be a solution if only one of two fields has it", () => {
    const equations = { u: "u_t = 0", v: "v_t = u" };
    const problem = { boundary: "periodic", equations, exact: { u: "1" }, initial: { v: 0 } };
    const scheme = { step: { u: "dtf(u) = 0", v: "dtf(v) = u" } };
    expect(
      analyseProblem(modelOf({ problem: { domain: { x: [0, 1] }, ...problem }, scheme }), 1).result.exactIsSolution,
    ).toBe(null);
  });

  // On (−1, 1) the values are Getoor's and Dyda's (Fract. Calc. Appl. Anal. 15 (2012), table 1).
  const getoor = "2^a gamma(1 + a/2) gamma((1 + a)/2) / sqrt(pi)";
  it.each<[string, number, string, string, (number | string)[]]>([
    ["periodic", 1.5, "exp(2i x + t)", "2^a u", [0, "2 pi"]],
    ["periodic", 0.3, "sin(64 x) + cos(x)", "64^a sin(64 x) + cos(x)", [0, "2 pi"]],
    ["periodic", 1, "0.75 / (1.25 - cos(x))", "(1.25 cos(x) - 1) / (1.25 - cos(x))^2", [0, "2 pi"]],
    ["dirichlet", 0.4, "(1 - x^2)^(a/2)", getoor, [-1, 1]],
    ["dirichlet", 1, "(1 - x^2)^(a/2) exp(i t)", "exp(i t)", [-1, 1]],
    ["dirichlet", 1.95, "(1 - x^2)^(1 + a/2)", `${getoor} * (1 + a/2) (1 - (1 + a) x^2)`, [-1, 1]],
    ["dirichlet", 2, "sin(pi x)", "pi^2 u", [-1, 1]],
  ])("is tested under fraclap on a %s axis: order %d of %s", (boundary, a, u, value, x) => {
    const isSolution = (factor: string) => {
      const equations = { u: `u_t - diff(${u}, t) + fraclap(u, a) = ${factor} (${value})` };
      const { result, findings } = analyse({ domain: { x }, boundary, define: { a }, equations, exact: { u } });
      return [
        result.exactIsSolution,
        ...findings.map(({ code }) => code).filter((code) => code !== "boundary-mismatch"),
      ];
    };
    expect([isSolution("1"), isSolution("1.0001")]).toEqual([[true], [false, "exact-not-solution"]]);
  });

  it("is no sine mode under fraclap with 0 outside", () => {
    const problem = {
      domain: { x: [0, "pi"] },
      equations: { u: "u_t + fraclap(u, 1.5) = 0" },
      exact: { u: "sin(x) exp(-t)" },
    };
    expect(codesOf(problem)).toEqual(["exact-not-solution"]);
  });

  it.each(["dirichlet", "periodic"])("is not judged under fraclap if its tail is cut off by a %s end", (boundary) => {
    const equations = { u: "u_t + fraclap(u, 1) = (1 - x^2) / (1 + x^2)^2" };
    const problem = { domain: { x: [-5, 5] }, boundary, equations, exact: { u: "1 / (1 + x^2)" } };
    expect(codesOf(problem)).toEqual(["not-analysed", "boundary-mismatch"]);
  });

  it("offers to manufacture its source, or a new one, but never a potential", () => {
    const problem = { define: { V: "x^2", S: "x" }, exact: { u: "exp(-x^2)" } };
    const fixOf = (u: string) => analyse({ ...problem, equations: { u } }).findings[0].fixes?.[0].edits;
    expect(fixOf("i u_t + V u = S")).toEqual([
      { path: ["problem", "define", "S"], value: undefined },
      { path: ["problem", "manufacture"], value: ["S"] },
    ]);
    expect(fixOf("i u_t + V u = 0")).toEqual([
      { path: ["problem", "equations", "u"], value: "i u_t + V u = S2" },
      { path: ["problem", "manufacture"], value: ["S2"] },
    ]);
  });

  it.each([
    ["i dtf(u) + dxx(avg(u)) = 0", "i dtf(u) + dxx(avg(u)) = avg(S)"],
    ["dtf(u) = i dxx(avg(u))", undefined],
    ["i (u[n+1] - u) + tau dxx(avg(u)) = 0", undefined],
    ["i dtf(u + h^2 dxx(u) / 12) + dxx(avg(u)) = 0", undefined],
  ])("adds the source to the step %s only if that is written as the equation is", (u, mended) => {
    const problem = { domain: { x: [-9, 9] }, equations: { u: "i u_t + u_xx = 0" }, exact: { u: "exp(-x^2)" } };
    const [{ fixes }] = analyseProblem(modelOf({ problem, scheme: { step: { u } } }), 1).findings;
    expect(fixes?.[0].edits[2]).toEqual(mended && { path: ["scheme", "step", "u"], value: mended });
  });
});

describe("the boundary", () => {
  const moving = { domain: { x: [-20, 12] }, exact: { u: "sech(x - 4t) exp(i (2x - 3t))" } };

  it("is missed once a soliton comes near it", () => {
    const { result, findings } = analyse(moving, 2);
    expect(result.boundaryMiss).toMatchObject({ of: "value", axis: 0, end: 12, time: 2, source: "exact" });
    expect(result.boundaryMiss?.relative).toBeCloseTo(1 / Math.cosh(4), 5);
    expect(findings[0].fixes?.[0].edits).toEqual([{ path: ["problem", "boundaryValues"], value: "exact" }]);
    expect(codesOf({ ...moving, boundaryValues: "exact" }, 2)).toEqual([]);
  });

  it("is missed by a soliton that has passed through it", () => {
    expect(analyse(moving, 50).result.boundaryMiss?.relative).toBeCloseTo(1, 3);
  });

  it.each([
    ["neumann", "cos(x)", undefined],
    ["neumann", "1", undefined],
    ["neumann", "sin(x)", "slope"],
    ["periodic", "exp(2i x)", undefined],
    ["periodic", "cos(x)", "value"],
    ["periodic", "sin(x)", "slope"],
    ["dirichlet-odd", "sin(x)", undefined],
    ["pole", "cos(x/2)", undefined],
    ["pole", "x", "value"],
  ])("%s with the data %s is missed in its %s", (boundary, u, of) => {
    const { result, findings } = analyse({ domain: { x: [0, "pi"] }, boundary, initial: { u } });
    expect(findings.length > 0 ? result.boundaryMiss?.of : undefined).toBe(of);
  });

  it("is to be widened only if that helps", () => {
    const messageOf = (problem: object) => analyse(problem).findings[0].message;
    expect(messageOf({ domain: { x: [-8, 8] }, initial: { u: "sech(x)" } })).toContain("widen the domain");
    const jump = messageOf({ domain: { x: [0, 1] }, initial: { u: "0" }, boundaryValues: { u: "1 - x" } });
    expect(jump).toMatch(/oscillate/);
    expect(jump + messageOf({ domain: { x: [0, 1] }, initial: { u: "exp(x)" } })).not.toMatch(/widen/i);
  });

  it("is searched along a whole face", () => {
    const domain = { x: [-9, 9], y: [-9, 3], z: [-9, 9] };
    const { boundaryMiss } = analyse({ domain, initial: { u: "exp(-(x - 2)^2 - y^2 - (z + 1)^2)" } }).result;
    expect(boundaryMiss).toMatchObject({ axis: 1, end: 3 });
    expect((boundaryMiss?.relative ?? NaN) / Math.exp(-9)).toBeCloseTo(1, 1);
  });
});

it("compares the initial data and their rate with the exact solution", () => {
  const wave = { domain: { x: [0, "pi"] }, equations: { u: "u_tt = u_xx" }, exact: { u: "sin(x) cos(t)" } };
  expect(codesOf({ ...wave, initial: { u: "cos(x - pi/2)", u_t: 0 } })).toEqual([]);
  expect(codesOf({ ...wave, initial: { u: "1.0001 sin(x)" } })).toEqual(["initial-mismatch"]);
  expect(codesOf({ ...wave, initial: { u_t: "sin(x)" } })).toEqual(["initial-mismatch"]);
});
