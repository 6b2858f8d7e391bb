import { describe, expect, it } from "vitest";
import {
  analysed,
  BBM,
  claim,
  FRACTIONAL,
  KDV,
  NLS,
  NLS_2D,
  PLANE,
  problem,
  REAL,
  rungeKutta,
  scheme,
  SINE_GORDON,
  splitting,
} from "./schemes";

const TRAPPED = problem("i u_t + u_xx - x^2 u + 2|u|^2 u = 0", "sech(x)");
const ALLEN_CAHN = problem("u_t = u_xx + u - u^3", "sech(x)", REAL);
const ROOT = "sqrt(sum(|u|^4) + 1)";

/** The scalar auxiliary variable method, with the nonlinear term taken at `w`. */
function sav(
  w: string,
  { linear = "dxx(avg(u))", factor = 2, rate = 2, r = { approximates: ROOT } as object } = {},
  more = {},
) {
  const step = (at: string) => ({
    u: `i dtf(u) + ${linear} + ${factor} avg(r) b(${at})`,
    r: `dtf(r) = ${rate} re(inner(b(${at}), dtf(u)))`,
  });
  return scheme(step(w), {
    define: { "b(w)": "|w|^2 w / sqrt(sum(|w|^4) + 1)" },
    auxiliary: { r: { type: "scalar", ...r } },
    ...(w.includes("n-1") && { start: [step("u")] }),
    ...more,
  });
}
const UNSAID = { r: { initial: ROOT } };
const AHEAD = "(3u - u[n-1])/2";

/** An explicit step p for the Schrödinger equation, and then a projection. */
const projected = (p: string, u: string, step = {}, auxiliary = {}, potential = "") =>
  scheme(
    { p: `p[n+1] = ${p}`, u, ...step },
    { auxiliary: { p: {}, ...auxiliary }, define: { "R(w)": `i (dxx(w) + 2|w|^2 w ${potential})` } },
  );
const [EULER, MIDPOINT] = ["u + tau R(u)", "u + tau R(u + tau R(u)/2)"];
const ONTO_MASS = "u[n+1] = p[n+1] sqrt(sum(|u|^2)/sum(|p[n+1]|^2))";

/** BDF2 for Allen-Cahn, scaled by 1 − (1 − r/E)^power, where r follows the energy E to the first order only. */
const scaledBdf = (power: number) =>
  scheme(
    {
      p: "(3p[n+1] - 4u + u[n-1])/(2 tau) = dxx(p[n+1]) + f(2u - u[n-1])",
      r: "dtf(r) = -r[n+1] sum((dxx(p[n+1]) + f(p[n+1]))^2)/E(p[n+1])",
      u: `u[n+1] = (1 - (1 - r[n+1]/E(p[n+1]))^${power}) p[n+1]`,
    },
    {
      auxiliary: { p: { type: "real" }, r: { type: "scalar", approximates: "E(u)" } },
      define: { "f(w)": "w - w^3", "E(w)": "seminorm(w)^2/2 + sum((w^2 - 1)^2)/4 + 1" },
      start: [{ p: "p[n+1] = u + tau (dxx(u) + f(u))", u: "u[n+1] = p[n+1]" }],
    },
  );

const INVERSE = { define: { "B(w)": "w - dxx(w)", "R(w)": "-solve(B, dxc(w + w^2/2))" } };
const BY_SYMBOL = "-fourier(i kx/(1 + kx^2), w + w^2/2)";
const bbmWith = (flux: string) => `dtf(u) - dxx(dtf(u)) + dxc(${flux})`;

type Case = [string, object, object, number | "spectral", number];

const KNOWN: Case[] = [
  ["midpoint SAV", NLS, sav("avg(u)"), 2, 2],
  ["midpoint SAV with no approximates", NLS, sav("avg(u)", UNSAID), 2, 2],
  ["extrapolated SAV", NLS, sav(AHEAD), 2, 2],
  ["lagged SAV", NLS, sav("u", UNSAID), 2, 1],
  ["SAV in two dimensions", NLS_2D, sav(AHEAD, { linear: "dlap(avg(u))" }), 2, 2],
  ["fractional SAV", FRACTIONAL, sav("avg(u)", { linear: "-riesz(avg(u), 1.5)" }), 2, 2],
  ["spectral SAV", NLS, sav("avg(u)", { linear: "fourier(-kx^2, avg(u))" }), "spectral", 2],
  [
    "SAV with a root that is real only for sums as small as the data's",
    NLS,
    scheme(
      { u: "i dtf(u) + dxx(avg(u)) + 2 avg(r) b", r: "dtf(r) = -2 re(inner(b, dtf(u)))" },
      {
        define: { "root(w)": "sqrt(2 - sum(|w|^4))", b: "|avg(u)|^2 avg(u)/root(avg(u))" },
        auxiliary: { r: { type: "scalar", approximates: "root(u)" } },
      },
    ),
    2,
    2,
  ],
  ["Euler's method, projected", NLS, projected(EULER, ONTO_MASS), 2, 1],
  ["the midpoint rule, projected", NLS, projected(MIDPOINT, ONTO_MASS), 2, 2],
  [
    "a projection onto the first mass",
    NLS,
    projected(
      MIDPOINT,
      "u[n+1] = p[n+1] sqrt(M/sum(|p[n+1]|^2))",
      { M: "M[n+1] = M" },
      { M: { type: "scalar", initial: "sum(|u|^2)" } },
    ),
    2,
    2,
  ],
  [
    "a projection by a multiplier with two roots",
    NLS,
    projected(
      MIDPOINT,
      "u[n+1] = (1 + m[n+1]) p[n+1]",
      { m: "sum(|(1 + m[n+1]) p[n+1]|^2) = sum(|u|^2)" },
      { m: { type: "scalar" } },
    ),
    2,
    2,
  ],
  [
    "a Lagrange multiplier on the force",
    ALLEN_CAHN,
    scheme(
      {
        u: "dtf(u) = dxx(avg(u)) + m[n+1] f(avg(u))",
        m: "sum(F(u[n+1]) - F(u)) = m[n+1] sum(f(avg(u)) (u[n+1] - u))",
      },
      { auxiliary: { m: { type: "scalar" } }, define: { "f(w)": "w - w^3", "F(w)": "w^2/2 - w^4/4" } },
    ),
    2,
    2,
  ],
  ["a scaling that hardly feels a poor auxiliary", ALLEN_CAHN, scaledBdf(3), 2, 2],
  ["a scaling that feels it", ALLEN_CAHN, scaledBdf(2), 2, 1],
  [
    "leapfrog for a wave, less the error in its mean",
    problem("u_tt = u_xx", { u: "sech(x)", u_t: "0" }, REAL),
    scheme("u[n+1] = 2u - u[n-1] + tau^2 dxx(u) + sum(2u - u[n-1] - u[n+1])/40", {
      start: [{ u: "u[n+1] = u + tau u_t + tau^2 u_xx/2" }],
    }),
    2,
    2,
  ],
  ["BBM by Euler's method", BBM, scheme("u[n+1] = u + tau R(u)", INVERSE), 2, 1],
  ["BBM by the midpoint rule", BBM, scheme(`u[n+1] = ${MIDPOINT}`, INVERSE), 2, 2],
  ["BBM by RK4 and a symbol", BBM, rungeKutta(BY_SYMBOL), "spectral", 4],
  [
    "BBM with a stage under the operator",
    BBM,
    scheme(
      { p: "B(p[n+1] - u) + tau/2 * dxc(u + u^2/2)", u: bbmWith("p[n+1] + p[n+1]^2/2") },
      { auxiliary: { p: { type: "real" } }, define: { "B(w)": "w - dxx(w)" } },
    ),
    2,
    2,
  ],
  [
    "BBM with a start under the operator",
    BBM,
    scheme("dtc(u) - dxx(dtc(u)) + dxc(u + u^2/2)", { start: [{ u: bbmWith("u + u^2/2") }] }),
    2,
    2,
  ],
  ["k² as |k| twice", KDV, scheme("dtf(u) + 3 dxc(avg(u^2)) - dxc(fourier(|kx|, fourier(|kx|, avg(u))))"), 2, 2],
];

describe("a step that is not local", () => {
  it.each(KNOWN)("%s", (_name, problem, scheme, space, time) => {
    const found = analysed(problem, { ...scheme, ...claim(space, time) });
    expect(found).toMatchObject({ space, time, confirmed: true, reaches: { space: true, time: true }, findings: [] });
    const above = analysed(problem, { ...scheme, ...claim(space, time + 1) });
    expect(above).toMatchObject({ time, confirmed: false, reaches: { time: false } });
  });

  it.each([
    ["half the cubic term", NLS, sav("avg(u)", { factor: 1 })],
    ["half the auxiliary's rate", NLS, sav("avg(u)", { rate: 1 })],
    ["the wrong sign of a potential", TRAPPED, sav("avg(u)", { linear: "dxx(avg(u)) + x^2 avg(u)" })],
    [
      "an inverse of the wrong operator",
      BBM,
      scheme("u[n+1] = u + tau R(u)", { define: { ...INVERSE.define, "B(w)": "w - 2 dxx(w)" } }),
    ],
    ["a symbol with the wrong sign on one side", NLS, scheme("i dtf(u) - fourier(kx |kx|, avg(u)) + 2 avg(|u|^2 u)")],
    ["another fractional power", FRACTIONAL, scheme("i dtf(u) - fourier(|kx|^1.4, avg(u)) + 2 avg(|u|^2 u)")],
    ["|k| for k², in a trap", TRAPPED, scheme("u[n+1] = L(exp(-i tau x^2) N(u, 1), 1)", { define: splitting("|kx|") })],
    ["misordered wave numbers", NLS, scheme("u[n+1] = S(u, 1)", { define: splitting("(|kx| h - pi)^2") })],
  ])("is inconsistent with %s", (_name, problem, scheme) => {
    expect(analysed(problem, { ...scheme, ...claim(2, 2) })).toMatchObject({ consistency: "inconsistent" });
  });

  it.each([
    ["SAV", sav("avg(u)", { linear: "dxx(avg(u)) - x^2 avg(u)" })],
    ["a projection", projected(MIDPOINT, ONTO_MASS, {}, {}, "- x^2 w")],
  ])("confirms %s in a trap", (_name, scheme) => {
    expect(analysed(TRAPPED, { ...scheme, ...claim(2, 2) })).toMatchObject({ confirmed: true, findings: [] });
  });

  it.each([
    [
      "a projection onto the mass of the data",
      NLS,
      projected(MIDPOINT, "u[n+1] = p[n+1] sqrt(2/sum(|p[n+1]|^2))"),
      /particular value/,
    ],
    [
      "a difference of a coefficient that the equation differentiates",
      problem("i u_t + diff((2 + sin(x)) u_x, x) + 2|u|^2 u = 0", "sech(x)"),
      sav("avg(u)", { linear: "dxb((2 + sin(x[j+1/2])) dxf(avg(u)))" }),
      /varies in space/,
    ],
    [
      "a normalised flow, whose equation holds the eigenvalue of its data",
      problem("u_t = u_xx + u", "sin(x)", { ...REAL, domain: { x: [0, "2 pi"] } }),
      scheme({ p: "(p[n+1] - u)/tau = dxx(p[n+1])", u: ONTO_MASS }, { auxiliary: { p: { type: "real" } } }),
      /particular value/,
    ],
    [
      "a root that is real only for a narrow pulse",
      { ...NLS, initial: { u: "sech(400x)" } },
      scheme("i dtf(u) + dxx(avg(u)) + 2 avg(|u|^2 u) |sqrt(0.01 - sum(|u|^2))|^2/(0.01 - sum(|u|^2))"),
      /negative/,
    ],
    ["an auxiliary that starts as a number", NLS, sav("avg(u)", { r: { initial: "sqrt(7/3)" } }), /approximates/],
    ["an auxiliary that does not stay what it starts as", NLS, sav("avg(u)", { ...UNSAID, rate: 1 }), /approximates/],
    [
      "a start that is right only for data at rest",
      { ...SINE_GORDON, initial: { u: "sech(x)", u_t: "0" } },
      scheme("dtt(u) - dxx(u) + sin(u) + tau^2 sum(u^2)", { start: [{ u: "u[n-1] = u[n+1]" }] }),
      /arbitrary data/,
    ],
    [
      "a Jacobian, which is 0 on a ripple with one direction",
      problem(
        { u: "u_t - u_xxt + u_x v_y - u_y v_x", v: "v_t + u_x" },
        { u: "sech(x)", v: "sech(y)" },
        { ...PLANE, fields: { u: "real", v: "real" } },
      ),
      scheme(
        { u: "dtf(u) + 2 solve(B, avg(dxc(u) dyc(v) - dyc(u) dxc(v)))", v: "dtf(v) + dxc(avg(u))" },
        { define: { "B(w)": "w - dxx(w)" } },
      ),
      /multiplies derivatives/,
    ],
    ["a maximum", NLS, scheme("i dtf(u) + dxx(avg(u)) + 2 avg(|u|^2 u) + tau^2 maximum(|u|) u"), /maximum/],
  ])("neither confirms nor fails %s", (_name, problem, scheme, reason) => {
    const found = analysed(problem, { ...scheme, ...claim(2, 2) });
    expect(found.confirmed).toBe(false);
    expect(found.findings).toMatchObject([{ code: "not-analysed", message: expect.stringMatching(reason) }]);
  });
});
