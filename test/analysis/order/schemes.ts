import type { StepRelation } from "../../../src/analysis/options";
import { analyseOrder } from "../../../src/analysis/order/analyse";
import type { Finding } from "../../../src/diagnostics/finding";
import { modelOf, textOf } from "../../support/models";

type Formulas = string | Record<string, string>;
const byField = (formulas: Formulas) => (typeof formulas === "string" ? { u: formulas } : formulas);

export function problem(equations: Formulas, initial: Formulas, more: object = {}): object {
  const keys = { equations: byField(equations), initial: byField(initial) };
  return { domain: { x: [-10, 10] }, boundary: "periodic", ...keys, ...more };
}

export const scheme = (step: Formulas, more: object = {}): object => ({ step: byField(step), ...more });

export const claim = (space: number | "spectral", time: number) => ({ order: { space, time } });

export const REAL = { fields: { u: "real" } };
export const PLANE = { domain: { x: [-8, 8], y: [-8, 8] } };
export const SPACE = { domain: { x: [-8, 8], y: [-8, 8], z: [-8, 8] } };

export const NLS = problem("i u_t + u_xx + 2|u|^2 u = 0", "sech(x) exp(i x)");
export const NLS_2D = problem("i u_t + lap(u) + 2|u|^2 u = 0", "exp(-x^2 - y^2)", PLANE);
export const KDV = problem("u_t + 6 u u_x + u_xxx = 0", "2 sech(x)^2", REAL);
export const BBM = problem("u_t - u_xxt + u_x + u u_x = 0", "sech(x)^2", REAL);
export const SINE_GORDON = problem("u_tt - u_xx + sin(u) = 0", { u: "sech(x)", u_t: "sech(x) tanh(x)" }, REAL);
export const FRACTIONAL = problem("i u_t - fraclap(u, 1.5) + 2|u|^2 u = 0", "sech(x)");

export const CRANK_NICOLSON = "i dtf(u) + dxx(avg(u)) + 2 avg(|u|^2) avg(u)";
export const COMPACT = { "A(w)": "(w[j-1] + 10 w + w[j+1])/12" };

/** Strang's splitting S over c steps, and Yoshida's triple jumps of orders 4, 6 and 8. */
export const splitting = (symbol = "kx^2") => ({
  "N(w, c)": "exp(2i |w|^2 c tau) w",
  "L(w, c)": `fourier(exp(-i (${symbol}) c tau), w)`,
  "S(w, c)": "N(L(N(w, c/2), c), c/2)",
  "jump(p)": "1/(2 - 2^(1/(p + 1)))",
  "S4(w, c)": "S(S(S(w, jump(2) c), c - 2 jump(2) c), jump(2) c)",
  "S6(w, c)": "S4(S4(S4(w, jump(4) c), c - 2 jump(4) c), jump(4) c)",
  "S8(w, c)": "S6(S6(S6(w, jump(6) c), c - 2 jump(6) c), jump(6) c)",
});

export function rungeKutta(rate: string, weight = "1/6", more: object = {}): object {
  const step = {
    a: "a[n+1] = R(u)",
    b: "b[n+1] = R(u + tau/2 * a[n+1])",
    c: "c[n+1] = R(u + tau/2 * b[n+1])",
    d: "d[n+1] = R(u + tau c[n+1])",
    u: `u[n+1] = u + tau (a[n+1] + 2b[n+1] + 2c[n+1] + d[n+1]) * ${weight}`,
  };
  return scheme(step, { auxiliary: { a: {}, b: {}, c: {}, d: {} }, define: { "R(w)": rate }, ...more });
}

export function analysed(problem: object, scheme: object, relation?: StepRelation) {
  const spec = { problem, scheme };
  const { result, word } = analyseOrder(modelOf(spec), 1, relation);
  const underlined = ({ span }: Finding) => textOf(spec).slice(span.start, span.end);
  let findings: (Finding & { at: string })[] | undefined;
  return {
    ...result,
    // The search for a cause is slow, and many tests do not ask for it.
    get findings() {
      return (findings ??= word(true).list.map((finding) => ({ ...finding, at: underlined(finding) })));
    },
  };
}
