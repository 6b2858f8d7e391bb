export interface Progress {
  /** Of the work asked for so far. An extra run can set it back. */
  fraction: number;
  /** Null until there is a pace to go by. */
  secondsLeft: number | null;
  rowsDone: number;
  rows: number;
}

interface RunProgress {
  work: number;
  fraction: number;
  /** Absent while it waits, and for a result that was already known. */
  startedAt?: number;
}

/** Foretells the time left from the pace of the runs so far. Times are in seconds. */
export class Forecast {
  private readonly runs: RunProgress[] = [];

  constructor(private readonly now: () => number = () => performance.now() / 1000) {}

  add(work: number) {
    const run: RunProgress = { work, fraction: 0 };
    this.runs.push(run);
    return {
      start: () => void (run.startedAt ??= this.now()),
      advance: (fraction: number) => void (run.fraction = fraction),
    };
  }

  get estimate(): Pick<Progress, "fraction" | "secondsLeft"> {
    const now = this.now();
    let [total, left, computed, elapsed, slowest] = [0, 0, 0, 0, 0];
    for (const { work, fraction, startedAt } of this.runs) {
      total += work;
      left += work * (1 - fraction);
      if (startedAt === undefined) continue;
      computed += work * fraction;
      elapsed = Math.max(elapsed, now - startedAt);
      // However many workers there are, a run takes as long as it takes on one.
      if (fraction > 0) slowest = Math.max(slowest, ((now - startedAt) * (1 - fraction)) / fraction);
    }
    return {
      fraction: total > 0 ? 1 - left / total : 0,
      secondsLeft: computed > 0 ? Math.max(slowest, (left * elapsed) / computed) : null,
    };
  }
}
