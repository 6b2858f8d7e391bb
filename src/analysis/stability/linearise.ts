import { actionOf } from "../../builtins/operators";
import { directional, TIME } from "../../model/derivative";
import { atPoint, evaluate } from "../../model/evaluate";
import type { Graph } from "../../model/graph";
import type { Equation, Model } from "../../model/model";
import {
  actsBy,
  hasShift,
  hasVariable,
  isCall,
  isLeaf,
  isReduction,
  NO_SHIFT,
  type Node,
  type NodeOf,
  type Shift,
  Varies,
} from "../../model/node";
import { bottomUp, reachable, rewrite, substitute } from "../../model/traverse";

/** Why stability cannot be analysed, as the end of a sentence. */
export class Unanalysable extends Error {}

/** The amplitude of the mode exp(ijθ) in a variable, or in its conjugate. */
export interface Amplitude {
  variable: number;
  conjugate: boolean;
}

/** The factor of one amplitude at one level in the equation of another. It holds θ as `wavenumber` leaves. */
export interface Entry {
  row: Amplitude;
  column: Amplitude;
  /** 1 is the new level, or a field's highest time derivative. */
  level: number;
  symbol: Node;
}

type Leaf = NodeOf<"variable" | "jet">;

/** The amplitudes of a formula and of its conjugate. */
type Pair = readonly [Node, Node];

const isLinear = (node: Node) => (node.varies & Varies.unknowns) !== 0;

/** Turns a formula that is linear over the reals into its action on one mode. */
class SymbolMaker {
  private readonly graph: Graph;
  private readonly finite = new Map<Node, boolean>();

  constructor(
    private readonly model: Model,
    /** Whether conjugates are needed. */
    private readonly mixes: boolean,
  ) {
    this.graph = model.graph;
  }

  /** `seed` gives the amplitudes of a leaf at its own node. */
  symbols(roots: readonly Node[], seed: (leaf: Node) => Pair | undefined): (Pair | undefined)[] {
    return bottomUp<Pair | undefined>(
      roots,
      (node, args) => {
        if (!isLinear(node) || (args.length > 0 && args.every((arg) => !arg))) return undefined;
        const pair = args.length === 0 ? seed(node) : this.combined(node, args);
        if (!pair || !hasShift(node)) return pair;
        const phase = this.phase(node.shift);
        return this.times(pair, [phase, phase]);
      },
      isLinear,
    );
  }

  private theta(axis: number): Node {
    return this.graph.make({ op: "wavenumber", axis });
  }

  waveNumber(axis: number): Node {
    return this.graph.div(this.theta(axis), this.graph.h(axis));
  }

  private phase(shift: Shift): Node {
    const { graph } = this;
    const along = (amount: number, axis: number) => {
      const forward = graph.call("exp", graph.mul(graph.constant(0, Math.abs(amount)), this.theta(axis)));
      return amount < 0 ? graph.call("conj", forward) : forward;
    };
    return shift.reduce((phase, amount, axis) => graph.mul(phase, along(amount, axis)), graph.one);
  }

  private each(make: (side: 0 | 1) => Node): Pair {
    return [make(0), this.mixes ? make(1) : this.graph.zero];
  }

  private times(pair: Pair, factor: Pair, operation: "mul" | "div" = "mul"): Pair {
    return this.each((side) => this.graph[operation](pair[side], factor[side]));
  }

  /** A slope that is not finite at 0, as that of u/|u|⁴, is dropped, unless the principal part may go with it. */
  private scaled(pair: Pair | undefined, coefficient: Node, operation: "mul" | "div"): Pair | undefined {
    if (!this.finite.has(coefficient)) {
      const coordinates = this.model.axes.map(({ from, to }) => from + 0.5371 * (to - from));
      const h = this.model.axes.map(({ from, to }) => (to - from) / 97);
      const { re, im } = evaluate(coefficient, atPoint({ coordinates, h, time: 0.137, tau: 1e-9 }));
      this.finite.set(coefficient, Number.isFinite(re + im));
    }
    if (!pair || coefficient === this.graph.zero) return undefined;
    if (!this.finite.get(coefficient)) {
      const leaves = reachable([...pair, coefficient]).map(({ op }) => op);
      if (!leaves.includes("wavenumber") || !leaves.includes("h")) return undefined;
      throw new Unanalysable("a difference or a derivative has a coefficient with no value at fields of 0");
    }
    return this.times(pair, [coefficient, this.graph.call("conj", coefficient)], operation);
  }

  private combined(node: Node, [a, b]: (Pair | undefined)[]): Pair | undefined {
    const { graph } = this;
    const none: Pair = [graph.zero, graph.zero];
    const [x, y] = [a ?? none, b ?? none];
    // A mode has no share in a sum over the grid.
    if (isLeaf(node) || isReduction(node)) return undefined;
    switch (node.op) {
      case "add":
      case "sub":
        return this.each((side) => graph[node.op as "add" | "sub"](x[side], y[side]));
      case "neg":
        return this.each((side) => graph.neg(x[side]));
      case "mul":
        return a ? this.scaled(a, node.args[1], "mul") : this.scaled(b, node.args[0], "mul");
      case "div":
        return this.scaled(a, node.args[1], "div");
      case "call":
        return this.part(node.name, a ?? y);
      case "operator":
        return a && this.times(a, this.factorOf(node), actsBy(node, "inverse") ? "div" : "mul");
    }
  }

  private part(name: string, [z, conjugate]: Pair): Pair {
    const { graph } = this;
    if (name === "conj") return [conjugate, z];
    if (name === "re") return this.each(() => graph.div(graph.add(z, conjugate), graph.constant(2)));
    if (name === "im") return this.each(() => graph.div(graph.sub(z, conjugate), graph.constant(0, 2)));
    if (name === "finite") return [z, conjugate];
    throw new Unanalysable("the step has no linear part about 0");
  }

  private factorOf(node: NodeOf<"operator">): Pair {
    const { graph } = this;
    const parameter = node.args[1];
    const { by } = actionOf(node);
    if (by === "identity") return [graph.one, graph.one];
    if (by === "inverse") {
      if (mixesParts([parameter])) throw new Unanalysable("an operator in solve takes a conjugate or a real part");
      const [matrix] = this.symbols([parameter], () => [graph.one, graph.one]);
      return matrix ?? [graph.zero, graph.zero];
    }
    if (by === "transform") {
      const at = (sign: number) =>
        substitute(graph, parameter, (leaf) =>
          leaf.op === "wavenumber" ? graph.mul(graph.constant(sign), this.waveNumber(leaf.axis)) : undefined,
        );
      return this.each((side) => (side === 0 ? at(1) : graph.call("conj", at(-1))));
    }
    by satisfies "toeplitz" | "limit";
    // The evaluator knows these symbols at step 1.
    const atUnitStep = graph.make({ ...node, shift: NO_SHIFT }, [this.theta(0), parameter]);
    const symbol = graph.div(atUnitStep, graph.call("pow", graph.h(0), parameter));
    return [symbol, symbol];
  }
}

const mixesParts = (roots: readonly Node[]) =>
  reachable(roots).some((node) => isLinear(node) && ["conj", "re", "im"].some((name) => isCall(node, name)));

/** The residuals' linear parts about fields of 0, with every coefficient taken at the node itself. */
function linearParts(model: Model, residuals: readonly Node[], moves: (variable: number) => boolean): Node[] {
  const { graph, variables } = model;
  const changes = new Map<Node, Node>();
  const changeOf = (leaf: Node) => {
    if (!hasVariable(leaf) || !moves(leaf.variable)) return undefined;
    const change = graph.parameter(leaf.kind);
    changes.set(change, leaf);
    return change;
  };
  const atRest = (root: Node) => substitute(graph, root, (leaf) => (leaf.op === "jet" ? graph.zero : undefined));
  return rewrite(graph, directional(graph, residuals, changeOf), (node) => {
    if (node.op === "coordinate") return graph.coordinate(node.axis);
    if (node.op === "time") return graph.time();
    if (!hasVariable(node)) return undefined;
    const variable = variables[node.variable];
    return changes.get(node) ?? atRest(variable.approximates ?? variable.initial ?? graph.zero);
  });
}

function entriesOf(model: Model, rows: readonly number[], residuals: Node[], levelOf: (leaf: Leaf) => number): Entry[] {
  const { graph, variables } = model;
  const linear = linearParts(model, residuals, (variable) => rows.includes(variable));
  const mixes = mixesParts(linear);
  const maker = new SymbolMaker(model, mixes);
  const isReal = (variable: number) => variables[variable].type !== "complex";
  const amplitudes = (variable: number) =>
    (mixes && !isReal(variable) ? [false, true] : [false]).map((conjugate) => ({ variable, conjugate }));
  const slope = (leaf: Leaf) =>
    (leaf.op === "jet" ? leaf.orders.slice(0, TIME) : []).reduce((factor, order, axis) => {
      const derivative = graph.mul(graph.constant(0, 1), maker.waveNumber(axis));
      return graph.mul(factor, graph.call("pow", derivative, graph.constant(order)));
    }, graph.one);
  const leaves = reachable(linear).filter(hasVariable);
  const slots = new Map(leaves.map((leaf) => [`${leaf.variable} ${levelOf(leaf)}`, leaf]));
  return [...slots.values()].flatMap((slot) =>
    amplitudes(slot.variable).flatMap((column) => {
      const level = levelOf(slot);
      const pairs = maker.symbols(linear, (leaf) => {
        if (!hasVariable(leaf) || leaf.variable !== slot.variable || levelOf(leaf) !== level) return undefined;
        const value = slope(leaf);
        return isReal(leaf.variable) ? [value, value] : column.conjugate ? [graph.zero, value] : [value, graph.zero];
      });
      return rows.flatMap((variable, index) =>
        amplitudes(variable).flatMap((row) => {
          const symbol = pairs[index]?.[row.conjugate ? 1 : 0] ?? graph.zero;
          return symbol === graph.zero ? [] : { row, column, level, symbol };
        }),
      );
    }),
  );
}

/** A scalar has no modes, and stays at rest. */
export function lineariseStep(model: Model, step: readonly Equation[]): Entry[] {
  const equations = step.filter(({ variable }) => model.variables[variable].type !== "scalar");
  return entriesOf(
    model,
    equations.map(({ variable }) => variable),
    equations.map(({ node }) => node),
    (leaf) => leaf.level,
  );
}

export function lineariseEquations(model: Model): Entry[] {
  const { fields } = model;
  const entries = entriesOf(
    model,
    fields.map((_, index) => index),
    fields.map(({ equation }) => equation.node),
    (leaf) => (leaf.op === "jet" ? leaf.orders[TIME] - fields[leaf.variable].timeOrder + 1 : 0),
  );
  if (entries.some(({ level }) => level > 1)) {
    throw new Unanalysable("an equation holds a higher time derivative of a field than the field's own does");
  }
  return entries;
}
