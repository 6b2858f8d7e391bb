import { describe, expect, test } from "vitest";
import { applied } from "../formula/support";
import { prepared, underlined } from "../support/verify";
import { BASE, CHECK, PROBLEM, read, SCHEME, textAt, textOf } from "./support";

const PLAIN = {
  problem: { ...PROBLEM, domain: { x: [0, "2 pi"] }, boundary: "periodic", exact: { u: "exp(i (x + t))" } },
  scheme: SCHEME,
};
const RUN = { kind: "solution", until: 1, cells: 8, steps: 2 };
const withProblem = (changes: object, checks = [RUN]) => ({
  ...PLAIN,
  problem: { ...PLAIN.problem, ...changes },
  checks,
});
const withScheme = (changes: object, checks = [RUN]) => ({ ...PLAIN, scheme: { ...SCHEME, ...changes }, checks });
const withCheck = (changes: object) => ({ ...PLAIN, checks: [{ ...RUN, ...changes }] });

function ignoredIn(spec: object): string[] {
  const { verdict, diagnostics } = prepared(spec).report;
  expect(verdict).not.toBe("invalid");
  return diagnostics.filter(({ code }) => code === "ignored-key").map((found) => underlined(spec, found));
}

describe("a key with no effect", () => {
  const manufactured = { equations: { u: "i u_t + u_xx + beta |u|^2 u = S" }, manufacture: ["S"] };

  test.each([
    ['"boundaryValues"', withProblem({ boundary: "neumann", boundaryValues: "exact" })],
    ['"boundaryValues"', withProblem({ boundaryValues: { u: 1 } })],
    ["S", withProblem({ ...manufactured, define: { beta: 2, S: 1 } })],
    ['"start"', withScheme({ start: "exact" })],
    ['"solver"', withScheme({ step: { u: "i dtf(u) + dxx(u) + beta |u|^2 u = 0" }, solver: { tolerance: 1e-9 } })],
    ['"coarse"', withScheme({ coarse: { ratio: 2, step: SCHEME.step } })],
    ['"mas"', withCheck({ scheme: { invariants: { mas: null } } })],
    ['"Mass"', { problem: "nls", scheme: { extends: "crank-nicolson", invariants: { Mass: null } }, checks: [RUN] }],
    ['"bta"', withCheck({ define: { bta: null } })],
    ['"beta"', withCheck({ define: { beta: 3 }, vary: { beta: [2] } })],
    ['"rtol"', withCheck({ rtol: 0.1 })],
    ['"orderTolerance"', withCheck({ kind: "convergence", order: null, orderTolerance: 1 })],
  ])("is underlined: %s", (key, spec) => expect(ignoredIn(spec)).toEqual([key]));

  test.each([
    withProblem({ boundaryValues: "exact" }, [{ ...RUN, problem: { boundary: "dirichlet" } }]),
    withProblem({ boundary: "dirichlet", boundaryValues: "exact" }, [{ ...RUN, problem: { boundary: "periodic" } }]),
    withProblem(manufactured, [{ ...RUN, problem: { define: { S: 0 } } }]),
    withScheme({ start: "exact" }, [{ ...RUN, scheme: { step: { u: "i dtc(u) + dxx(u) + beta |u|^2 u = 0" } } }]),
    withCheck({ scheme: { invariants: { mass: null }, define: { "A(w)": null, "A(v)": "v" } } }),
    withCheck({ rtol: 0.1, expect: { mass: 6 } }),
    withScheme({ solver: { tolerance: 1e-9 } }),
  ])("is not one that some check uses, case %#", (spec) => expect(ignoredIn(spec)).toEqual([]));
});

describe("a control character in text", () => {
  const compare = { ...CHECK, kind: "compare", schemes: { TEXT: {} } };
  const withText = (spec: object, typed: string) => textOf(spec).replace("TEXT", typed);
  const flagged = (spec: object, typed: string) => {
    const reading = read(withText(spec, typed));
    expect(reading.spec).toBeDefined();
    return reading.findings.map(({ code, span }) => `${code} ${textAt(reading, span)}`);
  };

  test.each([
    { ...BASE, title: "TEXT" },
    { ...BASE, description: ["a", "TEXT"] },
    { ...BASE, cite: "TEXT" },
    { ...BASE, checks: [{ ...CHECK, name: "TEXT" }] },
    { ...BASE, checks: [compare] },
    { ...BASE, scheme: { ...SCHEME, quantities: { TEXT: "1" } } },
  ])("is found where LaTeX was typed, case %#", (spec) => {
    expect(flagged(spec, String.raw`\beta = 2, \\tau, \nu \frac12 \times`)).toEqual(
      ["beta", "nu", "frac", "times"].map((command) => `control-character \\${command}`),
    );
  });

  test("may lay out a description, but not a title", () => {
    const typed = String.raw`One.\n\tunder it\u0007`;
    expect(flagged({ ...BASE, description: "TEXT" }, typed)).toEqual([String.raw`control-character \u0007`]);
    expect(flagged({ ...BASE, title: "TEXT" }, typed)).toHaveLength(3);
  });

  test("is mended by either fix", () => {
    const text = withText({ ...BASE, title: "TEXT" }, String.raw`small \tau`);
    const readings = read(text).findings[0].fixes!.map((fix) => read(applied(text, fix)));
    expect(readings.map(({ spec, findings }) => [spec!.title, findings])).toEqual([
      ["small τ", []],
      [String.raw`small \tau`, []],
    ]);
  });
});
