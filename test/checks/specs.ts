// Small specs for the tests of verdicts.
export const COMPACT = "./right/compact.nls.json";
export const LEAPFROG = "./right/leapfrog.nls.json";

/** A maximum too small to matter keeps analysis from finding an order, so the runs alone must judge it. */
const WITH_MAXIMUM = { "root(w)": "sqrt(sum(|w|^4) + 1 + 1e-30 maximum(|w|))" };
const UNANALYSED = "./right/scalar-auxiliary.nls.json";
export const unanalysed = (define: object = {}) => ({
  extends: UNANALYSED,
  define: { ...WITH_MAXIMUM, ...define },
  invariants: null,
});

export const soliton = (changes: object) => ({ extends: COMPACT, ...changes });

export function convergence(check: object, problem: object | string = COMPACT, scheme: object | string = COMPACT) {
  return { problem, scheme, checks: [{ kind: "convergence", until: 0.4, ...check }] };
}

export function conservation(check: object, problem: object | string = COMPACT, scheme: object | string = COMPACT) {
  return { problem, scheme, checks: [{ kind: "conservation", until: 1, h: 0.2, tau: 0.05, ...check }] };
}

/** The linear equation between mirrors, with a potential V. */
export const mirrored = (data: object, V = "0") => ({
  domain: { x: [0, "pi"] },
  boundary: "neumann",
  define: { V },
  equations: { u: "i u_t + u_xx = V u" },
  ...data,
});

export const CRANK_NICOLSON = { step: { u: "i dtf(u) + dxx(avg(u)) = avg(V) avg(u)" }, order: { space: 2, time: 2 } };
