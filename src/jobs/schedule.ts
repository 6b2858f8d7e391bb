interface Cost {
  work: number;
  bytes: number;
}

/** Short rows may go first while they delay the longest by less than this share of its work. */
const TOLERATED_DELAY = 0.05;

/**
 * Starting the longest row that fits in memory makes the whole end soonest. The shortest goes first instead if that
 * costs almost no time, so that tables begin to fill at once and a cancel has something to show.
 */
export function chooseNext<Run extends Cost>(waiting: Run[], workers: number, freeBytes: number): Run | undefined {
  const fitting = waiting.filter((run) => run.bytes <= freeBytes);
  if (fitting.length === 0) return undefined;
  const longest = fitting.reduce((best, run) => (run.work > best.work ? run : best));
  const shortest = fitting.reduce((best, run) => (run.work < best.work ? run : best));
  const delayIsSmall = shortest.work * fitting.length <= TOLERATED_DELAY * longest.work;
  return workers === 1 || delayIsSmall ? shortest : longest;
}
