export type Ratio = [numerator: number, denominator: number];

/**
 * The fraction with the smallest denominator that is within `tolerance` of a number. It is a convergent of the
 * number's continued fraction, or lies between two of them.
 */
export function simplestFraction(value: number, tolerance: number, largestDenominator: number): Ratio | undefined {
  const isNear = ([numerator, denominator]: Ratio) => Math.abs(numerator / denominator - value) <= tolerance;
  const whole = Math.round(value) + 0;
  if (isNear([whole, 1])) return [whole, 1];
  let before: Ratio = [1, 0];
  let last: Ratio = [Math.floor(value), 1];
  for (let rest = value - last[0]; rest > 0 && last[1] < largestDenominator; rest = (1 / rest) % 1) {
    const between = (count: number): Ratio => [before[0] + count * last[0], before[1] + count * last[1]];
    let [tooFew, enough] = [0, Math.floor(Math.min(1 / rest, largestDenominator))];
    if (isNear(between(enough))) {
      while (enough - tooFew > 1) {
        const middle = Math.floor((tooFew + enough) / 2);
        if (isNear(between(middle))) enough = middle;
        else tooFew = middle;
      }
      return between(enough)[1] <= largestDenominator ? between(enough) : undefined;
    }
    [before, last] = [last, between(enough)];
  }
  return undefined;
}

/** "2" or "-1/12". */
export const ratioText = (ratio: Ratio): string => (ratio[1] === 1 ? `${ratio[0]}` : ratio.join("/"));
