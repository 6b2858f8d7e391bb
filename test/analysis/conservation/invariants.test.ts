import { describe, expect, it } from "vitest";
import { CRANK_NICOLSON, cubic, ENERGY, MASS, mended, probe, underlined } from "./probing";

const MIDPOINT = "i dtf(u) + dxx(avg(u)) + beta |avg(u)|^2 avg(u) = 0";
const BOTH = { mass: MASS, energy: ENERGY };

describe("a true claim", () => {
  it.each([
    "papers/anti-cubic",
    "papers/coupled-collision",
    "papers/fractional-fem",
    "papers/nls-eighth-order",
    "papers/rotating-cnfd",
    "papers/rotating-polar",
    "right/gauss-stages",
    "right/leapfrog",
    "right/neumann",
    "right/relaxation",
    "right/saturable",
    "right/scalar-auxiliary",
    "right/split-step",
    "right/zero-invariant",
  ])("holds to round-off in %s", (name) => {
    const { invariants } = probe(name).result;
    expect(invariants).not.toHaveLength(0);
    for (const { status, change } of invariants) expect([status, change! < 1e-14]).toEqual(["conserved", true]);
  });

  it("holds after an exact start, though the probe's data are not the exact solution's", () => {
    const step = { u: "i dtc(u) + dxx(avg2(u)) + beta |u|^2 avg2(u) = 0" };
    const spec = cubic({ step, start: "exact", invariants: { mass: MASS } }, { exact: { u: "sech(x) exp(i t)" } });
    expect(probe(spec).statuses).toEqual({ mass: "conserved" });
  });

  it("holds for a nonlinearity that is real only up to the data's amplitude", () => {
    const define = { "F(s)": "sqrt(1 - s) / 1000" };
    const problem = {
      define,
      equations: { u: "i u_t + u_xx + derivative(F, |u|^2) u = 0" },
      initial: { u: "sech(x)/2" },
    };
    const step = { u: "i dtf(u) + dxx(avg(u)) + divdiff(F, |u[n+1]|^2, |u|^2) avg(u) = 0" };
    const invariants = { mass: MASS, energy: "seminorm(u)^2 - sum(F(|u|^2))" };
    expect(probe(cubic({ step, invariants }, problem)).statuses).toEqual({ mass: "conserved", energy: "conserved" });
  });

  it("holds for a real field", () => {
    const problem = { fields: { u: "real" }, boundary: "periodic", equations: { u: "u_t + 6 u u_x + u_xxx = 0" } };
    const step = { u: "dtf(u) + 2 (avg(u) dxc(avg(u)) + dxc(avg(u)^2)) + dxc(dxx(avg(u))) = 0" };
    const invariants = { first: "sum(u)", second: "sum(u^2)", third: "sum(u^3) - seminorm(u)^2/2" };
    expect(probe(cubic({ step, invariants }, problem)).statuses).toEqual({
      first: "conserved",
      second: "conserved",
      third: "not-conserved",
    });
  });

  it("holds when it counts what flows in through the problem's own boundary values", () => {
    const problem = { equations: { u: "u_t = u_xx" }, fields: { u: "real" }, boundaryValues: { u: 3 } };
    const flux = "tau (6 - at(avg(u)[j+1], -20) - at(avg(u)[j-1], 20)) / h";
    const scheme = {
      step: { u: "dtf(u) = dxx(avg(u))" },
      invariants: { heat: `inner(u, 1) - accumulate((${flux})[n-1])` },
    };
    expect(probe(cubic(scheme, problem)).statuses).toEqual({ heat: "conserved" });
  });

  it.each([1e-3, 1e-5, 1e-9])("is not failed for the round-off of log(1 + s) at amplitude %d", (amplitude) => {
    const problem = {
      define: { c: amplitude ** -2, "F(s)": "c log(1 + s)" },
      equations: { u: "i u_t + u_xx + derivative(F, |u|^2) u/c = 0" },
      initial: { u: `${amplitude} sech(x)` },
    };
    const step = { u: "i dtf(u) + dxx(avg(u)) + divdiff(F, |u[n+1]|^2, |u|^2) avg(u)/c = 0" };
    const { statuses } = probe(cubic({ step, invariants: { energy: "seminorm(u)^2 - sum(F(|u|^2))/c" } }, problem));
    expect(["conserved", "unknown"]).toContain(statuses.energy);
  });
});

describe("at any scale", () => {
  it.each([
    { amplitude: 1e-12, centre: 0, width: 1 },
    { amplitude: 1e6, centre: 0, width: 1 },
    { amplitude: 1, centre: 1e7, width: 1 },
    { amplitude: 1, centre: 0, width: 1e-6 },
    { amplitude: 1e-4, centre: 0, width: 1e4 },
  ])("Crank-Nicolson keeps the energy and the midpoint rule does not: %o", ({ amplitude, centre, width }) => {
    const problem = {
      define: { beta: 2 / (amplitude * width) ** 2 },
      domain: { x: [centre - 20 * width, centre + 20 * width] },
      initial: { u: `${amplitude} sech((x - ${centre}) / ${width})` },
    };
    const statusesOf = (u: string) => probe(cubic({ step: { u }, invariants: BOTH }, problem)).statuses;
    expect(statusesOf(CRANK_NICOLSON)).toEqual({ mass: "conserved", energy: "conserved" });
    expect(statusesOf(MIDPOINT)).toEqual({ mass: "conserved", energy: "not-conserved" });
  });
});

describe("a false claim", () => {
  it.each(["papers/anti-cubic-misprint", "wrong/energy-formula", "wrong/midpoint-energy"])("fails in %s", (name) => {
    expect(probe(name)).toMatchObject({
      statuses: { mass: "conserved", energy: "not-conserved" },
      codes: ["not-conserved"],
    });
  });

  it("fails for a Runge-Kutta method of order 4, whose defect is of order 6", () => {
    const define = { "R(w)": "tau i dxx(w)" };
    const step = { u: "u[n+1] = u + R(u + R(u + R(u + R(u)/4)/3)/2)" };
    const spec = cubic({ define, step, invariants: { mass: MASS } }, { boundary: "periodic", define: { beta: 0 } });
    expect(probe(spec).statuses).toEqual({ mass: "not-conserved" });
  });

  it("fails when the energy leaves out a potential that is far from the middle", () => {
    const problem = { define: { beta: 2, V: "sech(x - 12)^2" }, equations: { u: "i u_t + u_xx + beta |u|^2 u = V u" } };
    const step = { u: CRANK_NICOLSON.replace("= 0", "= V avg(u)") };
    expect(probe(cubic({ step, invariants: BOTH }, problem)).statuses.energy).toBe("not-conserved");
  });

  it.each([
    { linear: "dxx(avg(u))", pde: "u_xx", kinetic: "seminorm(u)^2", amplitude: 0.001 },
    { linear: "-dxx(dxx(avg(u)))", pde: "-u_xxxx", kinetic: "sum(|dxx(u)|^2)", amplitude: 1 },
  ])("fails though $pde dwarfs the nonlinearity", ({ linear, pde, kinetic, amplitude }) => {
    const equations = { u: `${pde} + i u_t + beta |u|^2 u = 0` };
    const problem = {
      domain: { x: [0, 1] },
      boundary: "dirichlet-odd",
      equations,
      initial: { u: `${amplitude} sin(pi x)` },
    };
    const invariants = { energy: `${kinetic} - sum(|u|^4)` };
    const statusFor = (density: string) =>
      probe(cubic({ step: { u: `${linear} + i dtf(u) + beta ${density} avg(u) = 0` }, invariants }, problem)).statuses
        .energy;
    expect([statusFor("avg(|u|^2)"), statusFor("|avg(u)|^2")]).toEqual(["conserved", "not-conserved"]);
  });

  it("fails for a pulse that is narrow beside its domain", () => {
    const problem = {
      domain: { x: [-300, 300] },
      equations: { u: "i u_t + u_xx + tanh(|u|^2 - 1) u = 0" },
      initial: { u: "exp(-(x - 7)^2)" },
    };
    const step = { u: "i dtf(u) + dxx(avg(u)) + tanh(|avg(u)|^2 - 1) avg(u) = 0" };
    const invariants = { energy: "seminorm(u)^2 - sum(log(cosh(|u|^2 - 1)))" };
    expect(probe(cubic({ step, invariants }, problem)).statuses.energy).toBe("not-conserved");
  });

  it("fails in three dimensions", () => {
    const problem = { domain: { x: [0, 1], y: [0, 1], z: [0, 1] }, initial: { u: "sin(pi x) sin(pi y) sin(pi z)" } };
    const spec = cubic({ step: { u: MIDPOINT.replace("dxx", "dlap") }, invariants: BOTH }, problem);
    expect(probe(spec).statuses).toEqual({ mass: "conserved", energy: "not-conserved" });
  });

  it("fails in a three-dimensional trap, where the ends must be ruled out", () => {
    const problem = {
      define: { beta: 2, V: "x^2 + y^2 + z^2" },
      domain: { x: [-6, 6], y: [-6, 6], z: [-6, 6] },
      equations: { u: "i u_t + lap(u) + beta |u|^2 u = V u" },
      initial: { u: "exp(-V)" },
    };
    const step = { u: MIDPOINT.replace("dxx", "dlap").replace("= 0", "= V avg(u)") };
    const invariants = { energy: `${ENERGY} + sum(V |u|^2)` };
    expect(probe(cubic({ step, invariants }, problem)).statuses.energy).toBe("not-conserved");
  });

  it.each([
    { beta: 2, energy: "seminorm(u)^2 - beta sum(|u|^4)", term: "beta sum(|u|^4)", factor: "(1/2)" },
    { beta: 2, energy: "sum(|dxf(u)|^2 + |u|^4)", term: "|u|^4", factor: "(-1)" },
    { beta: 0.74, energy: "seminorm(u)^2 - sum(|u|^4)", term: "sum(|u|^4)", factor: "0.37" },
    { beta: 2, energy: "sum(|u[j+1] - u|^2) - sum(|u|^4)", term: "sum(|u|^4)", factor: "h^2" },
    { beta: 2, energy: "seminorm(u)^2 - P(u)", term: "P(u)", factor: "(1/3)" },
  ])("is offered the factor $factor in $energy", ({ beta, energy, term, factor }) => {
    const define = { "P(w)": "sum(|w|^4) + 2 sum(|w|^4)" };
    const spec = cubic({ define, invariants: { mass: MASS, energy } }, { define: { beta } });
    const [finding] = probe(spec).findings;
    expect([underlined(spec, finding), finding.fixes?.[0].title]).toEqual([term, `Multiply the term by ${factor}`]);
    expect(probe(mended(spec, finding)).codes).toEqual([]);
  });

  it("is shown a term that does not belong, but never told to drop its only one", () => {
    const spec = cubic({ invariants: { mass: `${MASS} + sum(|u|^6)`, other: "sum(|u|^4)" } });
    const [extra, only] = probe(spec).findings;
    expect([underlined(spec, extra), extra.message]).toEqual([
      "sum(|u|^6)",
      expect.stringContaining("without this term"),
    ]);
    expect(only.message).not.toContain("would be");
  });

  it("is offered a later level when only the start breaks it", () => {
    const scheme = { extends: "./papers/coupled-2d.nls.json", invariants: { mass: MASS } };
    const [finding] = probe({ problem: "./papers/coupled-collision.nls.json", scheme }).findings;
    expect(finding).toMatchObject({
      code: "not-conserved",
      fixes: [{ edits: [{ path: ["scheme", "invariants", "mass", "from"], value: 1 }] }],
    });
  });
});

describe("a claim that fails only at the ends", () => {
  it("is so for a wide stencil with zero ghosts", () => {
    expect(probe("papers/klein-gordon-schrodinger").statuses).toEqual({ mass: "inside-only", energy: "inside-only" });
  });

  it("is so for forward differences that read a Neumann ghost", () => {
    const spec = cubic({ invariants: { mass: MASS, energy: "sum(|dxf(u)|^2 - |u|^4)" } }, { boundary: "neumann" });
    expect(probe(spec)).toMatchObject({ statuses: { energy: "inside-only" }, codes: ["conserved-inside-only"] });
  });

  it("is so for the centre of a moving packet, since x jumps at a periodic seam", () => {
    const centre = "sum(x |u|^2) - accumulate(tau re(inner(avg(u)[j+1], avg(u)))[n-1])";
    const problem = { boundary: "periodic", equations: { u: "u_t + u_x = 0" } };
    const invariants = { mass: MASS, centre };
    const spec = cubic({ step: { u: "dtf(u) + dxc(avg(u)) = 0" }, invariants }, problem);
    expect(probe(spec).statuses.centre).toBe("inside-only");
  });

  it("is not failed where zero ends make the step infinite", () => {
    const problem = { extends: "./papers/anti-cubic.nls.json", boundary: "dirichlet", boundaryValues: "exact" };
    expect(probe({ problem, scheme: "./papers/anti-cubic.nls.json" }).statuses).toEqual({
      mass: "inside-only",
      energy: "inside-only",
    });
  });
});

describe("what cannot be tested", () => {
  it.each([
    { value: "exp(1e6 sum(|u|^2))" },
    { value: MASS, from: 5000 },
    { value: "sum(|u|^2 (1 + log(|u|^2) - log(|u|^2 + 1e-300)))" },
  ])("is not analysed: %o", (mass) => {
    expect(probe(cubic({ invariants: { mass } }))).toMatchObject({
      statuses: { mass: "unknown" },
      codes: ["not-analysed"],
    });
  });
});

describe("a mass that the file does not claim", () => {
  const offered = (source: object | string) => probe(source).findings.flatMap(({ fixes }) => fixes?.[0].edits);

  it("is offered", () => {
    expect(offered(cubic({}))).toEqual([{ path: ["scheme", "invariants", "mass"], value: MASS }]);
  });

  it("is offered for each field, from the level at which it holds", () => {
    expect(offered({ problem: "./papers/coupled-collision.nls.json", scheme: "./papers/coupled-2d.nls.json" })).toEqual(
      ["u", "v"].map((field) => ({
        path: ["scheme", "invariants", `mass ${field}`],
        value: { value: `sum(|${field}|^2)`, from: 1 },
      })),
    );
  });

  it("is offered as a total when the fields exchange it", () => {
    const problem = { equations: { u: "i u_t + v = 0", v: "i v_t + u = 0" }, initial: { u: "sech(x)", v: 0 } };
    const step = { u: "i dtf(u) + avg(v) = 0", v: "i dtf(v) + avg(u) = 0" };
    expect(probe(cubic({ step }, problem)).result.unclaimed).toEqual([{ name: "mass", formula: "sum(|u|^2 + |v|^2)" }]);
  });

  it("is not offered if it has another name, is not kept, or flows through the ends", () => {
    expect(offered(cubic({ invariants: { Q: "re(inner(u, u))/2" } }))).toEqual([]);
    for (const name of ["right/backward-euler", "right/manufactured", "papers/time-two-mesh"])
      expect(offered(name)).toEqual([]);
    expect(offered(cubic({}, { boundaryValues: { u: 1 } }))).toEqual([]);
  });
});
