// The map of a run in one dimension. It looks at every level, so that no peak between two frames is lost.
import type { ComplexArray } from "../../numerics/complex";
import { bucketEnds, keepExtremes } from "../../numerics/extremes";
import { AXIS_BUCKETS, byPart, FRAME_INTERVALS, type ByPart, type FrameAxis, type SpaceTime } from "../frames";
import { stacked, thinnedAxis } from "./frame-set";

/** The least and the greatest value at each node, over the levels of a bucket. */
class Envelope {
  private readonly first: Float32Array;
  private readonly low: Float32Array;
  private readonly high: Float32Array;

  /** `values` is filled anew for each level. */
  constructor(private readonly values: Float64Array) {
    [this.first, this.low, this.high] = [0, 1, 2].map(() => new Float32Array(values.length));
  }

  takeLevel(opensBucket: boolean): void {
    const { values, low, high } = this;
    if (opensBucket) for (const array of [this.first, low, high]) array.set(values);
    for (let node = 0; node < values.length; node++) {
      const value = values[node];
      if (value < low[node]) low[node] = value;
      if (value > high[node]) high[node] = value;
    }
  }

  /** What stands at one end of the bucket: the extremes are in the order of each node's trend. */
  at(end: "first" | "last"): Float32Array {
    const { first, values, low, high } = this;
    const row = new Float32Array(first.length);
    for (let node = 0; node < row.length; node++) {
      const rises = first[node] <= values[node];
      row[node] = rises === (end === "first") ? low[node] : high[node];
    }
    return row;
  }
}

export class SpaceTimeRecorder {
  private levels = 0;
  private readonly times: number[] = [];
  /** For each time, a row of each field. */
  private readonly rows: ByPart[][] = [];
  private readonly envelopes: ByPart<Envelope>[];
  private readonly moduli: Float64Array[];
  private readonly nodeEnds: number[];
  /** The last level of each bucket. */
  private readonly lastLevels: Set<number>;
  /** The times of the first and the latest level of the bucket that is being filled. */
  private bucket?: { first: number; last: number };

  /** The arrays of `fields` are filled anew for each level. */
  constructor(
    private readonly axis: FrameAxis,
    private readonly fields: readonly ComplexArray[],
    steps: number,
  ) {
    const nodes = axis.coordinates.length;
    const levelEnds = bucketEnds(steps + 1, FRAME_INTERVALS[0]);
    this.lastLevels = new Set(levelEnds.length > steps ? levelEnds : levelEnds.filter((_, end) => end % 2 === 1));
    this.nodeEnds = bucketEnds(nodes, AXIS_BUCKETS[0]);
    this.moduli = fields.map(() => new Float64Array(nodes));
    this.envelopes = fields.map(({ re, im }, field) => ({
      modulus: new Envelope(this.moduli[field]),
      real: new Envelope(re),
      imaginary: new Envelope(im),
    }));
  }

  /** To be called at each level, in order. */
  takeLevel(time: number): void {
    this.fields.forEach(({ re, im }, field) => {
      const moduli = this.moduli[field];
      for (let node = 0; node < re.length; node++) moduli[node] = Math.sqrt(re[node] * re[node] + im[node] * im[node]);
      for (const envelope of Object.values(this.envelopes[field])) envelope.takeLevel(!this.bucket);
    });
    this.bucket = { first: this.bucket?.first ?? time, last: time };
    if (this.lastLevels.has(this.levels++)) this.closeBucket();
  }

  /** A run that broke ends inside a bucket. */
  finish(): SpaceTime {
    this.closeBucket();
    const { axis, nodeEnds, times, levels, rows } = this;
    const fields = this.envelopes.map((_, field) => stacked(rows.map((row) => row[field])));
    return { axis: thinnedAxis(axis, nodeEnds), times, levels, fields };
  }

  private closeBucket(): void {
    const { bucket, axis, nodeEnds } = this;
    if (!bucket) return;
    for (const end of bucket.first < bucket.last ? (["first", "last"] as const) : (["last"] as const)) {
      const thinned = (envelope: Envelope) => keepExtremes(envelope.at(end), [axis.coordinates.length], [nodeEnds]);
      this.times.push(bucket[end]);
      this.rows.push(this.envelopes.map((envelopes) => byPart((part) => thinned(envelopes[part]))));
    }
    this.bucket = undefined;
  }
}
