import type { Access, Instruction, LoopForm } from "./form";
import { assignLocals } from "./form";
import { Code, moduleOf, OP, SIMD } from "./webassembly-encoding";

const BYTES = Float64Array.BYTES_PER_ELEMENT;

/** Those of a divided kernel. */
const ARGUMENTS = { part: 0, parts: 1, seat: 2 };

const FRACTION_BITS = 52;
/** Added to a whole number, it leaves that in the low bits. A conversion would have to check for overflow. */
const WHOLE_IN_LOW_BITS = 1.5 * 2 ** FRACTION_BITS;
const BOTH_LANES = 0b11;

/** Bytes 8 to 23 of two vectors laid end to end. */
const STRADDLE = Array.from({ length: 16 }, (_, byte) => byte + 8);

/** A module that imports `arena.memory` and the scalar functions `f`, and exports `run`. It has two lanes. */
export function printWebAssembly(form: LoopForm, isShared: boolean): Uint8Array<ArrayBuffer> {
  const locals = assignLocals(form);
  const imports: { name: string; arity: number }[] = [];
  const code = new Code();
  const arity = form.division ? Object.keys(ARGUMENTS).length : 0;
  const get = (register: number) => code.op(OP.localGet).unsigned(arity + locals.of[register]);
  const set = (register: number) => code.op(OP.localSet).unsigned(arity + locals.of[register]);
  const index = (value: number) => code.op(OP.i32Const).signed((value * BYTES) | 0);

  /** For an instruction on one lane. V8 would spend a register on each offset that such an instruction has of its own. */
  const address = (at: number, offset: number) => (get(at), index(offset).op(OP.i32Add));

  function load({ offset, gap }: Access, at: number): void {
    if (gap === 0) address(at, offset).simd(SIMD.loadSplat).memory(0);
    // An instruction's own offset cannot be negative.
    else if (gap === 1)
      (offset < 0 ? address(at, offset) : get(at)).simd(SIMD.load).memory(Math.max(0, offset * BYTES));
    else {
      address(at, offset + gap);
      address(at, offset).simd(SIMD.loadLow).memory(0);
      code.simd(SIMD.loadLane).memory(0).op(1);
    }
  }

  function store({ offset, gap }: Access, [at, value]: number[]): void {
    get(at);
    get(value);
    (gap === 1 ? code.simd(SIMD.store) : code.simd(SIMD.extractLane).op(0, OP.f64Store)).memory(offset * BYTES);
    if (gap === 0 || gap === 1) return;
    address(at, offset + gap);
    get(value).simd(SIMD.storeLane).memory(0).op(1);
  }

  function apply(name: string, args: number[]): void {
    if (!imports.some((other) => other.name === name)) imports.push({ name, arity: args.length });
    for (const lane of [0, 1]) {
      for (const arg of args) get(arg).simd(SIMD.extractLane).op(lane);
      code.op(OP.call).unsigned(imports.findIndex((other) => other.name === name));
      if (lane === 0) code.simd(SIMD.splat);
      else code.simd(SIMD.replaceLane).op(lane);
    }
  }

  /** Leaves the instruction's value on the stack. */
  function compute(instruction: Exclude<Instruction, { op: "store" | "assign" | "loop" | "branch" }>): unknown {
    const { args } = instruction;
    if (instruction.op === "load") return load(instruction, args[0]);
    if (instruction.op === "apply") return apply(instruction.name, args);
    (instruction.op === "select" ? [args[2], args[3], args[0], args[1]] : args).forEach(get);
    switch (instruction.op) {
      case "number":
        return code.simd(SIMD.constant).double(instruction.value).double(instruction.value);
      case "index":
        return index(instruction.value);
      case "scaleIndex":
        return code.op(OP.i32Const).signed(instruction.value).op(OP.i32Mul);
      case "part":
      case "seat":
        return code.op(OP.localGet, ARGUMENTS[instruction.op], OP.i32Const, BYTES, OP.i32Mul);
      case "share":
        code.op(OP.i32Const).signed(instruction.value).op(OP.i32Mul, OP.localGet, ARGUMENTS.parts, OP.i32Divide);
        return index(-1).op(OP.i32And);
      case "addIndex":
        return code.op(OP.i32Add);
      case "loadIndex":
        code.op(OP.f64Load).memory(instruction.offset * BYTES);
        code.op(OP.f64Const).double(WHOLE_IN_LOW_BITS).op(OP.f64Add, OP.i64FromBits, OP.i32Wrap);
        return index(1).op(OP.i32Mul);
      case "copy":
        return undefined;
      case "select":
        return code.simd(SIMD.less).simd(SIMD.bitselect);
      case "exponentBits":
      case "toExponentBits":
        return code
          .op(OP.i32Const, FRACTION_BITS)
          .simd(instruction.op === "exponentBits" ? SIMD.shiftRight : SIMD.shiftLeft);
      case "straddle":
        return code.simd(SIMD.shuffle).op(...STRADDLE);
      case "abs":
      case "neg":
      case "sqrt":
      case "add":
      case "sub":
      case "mul":
      case "div":
      case "max":
      case "or":
        return code.simd(SIMD[instruction.op]);
    }
  }

  function print(instruction: Instruction): void {
    if (instruction.op === "store") return store(instruction, instruction.args);
    if (instruction.op === "loop") {
      const { to, from, step, count, body, args: bounds } = instruction;
      const hasBounds = bounds.length > 0;
      const bound = (side: number) => (hasBounds ? get(bounds[side]) : index(from + side * step * count));
      if (hasBounds) {
        bounds.forEach(get);
        code.op(OP.i32Ne, OP.if, OP.noResult);
      }
      bound(0);
      set(to).op(OP.loop, OP.noResult);
      body.forEach(print);
      get(to);
      index(step)
        .op(OP.i32Add, OP.localTee)
        .unsigned(arity + locals.of[to]);
      bound(1).op(OP.i32Ne, OP.branchIf, 0, OP.end);
      if (hasBounds) code.op(OP.end);
    } else if (instruction.op === "branch") {
      instruction.args.forEach(get);
      code.simd(SIMD.less).simd(SIMD.laneSigns).op(OP.i32Const, BOTH_LANES, OP.i32Ne, OP.if, OP.noResult);
      instruction.body.forEach(print);
      code.op(OP.end);
    } else if (instruction.op === "assign") {
      get(instruction.args[1]);
      set(instruction.args[0]);
    } else {
      compute(instruction);
      set(instruction.to);
    }
  }

  form.body.forEach(print);
  return moduleOf(imports, { arity, isIndex: locals.isIndex, body: code }, isShared);
}
