import type { Subject } from "./subjects";

/** A true spec with one claim, end or datum changed so that a claim is false. */
export interface Falsified {
  why: string;
  spec: Subject;
}

const withScheme = (subject: Subject, scheme: object): Subject => ({
  ...subject,
  scheme: { ...subject.scheme, ...scheme },
});
const withProblem = (subject: Subject, problem: object): Subject => ({
  ...subject,
  problem: { ...subject.problem, ...problem },
});

/** Checks that test no claim, so that only analysis and the added checks stand between a false one and a pass. */
const unchecked = (subject: Subject): Subject => ({ ...subject, checks: [] });

/** Every subject claims its true orders, keeps no cube of a field, and has a solution that is not 1.01 times itself. */
export function falseClaimsOf(subject: Subject): Falsified[] {
  const { space, time } = subject.scheme.order;
  const [[field, exact]] = Object.entries(subject.problem.exact ?? subject.problem.initial);
  const staysExact = subject.problem.manufacture !== undefined || subject.problem.exact === undefined;
  const changes = [
    { why: "one order more in time", scheme: { order: { space, time: time + 1 } } },
    ...(space === "spectral" ? [] : [space + 1, "spectral"]).map((claim) => ({
      why: `order ${claim} in space`,
      scheme: { order: { space: claim, time } },
    })),
    { why: "a cube conserved", scheme: { invariants: { cube: `sum(|${field}|^3)` } } },
  ];
  const larger = withProblem(subject, { exact: { ...subject.problem.exact, [field]: `1.01 (${exact})` } });
  return [
    ...changes.map(({ why, scheme }) => ({ why, spec: withScheme(subject, scheme) })),
    ...(staysExact ? [] : [{ why: "a larger solution", spec: larger }]),
  ].map(({ why, spec }) => ({ why, spec: unchecked(spec) }));
}

const real = (u: string, rest: object) => ({ fields: { u: "real" }, equations: { u }, ...rest });
const RING = { domain: { x: [0, "2 pi"] }, boundary: "periodic" };

const WIDE: Subject = {
  problem: real("u_t = u_xx - u^3", { domain: { x: [0, "pi"] }, boundary: "dirichlet-odd", initial: { u: "sin(x)" } }),
  scheme: { step: { u: "dtf(u) = avg(dxx(u) - h^2 dxx(dxx(u))/12 - u^3)" }, order: { space: 4, time: 2 } },
  checks: [],
};
const INSULATED: Subject = {
  problem: real("u_t = u_xx", { domain: { x: [0, "pi"] }, boundary: "neumann", initial: { u: "sin(x)^2" } }),
  scheme: { step: { u: "dtf(u) = dxx(avg(u))" }, invariants: { heat: "sum(u)" } },
  checks: [],
};
const STAGE: Subject = {
  problem: real("u_t = u_xx", { domain: { x: [0, 1] }, exact: { u: "exp(x + t)" }, boundaryValues: "exact" }),
  scheme: {
    auxiliary: { p: { type: "real", approximates: "(u + u[n-1])/2" } },
    step: { p: "p[n+1] = u + tau dxx(p[n+1])/2", u: "u[n+1] = u + tau dxx(p[n+1])" },
    order: { space: 2, time: 2 },
  },
  checks: [],
};
const UPWIND: Subject = {
  problem: real("u_t + u u_x = 0", { ...RING, initial: { u: "2 + sin(x)/2" } }),
  scheme: { step: { u: "dtf(u) + dxb(u^2)/2 = 0" }, order: { space: 1, time: 1 } },
  checks: [],
};
const ONE_BRANCH: Subject = {
  problem: real("u_t = u_xx - |u| u", { ...RING, initial: { u: "2 + sin(x)" } }),
  scheme: { step: { u: "dtf(u) = avg(dxx(u) - u^2)" }, order: { space: 2, time: 2 } },
  checks: [],
};

/** True specs, each with the change of its ends or its data that makes it false. */
export const SETTINGS: (Falsified & { subject: Subject })[] = [
  { why: "ghosts of 0 beside a wide stencil", subject: WIDE, spec: withProblem(WIDE, { boundary: "dirichlet" }) },
  { why: "heat flows out of cold ends", subject: INSULATED, spec: withProblem(INSULATED, { boundary: "dirichlet" }) },
  {
    why: "a stage that is 0 at ends that are not",
    subject: STAGE,
    spec: withScheme(STAGE, { auxiliary: { p: { type: "real" } } }),
  },
  {
    why: "the wind blows the other way",
    subject: UPWIND,
    spec: withProblem(UPWIND, { initial: { u: "-2 + sin(x)/2" } }),
  },
  {
    why: "the data reach the other branch",
    subject: ONE_BRANCH,
    spec: withProblem(ONE_BRANCH, { initial: { u: "sin(x)" } }),
  },
];
