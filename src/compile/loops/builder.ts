import type { Access, Division, Expression, Instruction, LoopForm, Register, Target } from "./form";
import { withoutDeadCode } from "./form";

interface Block {
  instructions: Instruction[];
  computed: Map<string, Register>;
}

type AnyExpression = Pick<Expression, "op"> & Partial<Access> & { value?: number; name?: string };

type Functions = (x: Register) => Register[];

const INDEX_OPERATIONS = new Set(["index", "scaleIndex", "addIndex", "loadIndex", "part", "seat", "share"]);

interface Range {
  from?: number;
  step?: number;
  count: number;
}

/** Writes a loop form. Each value is computed once, and outside every loop that it does not depend on. */
export class LoopBuilder {
  private readonly blocks: Block[] = [{ instructions: [], computed: new Map() }];
  private readonly depthOf: number[] = [];
  private readonly isIndex: boolean[] = [];
  private readonly branches = new Map<string, Register[]>();
  /** The indices whose values no two parts share. */
  private readonly unshared = new Set<Register>();
  private readonly divisions = new Set<Division>();
  private isInDividedLoop = false;

  /** With more than one block, the kernel is to be divided among threads. */
  constructor(
    readonly lanes: 1 | 2,
    readonly sumBlocks = 1,
  ) {}

  compute(expression: Expression, ...args: Register[]): Register {
    const { op, value, name, offset, gap } = expression as AnyExpression;
    let key = offset === undefined ? op + (value ?? name ?? "") : `${op}${offset},${gap}`;
    let depth = 0;
    for (const register of args) {
      key += ` ${register}`;
      depth = Math.max(depth, this.depthOf[register]);
    }
    const { computed } = this.blocks[depth];
    let register = computed.get(key);
    if (register === undefined) computed.set(key, (register = this.append(expression, args, depth)));
    return register;
  }

  isInLoop(register: Register): boolean {
    return this.depthOf[register] > 0;
  }

  number(value: number): Register {
    return this.compute({ op: "number", value });
  }

  constantIndex(value: number): Register {
    return this.compute({ op: "index", value });
  }

  /** Σ index × stride. */
  index(...terms: [index: Register, stride: number][]): Register {
    if (terms.length === 0) return this.constantIndex(0);
    return terms
      .map(([index, value]) => (value === 1 ? index : this.compute({ op: "scaleIndex", value }, index)))
      .sort((a, b) => this.depthOf[a] - this.depthOf[b])
      .reduce((sum, term) => this.compute({ op: "addIndex" }, sum, term));
  }

  /** Reads an element that this pass of the loop has not written. */
  load(index: Register, { offset, gap }: Access): Register {
    return this.compute({ op: "load", offset, gap }, index);
  }

  /** Reads an index that is stored in the arena as a double. */
  loadIndex(index: Register, offset: number): Register {
    return this.compute({ op: "loadIndex", offset, gap: 0 }, index);
  }

  store(index: Register, access: Target, value: Register): void {
    if (!this.unshared.has(index)) this.divisions.add("whole");
    this.innermost.push({ op: "store", ...access, args: [index, value] });
  }

  /** The present value of a cell, or a new cell with the value of any register. */
  copy(register: Register): Register {
    return this.append({ op: "copy" }, [register], this.blocks.length - 1);
  }

  assign(cell: Register, value: Register): void {
    this.innermost.push({ op: "assign", args: [cell, value] });
  }

  loop({ from = 0, step = 1, count }: Range, body: (at: Register) => void, bounds: Register[] = []): void {
    if (count <= 0) return;
    const block: Block = { instructions: [], computed: new Map() };
    const counter = this.newRegister(true, this.blocks.push(block) - 1);
    body(counter);
    this.blocks.pop();
    this.innermost.push({ op: "loop", to: counter, args: bounds, from, step, count, body: block.instructions });
  }

  /** Runs `body` if an index is 1, and not if it is 0. Only WebAssembly has this. */
  when(flag: Register, body: () => void): void {
    this.loop({ count: 1 }, body, [this.constantIndex(0), flag]);
  }

  /**
   * A loop whose passes may go to different threads, unless it lies in another such loop. No pass may read what another
   * writes, in this loop or any of the kernel, unless it has the same place in a loop of the same count.
   */
  dividedLoop(range: Range, body: (at: Register) => void): void {
    const { from = 0, step = 1, count } = range;
    if (this.sumBlocks === 1 || this.isInDividedLoop || count <= 0) return this.loop(range, body);
    this.divisions.add(this.blocks.length > 1 ? "strips" : "free");
    const bounds = [0, 1].map((next) => {
      const part = this.index([this.argument("part"), 1], [this.constantIndex(next), 1]);
      return this.index([this.compute({ op: "share", value: count }, part), step], [this.constantIndex(from), 1]);
    });
    const inner = (at: Register) => {
      this.unshared.add(at);
      body(at);
    };
    this.isInDividedLoop = true;
    this.loop(range, inner, bounds);
    this.isInDividedLoop = false;
  }

  /** Which of `sumBlocks` this call is adding up. They are the same whoever adds them, and so are a sum's bits. */
  sumBlock(): Register {
    this.divisions.add("blocks");
    return this.argument("part");
  }

  /** The number of the thread, for arrays that each must have for itself. */
  seat(): Register {
    return this.argument("seat");
  }

  /**
   * Functions of x that have a quick form for small arguments: `small` where |x| < `bound` in both lanes, and `general`
   * elsewhere. Only WebAssembly has this. The same `name` and x give the same registers.
   */
  bySize(name: string, x: Register, bound: number, small: Functions, general: Functions): Register[] {
    const key = `${name} ${x}`;
    const known = this.branches.get(key);
    if (known) return known;
    const deeper = this.blocks.splice(this.depthOf[x] + 1);
    const args = [this.compute({ op: "abs" }, x), this.number(bound)];
    const cells = small(x).map((value) => this.copy(value));
    const block: Block = { instructions: [], computed: new Map() };
    this.blocks.push(block);
    // What depends on a copy stays within the branch.
    general(this.copy(x)).forEach((value, index) => this.assign(cells[index], value));
    this.blocks.pop();
    this.innermost.push({ op: "branch", args, body: block.instructions });
    this.blocks.push(...deeper);
    this.branches.set(key, cells);
    return cells;
  }

  finish(): LoopForm {
    const { isIndex, divisions, unshared } = this;
    if (!divisions.has("strips") && !divisions.has("free")) divisions.add("whole");
    const strictest = (["whole", "blocks", "strips", "free"] as const).find((kind) => divisions.has(kind));
    const body = withoutDeadCode(this.innermost, new Uint8Array(isIndex.length));
    return { body, isIndex, division: unshared.size > 0 ? strictest : undefined };
  }

  private get innermost(): Instruction[] {
    return this.blocks[this.blocks.length - 1].instructions;
  }

  private argument(op: "part" | "seat"): Register {
    if (this.sumBlocks === 1) return this.constantIndex(0);
    const register = this.compute({ op });
    this.unshared.add(register);
    return register;
  }

  private append(expression: Expression, args: Register[], depth: number): Register {
    const { op, value, name, offset, gap } = expression as AnyExpression;
    const to = this.newRegister(INDEX_OPERATIONS.has(op), depth);
    if (this.isIndex[to] && args.some((arg) => this.unshared.has(arg))) this.unshared.add(to);
    // Objects of one shape make every later pass several times quicker than a spread would.
    this.blocks[depth].instructions.push({ op, to, args, value, name, offset, gap } as Instruction);
    return to;
  }

  private newRegister(isIndex: boolean, depth: number): Register {
    this.isIndex.push(isIndex);
    return this.depthOf.push(depth) - 1;
  }
}
