// Thinning for plots. Taking every m-th value loses peaks and aliases waves, so neighbours are put in buckets, and the
// least and the greatest value of each bucket are kept.

/**
 * The indices that stand for `count` items: all of them if there are at most `2 buckets + 1`, and else the first and
 * the last of each bucket.
 */
export function bucketEnds(count: number, buckets: number): number[] {
  if (count <= 2 * buckets + 1) return Array.from({ length: count }, (_, index) => index);
  const startOf = (bucket: number) => Math.round((bucket * count) / buckets);
  return Array.from({ length: buckets }, (_, bucket) => [startOf(bucket), startOf(bucket + 1) - 1]).flat();
}

/** Along the middle axis of an array of `outer` × `count` × `inner` values. */
function thinAlong(values: Float32Array, count: number, inner: number, ends: readonly number[]): Float32Array {
  const outer = values.length / (count * inner);
  const thinned = new Float32Array(outer * ends.length * inner);
  for (let line = 0; line < outer * inner; line++) {
    const [block, offset] = [Math.floor(line / inner), line % inner];
    const [from, to] = [block * count * inner + offset, block * ends.length * inner + offset];
    for (let end = 0; end < ends.length; end += 2) {
      const [first, last] = [from + ends[end] * inner, from + ends[end + 1] * inner];
      let [low, high] = [Infinity, -Infinity];
      for (let place = first; place <= last; place += inner) {
        low = Math.min(low, values[place]);
        high = Math.max(high, values[place]);
      }
      const rises = values[first] <= values[last];
      thinned[to + end * inner] = rises ? low : high;
      thinned[to + (end + 1) * inner] = rises ? high : low;
    }
  }
  return thinned;
}

/**
 * Thins an array, last axis fastest, to the `bucketEnds` of each axis. A bucket's extremes stand at its ends, in the
 * order of its trend, so monotone values stay exact. A NaN blanks its bucket.
 */
export function keepExtremes(
  values: Float32Array,
  shape: readonly number[],
  ends: readonly (readonly number[])[],
): Float32Array {
  let [thinned, inner] = [values, 1];
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    if (ends[axis].length < shape[axis]) thinned = thinAlong(thinned, shape[axis], inner, ends[axis]);
    inner *= ends[axis].length;
  }
  return thinned;
}

/** A curve that is given point by point. Its ends and each bucket's extremes are kept, each at its own abscissa. */
export class ThinnedCurve {
  private count = 0;
  private readonly kept: [x: number, y: number][] = [];
  /** The lowest, the highest and the newest point of the bucket that is being filled. */
  private open: [x: number, y: number][] = [];
  private readonly bucketSize: number;

  /** `points` is how many will be added at most. */
  constructor(points: number, buckets: number) {
    this.bucketSize = points <= 2 * buckets + 1 ? 1 : Math.ceil(points / buckets);
  }

  add(x: number, y: number): void {
    const point: [number, number] = [x, y];
    if (this.count === 0) this.kept.push(point);
    else if ((this.count - 1) % this.bucketSize === 0) {
      this.kept.push(...inOrder(this.open.slice(0, 2)));
      this.open = [point, point, point];
    } else {
      if (y < this.open[0][1] || Number.isNaN(y)) this.open[0] = point;
      if (y > this.open[1][1]) this.open[1] = point;
      this.open[2] = point;
    }
    this.count++;
  }

  /** `thinnedFrom` is the number of points given, if some were left out. */
  get points(): { x: number[]; y: number[]; thinnedFrom?: number } {
    const points = [...this.kept, ...inOrder(this.open)];
    const thinned = points.length < this.count && { thinnedFrom: this.count };
    return { x: points.map(([x]) => x), y: points.map(([, y]) => y), ...thinned };
  }
}

const inOrder = (points: [number, number][]) => [...new Set(points)].sort(([a], [b]) => a - b);
