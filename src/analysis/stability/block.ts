import { actionOf, type FractionalForm } from "../../builtins/operators";
import { type Column, type Columns, entryOf, prepareMany } from "../../model/evaluate-many";
import { isLeaf, type Node, realConstant } from "../../model/node";
import type { Complex } from "../../numerics/complex";
import { componentsOf } from "../../numerics/components";
import { eigenvalues, SmallMatrix } from "../../numerics/small-matrix";
import { type Amplitude, type Entry, Unanalysable } from "./linearise";

/** Where coefficients are frozen. */
export interface Site {
  coordinates: readonly Column[];
  time: Column;
}

/** The modes to try: θ = kh along each axis. A site with lists has an entry for each mode. */
export interface Trial extends Site {
  theta: readonly number[][];
  h: readonly number[];
  tau: number;
}

const LARGEST_STATE = 32;

function leafValue(node: Node, trial: Trial): Column {
  // A linearisation leaves no unknown in a coefficient, and takes a reduction as having no value.
  if (!isLeaf(node) && node.op !== "operator") return NaN;
  switch (node.op) {
    case "wavenumber":
      return trial.theta[node.axis];
    case "coordinate":
      return trial.coordinates[node.axis];
    case "h":
      return trial.h[node.axis];
    case "time":
    case "tau":
      return trial[node.op];
    case "operator": {
      // A scan meets each angle at many steps, and a symbol is a long series.
      const { symbol: ofOrder } = actionOf(node) as FractionalForm;
      const symbol = (theta: number) => ofOrder(realConstant(node.args[1]) ?? NaN, theta);
      const known = new Map<number, number>();
      return trial.theta[0].map((theta) => known.get(theta) ?? known.set(theta, symbol(theta)).get(theta)!);
    }
    case "constant":
    case "variable":
    case "jet":
    case "placeholder":
      return NaN;
  }
}

const keyOf = ({ variable, conjugate }: Amplitude) => 2 * variable + Number(conjugate);

/** The linear equations of some variables, among themselves. Their roots are amplification factors, or growth rates. */
export class Block {
  /** The bits of `Varies` that the coefficients have. */
  readonly varies: number;
  /** The earlier levels that the block remembers, each with the place of its amplitude. */
  private readonly state: { place: number; level: number }[] = [];
  /** Of each state, the one that it becomes in a step, or −1 if that is the new level. */
  private readonly successors: number[];
  private readonly cells: { row: number; column: number }[];
  private readonly values: (leaf: (node: Node) => Columns) => Columns[];
  private readonly system: SmallMatrix;
  private readonly companion: SmallMatrix;

  constructor(
    all: readonly Entry[],
    readonly variables: readonly number[],
  ) {
    const entries = all.filter(({ row, column }) => [row, column].every((at) => variables.includes(at.variable)));
    const keys = [...new Set(entries.flatMap(({ row, column }) => [keyOf(row), keyOf(column)]))];
    for (const [place, key] of keys.entries()) {
      const levels = entries.filter(({ column }) => keyOf(column) === key).map(({ level }) => level);
      for (let level = Math.min(...levels); level < 1; level++) this.state.push({ place, level });
    }
    if (this.size > LARGEST_STATE) throw new Unanalysable(`more than ${LARGEST_STATE} amplitudes are coupled`);
    const stateOf = (place: number, level: number) =>
      this.state.findIndex((state) => state.place === place && state.level === level);
    this.successors = this.state.map(({ place, level }) => stateOf(place, level + 1));
    this.cells = entries.map(({ row, column, level }) => {
      const place = keys.indexOf(keyOf(column));
      return { row: keys.indexOf(keyOf(row)), column: level === 1 ? place : keys.length + stateOf(place, level) };
    });
    this.varies = entries.reduce((bits, { symbol }) => bits | symbol.varies, 0);
    this.values = prepareMany(entries.map(({ symbol }) => symbol));
    this.system = new SmallMatrix(keys.length, keys.length + this.size);
    this.companion = new SmallMatrix(this.size, this.size);
  }

  /** The number of roots. */
  get size(): number {
    return this.state.length;
  }

  /** For each mode. They are NaN where the new level cannot be solved for. */
  roots(trial: Trial): Complex[][] {
    const { system, companion, cells, state, successors } = this;
    const values = this.values((node) => ({ re: leafValue(node, trial), im: 0 }));
    return trial.theta[0].map((_, mode) => {
      system.clear();
      for (let index = 0; index < cells.length; index++) {
        system.set(
          cells[index].row,
          cells[index].column,
          entryOf(values[index].re, mode),
          entryOf(values[index].im, mode),
        );
      }
      system.reduce();
      companion.clear();
      for (let row = 0; row < state.length; row++) {
        if (successors[row] >= 0) companion.set(row, successors[row], 1, 0);
        for (let column = 0; successors[row] < 0 && column < state.length; column++) {
          const { re, im } = system.at(state[row].place, system.rows + column);
          companion.set(row, column, -re, -im);
        }
      }
      return eigenvalues(companion);
    });
  }

  /** For each mode, the largest value of `measure` among its roots. */
  largest(trial: Trial, measure: (root: Complex) => number = sizeOf): number[] {
    return this.roots(trial).map((roots) => roots.reduce((most, root) => Math.max(most, measure(root)), -Infinity));
  }
}

const sizeOf = ({ re, im }: Complex) => Math.sqrt(re * re + im * im);

/** The groups of variables that act on one another both ways. Coupling one way changes no root. */
export function blocksOf(entries: readonly Entry[]): Block[] {
  const variables = [...new Set(entries.map(({ row }) => row.variable))];
  const reads = (a: number, b: number) =>
    entries.some(({ row, column }) => row.variable === a && column.variable === b);
  return componentsOf(variables, reads)
    .sort(([a], [b]) => variables.indexOf(a) - variables.indexOf(b))
    .map((group) => new Block(entries, group))
    .filter((block) => block.size > 0);
}
