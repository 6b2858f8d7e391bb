import { add, literal, multiply, subtract } from "../../builtins/parts";
import type { BandRecurrences } from "../../numerics/recurrences";
import { ZERO, type ComplexValue, type KernelArithmetic } from "../../compile/loops/arithmetic";
import { type Column, type Earlier, isZeroOn, type Load, type Recurrence } from "./along-line";

/** Added to every right side, so that a decaying recurrence never reaches the subnormal numbers, which are slow. */
const BIAS = 1e-200;

/** One part of one coefficient of a node's recurrence. */
export interface Coefficient {
  component: number;
  offset: number;
  part: "re" | "im";
}

/** Where a row's real part, 0, or imaginary part, 1, lies. */
type Addresses = (row: number, part: number) => number;

/** The node and the component of the row that lies `offset` from a component's own. */
export function sourceOf(components: number, { component, offset }: Omit<Coefficient, "part">) {
  const nodes = Math.floor((component + offset) / components);
  return { nodesBack: Math.abs(nodes), component: component + offset - nodes * components };
}

/** The forward or the backward recurrence of a band whose rows are `components` unknowns a node. */
export class TriangularSolve implements Recurrence<Coefficient> {
  /** Those that are not 0 at every node before the tail. */
  readonly coefficients: Coefficient[] = [];
  /** How many nodes back the recurrence reads. */
  readonly depth: number;
  /** Whether the tail has other coefficients, as the rows of a closure do. */
  readonly needsFinish: boolean = false;

  constructor(
    private readonly factors: BandRecurrences,
    readonly components: number,
    readonly direction: 1 | -1,
    /** The last nodes that it comes to, whose results may be wrong until its `finisher` has run. */
    private readonly tail = 0,
  ) {
    for (let component = 0; component < components; component++) {
      for (let back = direction === 1 ? 1 : 0; back <= factors.half; back++) {
        for (const part of ["re", "im"] as const) {
          const coefficient = { component, offset: -direction * back, part };
          if (this.isUsed(coefficient, tail)) this.coefficients.push(coefficient);
          else this.needsFinish ||= this.isUsed(coefficient, 0);
        }
      }
    }
    this.depth = Math.max(0, ...this.coefficients.map((coefficient) => sourceOf(components, coefficient).nodesBack));
  }

  columnOf({ component, offset, part }: Coefficient): Column {
    const { factors, components } = this;
    return {
      values: factors.entries[part],
      first: factors.place(component, offset),
      stride: components * factors.width,
    };
  }

  write(ar: KernelArithmetic, sides: ComplexValue[], load: Load<Coefficient>, earlier: Earlier): ComplexValue[] {
    const entry = (component: number, offset: number): ComplexValue => {
      const find = (part: string) => {
        const used = this.coefficients.find((c) => c.component === component && c.offset === offset && c.part === part);
        return used ? load(used) : ZERO;
      };
      return { re: find("re"), im: find("im") };
    };
    const results: ComplexValue[] = [];
    const order = sides.map((_, index) => (this.direction === 1 ? index : sides.length - 1 - index));
    for (const component of order) {
      const side = sides[component];
      const bias = literal(ar, BIAS, side.im === ZERO ? 0 : BIAS);
      let result = this.direction === 1 ? add(ar, side, bias) : multiply(ar, entry(component, 0), side);
      // The nearest term comes last, since it is the one that has to be waited for.
      for (let back = this.factors.half; back >= 1; back--) {
        const offset = -this.direction * back;
        const factor = entry(component, offset);
        if (factor.re === ZERO && factor.im === ZERO) continue;
        const { nodesBack, component: other } = sourceOf(this.components, { component, offset });
        result = subtract(
          ar,
          result,
          multiply(ar, factor, nodesBack === 0 ? results[other] : earlier(nodesBack, other)),
        );
      }
      results[component] = result;
    }
    return results;
  }

  /** The result finds the tail again with all its coefficients, on the line that lies `shift` from these addresses. */
  finisher(from: Addresses, to: Addresses, isComplex: boolean): (data: Float64Array, shift: number) => void {
    const { factors, direction } = this;
    const { size, half, entries } = factors;
    const count = this.tail * this.components;
    const rows = Array.from({ length: count }, (_, done) => {
      const row = direction === 1 ? size - count + done : count - 1 - done;
      const terms = Array.from({ length: half + 1 }, (_, back) => {
        const [place, read] = [factors.place(row, -direction * back), row - direction * back];
        const [at, sign] = back === 0 ? [from, 1] : [to, -1];
        const [a, b] = back === 0 && direction === 1 ? [1, 0] : [entries.re[place], entries.im[place]];
        return { a: sign * a, b: sign * b, re: at(read, 0), im: at(read, 1) };
      });
      return { terms, re: to(row, 0), im: to(row, 1) };
    });
    return (data, shift) => {
      for (const row of rows) {
        let [real, imaginary] = [0, 0];
        for (const { a, b, re, im } of row.terms) {
          const [x, y] = [data[re + shift], isComplex ? data[im + shift] : 0];
          real += a * x - b * y;
          imaginary += a * y + b * x;
        }
        data[row.re + shift] = real;
        if (isComplex) data[row.im + shift] = imaginary;
      }
    };
  }

  private isUsed(coefficient: Coefficient, tail: number): boolean {
    const nodes = this.factors.size / this.components;
    const [first, end] = this.direction === 1 ? [0, nodes - tail] : [tail, nodes];
    return !isZeroOn(this.columnOf(coefficient), first, end);
  }
}

/** A substitution that finds its coefficients in buffers, which it reads after its right sides. */
export function fromBuffers(triangle: TriangularSolve, half: number): Recurrence<Coefficient> {
  const { direction, depth, components } = triangle;
  return {
    direction,
    depth,
    coefficients: [],
    columnOf: (coefficient) => triangle.columnOf(coefficient),
    write(ar, sides, _, earlier) {
      const load = ({ component, offset, part }: Coefficient) =>
        sides[components + component * (2 * half + 1) + half + offset][part];
      return triangle.write(ar, sides.slice(0, components), load, earlier);
    },
  };
}
