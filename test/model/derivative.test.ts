import { describe, expect, it } from "vitest";
import { directional } from "../../src/model/derivative";
import { Graph } from "../../src/model/graph";
import type { Node } from "../../src/model/node";
import { shifted } from "../../src/model/shift";
import { reachable } from "../../src/model/traverse";
import { complex, minus, plus, scaled } from "../../src/numerics/complex";
import { expectNear, readerWith, valueOn } from "./support";

/** Compositions and special exponents. Each entry on its own is in builtins/catalogue.test.ts. */
const FORMULAS = [
  ...["z^5", "z^-3", "z^2.5", "z^-0.5", "z^1.7", "2^z", "z^z", "|z|^2", "|z|^3 z", "z/(1 + conj(z)^2)"],
  ...["atan2(re(z), im(z) - 1)", "min(re(z), im(z)^2, 7)"],
];

describe("the directional derivative", () => {
  it.each(FORMULAS)("of %s is the limit of its differences", (text) => {
    const { read, graph } = readerWith({ z: "u" });
    const [z, direction, step] = [complex(0.7, 0.4), complex(0.3, -0.8), 1e-5];
    // Differentiating twice tries the rules of the internal functions too.
    let node = read(text);
    for (let order = 1; order <= 2; order++) {
      const [slope] = directional(graph, [node], () => graph.constant(direction.re, direction.im));
      const [ahead, behind] = [step, -step].map((t) => valueOn(node, () => plus(z, scaled(direction, t))));
      const shift = complex(1);
      expectNear(
        plus(
          shift,
          valueOn(slope, () => z),
        ),
        plus(shift, scaled(minus(ahead, behind), 0.5 / step)),
        1e-8,
      );
      node = slope;
    }
  });

  it.each(["|u|^3 u", "|u| u", "|u|^0.5 u", "sqrt(avg(|u|^2)) u", "(|u|^2)^0.3 u"])("of %s is 0 at u = 0", (text) => {
    const { read, graph } = readerWith();
    const [slope] = directional(graph, [read(text)], () => graph.one);
    expectNear(
      valueOn(slope, () => 0),
      0,
    );
  });

  it("passes through operators, sums and a matrix that varies", () => {
    const { read, graph } = readerWith({ "A(w)": "w[j+1] + re(u) w" }, { boundary: "periodic" });
    const change = (text: string) =>
      directional(graph, [read(text)], (leaf) =>
        leaf.op === "variable" && leaf.level === 0 ? graph.variable(0, -1, leaf.shift) : undefined,
      )[0];
    expect(change("fourier(kx^2, u)[j+1] + sum(u) + u[n+1]")).toBe(read("fourier(kx^2, u[n-1])[j+1] + sum(u[n-1])"));
    expect(change("solve(A, x)[j-1]")).toBe(read("solve(A, -(re(u[n-1]) solve(A, x)))[j-1]"));
    expect(change("accumulate(sum(u[n+1]))[n-1]")).toBe(read("sum(u[n-1])"));
  });
});

describe("divdiff", () => {
  const build = (body: string, args = "re(u[n+1]), re(u)") => {
    const { read } = readerWith({ "F(s)": body, "G(s)": "derivative(F, s)" });
    const at = (text: string) => {
      const node = read(text);
      return (a: number, b = a) => valueOn(node, (_, level) => (level === 1 ? a : b));
    };
    return { divided: at(`divdiff(F, ${args})`), value: at("F(re(u))"), slope: at("G(re(u))"), at };
  };

  it.each(FORMULAS)("of %s is the quotient, and tends to the derivative", (text) => {
    const { divided, value, slope } = build(`s + ${text.replaceAll("z", "(s + i s^2/3)")}`);
    for (const a of [0.62, 0.66, 0.7, 0.75, 1.9])
      expectNear(divided(a, 0.6), scaled(minus(value(a), value(0.6)), 1 / (a - 0.6)), 1e-12);
    for (const gap of [0, 1e-15, 1e-12, 1e-8]) expectNear(divided(0.6 + gap, 0.6 - gap), slope(0.6));
  });

  it.each([
    ["s - log(1 + s)", 0],
    ["s^1.5", 0],
    ["s^1.3 + 2s", 2],
    ["s^3/3 + exp(-s)", -1],
  ])("of %s is finite where both densities are 0", (body, slope) => {
    const { divided } = build(body, "|u[n+1]|^2, |u|^2");
    expect(Math.abs(divided(0).re - slope)).toBeLessThan(1e-15);
  });

  it("is right across a kink, and for far values of exp", () => {
    expectNear(build("|s| + max(s, 0) + sign(s)").divided(3, -1), (2 + 3 + 2) / 4);
    expectNear(build("exp(-s)").divided(0, 5000), -1 / 5000);
  });

  it("and derivative can be nested", () => {
    const { at } = build("s^4");
    expectNear(at("derivative(G, re(u))")(2), 48);
    expectNear(at("divdiff(G, re(u[n+1]), re(u))")(2, 1), 28);
  });
});

it("walks a graph 100,000 deep", () => {
  const graph = new Graph();
  let node: Node = graph.variable(graph.declare("real"));
  for (let depth = 0; depth < 100_000; depth++) node = graph.add(node, graph.tau);
  expect(reachable([node])).toHaveLength(100_002);
  expect(directional(graph, [node], (leaf) => (leaf.op === "tau" ? graph.one : undefined))).toEqual([
    graph.constant(1e5),
  ]);
  expectNear(
    valueOn(shifted(graph, node, [2, 0, 0], 1), (j, n) => j + n, { tau: 1 }),
    100_003,
  );
});
