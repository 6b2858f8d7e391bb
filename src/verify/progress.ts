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
  /** What it has done between its first report of progress and its latest. This leaves out its set-up. */
  stepping?: { since: number; fromFraction: number; seconds: number; work: number };
}

/** A run's first steps are slow, until its code is optimised. Over this many seconds they no longer matter much. */
const LEAST_TIMED_SECONDS = 0.5;
/** Short runs are mostly set-up. Their pace says little of the other runs, unless they did this share of all the work. */
const LEAST_SHARE_DONE = 0.1;

const sumOf = (runs: RunProgress[], term: (run: RunProgress) => number) =>
  runs.reduce((total, run) => total + term(run), 0);
const workLeft = ({ work, fraction }: RunProgress) => work * (1 - fraction);
const isTimed = ({ stepping }: RunProgress) => stepping && stepping.seconds >= LEAST_TIMED_SECONDS && stepping.work > 0;
const paceOf = (timed: RunProgress[]) =>
  sumOf(timed, ({ stepping }) => stepping!.work) / sumOf(timed, ({ stepping }) => stepping!.seconds);

/** Foretells the time left from the pace of the runs so far. Times are in seconds. */
export class Forecast {
  private readonly runs: RunProgress[] = [];
  private readonly expected = new Set<RunProgress>();

  constructor(private readonly now: () => number = () => performance.now() / 1000) {}

  /** Counts work whose runs will be added later. Call the result when they are. */
  expect(work: number): () => void {
    const expected = { work, fraction: 0 };
    this.expected.add(expected);
    return () => void this.expected.delete(expected);
  }

  add(work: number) {
    const run: RunProgress = { work, fraction: 0 };
    this.runs.push(run);
    return {
      start: () => void (run.startedAt ??= this.now()),
      advance: (fraction: number) => {
        run.fraction = fraction;
        // A run that broke or was cancelled also ends at 1, with its work not done.
        if (fraction === 1) return;
        const stepping = (run.stepping ??= { since: this.now(), fromFraction: fraction, seconds: 0, work: 0 });
        stepping.seconds = this.now() - stepping.since;
        stepping.work = work * (fraction - stepping.fromFraction);
      },
    };
  }

  get estimate(): Pick<Progress, "fraction" | "secondsLeft"> {
    const runs = [...this.runs, ...this.expected];
    const total = sumOf(runs, ({ work }) => work);
    return { fraction: total > 0 ? 1 - sumOf(runs, workLeft) / total : 0, secondsLeft: this.secondsLeft(runs) };
  }

  private secondsLeft(runs: RunProgress[]): number | null {
    const started = runs.filter(({ startedAt }) => startedAt !== undefined);
    const timed = started.filter(isTimed);
    if (timed.length === 0) {
      const [done, left] = [sumOf(started, ({ work, fraction }) => work * fraction), sumOf(runs, workLeft)];
      const elapsed = started.reduce((most, { startedAt }) => Math.max(most, this.now() - startedAt!), 0);
      return done > 0 && done >= LEAST_SHARE_DONE * (done + left) ? (elapsed * left) / done : null;
    }
    const meanPace = paceOf(timed);
    const secondsOf = (run: RunProgress) => workLeft(run) / (isTimed(run) ? paceOf([run]) : meanPace);
    const workers = Math.max(1, started.filter(({ fraction }) => fraction < 1).length);
    // However many workers there are, a run takes as long as it takes on one.
    const longest = this.runs.reduce((most, run) => Math.max(most, secondsOf(run)), 0);
    return Math.max(longest, sumOf(runs, secondsOf) / workers);
  }
}
