import { describe, expect, it } from "vitest";
import { judgeRow, spec, stabilityOf } from "./schemes";

const NLS = "i u_t + u_xx + |u|^2 u = 0";
const HEAT = "u_t = lap(u)";
const R = { define: { "R(w)": "i (dlap(w) + |w|^2 w)" } };
const LEAPFROG = "i dtc(u) + dlap(u) + |u|^2 u = 0";
const PLANE = { domain: { x: [0, 1], y: [0, 3] } };
const SPACE = { domain: { x: [0, 1], y: [0, 3], z: [-1, 1] } };
const REAL = { fields: { u: "real" } };
const RK4 = {
  a: "a[n+1] = R(u)",
  b: "b[n+1] = R(u + tau a[n+1]/2)",
  c: "c[n+1] = R(u + tau b[n+1]/2)",
  u: "dtf(u) = (a[n+1] + 2 b[n+1] + 2 c[n+1] + R(u + tau c[n+1]))/6",
};
const ZAKHAROV = { E: "i E_t + E_xx = N E", N: "N_tt - N_xx = diff(|E|^2, x, 2)" };
const zakharov = (level: string) =>
  spec(
    ZAKHAROV,
    { E: "i dtf(E) + dxx(avg(E)) = avg(N) avg(E)", N: `dtt(N) - dxx(${level}) = dxx(|E|^2)` },
    {},
    { fields: { N: "real" } },
  );
const DIRAC = { u: "u_t + v_x + i u = i (|u|^2 - |v|^2) u", v: "v_t + u_x - i v = 0" };
const ADI_3D = {
  p: "p[n+1] = u + tau/3 * (dxx(p[n+1]) + dyy(u) + dzz(u))",
  q: "q[n+1] = p[n+1] + tau/3 * (dxx(p[n+1]) + dyy(q[n+1]) + dzz(p[n+1]))",
  u: "u[n+1] = q[n+1] + tau/3 * (dxx(q[n+1]) + dyy(q[n+1]) + dzz(u[n+1]))",
};

/** The limits follow from each method's stability interval and the largest value of the symbol. */
const LIMITS: [string, object, number, number][] = [
  ["leapfrog", spec(NLS, LEAPFROG), 1 / 4, 2],
  ["leapfrog in 2D", spec("i u_t + lap(u) = 0", LEAPFROG, {}, PLANE), 1 / 8, 2],
  ["leapfrog on a far domain", spec(NLS, LEAPFROG, {}, { domain: { x: [1e6, 1.00001e6] } }), 1 / 4, 2],
  [
    "leapfrog in odd units",
    spec(
      "1e-34 i u_t + 1e-38 u_xx = 1e3 u",
      "1e-34 i dtc(u) + 1e-38 dxx(u) = 1e3 u",
      {},
      { domain: { x: [0, 1e-16] } },
    ),
    2500,
    2,
  ],
  [
    "leapfrog with a coefficient",
    spec("i u_t + diff((1 + x^2) u_x, x)", "i dtc(u) + dxb((1 + x^2)[j+1/2] dxf(u))"),
    1 / 8,
    2,
  ],
  ["leapfrog with a coefficient in time", spec("i u_t + (1 + t) u_xx", "i dtc(u) + (1 + t) dxx(u)"), 1 / 8, 2],
  ["spectral leapfrog", spec(NLS, "i dtc(u) = fourier(kx^2, u)"), 1 / Math.PI ** 2, 2],
  ["fractional leapfrog", spec("i u_t = fraclap(u, 1.5)", "i dtc(u) = riesz(u, 1.5)"), 2 ** -1.5, 1.5],
  ["leapfrog with elements", spec(NLS, "galerkin(i dtc(u)) = stiffness(u, 2)"), 1 / 12, 2],
  [
    "leapfrog with a compact solve",
    spec(NLS, "i dtc(u) + solve(A, dxx(u))", { define: { "A(w)": "w + h^2/12 * dxx(w)" } }),
    1 / 6,
    2,
  ],
  ["leapfrog with a conjugate", spec("i u_t + u_xx + 0.6 conj(u_xx)", "i dtc(u) + dxx(u + 0.6 conj(u))"), 1 / 3.2, 2],
  ["RK4", spec(NLS, RK4, R), Math.SQRT1_2, 2],
  ["AB3", spec(NLS, "dtf(u) = (23 R(u) - 16 R(u[n-1]) + 5 R(u[n-2]))/12", R), 0.72363 / 4, 2],
  [
    "Visscher",
    spec({ p: "p_t = -q_xx", q: "q_t = p_xx" }, { p: "dtf(p) = -dxx(q)", q: "dtf(q) = dxx(p[n+1])" }),
    1 / 2,
    2,
  ],
  ["Euler for heat", spec(HEAT, "dtf(u) = dlap(u)", {}, REAL), 1 / 2, 2],
  ["Euler for heat in 3D", spec(HEAT, "dtf(u) = dlap(u)", {}, SPACE), 1 / 6, 2],
  [
    "Euler for Cahn-Hilliard",
    spec("u_t = diff(u^3 - u - 0.01 u_xx, x, 2)", "dtf(u) = dxx(u^3 - u - 0.01 dxx(u))", {}, REAL),
    12.5,
    4,
  ],
  ["Euler for Ginzburg-Landau", spec("u_t = u + (1 + 2i) u_xx", "dtf(u) = u + (1 + 2i) dxx(u)"), 1 / 10, 2],
  ["Euler with weak damping", spec("u_t = (0.001 + i) u_xx", "dtf(u) = (0.001 + i) dxx(u)"), 0.0005, 2],
  ["Peaceman-Rachford in 3D", spec(HEAT, ADI_3D, {}, SPACE), 1.5, 2],
  ["Zabusky-Kruskal", spec("u_t + 6 u u_x + u_xxx", "dtc(u) + 6 u dxc(u) + dxc(dxx(u))", {}, REAL), 2 / 27 ** 0.5, 3],
  ["upwind", spec("u_t + 2 u_x", "dtf(u) + 2 dxb(u)"), 1 / 2, 1],
  ["Lax-Wendroff", spec("u_t + u_x", "dtf(u) + dxc(u) = tau/2 * dxx(u)"), 1, 1],
  ["sine-Gordon", spec("u_tt - u_xx + sin(u)", "dtt(u) - dxx(u) + sin(u)", {}, REAL), 1, 1],
  ["the beam", spec("u_tt + u_xxxx", "dtt(u) + dxx(dxx(u))"), 1 / 2, 2],
  ["Zakharov with explicit sound", zakharov("N"), 1, 1],
  ["Dirac by leapfrog", spec(DIRAC, { u: "dtc(u) + dxc(v) + i u", v: "dtc(v) + dxc(u) - i v" }), 1, 1],
  [
    "waves of two orders, coupled",
    spec(
      { u: "i u_t + u_xx = v", v: "v_tt - v_xx = re(u)" },
      { u: "i dtf(u) + dxx(avg(u)) = avg(v)", v: "dtt(v) - dxx(v) = re(u)" },
    ),
    1,
    1,
  ],
  [
    "an explicit coarse run",
    spec(NLS, "i dtf(u) + dxx(avg(u)) + |coarse(u)|^2 u", {
      coarse: { ratio: 5, step: { u: LEAPFROG }, start: "exact" },
    }),
    1 / 20,
    2,
  ],
];

const VERDICTS: [string, string, object | string][] = [
  ["unconditional", "BDF2", spec(NLS, "(3u[n+1] - 4u + u[n-1])/(2 tau) = R(u[n+1])", R)],
  ["unconditional", "Crank-Nicolson with gain", spec("i u_t + u_xx = 1000 i u", "i dtf(u) + dxx(avg(u)) = 1000 i u")],
  ["unconditional", "Du Fort-Frankel", "right/du-fort-frankel"],
  ["unconditional", "Gauss stages", "right/gauss-stages"],
  ["unconditional", "relaxation", "right/relaxation"],
  ["unconditional", "a scalar auxiliary", "right/scalar-auxiliary"],
  ["unconditional", "splitting", "right/split-step"],
  ["unconditional", "an exponential integrator", "right/exponential"],
  ["unconditional", "a singular nonlinearity", "papers/anti-cubic"],
  ["unconditional", "fractional elements", "papers/fractional-fem"],
  ["unconditional", "a disc", "papers/rotating-polar"],
  ["unconditional", "implicit Zakharov", zakharov("avg2(N)")],
  [
    "unconditional",
    "implicit Dirac",
    spec(DIRAC, { u: "dtf(u) + avg(dxc(v) + i u)", v: "dtf(v) + avg(dxc(u) - i v)" }),
  ],
  ["unconditional", "the box scheme", spec("u_t + u_x", "dtf(u[j+1/2]) + dxf(avg(u))")],
  ["unconditional", "a wave with a wide stencil", spec("u_tt = u_xx", "dtt(u) = dxc(dxc(u[n+1] + 2u + u[n-1]))/4")],
  [
    "unconditional",
    "a wave as two fields",
    spec({ u: "u_t = v", v: "v_t = u_xx" }, { u: "dtf(u) = avg(v)", v: "dtf(v) = dxx(avg(u))" }),
  ],
  [
    "unconditional",
    "a mixed method",
    spec("i u_t = u_xxxx", { w: "w[n+1] = dxx(avg(u))", u: "i dtf(u) = dxx(w[n+1])" }),
  ],
  [
    "unconditional",
    "ADI",
    spec(
      "i u_t + lap(u)",
      {
        p: "p[n+1] = u + i tau/2 * (dxx(p[n+1]) + dyy(u))",
        u: "u[n+1] = p[n+1] + i tau/2 * (dxx(p[n+1]) + dyy(u[n+1]))",
      },
      {},
      PLANE,
    ),
  ],
  ["unstable", "forward Euler", "wrong/forward-euler"],
  ["unstable", "Heun", spec(NLS, "dtf(u) = (R(u) + R(u + tau R(u)))/2", R)],
  ["unstable", "AB2", spec(NLS, "dtf(u) = (3 R(u) - R(u[n-1]))/2", R)],
  ["unstable", "BDF3", spec(NLS, "(11 u[n+1] - 18u + 9u[n-1] - 2u[n-2])/(6 tau) = R(u[n+1])", R)],
  ["unstable", "a theta of 0.499", spec(NLS, "dtf(u) = R(0.499 u[n+1] + 0.501 u)", R)],
  ["unstable", "Richardson for heat", spec(HEAT, "dtc(u) = dxx(u)")],
  ["unstable", "upwind against the wind", spec("u_t + (x - 0.2) u_x", "dtf(u) + (x - 0.2) dxb(u)")],
  ["unstable", "a method that is not zero-stable", spec(HEAT, "u[n+1] + 4u - 5u[n-1] = tau dxx(4u + 2u[n-1])")],
  ["unknown", "the backward heat equation", spec("u_t = -u_xx", "dtf(u) = -dxx(avg(u))")],
  ["unknown", "a coefficient that is 0/0 at rest", spec(NLS, "i dtf(u) + sum(|u[n+1]|^2)/sum(|u|^2) * dxx(u)")],
  ["unknown", "Burgers with data of 0", spec("u_t + u u_x", "dtf(u) + u dxc(u)", {}, REAL)],
  [
    "unknown",
    "a logarithmic splitting with data of 0",
    spec("i u_t + u_xx + log(|u|) u", "u[n+1] = fourier(exp(-i kx^2 tau), exp(i tau log(|u|)) u)"),
  ],
];

describe("the stability of", () => {
  it.each(LIMITS)("%s has its known limit", (_, source, coefficient, power) => {
    const { result, findings } = stabilityOf(source);
    expect([result.verdict, result.limit?.power, findings]).toEqual(["conditional", power, []]);
    expect((result.limit?.coefficient ?? NaN) / coefficient).toBeCloseTo(1, 4);
  });

  it.each(VERDICTS)("is %s for %s", (verdict, _, source) => {
    const { result, findings } = stabilityOf(source);
    expect(result.verdict).toBe(verdict);
    expect(findings.map(({ code }) => code)).toEqual(
      { unstable: ["unstable"], unknown: ["not-analysed"] }[verdict] ?? [],
    );
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });
});

it("writes a limit as a paper does", () => {
  expect(stabilityOf("right/leapfrog").result.limit?.text).toBe("τ ≤ h²/4");
  expect(stabilityOf("papers/wave-operator").result.limit?.text).toBe("τ ≤ 0.8165 h");
});

it("gives no formula for a limit that a singular coefficient sets", () => {
  const source = spec("i sin(pi x) u_t + u_xx", "i sin(pi x) dtc(u) + dxx(u)", {}, { boundary: "dirichlet" });
  expect(stabilityOf(source).result).toMatchObject({ verdict: "conditional", limit: null });
});

describe("the curves", () => {
  it("of Crank-Nicolson lag by 2 atan(ωτ/2)", () => {
    const curve = stabilityOf("right/manufactured").result.curves.find(({ label }) => label === "τ = h²");
    expect(curve?.theta.at(-1)).toBe(Math.PI);
    for (const [mode, theta] of [...curve!.theta.entries()].slice(1)) {
      expect(curve?.amplification[mode]).toBeCloseTo(1, 12);
      expect(curve?.dispersion[mode]).toBeCloseTo((2 * Math.atan(2 * Math.sin(theta / 2) ** 2)) / theta ** 2 - 1, 9);
    }
  });

  it("of splitting show no error, however many turns the phase makes", () => {
    const { curves } = stabilityOf("right/split-step").result;
    expect(
      Math.max(...curves.flatMap(({ dispersion }) => dispersion.map((error) => Math.abs(error ?? 0)))),
    ).toBeLessThan(1e-9);
  });

  it("of leapfrog grow beyond the limit only", () => {
    const { curves } = stabilityOf("right/leapfrog").result;
    const peaks = curves.map(({ amplification }) => Math.max(...amplification).toFixed(4));
    expect(peaks).toEqual(["1.0000", "1.0000", (1.2 + Math.sqrt(0.44)).toFixed(4)]);
  });
});

describe("a row", () => {
  it("is flagged above the limit only, with the growth and the largest stable step", () => {
    expect(judgeRow(spec(NLS, LEAPFROG), [10], 0.00249)).toBeUndefined();
    const above = judgeRow(spec(NLS, LEAPFROG), [10], 0.005);
    expect(above?.growth).toBeCloseTo(2 + Math.sqrt(3), 9);
    expect(above?.stableTau).toBeCloseTo(0.0025, 6);
  });

  it("is not flagged if it is too short for the growth to show", () => {
    expect(judgeRow(spec(NLS, LEAPFROG), [10], 0.005, 5)).toBeUndefined();
  });

  it("counts each axis's own step, and a potential where it is highest", () => {
    const source = spec("i u_t + lap(u) = 1000 x u", "i dtc(u) + dlap(u) = 1000 x u", {}, PLANE);
    expect(1 / (judgeRow(source, [10, 6], 0.001)?.stableTau ?? NaN) / (400 + 16 + 900)).toBeCloseTo(1, 3);
  });

  it("is flagged for a stiff explicit term, though the principal part has no limit", () => {
    const source = spec("u_t = u_xx - 1000 u", "dtf(u) = dxx(u[n+1]) - 1000 u");
    expect(judgeRow(source, [100], 0.01)?.growth).toBeGreaterThan(8);
  });

  it("may grow as the equation does", () => {
    expect(
      judgeRow(spec("i u_t + u_xx = 30 i u", "i dtf(u) + dxx(avg(u)) = 30 i avg(u)"), [50], 0.001),
    ).toBeUndefined();
    expect(
      judgeRow(spec("u_t = u_xx + 1e4 (u - u^3)", "dtf(u) = (dxx(u) + 1e4 (u - u^3))[n+1]"), [50], 1e-5, 1e5),
    ).toBeUndefined();
    expect(judgeRow("right/variable-coefficient", [200], 0.005, 1e5)).toBeUndefined();
    expect(judgeRow("papers/rotating-polar", [32, 32], 1 / 128, 1e5)).toBeUndefined();
  });

  it("is offered no step if none helps", () => {
    expect(judgeRow(spec(HEAT, "dtc(u) = dxx(u)"), [50], 0.0025)).toMatchObject({ stableTau: undefined });
  });
});
