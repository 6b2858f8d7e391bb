import { describe, expect, it } from "vitest";
import { withFix } from "../../support/verify";
import { analysed, claim, COMPACT, CRANK_NICOLSON, FRACTIONAL, KDV, NLS, NLS_2D } from "./schemes";
import { problem, rungeKutta, scheme, splitting } from "./schemes";

const second = (step: string, more: object = {}) => scheme(step, { ...claim(2, 2), ...more });
const fourth = (step: string, define: object = COMPACT) => scheme(step, { define, ...claim(4, 2) });
const WHOLE = undefined;

describe("an inconsistent scheme", () => {
  it.each([
    [NLS, "i dtf(u) + dxx(avg(u)) - 2 avg(|u|^2 u)", "2 avg(|u|^2 u)", "wrong sign"],
    [NLS, "dtf(u) + dxx(avg(u)) + 2 avg(|u|^2 u)", "dtf(u)", "This term must be multiplied by i."],
    [KDV, "dtf(u) + 6 dxc(avg(u)^2) + dxc(dxx(avg(u)))", "6 dxc(avg(u)^2)", "has the weight 6, and needs 3."],
    [
      NLS,
      "i dtf(u) + dxx(avg(u)) + 2 avg(|u|) avg(u)",
      "2 avg(|u|) avg(u)",
      "tends to 2 |u| u where the equation has 2 |u|² u",
    ],
    [NLS, `${CRANK_NICOLSON} + x u`, "x u", "The equation has no term"],
    [NLS, "i dtf(u) + dxx(avg(u))", WHOLE, "nothing for the equation's 2|u|^2 u"],
    [NLS, "i dtf(u) + sin(u)/h^2 + 2|u|^2 u", "sin(u)/h^2", "grows like 1/h²"],
    [NLS, "i (u[n+1] - u) + sin(u) + cos(u)", WHOLE, "swamps the highest time derivative"],
    [NLS, "i dtf(u) + dxc(avg(u)) + 2 avg(|u|^2 u)", "dxc(avg(u))", "tends to no term of the equation"],
    [NLS, "i dtf(u) + sin(dxc(u)) + cos(u) + exp(u)", WHOLE, "No single term can be singled out"],
    [FRACTIONAL, "i dtf(u) + sin(u) = riesz(avg(u), 1.6)", "riesz(avg(u), 1.6)", "of order 1.6"],
  ])("case %#", (problem, step, at, words) => {
    const message = expect.stringContaining(words);
    expect(analysed(problem, second(step)).findings).toMatchObject([
      { code: "inconsistent-scheme", at: at ?? step, message },
    ]);
  });

  it("names the flow that a splitting takes over half the step", () => {
    const [finding] = analysed(NLS, second("u[n+1] = N(L(N(u, 1/2), 1/2), 1/2)", { define: splitting() })).findings;
    expect(finding).toMatchObject({ at: "1/2", fixes: [{ title: "Change 1/2 to 1" }] });
  });

  it("calls a manufactured source by its name", () => {
    const forced = { ...problem("i u_t + u_xx = S", "sin(x)"), exact: { u: "sin(x) (1 + t)" }, manufacture: ["S"] };
    const [finding] = analysed(forced, second("i dtf(u) + dxx(avg(u)) + sin(u) + cos(u)")).findings;
    expect(finding.message).toContain("where the equation has -S.");
  });

  it("is found though the file's own solution hides it", () => {
    const planeWave = problem("i u_t + u_xx + |u|^2 u", "exp(i pi x)");
    expect(analysed(planeWave, second("i dtf(u) + dxx(avg(u)) + avg(u)")).consistency).toBe("inconsistent");
  });
});

describe("an order below the claim", () => {
  it.each([
    [NLS, second("i dtf(u) + dxx(avg(u)) + 2|u|^2 u"), "2|u|^2 u", "This term is centred at n, the rest at n + 1/2."],
    [
      NLS,
      second("i dtf(u) + dxx(avg(u)) + 2|u|^2 avg(u)"),
      "2|u|^2 avg(u)",
      "A factor of this term is centred at n, the rest at n + 1/2.",
    ],
    [NLS, second("i dtb(u) + dxx(avg(u)[n-1]) + 2|u|^2 u"), "2|u|^2 u", "centred at n, the rest at n - 1/2."],
    [
      NLS,
      second("i u[n+1] - i u + tau dxx(avg(u)) + 2 tau |u|^2 u"),
      "2 tau |u|^2 u",
      "centred at n, the rest at n + 1/2.",
    ],
    [
      NLS_2D,
      second("i dtf(u) + dxx(avg(u)) + dyy(avg(u))[k+1] + 2 avg(|u|^2 u)"),
      "dyy(avg(u))[k+1]",
      "centred at k + 1, the rest at k.",
    ],
    [
      NLS,
      fourth("i A(dtf(u)) + dxx(avg(u)) + 2 avg(|u|^2 u)"),
      "2 avg(|u|^2 u)",
      "leaves nothing of order h², where each of the others leaves 1/12 h²",
    ],
    [
      NLS,
      fourth("A(i dtf(u) + 2 avg(|u|^2 u)) + dxx(avg(u))", { "A(w)": "0.0833 (w[j-1] + w[j+1]) + 0.8334 w" }),
      "0.0833",
      "look like 1/12 and 5/6, rounded",
    ],
    [
      NLS,
      scheme("i dtf(u) + dxx(u[n+1]) + 2|u|^2 u", claim(2, 3)),
      "i dtf(u) + dxx(u[n+1]) + 2|u|^2 u",
      "No single term can be singled out: they are centred at n + 1/2, n + 1 and n.",
    ],
  ])("case %#", (problem, scheme, at, words) => {
    const message = expect.stringContaining(words);
    expect(analysed(problem, scheme).findings).toMatchObject([{ code: "order-below-claim", at, message }]);
  });

  it.each([
    [claim(4, 3), "order-below-claim"],
    [claim(1, 2), "order-above-claim"],
  ])("offers the order found for %j", (order, code) => {
    const spec = { problem: NLS, scheme: scheme(CRANK_NICOLSON, order) };
    const [finding] = analysed(spec.problem, spec.scheme).findings;
    expect(finding.code).toBe(code);
    expect(withFix(spec, finding.fixes![0])).toMatchObject({ scheme: claim(2, 2) });
  });
});

describe("a rounded constant", () => {
  const rate = "i (dxx(w) + 2|w|^2 w)";

  it("fails a scheme at four digits", () => {
    const message = expect.stringContaining("looks like 1/6, rounded");
    expect(analysed(NLS, rungeKutta(rate, "0.1667")).findings).toMatchObject([
      { code: "inconsistent-scheme", message },
    ]);
  });

  it("is only noted at ten", () => {
    const found = analysed(NLS, rungeKutta(rate, "0.1666666667", claim(2, 4)));
    expect(found).toMatchObject({
      time: 4,
      findings: [{ code: "rounded-constant", message: expect.stringContaining("1/6") }],
    });
  });

  it("is noted under a division by h²", () => {
    const define = { "D(w)": "(1.3333333333 (w[j-1] + w[j+1]) - (w[j-2] + w[j+2])/12 - 2.5 w)/h^2" };
    const found = analysed(NLS, fourth("i dtf(u) + D(avg(u)) + 2 avg(|u|^2 u)", define));
    expect(new Set(found.findings.map(({ code }) => code))).toEqual(new Set(["rounded-constant"]));
  });
});
