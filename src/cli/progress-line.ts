import { formatDuration } from "../report/view/numbers";
import type { Progress } from "../verify/progress";

interface Terminal {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

const BAR_WIDTH = 20;
const REDRAW_MILLISECONDS = 100;
const FIRST_LOG_MILLISECONDS = 5000;
const LONG_WAIT_SECONDS = 1800;
const ERASE_LINE = "\r\x1b[K";

function describe({ fraction, secondsLeft, rowsDone, rows }: Progress): string {
  const filled = Math.round(fraction * BAR_WIDTH);
  const bar = `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${Math.floor(100 * fraction)}%`;
  return `${bar} · ${rowsDone} of ${rows} rows${secondsLeft === null ? "" : ` · about ${formatDuration(secondsLeft)} left`}`;
}

/** One line that is redrawn in place. A log file gets whole lines at growing intervals, if much time is left. */
export class ProgressLine {
  private readonly files = new Map<number, Pick<Progress, "rows" | "rowsDone">>();
  private readonly redraws: boolean;
  private drawnAt = -Infinity;
  private nextLogAt = FIRST_LOG_MILLISECONDS;

  constructor(
    private readonly terminal: Terminal,
    private readonly now = () => performance.now(),
  ) {
    this.redraws = Boolean(terminal.isTTY) && process.env.TERM !== "dumb";
  }

  /** For a file that has not begun. */
  expect(file: number, rows: number): void {
    this.files.set(file, { rows, rowsDone: 0 });
  }

  /** The rows are those of one file; the fraction and the time left are those of all. */
  update(file: number, progress: Progress): void {
    this.files.set(file, progress);
    const total = (key: "rows" | "rowsDone") => [...this.files.values()].reduce((sum, one) => sum + one[key], 0);
    const text = () => describe({ ...progress, rows: total("rows"), rowsDone: total("rowsDone") });
    if (this.redraws) {
      if (this.now() - this.drawnAt >= REDRAW_MILLISECONDS) this.show(text());
    } else if (this.now() >= this.nextLogAt && (progress.secondsLeft ?? 0) > LONG_WAIT_SECONDS) {
      this.terminal.write(`${text()}\n`);
      this.nextLogAt = 4 * this.now();
    }
  }

  show(text: string): void {
    if (!this.redraws) return;
    // A line that wraps could not be erased.
    this.terminal.write(ERASE_LINE + text.slice(0, (this.terminal.columns || 80) - 1));
    this.drawnAt = this.now();
  }

  erase(): void {
    if (this.drawnAt > -Infinity) this.terminal.write(ERASE_LINE);
    this.drawnAt = -Infinity;
  }
}
