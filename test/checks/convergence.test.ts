import { describe, expect, it } from "vitest";
import { diagnosticOf, raised, underlined, verified, withFix } from "../support/verify";
import { COMPACT, convergence, CRANK_NICOLSON, LEAPFROG, mirrored, soliton, unanalysed } from "./specs";

const LADDER = { h: [0.2, 0.1, 0.05], tau: "h^2" };
const DOUBLING = { until: 1, cells: [32, 64, 128, 256], steps: [32, 64, 128, 256] };

describe("a poor experiment on a right scheme", () => {
  it.each<[string, string, object]>([
    ["a fixed h", "other-step-dominates", convergence({ h: 0.4, tau: [0.04, 0.02, 0.01] })],
    ["a fixed τ", "other-step-dominates", convergence({ h: [0.4, 0.2, 0.1], tau: 0.1 })],
    ["a short domain", "domain-too-small", convergence(LADDER, soliton({ domain: { x: [-8, 8] } }))],
    [
      "a short domain in cells",
      "domain-too-small",
      convergence({ cells: [80, 160, 320], tau: "h^2" }, soliton({ domain: { x: [-8, 8] } })),
    ],
    ["coarse grids", "pre-asymptotic", convergence({ h: [5, 2.5, 1.25], tau: "h^2/50", until: 0.5 })],
    ["one row", "pre-asymptotic", convergence({ h: 0.2, tau: 0.04 })],
    [
      "a loose solver",
      "solver-tolerance",
      convergence({ h: [0.4, 0.2, 0.1], tau: "h^2" }, COMPACT, { extends: COMPACT, solver: { tolerance: 0.9 } }),
    ],
  ])("with %s is %s, and every fix makes it pass", async (_, code, spec) => {
    const report = await verified(spec);
    expect(report.verdict).toBe("inconclusive");
    const { fixes = [] } = diagnosticOf(report, code);
    expect(fixes.length).toBeGreaterThan(0);
    for (const fix of fixes) expect((await verified(withFix(spec, fix))).verdict, fix.title).toBe("pass");
  });

  const BACKWARD_EULER = { step: { u: "i dtf(u) + dxx(u[n+1]) = V u" }, order: { space: 2, time: 1 } };
  const rough = (u: string) => soliton({ domain: { x: [-8, 8] }, exact: null, initial: { u } });
  const FINE = { h: [0.1, 0.05, 0.025, 0.0125], tau: "h" };
  const otherScheme = { h: 0.05, tau: 0.0025, scheme: { define: { "A(w)": "w" }, order: null } };
  it.each<[string, object]>([
    ["data with a kink", convergence(FINE, rough("max(0, 1 - x^2)^4"), unanalysed())],
    [
      "data that do not fit the ends",
      convergence(
        { ...DOUBLING, until: 0.25, norm: "l2" },
        soliton({ domain: { x: [0, 1] }, exact: null, initial: { u: "x^3 (1 - x)^3" } }),
        unanalysed(),
      ),
    ],
    [
      "a jump in the potential",
      convergence(
        { ...DOUBLING, until: 0.4, norm: "l2" },
        mirrored({ initial: { u: "cos(x)" } }, "sign(x - 1)"),
        CRANK_NICOLSON,
      ),
    ],
    ["a jump in time", convergence(DOUBLING, mirrored({ initial: { u: "cos(x)" } }, "sign(t - 1/3)"), CRANK_NICOLSON)],
    [
      "a wave that is damped away",
      convergence(
        { until: 1, cells: [64, 128, 256], steps: [20, 40, 80] },
        mirrored({ exact: { u: "1 + cos(20x) exp(-400i t)/2" } }),
        BACKWARD_EULER,
      ),
    ],
    [
      "a wave that the grids alias",
      convergence(
        { until: 1, cells: [4, 8, 16], steps: [20, 40, 80] },
        mirrored({ exact: { u: "cos(64x) exp(-4096i t)" } }),
        CRANK_NICOLSON,
      ),
    ],
    [
      "modes that τ does not resolve",
      convergence(
        { until: 0.5, cells: [12, 24, 48, 96], steps: [2, 4, 8, 16], norm: "l2" },
        mirrored({ equations: { u: "i u_t + u_xx = 2|u|^2 u + V" }, initial: { u: "cos(2x) + i cos(x)/3" } }),
        { ...CRANK_NICOLSON, step: { u: "i dtf(u) + dxx(avg(u)) = 2 avg(|u|^2) avg(u)" } },
      ),
    ],
    ["steps that move apart", convergence({ h: [0.2, 0.1], tau: [0.01, 0.02] })],
    ["a reference of lower order", convergence({ h: [0.2, 0.1], tau: "h^2", against: otherScheme })],
  ])("with %s is undecided, not failed", async (_, spec) => {
    const report = await verified(spec);
    expect(report.verdict).toBe("inconclusive");
    expect(raised(report)).toContain("pre-asymptotic");
  });

  it("greys out the rows on a floor", async () => {
    const [{ rows }] = (
      await verified(
        convergence({ h: [0.8, 0.4, 0.2, 0.1, 0.05], tau: "h^2/4" }, soliton({ domain: { x: [-12, 12] } })),
      )
    ).checks;
    expect(rows.map(({ onFloor }) => onFloor?.u.max ?? false)).toEqual([false, false, false, true, true]);
  });

  it("says nothing of a solution that is 0", async () => {
    expect(raised(await verified(convergence(LADDER, soliton({ exact: { u: "0" } }))))).toEqual(["round-off-floor"]);
  });
});

describe("a false claim", () => {
  const FINE = { h: [0.1, 0.05, 0.025], tau: "h" };
  const wrongSign = unanalysed({ "field(w)": "i dtf(u) + dxx(avg(u)) - beta avg(r) b(w)" });
  it.each<[string, object]>([
    ["a lagged term that analysis cannot see", convergence(FINE, COMPACT, unanalysed({ ahead: "u" }))],
    [
      "the same against the next row",
      convergence({ ...FINE, against: "successive" }, COMPACT, unanalysed({ ahead: "u" })),
    ],
    ["a wrong sign that analysis cannot see", convergence({ h: [0.2, 0.1], tau: "h/4" }, COMPACT, wrongSign)],
    [
      "the same with no order claimed",
      convergence({ h: [0.2, 0.1], tau: "h/4" }, COMPACT, { ...wrongSign, order: null }),
    ],
    ["an order that this ladder cannot have", convergence({ h: [0.2, 0.1], tau: "h", order: 4 })],
  ])("of %s fails", async (_, spec) => {
    expect(raised(await verified(spec))).toEqual(["observed-order"]);
  });

  it("is not saved by a reference that is too near", async () => {
    const spec = convergence(
      { h: 0.2, tau: [0.004, 0.002], order: 1.5, against: { tau: 0.001 } },
      COMPACT,
      "./right/backward-euler.nls.json",
    );
    const { verdict, checks } = await verified(spec);
    // Errors of C (τ − 0.001) are in the ratio 3.
    expect(checks[0].rows[1].orders.u.max).toBeCloseTo(Math.log2(3), 1);
    expect(checks[0].rows[1].correctedOrders!.u.max).toBeCloseTo(1, 1);
    expect(verdict).toBe("fail");
  });

  it.each<[string, object, number | string]>([
    ["4, with weights typed to four decimals", { "A(w)": "0.0833 w[j-1] + 0.8334 w + 0.0833 w[j+1]" }, 4],
    ["spectral, for a stencil", {}, "spectral"],
  ])("of order %s does not pass on a ladder that shows 4", async (_, define, order) => {
    const report = await verified(
      convergence({ ...LADDER, order }, COMPACT, { extends: COMPACT, define, order: null }),
    );
    expect(report.checks[0].rows[2].orders.u.max).toBeGreaterThan(3.85);
    expect(raised(report)).toEqual(["pre-asymptotic"]);
  });

  it("is reported on the step", async () => {
    const step = "i dtf(u) + dxx(u[n+1]) = V u";
    const spec = convergence(DOUBLING, mirrored({ exact: { u: "cos(x) exp(-i t)" } }), {
      ...CRANK_NICOLSON,
      step: { u: step },
    });
    expect(underlined(spec, diagnosticOf(await verified(spec), "observed-order"))).toBe(step);
  });

  it("of a closure is traced to the boundary", async () => {
    expect(diagnosticOf(await verified("wrong/zero-ghosts"), "observed-order").message).toContain(
      "sits at the boundary",
    );
  });

  it("of one value in a table is marked on that value", async () => {
    const spec = convergence({ ...LADDER, expect: { u: { max: [null, 0.00123, null] } } });
    const report = await verified(spec);
    expect(underlined(spec, diagnosticOf(report, "expect-mismatch"))).toBe("0.00123");
    expect(report.checks[0].rows.map(({ expected }) => expected?.u.max.matches)).toEqual([undefined, false, undefined]);
  });
});

describe("a right scheme", () => {
  it.each<[string, object]>([
    ["rows in any order", convergence({ h: [0.05, 0.2, 0.1], tau: "h^2" })],
    ["a τ so small that only the order in space shows", convergence({ h: [0.4, 0.2], tau: "h/50", order: 4 })],
    ["a repeated row", convergence({ h: [0.2, 0.1, 0.1], tau: "h^2" })],
    [
      "a reference that shares each row's h",
      convergence({ h: [0.4, 0.2, 0.1], tau: "h/4", against: { tau: 0.00125 } }),
    ],
    [
      "an amplitude of 1e-12",
      convergence(LADDER, soliton({ define: { beta: 2e24 }, exact: { u: "1e-12 sech(x) exp(i t)" } })),
    ],
    [
      "a domain far from the origin",
      convergence(LADDER, soliton({ domain: { x: [999975, 1000025] }, exact: { u: "sech(x - 1e6) exp(i t)" } })),
    ],
  ])("passes with %s", async (_, spec) => {
    expect(raised(await verified(spec))).toEqual([]);
  });

  it.each([
    ["that stays 0", "i v_t + v_xx = 0", "i dtf(v) + dxx(avg(v)) = 0"],
    ["that is all error", "v_t = |u|^2 - cos(x)^2", "dtf(v) = |avg(u)|^2 - cos(x)^2"],
  ])("passes with a second field %s", async (_, equation, step) => {
    const problem = mirrored({
      equations: { u: "i u_t + u_xx = V u", v: equation },
      exact: { u: "cos(x) exp(-i t)", v: "0" },
    });
    const spec = convergence(DOUBLING, problem, { ...CRANK_NICOLSON, step: { ...CRANK_NICOLSON.step, v: step } });
    expect((await verified(spec)).verdict).toBe("pass");
  });

  it("is told which order its ladder cannot show", async () => {
    const notesOf = async (tau: string) => (await verified(convergence({ h: [0.2, 0.1], tau }))).checks[0].notes.join();
    expect(await notesOf("h")).toContain("cannot show the order in space");
    expect(await notesOf("10 h^2")).toContain("the error in time is nearly all");
    expect(await notesOf("h^2")).toBe("");
  });

  it("blows up above its limit, keeps the rows that ended, and is cured by the fix", async () => {
    const spec = convergence({ h: [0.4, 0.2, 0.1], tau: "h/20" }, COMPACT, LEAPFROG);
    const report = await verified(spec);
    expect(diagnosticOf(report, "blow-up").message).toMatch(/h = 0\.1, τ = 0\.005, .*step \d+ of 80.*τ ≤ 0\.0025/);
    expect(report.checks[0].rows.map(({ state }) => state)).toEqual(["done", "done", "broken"]);
    expect(raised(await verified(withFix(spec, diagnosticOf(report, "step-above-stability-limit").fixes![0])))).toEqual(
      [],
    );
  });

  it.each([
    "right/leapfrog",
    "right/split-step",
    "right/neumann",
    "right/du-fort-frankel",
    "papers/wave-operator",
    "papers/klein-gordon-schrodinger",
    "papers/coupled-2d",
  ])("passes the default checks, as in %s", async (name) => {
    const { verdict, checks } = await verified({ problem: `./${name}.nls.json`, scheme: `./${name}.nls.json` });
    expect(checks.map(({ kind }) => kind)).toEqual(["convergence", "conservation"]);
    expect(verdict).toBe("pass");
  });
});

describe("a scheme that analysis cannot handle, measured against another run", () => {
  const successive = (scheme: object) =>
    convergence(
      { h: [0.2, 0.1, 0.05], tau: "h/4", against: "successive" },
      soliton({ exact: null, initial: { u: "sech(x) exp(i x/2)" } }),
      scheme,
    );

  it("passes if it is right", async () => {
    expect((await verified(successive(unanalysed()))).verdict).toBe("pass");
  });

  it.each([
    "i dtf(u) + dxx(avg(u)) - beta avg(r) b(w)",
    "i dtf(u) + dxx(avg(u)) + 1.02 beta avg(r) b(w)",
    "i dtf(u) + dxx(avg(u))/2 + beta avg(r) b(w)",
  ])("does not pass with the step %s, though it converges", async (field) => {
    const report = await verified(successive(unanalysed({ "field(w)": field })));
    expect(report.verdict).toBe("inconclusive");
    expect(diagnosticOf(report, "pre-asymptotic").message).toContain("not to a solution of the equation");
  });
});
