// Linear operators. The result is a grid function on the unknown nodes that obeys the boundary conditions with value 0.
import { rieszSymbol, rieszWeights, stiffnessSymbol, stiffnessWeights } from "../numerics/fractional-weights";
import { bracketed, describe, type BuiltIn } from "./entry";

export const inScheme = (entry: Parameters<typeof describe>[0]): BuiltIn => describe({ scope: "scheme", ...entry });

/** A form of (−Δ)^(α/2), whose parameter is α. It is given for the step 1: for another, multiply by h^−α. */
export interface FractionalForm {
  /** The factor on the mode exp(ijθ). */
  symbol(alpha: number, theta: number): number;
  /** Its series: the p for which the symbol is |θ|^α sinc(θ/2)^p, to leading order in the error. */
  sincPower(alpha: number): number;
}

/** How an operator acts on its operand, `args[0]`. Its parameter is `args[1]`. Every pass handles each of these. */
export type Action =
  /** It has no parameter. */
  | { by: "identity" }
  /** The parameter is the matrix to invert, as a formula in the `placeholder`. */
  | { by: "inverse" }
  /** The parameter is the symbol, as a formula in wave numbers. */
  | { by: "transform" }
  /** A symmetric Toeplitz matrix, whose first column `weights` gives. It takes the operand as 0 beyond a bounded axis. */
  | (FractionalForm & { by: "toeplitz"; weights(alpha: number, count: number): Float64Array })
  /** An operator of the problem, which no grid runs. Where its value is needed, a `transform` or `standIn` gives it. */
  | (FractionalForm & { by: "limit"; standIn: string });

export interface Operator extends BuiltIn {
  action: Action;
  /** Whether (B a, b) = (a, B b) over the unknown nodes. An inverse is if its matrix is, and a transform if its symbol is real. */
  selfAdjoint: true | "if its parameter is";
}

const fractionalPower = (operator: string) => (args: readonly string[]) =>
  `\\left(-${operator}\\right)^{${args[1]}/2}${bracketed(args[0])}`;

const TABLE = {
  restrict: {
    ...describe({ name: "restrict", scope: "internal", doc: "The operand itself, at the unknown nodes." }),
    action: { by: "identity" },
    selfAdjoint: true,
  },
  solve: {
    ...inScheme({
      name: "solve",
      parameters: ["A", "w"],
      takesMacro: true,
      doc: "The z for which A(z) = w at the unknown nodes. A is a linear macro or a built-in difference.",
      latex: ([a, w]) => `{${a}}^{-1}${bracketed(w)}`,
    }),
    action: { by: "inverse" },
    selfAdjoint: "if its parameter is",
  },
  fourier: {
    ...inScheme({
      name: "fourier",
      parameters: ["symbol", "w"],
      doc:
        "Multiplies each mode of w by the symbol, a formula in wave numbers such as `kx`. " +
        "A Dirichlet axis has sine modes, and needs an even symbol.",
      latex: ([symbol, w]) => `\\mathcal{F}^{-1}\\left[${bracketed(symbol)}\\,\\mathcal{F}${bracketed(w)}\\right]`,
    }),
    action: { by: "transform" },
    selfAdjoint: "if its parameter is",
  },
  riesz: {
    ...inScheme({
      name: "riesz",
      parameters: ["w", "alpha"],
      doc: "The fractional centred difference for (−Δ)^(alpha/2) w, in one dimension.",
      latex: fractionalPower("\\Delta_h"),
    }),
    action: { by: "toeplitz", symbol: rieszSymbol, weights: rieszWeights, sincPower: (alpha) => alpha },
    selfAdjoint: true,
  },
  stiffness: {
    ...inScheme({
      name: "stiffness",
      parameters: ["w", "alpha"],
      doc: "The stiffness matrix of linear elements for (−Δ)^(alpha/2), times w, over h, in one dimension.",
      latex: ([w, alpha]) => `\\tfrac{1}{h}K_{${alpha}}${bracketed(w)}`,
    }),
    // The aliases' share has no series, and is taken as that for α = 2.
    action: { by: "toeplitz", symbol: stiffnessSymbol, weights: stiffnessWeights, sincPower: () => 2 },
    selfAdjoint: true,
  },
  fraclap: {
    ...describe({
      name: "fraclap",
      parameters: ["e", "alpha"],
      scope: "problem",
      doc: "(−Δ)^(alpha/2) e in one dimension, for 0 < alpha ≤ 2. Unless the axis is periodic, e is 0 outside the domain.",
      latex: fractionalPower("\\Delta"),
    }),
    action: { by: "limit", symbol: (alpha, theta) => Math.abs(theta) ** alpha, sincPower: () => 0, standIn: "riesz" },
    selfAdjoint: true,
  },
} satisfies Record<string, Operator>;

export type OperatorName = keyof typeof TABLE;
export const OPERATORS: Record<OperatorName, Operator> = TABLE;

export const actionOf = ({ name }: { name: OperatorName }): Action => OPERATORS[name].action;

export const operatorsActing = (by: Action["by"]): OperatorName[] =>
  (Object.keys(OPERATORS) as OperatorName[]).filter((name) => actionOf({ name }).by === by);
