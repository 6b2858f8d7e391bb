import type { ScalarFunction } from "../../builtins/arithmetic";

/** The number of a value in a kernel: a real (one for each lane), or an index into the arena. */
export type Register = number;

export type UnaryOperation = "neg" | "abs" | "sqrt" | "copy";
/** `max` keeps its first argument if the second is NaN. */
export type BinaryOperation = "add" | "sub" | "mul" | "div" | "max";

/**
 * Only WebAssembly has these. `straddle` is lane 1 of its first argument and lane 0 of its second. The others work on
 * bits: `exponentBits` moves the top twelve to the bottom, and `toExponentBits` the bottom twelve to the top.
 */
export type VectorOperation = "straddle" | "or" | "exponentBits" | "toExponentBits";

/** Lane 0 is at index + offset, and lane 1 lies `gap` further on. With a gap of 0 both lanes are one element. */
export interface Access {
  offset: number;
  gap: number;
}

export interface Target extends Access {
  /** No load of the kernel reads the element, so loads may be moved past the store. */
  isUnread?: boolean;
}

export type Expression =
  | { op: "number" | "index" | "scaleIndex"; value: number }
  | { op: UnaryOperation | BinaryOperation | "select" | "addIndex" }
  | { op: VectorOperation }
  /** In a divided kernel: which part this call is to do, and which thread makes the call. */
  | { op: "part" | "seat" }
  /** How many of `value` things go to the parts before part `args[0]`. */
  | { op: "share"; value: number }
  | { op: "apply"; name: ScalarFunction }
  | ({ op: "load" | "loadIndex" } & Access);

export type Instruction = { args: Register[] } & (
  | (Expression & { to: Register })
  /** `args` are the index and the value. */
  | ({ op: "store" } & Target)
  /** Gives a new value to the cell `args[0]`. */
  | { op: "assign" }
  /** Runs unless `args[0]` is less than `args[1]` in both lanes. It only assigns to cells that are read after it. */
  | { op: "branch"; body: Instruction[] }
  /**
   * The index `to` takes `count` values, at least one, from `from` on. A loop with bounds takes only those from `args[0]` to
   * before `args[1]`, which may be none.
   */
  | { op: "loop"; to: Register; from: number; step: number; count: number; body: Instruction[] }
);

/** Loops over one array of doubles, with no result: all that a back end has to print. */
export interface LoopForm {
  body: Instruction[];
  isIndex: boolean[];
  /** Absent unless the kernel has the arguments part, parts and seat. */
  division?: Division;
}

/**
 * How a kernel may be cut into parts that run side by side: not at all, into the fixed blocks of its sums, into few
 * parts because each is a strip of every row, or in any way.
 */
export type Division = "whole" | "blocks" | "strips" | "free";

/** Drops what no store depends on: a built-in computes both parts of a number, of which one may be wanted. */
export function withoutDeadCode(block: Instruction[], used: Uint8Array): Instruction[] {
  const kept: Instruction[] = [];
  for (let at = block.length - 1; at >= 0; at--) {
    const instruction = block[at];
    if (instruction.op === "loop") {
      for (const register of instruction.args) used[register] = 1;
      kept.push({ ...instruction, body: withoutDeadCode(instruction.body, used) });
    } else if (instruction.op === "branch") {
      const wanted = instruction.body.filter(({ op, args }) => op !== "assign" || used[args[0]]);
      const body = withoutDeadCode(wanted, used);
      if (body.length === 0) continue;
      for (const register of instruction.args) used[register] = 1;
      kept.push({ ...instruction, body });
    } else if (!("to" in instruction) || used[instruction.to]) {
      for (const register of instruction.args) used[register] = 1;
      kept.push(instruction);
    }
  }
  return kept.reverse();
}

export interface Locals {
  /** The local that holds each register. */
  of: number[];
  isIndex: boolean[];
}

const MOST_UNSHARED_LOCALS = 2000;

/** Shares locals between registers that are never live together, since engines limit the locals of a function. */
export function assignLocals(form: LoopForm): Locals {
  if (form.isIndex.length <= MOST_UNSHARED_LOCALS) return { of: [...form.isIndex.keys()], isIndex: form.isIndex };
  const locals: Locals = { of: [], isIndex: [] };
  const spare: Record<"index" | "real", number[]> = { index: [], real: [] };
  const spareFor = (register: Register) => spare[form.isIndex[register] ? "index" : "real"];
  const take = (register: Register) => {
    locals.of[register] = spareFor(register).pop() ?? locals.isIndex.push(form.isIndex[register]) - 1;
  };
  const visit = (block: Instruction[]) => {
    const own = new Set(block.flatMap((instruction) => ("to" in instruction ? [instruction.to] : [])));
    const lastUse = new Map<Register, number>();
    block.forEach((instruction, at) => readsOf(instruction).forEach((register) => lastUse.set(register, at)));
    block.forEach((instruction, at) => {
      if ("to" in instruction) take(instruction.to);
      if ("body" in instruction) visit(instruction.body);
      for (const register of new Set(readsOf(instruction))) {
        if (own.has(register) && lastUse.get(register) === at) spareFor(register).push(locals.of[register]);
      }
    });
  };
  visit(form.body);
  return locals;
}

function readsOf(instruction: Instruction): Register[] {
  return "body" in instruction ? [...instruction.args, ...instruction.body.flatMap(readsOf)] : instruction.args;
}
