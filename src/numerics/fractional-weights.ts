/**
 * The discrete forms of (−Δ)^(α/2), 0 < α ≤ 2, on a grid of step 1: the first column of each Toeplitz matrix, and its
 * symbol at the angle θ = kh. For another step, multiply by h^−α.
 */

/** The fractional centred difference: (−1)^k Γ(α + 1) / (Γ(α/2 − k + 1) Γ(α/2 + k + 1)). */
export function rieszWeights(alpha: number, count: number): Float64Array {
  const weights = new Float64Array(count);
  let weight = gamma(alpha + 1) / gamma(alpha / 2 + 1) ** 2;
  for (let k = 0; k < count; k++) {
    weights[k] = weight;
    // Far out, k ± α/2 rounds the same way at every k, and the ratio as printed would gather that error.
    const divisor = k + 1 + alpha / 2;
    weight = k < 4 ? weight * ((k - alpha / 2) / divisor) : weight - weight * ((alpha + 1) / divisor);
  }
  return weights;
}

export function rieszSymbol(alpha: number, theta: number): number {
  return Math.abs(2 * Math.sin(theta / 2)) ** alpha;
}

/**
 * The stiffness matrix of linear elements: the fourth difference of |k|^(3 − α), over 2 cos(πα/2) Γ(4 − α). Both
 * vanish with 1 − α, which is therefore taken out of each.
 */
export function stiffnessWeights(alpha: number, count: number): Float64Array {
  if (alpha === 2) return rieszWeights(2, count);
  const gap = 1 - alpha;
  const factor = (gap === 0 ? 2 / Math.PI : gap / Math.sin((Math.PI * gap) / 2)) / (2 * gamma(4 - alpha));
  return new Float64Array(count).map((_, k) => factor * (k < 3 ? nearDifference(gap, k) : farDifference(gap, k)));
}

/** Since k² has no fourth difference, (|k|^(2 + gap) − k²)/gap may stand for |k|^(2 + gap)/gap. */
function nearDifference(gap: number, k: number): number {
  const power = (m: number) => {
    if (m === 0) return 0;
    const logarithm = Math.log(Math.abs(m));
    return m * m * (gap === 0 ? logarithm : Math.expm1(gap * logarithm) / gap);
  };
  return power(k + 2) - 4 * power(k + 1) + 6 * power(k) - 4 * power(k - 1) + power(k - 2);
}

/** The same by the binomial series, because the five terms cancel to nothing as k grows. */
function farDifference(gap: number, k: number): number {
  const s = 2 + gap;
  let coefficient = (s * (gap + 1) * (gap - 1)) / 24;
  let total = 0;
  for (let m = 4; ; m += 2) {
    const term = coefficient * (2 ** (m + 1) - 8);
    total += term;
    if (!(Math.abs(term) > 1e-17 * Math.abs(total))) return total * k ** (s - 4);
    coefficient *= ((s - m) * (s - m - 1)) / ((m + 1) * (m + 2) * k * k);
  }
}

/** The sum of |ξ|^α sinc(ξ/2)⁴ over the aliases ξ = θ + 2πm. */
export function stiffnessSymbol(alpha: number, theta: number): number {
  const turns = theta / (2 * Math.PI);
  const offset = Math.abs(turns - Math.round(turns));
  if (offset === 0) return 0;
  const sine = Math.sin(Math.PI * offset) / Math.PI;
  const aliases = hurwitzZeta(4 - alpha, 1 + offset) + hurwitzZeta(4 - alpha, 1 - offset);
  return (2 * Math.PI) ** alpha * ((sine / offset) ** 4 * offset ** alpha + sine ** 4 * aliases);
}

/** B₂, B₄, …, for the two asymptotic series below, which reach round-off from `ASYMPTOTIC` on. */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6];
const ASYMPTOTIC = 12;

/** Σ (q + m)^−s over m ≥ 0, by the Euler-Maclaurin formula. */
function hurwitzZeta(s: number, q: number): number {
  let total = 0;
  let z = q;
  for (; z < ASYMPTOTIC; z++) total += z ** -s;
  let tail = z / (s - 1) + 0.5;
  let factor = s / (2 * z);
  BERNOULLI.forEach((bernoulli, j) => {
    tail += bernoulli * factor;
    factor *= ((s + 2 * j + 1) * (s + 2 * j + 2)) / ((2 * j + 3) * (2 * j + 4) * z * z);
  });
  return total + tail * z ** -s;
}

/** For x ≥ 1, by Stirling's series. It is exact at small whole numbers, so α = 2 gives the second difference itself. */
export function gamma(x: number): number {
  if (Number.isInteger(x)) return x <= 2 ? 1 : (x - 1) * gamma(x - 1);
  let product = 1;
  let z = x;
  for (; z < ASYMPTOTIC; z++) product *= z;
  const series = BERNOULLI.reduce((sum, b, j) => sum + b / ((2 * j + 2) * (2 * j + 1) * z ** (2 * j + 1)), 0);
  return (Math.sqrt(2 * Math.PI) * z ** (z - 0.5) * Math.exp(-z) * Math.exp(series)) / product;
}
