import type { Arithmetic, Parts, ScalarFunction } from "../../builtins/arithmetic";
import { PLAIN } from "../../builtins/plain";
import type { LoopBuilder } from "./builder";
import type { Register } from "./form";
import { vectorFunction } from "./vector-functions";

/** scale × register, or the constant `scale`. Constant factors ride along until a sum needs them multiplied out. */
export interface Value {
  readonly scale: number;
  readonly register?: Register;
  /** The power of τ that it has as a factor, if that is not 0. */
  readonly order?: number;
}

export type ComplexValue = Parts<Value>;

export const ZERO: Value = { scale: 0 };
export const held = (register: Register): Value => ({ scale: 1, register });

const isOrdinary = (scale: number) => Math.abs(scale) > 1e-60 && Math.abs(scale) < 1e60;

/** Factors that cancel, as τ and 1/τ do, leave no more than this. */
const ROUNDING = 4e-16;
const orderOf = ({ order = 0 }: Value) => order;

/** The ratio, if but for rounding it is a short binary fraction: multiplying by one keeps a stencil's sum exact. */
function exactRatio(a: number, b: number): number | undefined {
  const ratio = Math.round((a / b) * 16) / 16;
  return Math.abs(ratio) < 1e6 && Math.abs(ratio * b - a) <= ROUNDING * Math.abs(a) ? ratio : undefined;
}

/** Arithmetic that writes instructions, folding constants as it goes. */
export class KernelArithmetic implements Arithmetic<Value> {
  constructor(readonly loops: LoopBuilder) {}

  constant(value: number): Value {
    return { scale: value };
  }

  known(value: Value): number | undefined {
    return value.register === undefined ? value.scale : undefined;
  }

  register({ scale, register }: Value): Register {
    if (register === undefined) return this.loops.number(scale);
    if (Math.abs(scale - 1) <= ROUNDING) return register;
    if (Math.abs(scale + 1) <= ROUNDING) return this.loops.compute({ op: "neg" }, register);
    return this.loops.compute({ op: "mul" }, register, this.loops.number(scale));
  }

  /**
   * In u + τk the term of lower order keeps its factor, and only the other is rescaled. Were u multiplied by a number and
   * then by its rounded reciprocal, every step would err the same way, and an invariant would drift.
   */
  add(a: Value, b: Value): Value {
    if (a.scale === 0) return b;
    if (b.scale === 0) return a;
    const order = Math.min(orderOf(a), orderOf(b));
    if (a.register === undefined && b.register === undefined) return { scale: a.scale + b.scale, order };
    const [small, large] = Math.abs(a.scale) <= Math.abs(b.scale) ? [a, b] : [b, a];
    if (orderOf(a) === orderOf(b)) {
      const ratio = a.register !== undefined && b.register !== undefined && exactRatio(large.scale, small.scale);
      if (ratio) return this.sumScaledAs(small, large, ratio);
      if (order === 0) return this.signedSum(a, b);
    }
    const [kept, other] = orderOf(large) === order ? [large, small] : [small, large];
    const ratio = other.scale / kept.scale;
    return isOrdinary(ratio) ? this.sumScaledAs(kept, other, ratio) : this.signedSum(a, b);
  }

  sub(a: Value, b: Value): Value {
    return this.add(a, this.neg(b));
  }

  mul(a: Value, b: Value): Value {
    const [scale, order] = [a.scale * b.scale, orderOf(a) + orderOf(b)];
    if (a.register === undefined && b.register === undefined) return { scale, order };
    if (a.scale === 0 || b.scale === 0) return ZERO;
    if (!isOrdinary(scale)) return held(this.commuting("mul", this.register(a), this.register(b)));
    if (a.register === undefined || b.register === undefined)
      return { scale, register: a.register ?? b.register, order };
    return { scale, register: this.commuting("mul", a.register, b.register), order };
  }

  div(a: Value, b: Value): Value {
    const [scale, order] = [a.scale / b.scale, orderOf(a) - orderOf(b)];
    if (a.register === undefined && b.register === undefined) return { scale, order };
    if (a.scale === 0 && b.scale !== 0) return ZERO;
    if (!isOrdinary(scale)) return held(this.loops.compute({ op: "div" }, this.register(a), this.register(b)));
    if (b.register === undefined) return { scale, register: a.register, order };
    return {
      scale,
      register: this.loops.compute({ op: "div" }, a.register ?? this.loops.number(1), b.register),
      order,
    };
  }

  neg(a: Value): Value {
    return a.scale === 0 ? a : { scale: -a.scale, register: a.register, order: a.order };
  }

  abs(a: Value): Value {
    const scale = Math.abs(a.scale);
    return a.register === undefined ? { scale } : { scale, register: this.loops.compute({ op: "abs" }, a.register) };
  }

  sqrt(a: Value): Value {
    if (a.register === undefined) return { scale: Math.sqrt(a.scale) };
    return held(this.loops.compute({ op: "sqrt" }, this.register(a)));
  }

  /** Keeps `a` if `b` is NaN. */
  max(a: Value, b: Value): Value {
    return held(this.loops.compute({ op: "max" }, this.register(a), this.register(b)));
  }

  select(a: Value, b: Value, then: Value, otherwise: Value): Value {
    if (a.register === undefined && b.register === undefined) return a.scale < b.scale ? then : otherwise;
    if (then.register === otherwise.register && then.scale === otherwise.scale) return then;
    return held(this.loops.compute({ op: "select" }, ...[a, b, then, otherwise].map((value) => this.register(value))));
  }

  apply(name: ScalarFunction, ...args: Value[]): Value {
    if (args.every((arg) => arg.register === undefined)) {
      return { scale: PLAIN.apply(name, ...args.map((arg) => arg.scale)) };
    }
    const registers = args.map((arg) => this.register(arg));
    // Outside the loops a call costs nothing, and its instructions would take long to compile.
    const isHot = this.loops.lanes === 2 && this.loops.isInLoop(registers[0]);
    const inline = isHot ? vectorFunction(this.loops, name, registers[0]) : undefined;
    return held(inline ?? this.loops.compute({ op: "apply", name }, ...registers));
  }

  /** `ratio` is the other's scale over the kept one's. */
  private sumScaledAs({ scale, register, order }: Value, other: Value, ratio: number): Value {
    const sum = this.signedSum({ scale: 1, register }, { scale: ratio, register: other.register });
    return { scale: sum.scale * scale, register: sum.register, order };
  }

  private signedSum(a: Value, b: Value): Value {
    const first = this.register({ scale: Math.abs(a.scale), register: a.register });
    const second = this.register({ scale: Math.abs(b.scale), register: b.register });
    const scale = a.scale < 0 ? -1 : 1;
    if (a.scale < 0 === b.scale < 0) return { scale, register: this.commuting("add", first, second) };
    return { scale, register: this.loops.compute({ op: "sub" }, first, second) };
  }

  private commuting(op: "add" | "mul", a: Register, b: Register): Register {
    return this.loops.compute({ op }, Math.min(a, b), Math.max(a, b));
  }
}
