import { command, define, type Pointwise } from "../entry";
import { real } from "../parts";
import * as elementary from "./elementary";
import { python } from "./exported";
import { analytic, breaksAtZero, entire, inverse, noBreaks, positiveIfReal, square, unary, type Rule } from "./rules";

const arcSlope: Rule = (g, z) =>
  inverse(g, g.mul(g.call("sqrt", g.sub(g.constant(1), z)), g.call("sqrt", g.add(g.constant(1), z))));
const arcRadius: Rule = (g, z) =>
  g.div(g.call("abs", g.sub(g.constant(1), square(g, z))), g.add(g.constant(1), g.call("abs", z)));
const arcBreaks: Pointwise["breaks"] = (g, [z]) => [g.sub(g.constant(1), square(g, z))];
const hyperbolicRadius: Rule = (g, z) => g.call("min", g.constant(1), g.call("abs", g.call("cosh", z)));

export const TRANSCENDENTAL: Pointwise[] = [
  define({
    ...analytic("exp", (g, z) => g.call("exp", z), entire),
    ...unary(elementary.exp, positiveIfReal),
    breaks: noBreaks,
    largeArguments: () => "any",
    python: "np.exp",
    matlab: "exp",
    doc: "The exponential function. `e^z` is the same.",
    latex: command("exp"),
  }),
  define({
    ...analytic("log", inverse, (g, z) => g.call("abs", z)),
    kind: ([kind]) => (kind === "nonnegative" ? "real" : "complex"),
    value: (ar, [z], [kind]) => (kind === "nonnegative" ? real(ar, ar.apply("log", z.re)) : elementary.log(ar, z)),
    spellings: ["ln"],
    domains: ["complex"],
    breaks: breaksAtZero,
    largeArguments: () => "nonnegative",
    python: "np.log",
    matlab: "log",
    doc: "The natural logarithm, with its imaginary part in (−π, π].",
    latex: command("ln"),
  }),
  define({
    ...analytic("sin", (g, z) => g.call("cos", z), entire),
    ...unary(elementary.sin),
    breaks: noBreaks,
    largeArguments: () => "any",
    python: "np.sin",
    matlab: "sin",
    doc: "The sine.",
    latex: command("sin"),
  }),
  define({
    ...analytic("cos", (g, z) => g.neg(g.call("sin", z)), entire),
    ...unary(elementary.cos),
    breaks: noBreaks,
    largeArguments: () => "any",
    python: "np.cos",
    matlab: "cos",
    doc: "The cosine.",
    latex: command("cos"),
  }),
  define({
    ...analytic(
      "tan",
      (g, z) => g.add(g.constant(1), square(g, g.call("tan", z))),
      (g, z) => g.call("min", g.constant(1), g.call("abs", g.call("cos", z))),
    ),
    ...unary(elementary.tan),
    breaks: noBreaks,
    largeArguments: () => "nonnegative",
    python: "np.tan",
    matlab: "tan",
    doc: "The tangent.",
    latex: command("tan"),
  }),
  define({
    ...analytic("sinh", (g, z) => g.call("cosh", z), entire),
    ...unary(elementary.sinh),
    breaks: noBreaks,
    largeArguments: () => "nonnegative",
    python: "np.sinh",
    matlab: "sinh",
    doc: "The hyperbolic sine.",
    latex: command("sinh"),
  }),
  define({
    ...analytic("cosh", (g, z) => g.call("sinh", z), entire),
    ...unary(elementary.cosh, positiveIfReal),
    breaks: noBreaks,
    largeArguments: () => "nonnegative",
    python: "np.cosh",
    matlab: "cosh",
    doc: "The hyperbolic cosine.",
    latex: command("cosh"),
  }),
  define({
    ...analytic("tanh", (g, z) => square(g, g.call("sech", z)), hyperbolicRadius),
    ...unary(elementary.tanh),
    breaks: noBreaks,
    largeArguments: () => "nonnegative",
    python: "np.tanh",
    matlab: "tanh",
    doc: "The hyperbolic tangent.",
    latex: command("tanh"),
  }),
  define({
    ...analytic("sech", (g, z) => g.neg(g.mul(g.call("sech", z), g.call("tanh", z))), hyperbolicRadius),
    ...unary(elementary.sech, positiveIfReal),
    breaks: noBreaks,
    largeArguments: () => "nonnegative",
    python: (z) => `(1/np.cosh(${z}))`,
    matlab: "sech",
    doc: "1/cosh(z). Far from the origin it is 0, and never overflows.",
  }),
  define({
    ...analytic("asin", arcSlope, arcRadius),
    ...unary(elementary.asin, () => "complex"),
    spellings: ["arcsin"],
    breaks: arcBreaks,
    largeArguments: () => "none",
    python: python.arc("np.arcsin"),
    matlab: "asin",
    doc: "The inverse sine.",
    latex: command("arcsin"),
  }),
  define({
    ...analytic("acos", (g, z) => g.neg(arcSlope(g, z)), arcRadius),
    ...unary(elementary.acos, () => "complex"),
    spellings: ["arccos"],
    breaks: arcBreaks,
    largeArguments: () => "none",
    python: python.arc("np.arccos"),
    matlab: "acos",
    doc: "The inverse cosine.",
    latex: command("arccos"),
  }),
  define({
    ...analytic(
      "atan",
      (g, z) => inverse(g, g.add(g.constant(1), square(g, z))),
      (g, z) => arcRadius(g, g.mul(g.constant(0, 1), z)),
    ),
    ...unary(elementary.atan),
    spellings: ["arctan"],
    breaks: noBreaks,
    largeArguments: () => "nonnegative",
    python: "np.arctan",
    matlab: "atan",
    doc: "The inverse tangent.",
    latex: command("arctan"),
  }),
];
