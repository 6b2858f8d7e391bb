import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createGrid } from "../../src/grid/grid";
import { meshWithStep } from "../../src/grid/mesh";
import { createSimulation } from "../../src/run/simulation";
import { StepFailure } from "../../src/run/simulation-types";
import { Preconditioners } from "../../src/solvers/preconditioners/choice";
import { modelOf } from "../support/models";
import { BACK_ENDS, problemOn, residualOfLastStep, runSpec } from "../support/runs";

const CRANK_NICOLSON = { step: { u: "i dtf(u) + dlap(avg(u)) + avg(|u|^2) avg(u) = 0" } };
const GAUSS = {
  define: { "R(w)": "i (dlap(w) + |w|^2 w)", c: "sqrt(3)/6" },
  auxiliary: { p: {}, q: {} },
  step: {
    p: "p[n+1] = u + tau (R(p[n+1])/4 + (1/4 - c) R(q[n+1]))",
    q: "q[n+1] = u + tau ((1/4 + c) R(p[n+1]) + R(q[n+1])/4)",
    u: "dtf(u) = (R(p[n+1]) + R(q[n+1])) / 2",
  },
};
const WIDE = { step: { u: "i dtf(u) + dlap(avg(u)) - h^2/12 * dxx(dxx(avg(u))) + avg(|u|^2) avg(u) = 0" } };
const SPLIT = {
  problem: {
    fields: { p: "real", q: "real" },
    equations: { p: "p_t + lap(q) = 0", q: "q_t - lap(p) = 0" },
    initial: { p: "sin(pi x)", q: "sin(2 pi x)" },
  },
  scheme: {
    step: {
      p: "dtf(p) + dlap(avg(q)) + avg(p^2 + q^2) avg(q) = 0",
      q: "dtf(q) - dlap(avg(p)) = avg(p^2 + q^2) avg(p)",
    },
  },
};
const ZAKHAROV = {
  problem: {
    fields: { m: "real" },
    equations: { u: "i u_t + lap(u) = m u", m: "m_tt - lap(m) = lap(|u|^2)" },
    initial: { u: "sin(pi x) exp(i x)", m: "sin(pi x)^2", m_t: 0 },
  },
  scheme: {
    step: { u: "i dtf(u) + dlap(avg(u)) = avg(m) avg(u)", m: "dtt(m) - dlap(avg2(m)) = dlap(avg2(|u|^2))" },
    start: [{ m: "m[n+1] = m + tau m_t" }],
  },
};
const MULTIPLIER = {
  auxiliary: { c: { type: "scalar" } },
  step: { u: "dtf(u) = dlap(u[n+1]) + c[n+1] u", c: "sum(|u[n+1]|^2) + c[n+1]/1000 = sum(|u|^2)" },
};

const GRIDS = [
  [["dirichlet"], [301]],
  [["periodic"], [298]],
  [["neumann"], [300]],
  [["dirichlet-odd"], [40]],
  [["dirichlet", "periodic"], [21, 30]],
  [["periodic", "neumann"], [40, 17]],
  [["neumann", "dirichlet", "periodic"], [10, 11, 6]],
]; // prettier-ignore

describe.each(BACK_ENDS)("on %s, the solvers", (backEnd) => {
  describe.each(GRIDS)("on %j", (boundaries, cells) => {
    it.each([
      ["Crank-Nicolson", { scheme: CRANK_NICOLSON }],
      ["a wide stencil", { scheme: WIDE }],
      ["coupled stages", { scheme: GAUSS }],
      ["real and imaginary parts", SPLIT],
      ["a real field beside a complex one", ZAKHAROV],
      ["a multiplier", { scheme: MULTIPLIER }],
    ])("satisfy the equations of %s at a short and a long step", (_, { problem, scheme }) => {
      // Below 1e-4, rounding the levels alone leaves a residual of ε/τ² in a second difference.
      for (const tau of [Math.max((2 / cells[0]) ** 2 / 8, 1e-4), 0.02]) {
        const run = runSpec({ problem: problemOn(boundaries, problem), scheme }, { cells, tau, steps: 3, backEnd });
        expect(residualOfLastStep(run)).toBeLessThan(1e-9);
      }
    });
  });

  it("solve a step at which fixed-point iteration diverges", () => {
    const scheme = { step: { u: "i dtf(u) + dlap(avg(u)) - 150 avg(|u|^2) avg(u) = 0" } };
    for (const [boundaries, cells] of [GRIDS[0], GRIDS[4]]) {
      const run = runSpec({ problem: problemOn(boundaries), scheme }, { cells, tau: 0.02, steps: 3, backEnd });
      expect(residualOfLastStep(run)).toBeLessThan(1e-10);
    }
  });

  it("solve a typed quotient, which is 0/0 at the old level", () => {
    const step = { u: "i dtf(u) + dxx(avg(u)) + (|u[n+1]|^4 - |u|^4) / (|u[n+1]|^2 - |u|^2) * avg(u) = 0" };
    const run = runSpec(
      { problem: problemOn(["neumann"]), scheme: { step } },
      { cells: [20], tau: 0.01, steps: 3, backEnd },
    );
    expect(residualOfLastStep(run)).toBeLessThan(1e-9);
  });

  it("keep a zero solution zero", () => {
    const problem = problemOn(["dirichlet"], { initial: { u: 0 } });
    const { simulation } = runSpec({ problem, scheme: CRANK_NICOLSON }, { cells: [200], tau: 0.01, steps: 3, backEnd });
    expect(simulation.magnitude(0)).toBe(0);
  });
});

it("keeps its quick matrix where round-off lies just above the tolerance", () => {
  const moveOn = vi.spyOn(Preconditioners.prototype, "moveOn");
  onTestFinished(() => moveOn.mockRestore());
  const model = modelOf({
    problem: {
      fields: { phi: "real" },
      domain: { x: [-8, 8] },
      boundary: "neumann",
      equations: { u: "i u_t + u_xx = phi u", phi: "-phi_xx = |u|^2" },
      initial: { u: "exp(-x^2 + i x)" },
    },
    scheme: { step: { u: "i dtf(u) + dxx(avg(u)) = avg(phi) avg(u)", phi: "-dxx(phi) = |u|^2" } },
  });
  for (const cells of [3900, 4000, 4001, 5000]) {
    const [grid, time] = [createGrid(model.axes, [cells]), meshWithStep(0.01, 100)];
    const simulation = createSimulation({ model, grid, time, observed: [] });
    while (simulation.level < time.steps) simulation.advance();
  }
  expect(moveOn).not.toHaveBeenCalled();
});

describe("iterations a step", () => {
  it.each([
    [["dirichlet", "dirichlet"]],
    [["periodic", "neumann"]],
  ])("do not grow as h falls on %j", (boundaries) => {
    const [coarse, fine] = [16, 128].map((cells) => {
      const options = { cells: [cells, cells], tau: 0.05, steps: 4, backEnd: "webassembly" };
      return runSpec({ problem: problemOn(boundaries), scheme: CRANK_NICOLSON }, options).simulation.iterations / 4;
    });
    expect(fine).toBeLessThan(coarse + 3);
  }); // prettier-ignore

  it("fall to one when the step is short and the solution smooth", () => {
    const { simulation } = runSpec("right/compact", { cells: [500], tau: 1e-4, steps: 300, backEnd: "webassembly" });
    expect(simulation.iterations / 300).toBeLessThan(1.3);
  });
});

describe.each(BACK_ENDS)("on %s, a linear step", (backEnd) => {
  const stepsOf = (boundaries, cells, u, tau = 0.001) => {
    const run = runSpec(
      { problem: problemOn(boundaries), scheme: { step: { u } } },
      { cells, tau, steps: 20, backEnd },
    );
    expect(residualOfLastStep(run)).toBeLessThan(1e-10);
    return run.simulation.iterations;
  };
  const PLANE = [["dirichlet", "neumann"], [21, 30]]; // prettier-ignore

  it.each([
    [["dirichlet"], [60], "i dtf(u) + dxx(avg(u)) - x^2 avg(u) + |u|^2 u = 0"],
    [["periodic"], [60], "i dtf(u) + dxx(avg(u)) = cos(t)"],
    [...PLANE, "i dtf(u) + dyy(avg(u)) + dxx(u)/100 = 0"],
    [...PLANE, "i dtf(u) + dxx(avg(u)) - x avg(u) = 0"],
  ])("with a constant matrix is solved once, on %j %j: %s", (boundaries, cells, step) => {
    // The first step takes a second sweep, before its matrix is tried.
    expect(stepsOf(boundaries, cells, step)).toBe(21);
  });

  it.each(["dirichlet", "periodic"])("is solved once on a %s line, however its segments overlap", (boundary) => {
    for (const cells of [200, 201, 202, 203])
      expect(stepsOf([boundary], [cells], "i dtf(u) + dxx(avg(u)) - x avg(u) = 0", 2e-5)).toBe(21);
  });

  it("is solved once for a stage too, with values that move on the boundary", () => {
    const spec = {
      problem: problemOn(["dirichlet", "dirichlet"], { boundaryValues: { u: "cos(x + y + 9 t)" } }),
      scheme: {
        auxiliary: { p: {} },
        step: {
          p: "p[n+1] - i tau/2 * dxx(p[n+1]) = u + i tau/2 * dyy(u) + i tau |u|^2 u",
          u: "u[n+1] - i tau/2 * dyy(u[n+1]) = p[n+1] + i tau/2 * dxx(p[n+1])",
        },
      },
    };
    const run = runSpec(spec, { cells: [21, 30], tau: 0.001, steps: 20, backEnd });
    expect(residualOfLastStep(run)).toBeLessThan(1e-10);
    expect(run.simulation.iterations).toBe(21);
  });

  it.runIf(backEnd === "webassembly").each(["dxx", "dyy"])("is solved once by %s, though its lines differ", (along) => {
    expect(stepsOf(...PLANE, `i dtf(u) + ${along}(avg(u)) - 9 x y avg(u) = 0`)).toBe(21);
  });

  it.each([
    "i dtf(u) + dlap(avg(u)) + if(t > 0.01, x, 0) avg(u) = 0",
    "i dtf(u) + dlap(avg(u)) + |u|^2 avg(u) = 0",
    "i dtf(u) + dlap(avg(u)) + conj(avg(u))/1e6 = 0",
    "i dtf(u) + dlap(avg(u)) + x y avg(u)/1e6 = 0",
  ])("is still iterated where its matrix changes, or is only near the one factored: %s", (step) => {
    expect(stepsOf(...PLANE, step)).toBeGreaterThan(30);
  });

  it("that is solved once has no drift, though its matrix is stiff", () => {
    const model = modelOf({
      problem: problemOn(["dirichlet"], { initial: { u: "sin(pi x) + sin(2 pi x)" } }),
      scheme: { step: { u: "i dtf(u) + dxx(avg(u)) = 0" }, invariants: { mass: "sum(|u|^2)" } },
    });
    const [{ node }, time] = [model.invariants[0], meshWithStep(0.003, 5000)];
    const simulation = createSimulation({
      model,
      grid: createGrid(model.axes, [400]),
      time,
      observed: [node],
      backEnd,
    });
    while (simulation.level < time.steps) simulation.advance();
    expect(Math.abs(simulation.measure(node).value().re / 2 - 1)).toBeLessThan(1e-13);
  });
});

describe.each(BACK_ENDS)("on %s, stages", (backEnd) => {
  const lastOf = (boundaries, scheme, options) => {
    const problem = problemOn(boundaries, { initial: { u: "sin(pi x) exp(i cos(pi x))" } });
    const { simulation } = runSpec({ problem, scheme }, { steps: 12, backEnd, ...options });
    return { ...simulation.read(0), iterations: simulation.iterations };
  };
  const gapOf = (a, b) => Math.max(...a.re.map((re, node) => Math.hypot(re - b.re[node], a.im[node] - b.im[node])));

  it("typed as slopes give the same level in as few sweeps", () => {
    const slopes = {
      p: "p[n+1] = R(u + tau (p/4 + (1/4 - c) q)[n+1])",
      q: "q[n+1] = R(u + tau ((1/4 + c) p + q/4)[n+1])",
      u: "dtf(u) = (p + q)[n+1]/2",
    };
    const [bySlopes, byStages] = [slopes, { ...GAUSS.step, u: "u[n+1] = u + sqrt(3) (q - p)[n+1]" }].map((step) =>
      lastOf(["dirichlet"], { ...GAUSS, step }, { cells: [1500], tau: 2e-5 }),
    );
    expect(gapOf(bySlopes, byStages)).toBeLessThan(1e-12);
    expect(bySlopes.iterations).toBeLessThan(1.2 * byStages.iterations);
  });

  it("give the same level whether they are auxiliaries or nested macros", () => {
    const define = { "R(w)": "i (dlap(w) - hx^2 dxx(dxx(w))/12 + (|w|^2 - cos(2 pi y/3)) w)" };
    const formulas = { a: "R(u)", b: "R(u + tau/2 * a#)", c: "R(u + tau (2 b# - a#))" };
    const texts = (level) => Object.entries(formulas).map(([name, text]) => [name, text.replaceAll("#", level)]);
    const u = "dtf(u) = (a + 4 b + c)#/6";
    const schemes = [
      { define: { ...define, ...Object.fromEntries(texts("")) }, step: { u: u.replace("#", "") } },
      {
        define,
        auxiliary: { a: {}, b: {}, c: {} },
        step: {
          ...Object.fromEntries(texts("[n+1]").map(([name, text]) => [name, `${name}[n+1] = ${text}`])),
          u: u.replace("#", "[n+1]"),
        },
      },
    ];
    const [nested, apart] = schemes.map((scheme) =>
      lastOf(["periodic", "periodic"], scheme, { cells: [16, 9], tau: 0.001 }),
    );
    expect(gapOf(nested, apart)).toBeLessThan(1e-13);
  });

  it.each(["u + tau k[n+1]", "u + tau max(0, re(k[n+1]))"])("are blamed for their own pole, in %s", (next) => {
    const scheme = { auxiliary: { k: {} }, step: { k: "k[n+1] = -1/|x - 1|", u: `u[n+1] = ${next}` } };
    const breakdown = { fault: "not-finite", variable: 1, node: { index: [4], coordinates: [1] } };
    expect(() => lastOf(["dirichlet"], scheme, { cells: [8], tau: 0.1 })).toThrow(
      expect.objectContaining({ breakdown: expect.objectContaining(breakdown) }),
    );
  });
});

it.each([
  [0.0025, 100],
  [0.0015, 100],
  [0.001, 600],
])("the error left in each step of %d does not add up to a drift", (tau, cells) => {
  const model = modelOf("papers/anti-cubic");
  const [steps, mass] = [40000, model.invariants[0].node];
  const simulation = createSimulation({
    model,
    grid: createGrid(model.axes, [cells]),
    time: meshWithStep(tau, steps),
    observed: [mass],
  });
  for (let step = 0; step < steps; step++) simulation.advance();
  // A plane wave of modulus 1 on a length of 30. Round-off alone gives about 1e-16 × √steps.
  expect(Math.abs(simulation.measure(mass).value().re / 30 - 1)).toBeLessThan(2e-13);
});

describe.each(BACK_ENDS)("on %s, a breakdown", (backEnd) => {
  function breakdownOf(step, problem = {}) {
    try {
      runSpec(
        { problem: problemOn(["dirichlet"], problem), scheme: { step: { u: step } } },
        { cells: [8], tau: 0.25, steps: 4, backEnd },
      );
    } catch (error) {
      if (error instanceof StepFailure) return error.breakdown;
      throw error;
    }
  }

  it.each(["dtf(u) = 1/(|x - 1| + |t - 1/2|)", "dtf(u) = dxx(u[n+1]) + 1/(|x - 1| + |t - 1/2|)"])(
    "names the node and the time at which %s divides by zero",
    (step) => {
      const node = { index: [4], coordinates: [1] };
      expect(breakdownOf(step)).toMatchObject({ fault: "not-finite", part: "step", level: 3, time: 0.75, node });
    },
  );

  it("names the node at which the new level has no weight", () => {
    expect(breakdownOf("(x - 1/2) u[n+1] = u")).toMatchObject({ fault: "singular", node: { coordinates: [0.5] } });
  });

  it("finds a singular matrix", () => {
    expect(breakdownOf("dxc(u[n+1]) = u")).toMatchObject({ fault: "singular", level: 1 });
  });

  it("blames the data, or the boundary values, when they are at fault", () => {
    expect(breakdownOf("dtf(u) = u", { initial: { u: "1/(x - 1)" } })).toMatchObject({
      part: "initial",
      node: { index: [4] },
    });
    const boundaryValues = { u: "1/(t - 1/2)" };
    expect(breakdownOf("dtf(u) = dxx(u[n+1])", { boundaryValues })).toMatchObject({ part: "boundary", time: 0.5 });
  });

  it("says so when a step has no solution", () => {
    expect(breakdownOf("|u[n+1]|^2 + 1 + i im(u[n+1]) = -|u|")).toMatchObject({ level: 1 });
  });
});
