import fc from "fast-check";
import { expect, it } from "vitest";
import { bucketEnds, keepExtremes, ThinnedCurve } from "../../src/numerics/extremes";

const SEEDED = { seed: 13, numRuns: 200 };
const extent = (values: ArrayLike<number>) => [Math.min(...Array.from(values)), Math.max(...Array.from(values))];

it("a plane keeps the extremes of each bucket", () => {
  const plane = fc.tuple(
    fc.integer({ min: 6, max: 20 }),
    fc.integer({ min: 6, max: 20 }),
    fc.infiniteStream(fc.integer({ min: -99, max: 99 })),
  );
  fc.assert(
    fc.property(plane, ([rows, columns, stream]) => {
      const values = Float32Array.from({ length: rows * columns }, () => stream.next().value);
      const [down, across] = [bucketEnds(rows, 2), bucketEnds(columns, 2)];
      const thinned = keepExtremes(values, [rows, columns], [down, across]);
      for (const [a, b] of [
        [0, 0],
        [0, 2],
        [2, 0],
        [2, 2],
      ]) {
        const inBucket = values.filter((_, place) => {
          const [row, column] = [Math.floor(place / columns), place % columns];
          return row >= down[a] && row <= down[a + 1] && column >= across[b] && column <= across[b + 1];
        });
        expect(extent([0, 1, 4, 5].map((step) => thinned[4 * a + b + step]))).toEqual(extent(inBucket));
      }
    }),
    SEEDED,
  );
});

it("monotone values stay those of the nodes that are kept", () => {
  const ends = bucketEnds(12, 3);
  expect(ends).toEqual([0, 3, 4, 7, 8, 11]);
  const falling = Float32Array.from({ length: 12 }, (_, node) => 20 - node);
  expect([...keepExtremes(falling, [12], [ends])]).toEqual(ends.map((node) => 20 - node));
});

it("a curve keeps real points in order, with its ends and its extremes", () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 1, maxLength: 60, size: "max" }), (values) => {
      const curve = new ThinnedCurve(values.length, 4);
      values.forEach((value, index) => curve.add(index, value));
      const { x, y } = curve.points;
      expect(x.map((index) => values[index])).toEqual(y);
      expect(x).toEqual([...new Set(x)].sort((a, b) => a - b));
      expect([x[0], x.at(-1), ...extent(y)]).toEqual([0, values.length - 1, ...extent(values)]);
      expect(x.length).toBeLessThanOrEqual(10);
    }),
    SEEDED,
  );
});
