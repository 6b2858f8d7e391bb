import { complex, type Complex, minus, modulus, plus, scaled } from "./complex";

/** Five-point Gauss-Legendre quadrature on [−½, ½]: the offsets from the middle, and their weights. */
export const GAUSS = [-1, 1].map((sign) => ({
  offset: Math.sqrt(5 + sign * 2 * Math.sqrt(10 / 7)) / 6,
  weight: (322 - sign * 13 * Math.sqrt(70)) / 1800,
}));
export const GAUSS_MIDDLE = 64 / 225;
const GAUSS_POINTS = [
  { offset: 0, weight: GAUSS_MIDDLE },
  ...GAUSS.flatMap(({ offset, weight }) => [
    { offset: -offset, weight },
    { offset, weight },
  ]),
];

/** Enough to close in on a root at an end to 1e-12 of the interval. */
const MOST_HALVINGS = 40;
const MOST_PANELS = 600;

type Integrand = (positions: readonly number[]) => Complex[];

function overPanels(integrand: Integrand, panels: readonly (readonly [number, number])[]) {
  const values = integrand(
    panels.flatMap(([a, b]) => GAUSS_POINTS.map(({ offset }) => (a + b) / 2 + offset * (b - a))),
  );
  return panels.map(([from, to], panel) => {
    const parts = GAUSS_POINTS.map(({ weight }, point) => scaled(values[panel * GAUSS_POINTS.length + point], weight));
    return { from, to, value: scaled(parts.reduce(plus), to - from) };
  });
}

/** The integral from the first cut to the last. Each panel is halved until that changes it by less than `tolerance`. */
export function integrate(
  integrand: Integrand,
  cuts: readonly number[],
  tolerance: number,
): { value: Complex; error: number } {
  let open = overPanels(
    integrand,
    cuts.slice(1).map((to, index) => [cuts[index], to]),
  );
  let [value, error, count] = [complex(0), 0, 0];
  for (let halving = 1; open.length > 0; halving++) {
    const halves = overPanels(
      integrand,
      open.flatMap(
        ({ from, to }) =>
          [
            [from, (from + to) / 2],
            [(from + to) / 2, to],
          ] as const,
      ),
    );
    count += halves.length;
    const isLast = halving === MOST_HALVINGS || count > MOST_PANELS;
    open = open.flatMap((panel, index) => {
      const pair = halves.slice(2 * index, 2 * index + 2);
      const better = plus(pair[0].value, pair[1].value);
      const change = modulus(minus(better, panel.value));
      if (change > tolerance && !isLast) return pair;
      [value, error] = [plus(value, better), error + change];
      return [];
    });
  }
  return { value, error };
}
