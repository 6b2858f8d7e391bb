import { describe, expect, it } from "vitest";
import { createGrid } from "../../src/grid/grid";
import { meshWithStep } from "../../src/grid/mesh";
import { createSimulation } from "../../src/run/simulation";
import { modelOf } from "../support/models";
import { BACK_ENDS } from "../support/runs";

const STEPS = 20000;
const CUBIC = "sqrt(2) |avg(u)|^2 avg(u)";

const leapfrog = (u) => ({
  step: { u },
  start: [{ u: "dtf(u) = R(u)" }],
  invariants: { mass: "re(inner(u[n+1], u))" },
});
const midpoint = (step, auxiliary = {}) => ({ step, auxiliary, invariants: { mass: "sum(|u|^2)" } });

/** Each keeps its mass exactly. */
const SPELLINGS = {
  "leapfrog, as an assignment": leapfrog("u[n+1] = u[n-1] + 2 tau R(u)"),
  "leapfrog, with a quotient": leapfrog("i dtc(u) + dxx(u) + |u|^2 u = 0"),
  "leapfrog, with a level on each side": leapfrog("i u[n+1]/(2 tau) + dxx(u) = i u[n-1]/(2 tau) - |u|^2 u"),
  "the midpoint rule, term by term": midpoint({ u: `u[n+1] = u + i tau dxx(avg(u)) + i tau ${CUBIC}` }),
  "the midpoint rule, with a level on each side": midpoint({
    u: `i u[n+1]/tau + dxx(u[n+1])/2 = i u/tau - dxx(u)/2 - ${CUBIC}`,
  }),
  "the midpoint rule, with an old level that is computed once a step": midpoint({
    u: `i u[n+1]/tau + H(u[n+1])/2 = i u/tau - H(u)/2 - ${CUBIC}`,
  }),
  "the midpoint rule, with a slope": midpoint(
    { p: "p[n+1] = R(u + tau/2 * p[n+1])", u: "u[n+1] = u + tau p[n+1]" },
    { p: {} },
  ),
};

describe.each(BACK_ENDS)("on %s, a step that is a round number leaves no drift", (backEnd) => {
  it.each(Object.entries(SPELLINGS))("in %s", (_, scheme) => {
    const model = modelOf({
      problem: { extends: "nls", domain: { x: [-5, 5] }, boundary: "periodic", initial: { u: "sech(x)" } },
      scheme: {
        ...scheme,
        define: { "R(w)": "i (dxx(w) + |w|^2 w)", "H(w)": "dxx(w) - h^2/12 * dxx(dxx(w)) + cos(x) w" },
      },
    });
    const [{ node }] = model.invariants;
    for (const [tau, cells] of [
      [1e-4, 20],
      [2e-5, 50],
    ]) {
      const [grid, time] = [createGrid(model.axes, [cells]), meshWithStep(tau, STEPS)];
      const simulation = createSimulation({ model, grid, time, observed: [node], backEnd });
      const mass = simulation.measure(node);
      simulation.advance();
      const first = mass.value().re;
      while (simulation.level < STEPS) simulation.advance();
      // Rounding at random gives about 1e-16 × √steps, and a rounded factor on u about 5e-17 × steps.
      expect(Math.abs(mass.value().re / first - 1)).toBeLessThan(1e-13);
    }
  });
});
