import type { Arithmetic, Kind, Parts } from "../arithmetic";
import { define, type Algebra, type Expression, type Pointwise, type Secant } from "../entry";
import { divide, isReal, literal, multiply, real, scale, wholePower } from "../parts";
import { exp, power, sqrt } from "./elementary";
import { breaksAtZero, inverse, meanSlope } from "./rules";

/** Up to here a whole power is a product, which is quicker than `pow` and as accurate. */
const LARGEST_MULTIPLIED = 32;

const isSmallWhole = (value: number) => Number.isInteger(value) && Math.abs(value) <= LARGEST_MULTIPLIED;

const root = <T>(ar: Arithmetic<T>, z: Parts<T>, kind: Kind): Parts<T> =>
  kind === "nonnegative" ? real(ar, ar.sqrt(z.re)) : sqrt(ar, z);

function powerValue<T>(ar: Arithmetic<T>, [z, exponent]: readonly Parts<T>[], [kind]: readonly Kind[]): Parts<T> {
  const p = isReal(ar, exponent) ? ar.known(exponent.re) : undefined;
  if (p !== undefined && isSmallWhole(p)) return wholePower(ar, z, p);
  if (p !== undefined && isSmallWhole(2 * p)) {
    const positive = multiply(ar, wholePower(ar, z, Math.abs(p) - 0.5), root(ar, z, kind));
    return p > 0 ? positive : divide(ar, literal(ar, 1), positive);
  }
  const staysReal = kind === "nonnegative" || (isReal(ar, z) && Number.isInteger(p));
  if (staysReal && isReal(ar, exponent)) return real(ar, ar.apply("pow", z.re, exponent.re));
  const base = kind === "nonnegative" ? ar.known(z.re) : undefined;
  return base ? exp(ar, scale(ar, exponent, ar.constant(Math.log(base)))) : power(ar, z, exponent);
}

function powerKind([base, exponent]: readonly Kind[], [, p]: readonly (number | undefined)[]): Kind {
  if (base === "complex" || exponent === "complex") return "complex";
  if (base === "nonnegative" || (p !== undefined && p % 2 === 0)) return "nonnegative";
  return Number.isInteger(p) ? "real" : "complex";
}

/** The slope of a root is infinite at 0, where a product such as |u| u still has a derivative. */
function powerSlope<E extends Expression>(g: Algebra<E>, z: E, exponent: E): E {
  const lower = g.call("pow", z, g.sub(exponent, g.constant(1)));
  const p = g.known(exponent);
  return g.mul(exponent, p !== undefined && (p >= 1 || p < 0) ? lower : g.call("finite", lower));
}

/** (a^p − b^p)/(a − b) by the product rule. */
function wholeSecant<E extends Expression>(g: Algebra<E>, a: E, b: E, p: number): E {
  const raised = (z: E, exponent: number) => g.call("pow", z, g.constant(exponent));
  if (p < 0) return g.neg(g.div(wholeSecant(g, a, b, -p), g.mul(raised(a, -p), raised(b, -p))));
  if (p <= 1) return g.constant(p);
  if (p % 2 === 1) return g.add(g.mul(wholeSecant(g, a, b, p - 1), a), raised(b, p - 1));
  return g.mul(wholeSecant(g, a, b, p / 2), g.add(raised(a, p / 2), raised(b, p / 2)));
}

function rootSecant<E extends Expression>(g: Algebra<E>, { a, b }: Secant<E>): E {
  return g.call("finite", inverse(g, g.add(g.call("sqrt", a), g.call("sqrt", b))));
}

/** For an exponent that is the same at both ends. */
function powerSecant<E extends Expression>(g: Algebra<E>, z: Secant<E>, exponent: E): E {
  const p = g.known(exponent);
  if (p !== undefined && isSmallWhole(p)) return wholeSecant(g, z.a, z.b, p);
  if (p !== undefined && isSmallWhole(2 * p)) {
    return g.mul(wholeSecant(g, g.call("sqrt", z.a), g.call("sqrt", z.b), 2 * p), rootSecant(g, z));
  }
  return meanSlope(g, z, {
    value: (at) => g.call("pow", at, exponent),
    slope: (at) => powerSlope(g, at, exponent),
    radius: g.div(g.call("abs", z.a), g.call("max", g.constant(1), g.div(g.call("abs", exponent), g.constant(4)))),
  });
}

export const POWERS: Pointwise[] = [
  define({
    name: "pow",
    parameters: ["z", "p"],
    scope: "internal",
    doc: "z^p, on the principal branch.",
    latex: ([z, p]) => `{${z}}^{${p}}`,
    kind: powerKind,
    value: powerValue,
    derivative(g, [z, p], [dz, dp]) {
      const byBase = g.mul(powerSlope(g, z, p), dz);
      if (g.known(dp) === 0) return byBase;
      return g.add(byBase, g.mul(g.call("finite", g.mul(g.call("pow", z, p), g.call("log", z))), dp));
    },
    divided(g, [z, p]) {
      const byBase = g.mul(powerSecant(g, z, p.a), z.slope);
      if (g.known(p.slope) === 0) return byBase;
      const rate = g.call("log", z.b);
      const byExponent = g.mul(g.call("pow", z.b, p.b), g.call("phi", g.constant(1), g.mul(g.sub(p.a, p.b), rate)));
      return g.add(byBase, g.mul(g.call("finite", g.mul(byExponent, rate)), p.slope));
    },
    domains: ["complex", "complex"],
    series: (s, [z, p]) => s.power(z, p),
    breaks: (g, [z, p]) => (Number.isInteger(g.known(p)) ? [] : [z]),
    largeArguments: ([, p = NaN]) => (Number.isInteger(p) && p > 0 ? "any" : "nonnegative"),
    python: "**",
    matlab: ".^",
  }),
  define({
    name: "sqrt",
    doc: "The square root with a real part of 0 or more.",
    latex: ([z]) => `\\sqrt{${z}}`,
    kind: ([kind]) => (kind === "nonnegative" ? kind : "complex"),
    value: (ar, [z], [kind]) => root(ar, z, kind),
    derivative: (g, [z], [dz]) => g.mul(g.call("finite", g.div(g.constant(0.5), g.call("sqrt", z))), dz),
    divided: (g, [z]) => g.mul(rootSecant(g, z), z.slope),
    domains: ["complex"],
    series: (s, [z]) => s.homogeneous("sqrt", 0.5, z),
    breaks: breaksAtZero,
    largeArguments: () => "nonnegative",
    python: "np.sqrt",
    matlab: "sqrt",
  }),
];
