/** Where each line of `before`, counted from 1, stands in `after`. Undefined for one that cannot be followed. */
export function followLines(before: string, after: string): (line: number) => number | undefined {
  const [old, now] = [before, after].map((text) => text.split(/\r\n?|\n/));
  const shorter = Math.min(old.length, now.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === now[head]) head++;
  while (head + tail < shorter && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  return (line) => {
    if (line <= head || old.length === now.length) return line;
    if (line > old.length - tail) return line + now.length - old.length;
    // The first line that differs has been edited, unless all that differs has been deleted.
    return line === head + 1 && head + tail < now.length ? line : undefined;
  };
}
