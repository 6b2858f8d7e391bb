import type { FrameAxis, Frames } from "../../../src/run/frames";

export function axis(
  name: string,
  from: number,
  step: number,
  nodes: number,
  boundary: FrameAxis["boundary"] = "dirichlet",
): FrameAxis {
  return { name, boundary, nodes, coordinates: Array.from({ length: nodes }, (_, node) => from + node * step) };
}

/** A complex field u, sampled from a formula in the time and the coordinates. */
export function framesOf(
  axes: FrameAxis[],
  times: number[],
  formula: (...point: number[]) => [re: number, im: number],
): Frames {
  const points = [times, ...axes.map(({ coordinates }) => coordinates)].reduce<number[][]>(
    (prefixes, values) => prefixes.flatMap((prefix) => values.map((value) => [...prefix, value])),
    [[]],
  );
  const [re, im] = [0, 1].map((part) => Float32Array.from(points, (point) => formula(...point)[part]));
  return { axes, times, fields: [{ name: "u", real: false, re, im }] };
}

/** A soliton of height 3 that is 27 nodes wide, among 8001, and whose phase turns once in 31 nodes. */
export const FAST_SOLITON = {
  problem: {
    domain: { x: [-100, 100] },
    equations: { u: "i u_t + u_xx + 2|u|^2 u = 0" },
    exact: { u: "3 sech(3(x - 16t)) exp(i (8x - 55t))" },
  },
  scheme: {
    define: { "A(w)": "(w[j-1] + 10 w + w[j+1]) / 12" },
    step: { u: "A(i dtf(u) + 2 avg(|u|^2) u[n+1/2]) + dxx(u[n+1/2]) = 0" },
  },
  checks: [{ kind: "solution", until: 0.1, h: 0.025, tau: 0.00025 }],
};
