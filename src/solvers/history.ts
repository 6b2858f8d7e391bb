import type { Buffer, BufferForm } from "../compile/kernels/layout";
import type { Workspace } from "../compile/kernels/workspace";

/** More than a step may read, and more than a guess is made from. */
const MOST_LEVELS = 40;

/** The levels of one variable that are kept, by age: the newest has age 0. */
export class History {
  /** How many levels, from the newest on, have been computed. */
  filled = 0;
  /** How many to keep. The scheme's own need is the least. */
  private depth: number;
  private readonly addresses: number[] = [];
  private readonly spare: number[] = [];
  private readonly pointers: number;

  constructor(
    private readonly workspace: Workspace,
    readonly form: BufferForm,
    private readonly needed: number,
  ) {
    this.depth = needed;
    this.pointers = workspace.arena.reserve(Math.max(needed, MOST_LEVELS));
    while (this.addresses.length < needed) this.addresses.push(this.newLevel());
    this.publish();
  }

  /** The buffer that holds whichever level has this age. */
  at(age: number): Buffer {
    return { address: this.pointers + age, indirect: true, ...this.form };
  }

  keep(levels: number): void {
    this.depth = Math.max(this.needed, levels);
  }

  /** Makes every level older by one. The newest is then stale until the caller has computed it. */
  rotate(): void {
    const { addresses, spare } = this;
    while (addresses.length >= this.depth) spare.push(addresses.pop() as number);
    addresses.unshift(spare.pop() ?? this.newLevel());
    this.filled = Math.min(this.filled + 1, addresses.length);
    this.publish();
  }

  private newLevel(): number {
    return this.workspace.lastingBuffer(this.form.axes, this.form.complex).address;
  }

  private publish(): void {
    const { data } = this.workspace.arena;
    for (let age = 0; age < this.addresses.length; age++) data[this.pointers + age] = this.addresses[age];
  }
}
