import { describe, expect, it } from "vitest";
import { describeStability } from "../../../src/analysis/summary";
import { judgeRow, spec, stabilityOf } from "./schemes";

type Formulas = Parameters<typeof spec>[0];

/** On a circle of length 2π. Fields are real unless their data hold an i. */
function withData(equations: Formulas, step: Formulas, data: Formulas, scheme: object = {}, problem: object = {}) {
  const exact = typeof data === "string" ? { u: data } : data;
  const fields = Object.fromEntries(
    Object.entries(exact).map(([name, formula]) => [name, /\bi\b/.test(formula) ? "complex" : "real"]),
  );
  return spec(equations, step, scheme, { domain: { x: [0, "2 pi"] }, exact, fields, ...problem });
}

const summaryOf = (...given: Parameters<typeof stabilityOf>) => describeStability(stabilityOf(...given).result);
const codesOf = (...given: Parameters<typeof stabilityOf>) => stabilityOf(...given).findings.map(({ code }) => code);

const BURGERS = "u_t + u u_x";
const TRAFFIC = "u_t + (1 - 2u) u_x";
const NLS = "i u_t + u_xx + 2 |u|^2 u";
const ALLEN_CAHN = "u_t = u_xx + 400 (u - u^3)";
const BBM = "u_t - u_xxt + u_x + u u_x";
const BBM_RATE = { define: { "B(w)": "w - dxx(w)", "R(w)": "-solve(B, dxc(w + w^2/2))" } };
const RK4 = "u[n+1] = u + tau R(u + tau R(u + tau R(u + tau R(u)/4)/3)/2)";
const HEUN = "u[n+1] = u + tau (R(u) + R(u + tau R(u)))/2";
const NLS_RATE = { define: { "R(w)": "i (dxx(w) + 2 |w|^2 w)" } };
const DRIFT = "i u_t + u_xx + 4 i u_x";
const CN_AB2 = "i dtf(u) + dxx(avg(u)) + 4 i dxc(3u - u[n-1])/2";
const WAVE = "exp(i x)";
const ZAKHAROV = { E: "i E_t + E_xx = N E", N: "N_tt - N_xx = diff(|E|^2, x, 2)" };
const ZAKHAROV_DATA = { E: "2 exp(i x) (1.2 + cos(x))", N: "-3 cos(x)" };
const SHALLOW = { a: "a_t + diff(a v, x)", v: "v_t + v v_x + a_x" };
const SHALLOW_DATA = { a: "3 + cos(x)", v: "cos(x)/2" };

/** Each is the scheme's textbook limit for constant coefficients, at the worst state of the data. */
const LIMITS: [string, object, number, number][] = [
  ["upwind traffic", withData(TRAFFIC, "dtf(u) + dxf(u - u^2)", "0.8 + sin(x)/10"), 1 / 0.8, 1],
  ["upwind Burgers", withData(BURGERS, "dtf(u) + dxb(u^2)/2", "2 + sin(x)"), 1 / 3, 1],
  ["upwind Burgers on a narrow pulse", withData(BURGERS, "dtf(u) + u dxb(u)", "5 exp(-900 (x - 1)^2)"), 1 / 5, 1],
  ["upwind by the sign", withData(BURGERS, "dtf(u) + max(u, 0) dxb(u) + min(u, 0) dxf(u)", "sin(x) - 1/2"), 1 / 1.5, 1],
  [
    "Lax-Friedrichs for Burgers",
    withData(BURGERS, "(u[n+1] - (u[j+1] + u[j-1])/2)/tau + dxc(u^2)/2", "2 sin(x)"),
    1 / 2,
    1,
  ],
  [
    "MacCormack, with a stage",
    withData(
      BURGERS,
      { p: "p[n+1] = u - tau dxf(u^2)/2", u: "u[n+1] = (u + p[n+1] - tau dxb(p[n+1]^2)/2)/2" },
      "4 sin(x)",
      { auxiliary: { p: { type: "real" } } },
    ),
    1 / 4,
    1,
  ],
  [
    "leapfrog for shallow water",
    withData(SHALLOW, { a: "dtc(a) + dxc(a v)", v: "dtc(v) + v dxc(v) + dxc(a)" }, SHALLOW_DATA),
    1 / 2.5,
    1,
  ],
  ["a porous medium", withData("u_t = diff(u^2 u_x, x)", "dtf(u) = dxx(u^3)/3", "2 + sin(x)"), 1 / 18, 2],
  [
    "a diffusivity that is a stage",
    withData("u_t = u^2 u_xx", { d: "d[n+1] = u^2", u: "dtf(u) = d[n+1] dxx(u)" }, "2 + sin(x)", {
      auxiliary: { d: { type: "real" } },
    }),
    1 / 18,
    2,
  ],
  ["data that grow in time", withData("u_t = u u_xx", "dtf(u) = u dxx(u)", "(2 + sin(x)) (1 + t)"), 1 / 12, 2],
  [
    "a diffusivity that grows with the slope",
    withData("u_t = diff(u_x + u_x^3, x)", "dtf(u) = dxb(dxf(u) + dxf(u)^3)", "sin(x)"),
    1 / 8,
    2,
  ],
  ["upwind Hamilton-Jacobi", withData("u_t + 2 u_x + u_x^2/2", "dtf(u) + 2 dxb(u) + dxb(u)^2/2", "sin(x)"), 1 / 3, 1],
  [
    "Rusanov's flux",
    withData(BURGERS, "dtf(u) + dxc(u^2)/2 = h dxb(max(|u|, |u[j+1]|) dxf(u))/2", "2 sin(x)"),
    1 / 2,
    1,
  ],
  [
    "a narrow coefficient",
    withData(
      "i u_t + diff(a u_x, x)",
      RK4,
      WAVE,
      { define: { "R(w)": "i dxb(a[j+1/2] dxf(w))" } },
      { define: { a: "1 + 3 exp(-(x - 0.15)^2/1e-5)" } },
    ),
    Math.SQRT1_2 / 4,
    2,
  ],
  [
    "explicit sound in Zakharov's system",
    withData(
      ZAKHAROV,
      { E: "i dtf(E) + dxx(avg(E)) = avg(N) avg(E)", N: "dtt(N) - dxx(N) = dxx(|E|^2)" },
      ZAKHAROV_DATA,
    ),
    1,
    1,
  ],
  [
    "an explicit normalised flow, from data of another norm",
    withData(
      "u_t = u_xx",
      { p: "p[n+1] = u + tau dxx(u)", u: "u[n+1] = p[n+1]/sqrt(sum(p[n+1]^2))" },
      "0.1 + sin(x)/10",
      { auxiliary: { p: { type: "real" } } },
    ),
    1 / 2,
    2,
  ],
  [
    "an extrapolation in h",
    withData("u_t = u_xx", "dtf(u) = dxx(u)", "sin(x)", {
      extrapolate: [{ weight: "4/3", h: "h/2" }, { weight: "-1/3" }],
    }),
    1 / 8,
    2,
  ],
  [
    "an extrapolation in h and τ",
    withData("u_t = u_xx", "dtf(u) = dxx(u)", "sin(x)", {
      extrapolate: [{ weight: "4/3", h: "h/2", tau: "tau/2" }, { weight: "-1/3" }],
    }),
    1 / 4,
    2,
  ],
];

it.each(LIMITS)("%s has its known limit", (_, source, coefficient, power) => {
  const { result, findings } = stabilityOf(source);
  expect([result.verdict, result.limit?.power, findings]).toEqual(["conditional", power, []]);
  expect((result.limit?.coefficient ?? NaN) / coefficient).toBeCloseTo(1, 3);
});

const ALL = "stable for all τ";
const MINMOD = { "m(a, b)": "max(0, min(a, b)) + min(0, max(a, b))", "edge(w)": "w + h m(dxb(w), dxf(w))/2" };
const SUMMARIES: [string, string, object][] = [
  ["unstable", "downwind traffic", withData(TRAFFIC, "dtf(u) + dxb(u - u^2)", "0.8 + sin(x)/10")],
  ["unstable", "downwind Burgers", withData(BURGERS, "dtf(u) + dxf(u^2)/2", "2 + sin(x)")],
  ["unstable", "one-sided Burgers on data of both signs", withData(BURGERS, "dtf(u) + dxb(u^2)/2", "0.9 + sin(x)")],
  ["unstable", "centred Burgers", withData(BURGERS, "dtf(u) + u dxc(u)", "sin(x)")],
  [ALL, "implicit Burgers", withData(BURGERS, "dtf(u) + dxc(avg(u)^2)/2", "sin(x)")],
  [ALL, "implicit KdV", withData("u_t + 6 u u_x + u_xxx", "dtf(u) + 3 dxc(avg(u)^2) + dxc(dxx(avg(u)))", "2 + sin(x)")],
  [
    ALL,
    "the derivative NLS",
    withData("i u_t + u_xx + i diff(|u|^2 u, x)", "i dtf(u) + dxx(avg(u)) + i dxc(avg(|u|^2) avg(u))", WAVE),
  ],
  [
    ALL,
    "implicit Zakharov",
    withData(
      ZAKHAROV,
      { E: "i dtf(E) + dxx(avg(E)) = avg(N) avg(E)", N: "dtt(N) - dxx(avg2(N)) = dxx(|E|^2)" },
      ZAKHAROV_DATA,
    ),
  ],
  [
    ALL,
    "a logarithmic splitting",
    withData("i u_t + u_xx + log(|u|) u", "u[n+1] = fourier(exp(-i kx^2 tau), exp(i tau log(|u|)) u)", WAVE),
  ],
  [
    ALL,
    "a projection",
    withData(
      NLS,
      { p: "i (p[n+1] - u)/tau + dxx(p[n+1]) + 2 |u|^2 p[n+1]", u: "u[n+1] = p[n+1] sqrt(sum(|u|^2)/sum(|p[n+1]|^2))" },
      WAVE,
    ),
  ],
  // It diminishes the total variation for τ ≤ 2h/3, though the mean of its two slopes would give a growing wave.
  ["stability not analysed", "a limiter", withData("u_t + u_x", "dtf(u) + dxb(edge(u))", "sin(x)", { define: MINMOD })],

  // |g|² = 1 + c²θ² − cθ⁴/6 + …, which exceeds 1 for long waves at any c.
  [
    "unstable",
    "Euler with third-order upwinding",
    withData("u_t + u_x", "dtf(u) + (2u[j+1] + 3u - 6u[j-1] + u[j-2])/(6h)", "sin(x)"),
  ],
  [
    ALL,
    "an implicit nonlinear string",
    withData("u_tt = diff(u_x + u_x^3, x)", "dtt(u) = dxb(dxf(avg2(u)) + dxf(avg2(u))^3)", "3 + sin(x)"),
  ],
  ["unstable", "AB2 on a drift", withData(DRIFT, CN_AB2, WAVE)],
  ["unstable", "AB2 on a slow drift", withData("i u_t + u_xx + 0.01 i u_x", CN_AB2.replace("4 i", "0.01 i"), WAVE)],
  [
    "unstable",
    "Euler on a drift that varies",
    withData("i u_t + u_xx + i (2 + sin(x)) u_x", "i dtf(u) + dxx(avg(u)) + i (2 + sin(x)) dxc(u)", WAVE),
  ],
  [
    "unstable",
    "leapfrog on a viscosity",
    withData("u_t + u_xxx = u_xx/10", "dtc(u) + dxc(dxx(u)) = dxx(u)/10", "sin(x)"),
  ],
  // Each end turns a growing wave into a decaying one.
  [
    "stability not analysed",
    "AB2 on a drift between walls",
    withData(DRIFT, CN_AB2, WAVE, {}, { boundary: "dirichlet" }),
  ],
  [ALL, "leapfrog on a drift", withData(DRIFT, "i dtc(u) + dxx(avg2(u)) + 4 i dxc(u)", WAVE)],
  [ALL, "AB2 on a potential", withData("i u_t + u_xx = 9 u", "i dtf(u) + dxx(avg(u)) = 9 (3u - u[n-1])/2", WAVE)],
  [
    ALL,
    "an equation whose own short waves grow",
    withData("i u_t + u_xx + u_x", "i dtf(u) + dxx(avg(u)) + dxc(avg(u))", WAVE),
  ],

  // 2/(400 (3 × 1.1² − 1)).
  [
    "stable for τ ≤ 0.0019",
    "explicit Allen-Cahn",
    withData(ALLEN_CAHN, "dtf(u) = dxx(u[n+1]) + 400 (u - u^3)", "1 + cos(x)/10"),
  ],
  [
    "stable for τ ≤ 0.0025",
    "Allen-Cahn across 0",
    withData(ALLEN_CAHN, "dtf(u) = dxx(u[n+1]) + 400 (u - u^3)", "cos(x)"),
  ],
  [
    "stable for τ ≤ 2",
    "Fisher's equation, by its constant mode",
    withData("u_t = u_xx + u (1 - u)", "dtf(u) = dxx(u[n+1]) + u (1 - u)", "(1 + sin(x))/2"),
  ],
  [ALL, "convex splitting", withData(ALLEN_CAHN, "dtf(u) = dxx(u[n+1]) + 400 (u - u[n+1]^3)", "cos(x)")],
  [ALL, "stabilised Allen-Cahn", withData(ALLEN_CAHN, "(1 + 800 tau) dtf(u) = dxx(u[n+1]) + 400 (u - u^3)", "cos(x)")],
  [
    ALL,
    "Allen-Cahn with an implicit slope",
    withData(ALLEN_CAHN, { k: "k[n+1] = R(u + tau k[n+1]/2)", u: "dtf(u) = k[n+1]" }, "1 + cos(x)/10", {
      define: { "R(w)": "dxx(w) + 400 (w - w^3)" },
      auxiliary: { k: { type: "real" } },
    }),
  ],

  // The fastest wave has k = 1 and ω = (1 + u)/2 = 1.
  ["stable for τ ≤ 1", "leapfrog for BBM", withData(BBM, "dtc(u) = R(u)", "sin(x)", BBM_RATE)],
  ["stable for τ ≤ 2.8", "RK4 for BBM", withData(BBM, RK4, "sin(x)", BBM_RATE)],
  ["stable for small τ, with any h", "Heun for BBM", withData(BBM, HEUN, "sin(x)", BBM_RATE)],
  [ALL, "the midpoint rule for BBM", withData(BBM, "dtf(u - dxx(u)) + dxc(avg(u) + avg(u)^2/2)", "sin(x)")],
];

it.each(SUMMARIES)("says %j of %s", (summary, _, source) => {
  expect(summaryOf(source)).toBe(summary);
});

it("keeps a true limit that the longest waves set", () => {
  const { limit } = stabilityOf(withData("u_t + u_x", "dtf(u) + dxc(u) = h dxx(u)/100", "sin(x)")).result;
  expect(limit?.coefficient).toBeCloseTo(1 / 50, 4);
});

it("finds the limit of an explicit drift in a splitting", () => {
  const step = { p: RK4.replace("u[n+1]", "p[n+1]"), u: "u[n+1] = fourier(exp(-i kx^2 tau), p[n+1])" };
  const { limit } = stabilityOf(withData(DRIFT, step, WAVE, { define: { "R(w)": "-4 dxc(w)" } })).result;
  expect(limit?.power).toBe(1);
  expect(limit?.coefficient).toBeCloseTo(Math.sqrt(8) / 4, 1);
});

describe("a relation between the steps", () => {
  const ladder = (power: number, coefficient = 1 / 4) => ({ tau: { coefficient, power, isExact: true } });

  // Growth in a step is z², z⁴ and h z⁴ with z = τ/h², and must be O(τ).
  it.each([
    ["forward Euler", withData(NLS, "dtf(u) = R(u)", WAVE, NLS_RATE), 3.5, 4],
    ["Heun", withData(NLS, HEUN, WAVE, NLS_RATE), 2.5, 3],
    ["AB2 on a drift", withData(DRIFT, CN_AB2, WAVE), 2, 2.5],
    ["centred advection", withData("u_t + u_x", "dtf(u) + dxc(u)", "sin(x)"), 1.5, 2],
  ])("saves %s only if τ falls fast enough", (_, source, tooSlow, enough) => {
    expect(codesOf(source, ladder(tooSlow))).toEqual(["unstable"]);
    expect(codesOf(source, ladder(enough))).toEqual(["grid-relation"]);
  });

  it("does not save by a small coefficient, nor growth that is of first order in τ", () => {
    expect(codesOf(withData(NLS, HEUN, WAVE, NLS_RATE), ladder(2, 1e-4))).toEqual(["unstable"]);
    expect(codesOf(withData("u_t = u_xx", "dtc(u) = dxx(u)", "sin(x)"), ladder(6))).toEqual(["unstable"]);
    expect(codesOf(withData("u_t + u_x", "dtf(u) + dxf(u)", "sin(x)"), ladder(3))).toEqual(["unstable"]);
  });

  it("gives a typed Courant number its τ", () => {
    const laxWendroff = (step: string, c: number) => withData("u_t + u_x", step, "sin(x)", { define: { c } });
    const typed = "u[n+1] = u - c h dxc(u) + c^2 h^2 dxx(u)/2";
    expect(summaryOf(laxWendroff(typed, 0.5), ladder(1, 0.5))).toBe("stable for τ = h/2");
    expect(summaryOf(laxWendroff(typed, 1.5), ladder(1, 1.5))).toBe("unstable");
    const half = "u[n+1] = u - c h dxc(u) + tau^2 dxx(u)/2";
    expect(summaryOf(laxWendroff(half, 0.5), ladder(1, 0.5))).toBe("stable for τ = h/2");
  });

  it("states a limit for the cells that every row has", () => {
    const source = spec("u_t = lap(u)", "dtf(u) = dlap(u)", {}, { domain: { x: [0, 1], y: [0, 2] } });
    const { result } = stabilityOf(source, { stepRatios: [1, 2] });
    expect([result.limit?.text, result.condition]).toEqual(["τ ≤ h²/4", "τ ≤ 0.4 h², with hy = 2h"]);
  });
});

describe("a row", () => {
  it("is judged at the data's worst state, though a wave grows faster where the equation has gain", () => {
    const source = withData(ALLEN_CAHN, "dtf(u) = dxx(u[n+1]) + 400 (u - u^3)", "cos(x)");
    expect(judgeRow(source, [32], 0.004)?.stableTau).toBeCloseTo(1 / 400, 4);
    expect(judgeRow(source, [32], 0.002)).toBeUndefined();
  });

  it("tells decay on the data from growth at the same rate about 0", () => {
    const source = withData(ALLEN_CAHN, "dtf(u) = dxx(u[n+1]) + 400 (u - u^3)", "sqrt(2/3)");
    expect(judgeRow(source, [32], 0.01)?.stableTau).toBeCloseTo(2 / 400, 4);
  });

  it("is not judged at a state that the data never have", () => {
    const source = withData("i u_t + u_xx + log(1e-30 + |u|^2) u", "i dtc(u) + dxx(u) + log(1e-30 + |u|^2) u", WAVE);
    expect(judgeRow(source, [16], (Math.PI / 8) ** 2 / 5)).toBeUndefined();
    expect(judgeRow(source, [16], (Math.PI / 8) ** 2 / 3)).toBeDefined();
  });

  it("sees a strong repulsion move the limit of leapfrog", () => {
    const source = withData("i u_t + u_xx = 50 |u|^2 u", "i dtc(u) + dxx(u) = 50 |u|^2 u", WAVE);
    expect(judgeRow(source, [32], (Math.PI / 16) ** 2 / 4.1)).toBeDefined();
    expect(judgeRow(source, [32], 0.004)).toBeUndefined();
  });

  const RELAXED = { auxiliary: { p: { type: "real", approximates: "|u|^2", initial: "|u|^2" } } };
  it.each([
    ["Crank-Nicolson", "i dtf(u) + dxx(avg(u)) + 2 avg(|u|^2) avg(u)", {}],
    ["splitting", "u[n+1] = fourier(exp(-i kx^2 tau), exp(2i tau |u|^2) u)", {}],
    ["relaxation", { p: "p[n+1] + p = 2 |u|^2", u: "i dtf(u) + dxx(avg(u)) + 2 p[n+1] avg(u)" }, RELAXED],
    ["an extrapolated density", "i dtf(u) + dxx(avg(u)) + (3 |u|^2 - |u[n-1]|^2) avg(u)", {}],
  ])("of %s, which keeps the mass, is not flagged for a modulational instability", (_, step, scheme) => {
    const source = withData(NLS, step, "2 exp(i x)", scheme);
    for (const tau of [0.005, 0.02, 0.05, 0.1, 0.25, 0.5])
      expect(judgeRow(source, [64], tau, 1e4), `${tau}`).toBeUndefined();
  });

  it("is not flagged for the one-sided rows of a closure", () => {
    const define = {
      first: "max(0, sign(1.5h - x))",
      "D(w)": "first (2w - 5w[j+1] + 4w[j+2] - w[j+3])/h^2 + (1 - first) dxx(w)",
    };
    const source = withData("i u_t + u_xx", "i dtf(u) + D(avg(u))", WAVE, { define }, { boundary: "dirichlet" });
    expect(judgeRow(source, [20], 0.1)).toBeUndefined();
  });
});
