import { type OperatorName, operatorsActing } from "../../builtins/operators";
import { kindOf, modesOf } from "../../grid/ends";
import { complex, type Complex, minus, modulus } from "../../numerics/complex";
import { NO_SHIFT, type Node, Varies } from "../node";
import { arbitraryValue, degreeIn, nodesOf } from "../structure";
import { substitute } from "../traverse";
import { appliedToParameter, fractionalOrder, requireOneDimension } from "./arguments";
import type { Argument, Rule } from "./calls";
import { refuse } from "./context";
import { againstHat } from "./elements";
import type { Expander } from "./expander";

const operator = ({ graph }: Expander, name: OperatorName, ...args: Node[]) =>
  graph.make({ op: "operator", name, shift: NO_SHIFT }, args);

/** The macro that `argument` names, applied to the placeholder. */
function matrixOf(expander: Expander, argument: Argument): Node {
  const { graph } = expander;
  const { name, parameter, body } = appliedToParameter(expander, argument, "complex");
  const isUnknown = (node: Node) => node.op === "variable" && node.variable === parameter.variable;
  const atZero = arbitraryValue(substitute(graph, body, (leaf) => (isUnknown(leaf) ? graph.zero : undefined)));
  if (degreeIn(body, isUnknown) !== 1 || modulus(atZero) > 1e-14 * modulus(arbitraryValue(body))) {
    refuse("type", argument.span, `solve needs a linear operator, and ${name} is not linear in its argument.`);
  }
  return substitute(graph, body, (leaf) => {
    if (leaf.op !== "variable" || !isUnknown(leaf)) return undefined;
    if (leaf.level !== 0)
      refuse("type", argument.span, `solve needs an operator in space, and ${name} shifts in time.`);
    return graph.make({ op: "placeholder", shift: leaf.shift });
  });
}

/** Whether a symbol turns into `image` of itself when the wave numbers of these axes change sign. */
function hasSymmetry(symbol: Node, axes: number[], image: (value: Complex) => Complex): boolean {
  return [0.37, 1.9, 11.3].every((size) => {
    const [value, mirrored] = [1, -1].map((sign) =>
      arbitraryValue(symbol, (leaf) =>
        leaf.op === "wavenumber"
          ? complex((axes.includes(leaf.axis) ? sign : 1) * size * (1 + leaf.axis / 7))
          : undefined,
      ),
    );
    return !(modulus(minus(image(value), mirrored)) > 1e-12 * modulus(value));
  });
}

/** The axes that a symbol transforms. */
function checkSymbol({ context }: Expander, symbol: Node, { span }: Argument): number[] {
  const transformed = nodesOf("wavenumber", [symbol]).map((node) => node.axis);
  for (const axis of transformed) {
    const { name } = context.axes[axis];
    const modes = modesOf(context.axes[axis]);
    if (modes !== "fourier" && modes !== "sine") {
      refuse(
        "type",
        span,
        `fourier needs a periodic or Dirichlet axis, and ${name} is "${kindOf(context.axes[axis])}".`,
      );
    }
    if (symbol.varies & (1 << axis)) {
      refuse("type", span, `A symbol in k${name} may hold neither ${name} nor a field. Multiply outside fourier.`);
    }
    if (modes === "sine" && !hasSymmetry(symbol, [axis], (value) => value)) {
      refuse("type", span, `The Dirichlet axis ${name} has sine modes, so the symbol must be even in k${name}.`);
    }
  }
  return transformed;
}

const fractional =
  (name: OperatorName): Rule =>
  (expander, [operand, alpha], span) => {
    requireOneDimension(expander, name, span);
    return operator(expander, name, operand.value(), fractionalOrder(alpha));
  };

export const OPERATOR_RULES: Record<string, Rule> = {
  solve(expander, [macro, operand]) {
    const matrix = matrixOf(expander, macro);
    if (matrix.op === "placeholder" && matrix.shift.every((amount) => amount === 0)) {
      return operator(expander, "restrict", operand.value());
    }
    return operator(expander, "solve", operand.value(), matrix);
  },
  fourier(expander, [symbolArgument, operandArgument]) {
    const [symbol, operand] = [symbolArgument.value(), operandArgument.value()];
    if (operand.varies & Varies.wavenumber) {
      refuse(
        "type",
        operandArgument.span,
        "Wave numbers belong in the symbol, which is the first argument of fourier.",
      );
    }
    const transformed = checkSymbol(expander, symbol, symbolArgument);
    if (transformed.length === 0) return operator(expander, "restrict", expander.graph.mul(symbol, operand));
    const result = operator(expander, "fourier", operand, symbol);
    const staysReal = operand.kind !== "complex" && hasSymmetry(symbol, transformed, ({ re, im }) => complex(re, -im));
    return staysReal ? expander.graph.call("re", result) : result;
  },
  ...Object.fromEntries(operatorsActing("toeplitz").map((name) => [name, fractional(name)])),
  galerkin(expander, [operand], span) {
    requireOneDimension(expander, "galerkin", span);
    return operator(expander, "restrict", againstHat(expander.graph, operand.value()));
  },
  coarse({ graph, context, setting }, [operand], span) {
    if (setting.fields !== "variable") refuse("type", span, `coarse cannot stand ${setting.where}.`);
    if (context.coarseOf.length === 0) refuse("type", span, 'coarse(…) needs a "coarse" run in the scheme.');
    return substitute(graph, operand.value(), (leaf) =>
      leaf.op === "variable" && leaf.variable in context.coarseOf
        ? graph.make({ ...leaf, variable: context.coarseOf[leaf.variable] })
        : undefined,
    );
  },
};
