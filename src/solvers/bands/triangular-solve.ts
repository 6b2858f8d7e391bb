import { add, literal, multiply, subtract } from "../../builtins/parts";
import type { BandRecurrences } from "../../numerics/recurrences";
import { ZERO, type ComplexValue, type KernelArithmetic, type Value } from "../../compile/loops/arithmetic";

/** Added to every right side, so that a decaying recurrence never reaches the subnormal numbers, which are slow. */
const BIAS = 1e-200;

/** One part of one coefficient of a node's recurrence. */
export interface Coefficient {
  component: number;
  offset: number;
  part: "re" | "im";
}

/** The forward or the backward recurrence of a band whose rows are `components` unknowns a node. */
export class TriangularSolve {
  /** Those that are not 0 at every node. */
  readonly coefficients: Coefficient[] = [];
  /** How many nodes back the recurrence reads. */
  readonly depth: number;

  constructor(
    private readonly factors: BandRecurrences,
    readonly components: number,
    readonly direction: 1 | -1,
  ) {
    for (let component = 0; component < components; component++) {
      for (let back = direction === 1 ? 1 : 0; back <= factors.half; back++) {
        for (const part of ["re", "im"] as const) {
          const coefficient = { component, offset: -direction * back, part };
          if (this.isUsed(coefficient)) this.coefficients.push(coefficient);
        }
      }
    }
    this.depth = Math.max(0, ...this.coefficients.map((coefficient) => this.source(coefficient).nodesBack));
  }

  valueAt(node: number, { component, offset, part }: Coefficient): number {
    return this.factors.entries[part][this.factors.place(node * this.components + component, offset)];
  }

  /** A node's results from its right sides, the values of `coefficients` there, and the results of earlier nodes. */
  write(
    ar: KernelArithmetic,
    sides: ComplexValue[],
    values: Value[],
    earlier: (nodesBack: number, component: number) => ComplexValue,
  ): ComplexValue[] {
    const entry = (component: number, offset: number): ComplexValue => {
      const find = (part: string) =>
        values[this.coefficients.findIndex((c) => c.component === component && c.offset === offset && c.part === part)];
      return { re: find("re") ?? ZERO, im: find("im") ?? ZERO };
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
        const { nodesBack, component: other } = this.source({ component, offset });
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

  private source({ component, offset }: Omit<Coefficient, "part">) {
    const nodes = Math.floor((component + offset) / this.components);
    return { nodesBack: Math.abs(nodes), component: component + offset - nodes * this.components };
  }

  private isUsed(coefficient: Coefficient): boolean {
    const nodes = this.factors.size / this.components;
    for (let node = 0; node < nodes; node++) if (this.valueAt(node, coefficient) !== 0) return true;
    return false;
  }
}
