import { describe, expect, it } from "vitest";
import { analysed, BBM, claim, COMPACT, CRANK_NICOLSON, FRACTIONAL, KDV, NLS, NLS_2D, PLANE } from "./schemes";
import { problem, REAL, rungeKutta, scheme, SINE_GORDON, SPACE, splitting } from "./schemes";

// The orders are those of the textbooks. No scheme here claims one.
type Case = [name: string, problem: object, scheme: object, space: number | "spectral", time: number];

const TAYLOR_START = { start: [{ u: "u[n+1] = u + tau u_t + tau^2/2 * u_tt" }] };
const DIRAC = { u: "i u_t + i v_x - u + (|u|^2 - |v|^2) u", v: "i v_t + i u_x + v - (|u|^2 - |v|^2) v" };
const ZAKHAROV = { E: "i E_t + E_xx = N E", N: "N_tt - N_xx = diff(|E|^2, x, 2)" };
const ORDER_PARTS = {
  p: "dtf(p) + dxx(avg(q)) + 2 avg(p^2 + q^2) avg(q)",
  q: "dtf(q) - dxx(avg(p)) - 2 avg(p^2 + q^2) avg(p)",
};
const ADVECTION = problem("u_t + u_x", "sin(x)", REAL);
const split = (step: string, symbol?: string, more = {}) =>
  scheme(`u[n+1] = ${step}`, { define: splitting(symbol), ...more });
const RICHARDSON = [{ weight: "4/3", tau: "tau/2" }, { weight: "-1/3" }];

const EQUATIONS: Case[] = [
  ["Zabusky-Kruskal for KdV", KDV, scheme("dtc(u) + 2 (u[j+1] + u + u[j-1]) dxc(u) + dxc(dxx(u))", TAYLOR_START), 2, 2],
  ["a one-sided third difference", KDV, scheme("dtf(u) + 3 dxc(avg(u)^2) + dxf(dxx(avg(u)))"), 1, 2],
  ["RK4 for KdV", KDV, rungeKutta("-3 dxc(w^2) - dxc(dxx(w))"), 2, 4],
  [
    "a fourth derivative",
    problem("i u_t - u_xxxx + |u|^2 u", "sech(x)"),
    scheme("i dtf(u) - dxx(dxx(avg(u))) + avg(|u|^2) avg(u)"),
    2,
    2,
  ],
  ["BBM", BBM, scheme("dtf(u) - dxx(dtf(u)) + dxc(avg(u) + avg(u)^2/2)"), 2, 2],
  [
    "improved Boussinesq",
    problem("u_tt - u_xx - u_xxtt = diff(u^2, x, 2)", { u: "sech(x)^2", u_t: "0" }, REAL),
    scheme("dtt(u) - dxx(u + dtt(u) + u^2)", { start: [{ u: "u[n-1] = u[n+1] - 2 tau u_t" }] }),
    2,
    2,
  ],
  [
    "Zakharov",
    problem(ZAKHAROV, { E: "sech(x)", N: "-sech(x)^2", N_t: "0" }, { fields: { N: "real" } }),
    scheme(
      { E: "i dtf(E) + dxx(avg(E)) = avg(N) avg(E)", N: "dtt(N) - dxx(avg2(N)) = dxx(|E|^2)" },
      { start: [{ N: "N[n-1] = N[n+1] - 2 tau N_t" }] },
    ),
    2,
    2,
  ],
  [
    "Dirac",
    problem(DIRAC, { u: "sech(x)", v: "0" }),
    scheme(
      { u: "i dtf(u) + i dxc(avg(v)) + g avg(u)", v: "i dtf(v) + i dxc(avg(u)) - g avg(v)" },
      { define: { g: "avg(|u|^2 - |v|^2) - 1" } },
    ),
    2,
    2,
  ],
  [
    "Ginzburg-Landau",
    problem("u_t = u + (1 + 2i) u_xx - (1 - i)|u|^2 u", "sech(x)"),
    scheme("dtf(u) = u[n+1] + (1 + 2i) dxx(u[n+1]) - (1 - i)|u|^2 u"),
    2,
    1,
  ],
  [
    "derivative NLS",
    problem("i u_t + u_xx + i diff(|u|^2 u, x)", "sech(x)"),
    scheme("i dtf(u) + dxx(avg(u)) + i dxc(avg(|u|^2) avg(u))"),
    2,
    2,
  ],
  [
    "real and imaginary parts",
    problem(
      { p: "p_t + q_xx + 2(p^2 + q^2) q", q: "q_t - p_xx - 2(p^2 + q^2) p" },
      { p: "sech(x)", q: "0" },
      { fields: { p: "real", q: "real" } },
    ),
    scheme(ORDER_PARTS),
    2,
    2,
  ],
  [
    "logarithmic NLS with a typed quotient",
    problem("i u_t + u_xx + log(|u|^2) u", "1e-12 exp(-x^2/2)"),
    scheme("i dtf(u) + dxx(avg(u)) + dtf(F(|u|^2))/dtf(|u|^2) * avg(u)", { define: { "F(s)": "s log(s) - s" } }),
    2,
    2,
  ],
  [
    "functions that are not analytic",
    problem("i u_t + u_xx + (|u|^3 + arg(u) + max(|u|, re(u) + 3)) u", "sech(x)/1000"),
    scheme("i dtf(u) + dxx(avg(u)) + avg(|u|^3 + arg(u) + max(|u|, re(u) + 3)) avg(u)"),
    2,
    2,
  ],
  ["Lax-Wendroff", ADVECTION, scheme("u[n+1] = u - tau dxc(u) + tau^2/2 * dxx(u)"), 2, 2],
  ["the box scheme", ADVECTION, scheme("dtf(u[j+1/2]) + dxf(avg(u))"), 2, 2],
  ["upwinding", problem("u_t + u u_x", "sin(x)", REAL), scheme("dtf(u) + max(u, 0) dxb(u) + min(u, 0) dxf(u)"), 1, 1],
];

const METHODS: Case[] = [
  ["the conjugate of the new level", NLS, scheme("i dtc(u) + dxx(avg2(u)) + 2 u^2 conj(avg2(u))", TAYLOR_START), 2, 2],
  [
    "BDF3",
    NLS,
    scheme("i (11u[n+1] - 18u + 9u[n-1] - 2u[n-2])/(6 tau) + (dxx(u) + 2|u|^2 u)[n+1]", {
      start: [{ u: CRANK_NICOLSON }, { u: CRANK_NICOLSON }],
    }),
    2,
    3,
  ],
  [
    "a stencil of eleven points",
    NLS,
    scheme("i dtf(u) + D(avg(u)) + 2 avg(|u|^2) avg(u)", {
      define: { "d(w)": "h^2 dxx(w)", "D(w)": "dxx(w - d(w/12 - d(w/90 - d(w/560 - d(w)/3150))))" },
    }),
    10,
    2,
  ],
  [
    "a compact operator under solve",
    NLS,
    scheme("i dtf(u) + solve(A, dxx(avg(u))) + 2 avg(|u|^2) avg(u)", { define: COMPACT }),
    4,
    2,
  ],
  [
    "RK4 in three dimensions",
    problem("i u_t + lap(u) + |u|^2 u = x y z u", "exp(-x^2 - y^2 - z^2)", SPACE),
    rungeKutta("i (dlap(w) + (|w|^2 - x y z) w)"),
    2,
    4,
  ],
  [
    "Peaceman-Rachford",
    problem("i u_t + lap(u)", "exp(-x^2 - y^2)", PLANE),
    scheme(
      {
        p: "i (p[n+1] - u)/(tau/2) + dxx(p[n+1]) + dyy(u)",
        u: "i (u[n+1] - p[n+1])/(tau/2) + dxx(p[n+1]) + dyy(u[n+1])",
      },
      { auxiliary: { p: {} } },
    ),
    2,
    2,
  ],
  [
    "a compact fractional difference",
    FRACTIONAL,
    scheme("A(i dtf(u) + 2 avg(|u|^2) avg(u)) = riesz(avg(u), 1.5)", { define: { "A(w)": "w + 1.5 h^2/24 * dxx(w)" } }),
    4,
    2,
  ],
];

const SPECTRAL: Case[] = [
  ["Lie", NLS, split("L(N(u, 1), 1)"), "spectral", 1],
  ["Strang with a filter", NLS, split("fourier(exp(-36 (|kx| h/pi)^36), S(u, 1))"), "spectral", 2],
  ["Strang with the symbol of a difference", NLS, split("S(u, 1)", "(2 sin(kx h/2)/h)^2"), 2, 2],
  ["Strang for a fractional equation", FRACTIONAL, split("S(u, 1)", "|kx|^1.5"), "spectral", 2],
  ["one triple jump in a plane", NLS_2D, split("S4(u, 1)", "kx^2 + ky^2"), "spectral", 4],
  ["two triple jumps", NLS, split("S6(u, 1)"), "spectral", 6],
  ["three triple jumps", NLS, split("S8(u, 1)"), "spectral", 8],
  [
    "two triple jumps with the same weights",
    NLS,
    split("S4(S4(S4(u, jump(2)), 1 - 2 jump(2)), jump(2))"),
    "spectral",
    4,
  ],
  [
    "Gautschi",
    SINE_GORDON,
    scheme("2 avg2(u) = fourier(2cos(tau |kx|), u) - tau^2 fourier(sinc(tau |kx|/2)^2, sin(u))", TAYLOR_START),
    "spectral",
    2,
  ],
];

const AUXILIARIES: Case[] = [
  [
    "a velocity that starts half a step back, and stays there",
    SINE_GORDON,
    scheme(
      { v: "dtf(v) = dxx(u) - sin(u)", u: "dtf(u) = v[n+1]" },
      { auxiliary: { v: { type: "real", approximates: "u_t", initial: "u_t - tau u_tt/2" } } },
    ),
    2,
    2,
  ],
  [
    "a coarse run with a poor start",
    NLS,
    scheme("i dtf(u) + dxx(avg(u)) + 2 avg(|coarse(u)|^2) avg(u)", {
      coarse: { ratio: 2, step: { u: "i dtc(u) + dxx(avg2(u)) + 2|u|^2 u" }, start: [{ u: "u[n+1] = u" }] },
    }),
    2,
    1,
  ],
  [
    "velocity Verlet",
    SINE_GORDON,
    scheme(
      { u: "u[n+1] = u + tau v + tau^2/2 * f", v: "dtf(v) = avg(f)" },
      { define: { f: "dxx(u) - sin(u)" }, auxiliary: { v: { type: "real", approximates: "u_t" } } },
    ),
    2,
    2,
  ],
  [
    "a system keyed crosswise",
    SINE_GORDON,
    scheme(
      { v: "dtf(u) = avg(v)", u: "dtf(v) = dxx(avg(u)) - avg(sin(u))" },
      { auxiliary: { v: { type: "real", approximates: "u_t" } } },
    ),
    2,
    2,
  ],
  [
    "a slope kept from the step before, which is u_t only to the first order",
    NLS,
    scheme(
      { u: "u[n+1] = u + tau k[n+1]", k: "k[n+1] = R(u + tau/2 * k)" },
      { auxiliary: { k: { approximates: "u_t" } }, define: { "R(w)": "i (dxx(w) + 2|w|^2 w)" } },
    ),
    2,
    2,
  ],
  [
    "a second difference kept, which is u_xx only to the second order",
    NLS,
    scheme(
      { u: "i dtf(u) + avg(q - h^2/12 * dxx(q)) + 2 avg(|u|^2) avg(u)", q: "q[n+1] = dxx(u[n+1])" },
      { auxiliary: { q: { approximates: "u_xx" } } },
    ),
    4,
    2,
  ],
];

const EXTRAPOLATED: Case[] = [
  [
    "Strang, whose step leaves odd powers",
    NLS,
    split("S(u, 1)", undefined, { extrapolate: RICHARDSON }),
    "spectral",
    4,
  ],
  [
    "in both steps",
    NLS,
    scheme(CRANK_NICOLSON, { extrapolate: [{ ...RICHARDSON[0], h: "h/2" }, RICHARDSON[1]] }),
    4,
    4,
  ],
  [
    "twice",
    NLS,
    scheme(CRANK_NICOLSON, {
      extrapolate: [{ weight: "64/45", tau: "tau/4" }, { weight: "-20/45", tau: "tau/2" }, { weight: "1/45" }],
    }),
    2,
    6,
  ],
  [
    "backward Euler",
    NLS,
    scheme("i dtf(u) + (dxx(u) + 2|u|^2 u)[n+1]", { extrapolate: [{ weight: 2, tau: "tau/2" }, { weight: -1 }] }),
    2,
    2,
  ],
  [
    "with the weights of another order",
    NLS,
    scheme(CRANK_NICOLSON, { extrapolate: [{ weight: 2, tau: "tau/2" }, { weight: -1 }] }),
    2,
    2,
  ],
];

describe.each(Object.entries({ EQUATIONS, METHODS, SPECTRAL, AUXILIARIES, EXTRAPOLATED }))("%s", (_group, cases) => {
  it.each(cases)("%s", (_name, problem, scheme, space, time) => {
    expect(analysed(problem, scheme)).toMatchObject({ space, time, confirmed: true, findings: [] });
  });
});

describe("faults show at any scale", () => {
  it.each([
    ["1e-12", "2"],
    ["1e-12", "2e24"],
    ["1e6", "2"],
    ["1e6", "2e-12"],
    ["1", "1e-15"],
    ["1", "1e15"],
  ])("amplitude %s, coefficient %s", (amplitude, beta) => {
    const scaled = problem(`i u_t + u_xx + ${beta} |u|^2 u`, `${amplitude} sech(x)`);
    const typed = (linear: string, cubic: string) =>
      analysed(scaled, scheme(`i dtf(u) ${linear} dxx(avg(u)) ${cubic} ${beta} avg(|u|^2) avg(u)`));
    expect(typed("+", "+")).toMatchObject({ space: 2, time: 2, findings: [] });
    expect([typed("+", "-").consistency, typed("-", "+").consistency]).toEqual(["inconsistent", "inconsistent"]);
  });

  it.each([
    ["far from the origin", "sin(0.7x)", { domain: { x: [1e6 - 10, 1e6 + 10] } }],
    ["in a narrow well", "exp(-20(x - 7)^2)", {}],
    ["in a layer at the ends", "i max(0, |x| - 8)^2", {}],
  ])("%s", (_name, V, more) => {
    const withPotential = problem("i u_t + u_xx + V u + |u|^2 u", "1", { define: { V }, ...more });
    const timeOrder = (level: string) =>
      analysed(withPotential, scheme(`i dtf(u) + dxx(avg(u)) + V ${level} + avg(|u|^2 u)`)).time;
    expect([timeOrder("avg(u)"), timeOrder("u")]).toEqual([2, 1]);
  });

  it("in SI units", () => {
    const trap = problem("1.05e-34 i u_t = -3.8e-44 u_xx + 2.8e-20 x^2 u + 5e-40 |u|^2 u", "1e4 exp(-(x/1e-6)^2)", {
      domain: { x: [-1e-5, 1e-5] },
    });
    const spaceOrder = (operator: string) => {
      const step = `A(1.05e-34 i dtf(u) - 5e-40 avg(|u|^2 u)) - 2.8e-20 ${operator}(x^2 avg(u)) = -3.8e-44 dxx(avg(u))`;
      return analysed(trap, scheme(step, { define: COMPACT })).space;
    };
    expect([spaceOrder("A"), spaceOrder("")]).toEqual([4, 2]);
  });
});

describe("what is not a plain order", () => {
  it("gives the term on which Lax-Friedrichs' consistency depends", () => {
    const found = analysed(ADVECTION, scheme("u[n+1] = (u[j+1] + u[j-1])/2 - tau dxc(u)", claim(2, 1)));
    expect(found).toMatchObject({ consistency: "conditional", mixed: [{ space: 2, time: -1 }], confirmed: false });
    expect(found.findings).toMatchObject([{ code: "conditionally-consistent" }]);
  });

  it("holds a term in both steps against the claim", () => {
    const typed = (space: number) =>
      analysed(
        NLS,
        scheme(`A(i dtf(u) + 2 avg(|u|^2 u)) + dxx(avg(u)) + tau h u`, { define: COMPACT, ...claim(space, 2) }),
      );
    // τ h ≤ τ² + h², but on τ = h² it is h³.
    expect(typed(2).confirmed).toBe(true);
    expect(typed(4).findings).toMatchObject([{ code: "order-below-claim", at: "tau h u" }]);
  });

  it("gives a lower bound for a step that is exact", () => {
    const found = analysed(problem("i u_t + u_xx", "sech(x)"), split("L(u, 1)", undefined, claim("spectral", 4)));
    expect(found).toMatchObject({ time: null, atLeast: { time: 11 }, confirmed: true });
  });

  it.each([
    [
      "two equations with the same limit, which hide a force at the old level",
      SINE_GORDON,
      scheme(
        { u: "dtf(u) = v + tau/2 * (dxx(u) - sin(u))", v: "avg(v) = dtf(u)" },
        { auxiliary: { v: { type: "real", approximates: "u_t" } } },
      ),
      /combination/,
    ],
    [
      "an auxiliary that stands for nothing",
      NLS,
      scheme(
        { u: "i dtf(u) + avg(q) + 2 avg(|u|^2 u)", q: "q[n+1] = dxx(u[n+1])" },
        { auxiliary: { q: { initial: "sech(x) - 2 sech(x)^3" } } },
      ),
      /approximates/,
    ],
  ])("makes no guess for %s", (_name, problem, scheme, reason) => {
    const found = analysed(problem, { ...scheme, ...claim(2, 2) });
    expect(found).toMatchObject({ consistency: "unknown", space: null, time: null, confirmed: false });
    expect(found.findings).toMatchObject([{ code: "not-analysed", message: expect.stringMatching(reason) }]);
  });

  it("finds a low order under a claim that is too high to expand to", () => {
    const cubic = problem("i u_t + lap(u) + |u|^2 u", "exp(-x^2)", SPACE);
    const found = analysed(cubic, scheme("i dtf(u) + dlap(avg(u)) + avg(|u|^2 u)", claim(10, 10)));
    expect(found).toMatchObject({ space: 2, time: 2, confirmed: false });
  });

  it("gives up on an expansion that is too large", () => {
    const stiff = problem("i u_t + diff(u, x, 12) + lap(u) + exp(|u|^2) u", "exp(-x^2)", SPACE);
    const step = "i dtf(u) + dxx(dxx(dxx(dxx(dxx(dxx(avg(u))))))) + dlap(avg(u)) + avg(exp(|u|^2) u)";
    expect(analysed(stiff, scheme(step, claim(2, 2))).findings).toMatchObject([{ code: "not-analysed" }]);
  });

  it.each([
    ["dirichlet", "dxx(avg(u))", false],
    ["dirichlet", "dxc(dxc(avg(u)))", true],
    ["neumann", "dxx(avg(u))", true],
    ["periodic", "dxc(dxc(avg(u)))", false],
  ])("on a %s axis, %s reads a ghost: %s", (boundary, difference, readsGhost) => {
    expect(analysed({ ...NLS, boundary }, scheme(`i dtf(u) + ${difference} + 2 avg(|u|^2 u)`))).toMatchObject({
      readsGhost,
    });
  });
});
