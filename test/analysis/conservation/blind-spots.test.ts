import { describe, expect, it } from "vitest";
import { conservedByName } from "../../../src/analysis/conservation/result";
import { CRANK_NICOLSON, cubic, ENERGY, MASS, probe } from "./probing";

const REAL_RING = { domain: { x: [0, "2 pi"] }, boundary: "periodic", fields: { u: "real" } };

describe("a coefficient", () => {
  /** With `factor` i the term takes mass away, and with 1 it is a potential, which keeps it. */
  const withTerm = (factor: string, W: string, problem: object = {}) =>
    probe(
      cubic(
        { step: { u: `i dtf(u) + dlap(avg(u)) + ${factor} avg(W) avg(u) = 0` }, invariants: { mass: MASS } },
        { define: { W }, equations: { u: `i u_t + lap(u) + ${factor} W u = 0` }, ...problem },
      ),
    ).statuses.mass;
  const PLANE = { domain: { x: [-8, 8], y: [-8, 8] } };

  it.each<[string, object]>([
    ["5 max(|x| - 17, 0)^2", {}],
    ["max(x - 19, 0)^2", { boundary: "neumann" }],
    ["exp(-x^2/0.01)", {}],
    ["exp(-(x - 3.3)^2/1e-3)", { boundary: "periodic" }],
    ["max(t - 0.9, 0)", {}],
    ["exp(-(t - 0.5)^2/1e-4 - 9 (x - 5)^2)", {}],
    ["exp(-16 ((x - 1.7)^2 + y^2))", PLANE],
  ])("%s loses mass as a damping, and not as a potential", (W, problem) => {
    expect([withTerm("i", W, problem), withTerm("1", W, problem)]).toEqual(["not-conserved", "conserved"]);
  });

  it.each<[string, object]>([
    ["exp(-(x - 3.3)^2/1e-8)", {}],
    ["max(|x| - 7, 0)^2", PLANE],
  ])("%s is too narrow to tell", (W, problem) => {
    expect(withTerm("i", W, problem)).toBe("unknown");
  });

  it("that is tiny still loses mass", () => {
    const ring = { domain: { x: [0, 1] }, boundary: "periodic" };
    expect([withTerm("i", "1e-8", ring), withTerm("i", "1e-9", ring)]).toEqual(["not-conserved", "unknown"]);
  });

  it.each(["x^12", "exp(x^2 / 3)"])("that is a steep wall, %s, does not hide the midpoint rule's energy", (V) => {
    const statusOf = (density: string) =>
      probe(
        cubic(
          {
            step: { u: `i dtf(u) + dxx(avg(u)) + 2 ${density} avg(u) = V avg(u)` },
            invariants: { energy: "seminorm(u)^2 + sum(V |u|^2 - |u|^4)" },
          },
          {
            define: { V },
            domain: { x: [-10, 10] },
            equations: { u: "i u_t + u_xx + 2 |u|^2 u = V u" },
            initial: { u: "exp(-4 x^2)" },
          },
        ),
      ).statuses.energy;
    expect([statusOf("avg(|u|^2)"), statusOf("|avg(u)|^2")]).toEqual(["conserved", "not-conserved"]);
  });

  it("that damps in a narrow place is not offered a mass", () => {
    const step = { u: "i dtf(u) + dxx(avg(u)) + i exp(-x^2/0.01) avg(u) = 0" };
    expect(probe(cubic({ step })).result.unclaimed).toEqual([]);
  });
});

it.each([8, 12, 16])("the Taylor method of order %d does not keep the mass", (order) => {
  const u = Array.from({ length: order }).reduce((inner, _, at) => `u + R(${inner})/${order - at}`, "u");
  const scheme = {
    define: { "R(w)": "tau i fourier(-kx^2, w)" },
    step: { u: `u[n+1] = ${u}` },
    invariants: { mass: MASS },
  };
  expect(probe(cubic(scheme, { boundary: "periodic", define: { beta: 0 } })).statuses.mass).toBe("not-conserved");
});

it("the sum of |u| is kept by diffusion only if the data keep their sign", () => {
  const statusOf = (u: string) =>
    probe({
      problem: { ...REAL_RING, equations: { u: "u_t = u_xx" }, initial: { u } },
      scheme: { step: { u: "dtf(u) = dxx(u)" }, invariants: { size: "sum(|u|)" } },
    }).statuses.size;
  expect([statusOf("1.2 + sin(x)"), statusOf("0.8 + sin(x)")]).toEqual(["conserved", "not-conserved"]);
});

describe("a loss in the Nyquist mode", () => {
  const shift = {
    problem: { ...REAL_RING, equations: { u: "u_t + u_x = 0" }, exact: { u: "exp(sin(x - t))" } },
    scheme: { step: { u: "u[n+1] = re(fourier(exp(-i tau kx), u))" }, invariants: { square: "sum(u^2)" } },
  };
  const on = (spec: object, cells: number) => probe(spec, { finestSteps: [[(2 * Math.PI) / cells, 0.1]] });

  // The mode's coefficient on 2m cells is 2 I_m(1): 5e-3 for m = 4, and 1e-18 for m = 16.
  it("fails on a grid where the data have that mode, and is noted where they do not", () => {
    const [coarse, fine] = [on(shift, 8), on(shift, 32)];
    expect([coarse.codes, fine.codes]).toEqual([["not-conserved"], ["not-analysed"]]);
    for (const { findings } of [coarse, fine]) expect(findings[0].message).toContain("Nyquist");
  });

  it("cannot happen on an odd grid, or with an even symbol", () => {
    const step = { u: "u[n+1] = fourier(exp(-i tau kx^2), u)" };
    const even = cubic({ step, invariants: { mass: MASS } }, { domain: REAL_RING.domain, boundary: "periodic" });
    expect([on(shift, 9).statuses.square, on(even, 8).statuses.mass]).toEqual(["conserved", "conserved"]);
  });
});

describe("a step that projects", () => {
  const flow = (u: string) =>
    probe({
      problem: {
        domain: { x: [-8, 8] },
        fields: { u: "real" },
        equations: { u: "u_t = u_xx/2 - x^2 u/2 + u/2" },
        initial: { u },
      },
      scheme: {
        auxiliary: { p: { type: "real" } },
        step: { p: "(p[n+1] - u)/tau = dxx(p[n+1])/2 - x^2 p[n+1]/2", u: "u[n+1] = p[n+1]/sqrt(sum(p[n+1]^2))" },
        invariants: { norm: "sum(u^2)" },
      },
    }).statuses.norm;

  it("keeps the norm of data that have norm 1, and of no others", () => {
    expect(flow("exp(-x^2/2)/pi^(1/4)")).toBe("conserved");
    expect([flow("exp(-x^2/2)"), flow("1.001 exp(-x^2/2)/pi^(1/4)")]).toEqual(["not-conserved", "not-conserved"]);
  });

  it("keeps the length of data that lie on the unit circle, and of no others", () => {
    const step = { u: "u[n+1] = (u + tau dxx(u)) / |u + tau dxx(u)|" };
    const problem = { domain: REAL_RING.domain, boundary: "periodic", equations: { u: "u_t = u_xx + |u_x|^2 u" } };
    const statusOf = (u: string) =>
      probe(cubic({ step, invariants: { mass: MASS } }, { ...problem, initial: { u } })).statuses.mass;
    expect([statusOf("exp(i sin(x))"), statusOf("2 exp(i sin(x))")]).toEqual(["conserved", "not-conserved"]);
  });

  it("keeps the mass of data that its filter leaves alone", () => {
    const step = { u: "u[n+1] = fourier(exp(-i tau kx^2) (1 + sign(5.5 - |kx|))/2, u)" };
    const problem = { domain: REAL_RING.domain, boundary: "periodic", equations: { u: "i u_t + u_xx = 0" } };
    const statusOf = (u: string) =>
      probe(cubic({ step, invariants: { mass: MASS } }, { ...problem, initial: { u } })).statuses.mass;
    expect([statusOf("cos(3 x)"), statusOf("cos(3 x) + cos(7 x)")]).toEqual(["conserved", "not-conserved"]);
  });
});

describe("a relation between the steps", () => {
  it("keeps the energy of a wave scheme whose Courant number is typed", () => {
    const spec = {
      problem: { ...REAL_RING, equations: { u: "u_tt = u_xx" }, initial: { u: "sin(x)", u_t: 0 } },
      scheme: {
        start: [{ u: "u[n+1] = u" }],
        step: { u: "u[n+1] - 2 u + u[n-1] = (u[j+1] - 2 u + u[j-1]) / 4" },
        invariants: { energy: "sum(dtf(u)^2 + dxf(u) dxf(u[n+1]))" },
      },
    };
    const statusAt = (coefficient: number) =>
      probe(spec, { tau: { coefficient, power: 1, isExact: true } }).statuses.energy;
    expect([statusAt(0.5), statusAt(0.4)]).toEqual(["conserved", "not-conserved"]);
  });

  it("keeps the energy of a five-point scheme with one h", () => {
    const step = { u: "i dtf(u) + dxx(avg(u)) + hy^2 dyy(avg(u)) / hx^2 + beta avg(|u|^2) avg(u) = 0" };
    const spec = cubic({ step, invariants: { energy: ENERGY } }, { domain: { x: [0, 2], y: [0, 3] } });
    const statusAt = (ratio: number) => probe(spec, { stepRatios: [1, ratio] }).statuses.energy;
    expect([statusAt(1), statusAt(1.5)]).toEqual(["conserved", "not-conserved"]);
  });

  it("does not excuse a defect because the steps are short", () => {
    const spec = cubic({ step: { u: "i dtf(u) + dxx(u) = 0" }, invariants: { mass: MASS } });
    expect(probe(spec, { tau: { coefficient: 1e-9, power: 2, isExact: true } }).statuses.mass).toBe("not-conserved");
  });
});

describe("a trivial invariant", () => {
  const on = (value: string) => probe(cubic({ invariants: { value } }, { boundary: "periodic" }));

  it.each([
    "re(inner(dxc(u), u))",
    "im(inner(dxx(u), u))",
    "3 + re(sum(dxf(u)))",
    `${MASS} - accumulate(${MASS} - ${MASS}[n-1])`,
  ])("is %s", (value) => {
    const { codes, result } = on(value);
    expect([codes[0], result.invariants[0].status, conservedByName(result)]).toEqual([
      "trivial-invariant",
      "trivial",
      { value: null },
    ]);
  });

  it("is not one that only this scheme keeps at 0", () => {
    expect(on("sum(|u[n+1]|^2 - |u|^2)").statuses.value).toBe("conserved");
  });

  it("is not one whose weight the first grid misses", () => {
    expect(on("sum(max(0.01 - (x - 0.3)^2, 0) |u|^2)").statuses.value).toBe("not-conserved");
  });
});

it("a step that is too long to run in time is left to the runs", () => {
  const doublings = Array.from({ length: 11 }, (_, at) => [`G${at + 1}(w)`, `G${at}(G${at}(w))`]);
  const define = { "G0(w)": "w + tau^2 sin(w)", ...Object.fromEntries(doublings) };
  const step = { u: CRANK_NICOLSON.replace("avg(u) =", "G11(avg(u)) =") };
  expect(probe(cubic({ define, step, invariants: { mass: MASS } })).codes).toEqual(["not-analysed"]);
});
