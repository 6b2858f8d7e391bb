/** Picks level 0, the last level and evenly spread ones between, `intervals` + 1 at most. */
export class LevelSampler {
  private taken = 0;
  private next = 0;
  private readonly intervals: number;

  constructor(
    private readonly steps: number,
    intervals: number,
  ) {
    this.intervals = Math.min(intervals, steps);
  }

  get count(): number {
    return this.intervals + 1;
  }

  /** To be asked once for each level, in order. */
  isDue(level: number): boolean {
    if (level < this.next) return false;
    this.next = Math.round((++this.taken / this.intervals) * this.steps);
    return true;
  }
}
