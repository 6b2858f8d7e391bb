// The few parts of WebAssembly's binary format that a kernel needs. A text assembler took 5 ms a kernel.

export const PAGE_BYTES = 65536;
export const MOST_PAGES = 65535;

export const OP = {
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  branchIf: 0x0d,
  call: 0x10,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  f64Load: 0x2b,
  f64Store: 0x39,
  noResult: 0x40,
  i32Const: 0x41,
  f64Const: 0x44,
  i32Ne: 0x47,
  i32Add: 0x6a,
  i32Mul: 0x6c,
  i32Divide: 0x6e,
  i32And: 0x71,
  f64Add: 0xa0,
  i32Wrap: 0xa7,
  i64FromBits: 0xbd,
} as const;

/** Instructions on two doubles. */
export const SIMD = {
  load: 0x00,
  loadSplat: 0x0a,
  store: 0x0b,
  constant: 0x0c,
  shuffle: 0x0d,
  splat: 0x14,
  extractLane: 0x21,
  replaceLane: 0x22,
  less: 0x49,
  or: 0x50,
  bitselect: 0x52,
  loadLane: 0x57,
  storeLane: 0x5b,
  loadLow: 0x5d,
  laneSigns: 0xc4,
  shiftLeft: 0xcb,
  shiftRight: 0xcd,
  abs: 0xec,
  neg: 0xed,
  sqrt: 0xef,
  add: 0xf0,
  sub: 0xf1,
  mul: 0xf2,
  div: 0xf3,
  max: 0xf7,
} as const;

const TYPE = { i32: 0x7f, f64: 0x7c, v128: 0x7b, function: 0x60 };
const SECTION = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 };
const EXTERNAL = { function: 0, memory: 2 };
const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SHARED_WITH_MAXIMUM = 0b11;
const SIMD_PREFIX = 0xfd;
const ALIGNED_TO_8 = 3;

const DOUBLE = new DataView(new ArrayBuffer(8));

export class Code {
  bytes: number[] = [];

  op(...bytes: number[]): this {
    this.bytes.push(...bytes);
    return this;
  }

  simd(operation: number): this {
    this.bytes.push(SIMD_PREFIX);
    return this.unsigned(operation);
  }

  memory(offset: number): this {
    this.bytes.push(ALIGNED_TO_8);
    return this.unsigned(offset);
  }

  unsigned(value: number): this {
    for (; value >= 0x80; value >>>= 7) this.bytes.push((value & 0x7f) | 0x80);
    this.bytes.push(value);
    return this;
  }

  signed(value: number): this {
    for (; value < -0x40 || value >= 0x40; value >>= 7) this.bytes.push((value & 0x7f) | 0x80);
    return this.op(value & 0x7f);
  }

  double(value: number): this {
    DOUBLE.setFloat64(0, value, true);
    return this.op(...new Uint8Array(DOUBLE.buffer));
  }

  name(text: string): this {
    return this.op(text.length, ...[...text].map((letter) => letter.charCodeAt(0)));
  }

  append(other: Code): this {
    this.bytes = this.bytes.concat(other.bytes);
    return this;
  }

  sized(other: Code): this {
    return this.unsigned(other.bytes.length).append(other);
  }

  section(id: number, entries: Code[]): this {
    return this.op(id).sized(entries.reduce((all, entry) => all.append(entry), new Code().unsigned(entries.length)));
  }
}

/** Its arguments are integers, and its locals indices or vectors. */
interface OwnFunction {
  arity: number;
  isIndex: boolean[];
  body: Code;
}

/** A module of one function. Imported function k has type k, and the function itself comes after them. */
export function moduleOf(
  imports: { name: string; arity: number }[],
  { arity, isIndex, body }: OwnFunction,
  isShared: boolean,
) {
  const own = imports.length;
  const locals = new Code().unsigned(isIndex.length);
  for (const local of isIndex) locals.op(1, local ? TYPE.i32 : TYPE.v128);
  const limits = isShared ? new Code().op(SHARED_WITH_MAXIMUM, 1).unsigned(MOST_PAGES) : new Code().op(0, 1);
  const module = new Code()
    .op(...HEADER)
    .section(SECTION.types, [
      ...imports.map(({ arity }) =>
        new Code().op(TYPE.function, arity, ...new Array(arity).fill(TYPE.f64), 1, TYPE.f64),
      ),
      new Code().op(TYPE.function, arity, ...new Array(arity).fill(TYPE.i32), 0),
    ])
    .section(SECTION.imports, [
      ...imports.map(({ name }, type) => new Code().name("f").name(name).op(EXTERNAL.function, type)),
      new Code().name("arena").name("memory").op(EXTERNAL.memory).append(limits),
    ])
    .section(SECTION.functions, [new Code().op(own)])
    .section(SECTION.exports, [new Code().name("run").op(EXTERNAL.function, own)])
    .section(SECTION.code, [new Code().sized(locals.append(body).op(OP.end))]);
  return new Uint8Array(module.bytes);
}
