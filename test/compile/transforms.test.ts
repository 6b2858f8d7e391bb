import { describe, expect, it } from "vitest";
import { circulantOver } from "../../src/compile/kernels/convolutions";
import { Layout } from "../../src/compile/kernels/layout";
import { inModes, modesAlong } from "../../src/compile/kernels/transforms";
import { Workspace } from "../../src/compile/kernels/workspace";
import { Arena } from "../../src/compile/loops/arena";
import { createGrid } from "../../src/grid/grid";
import {
  complex,
  complexArray,
  modulus,
  minus,
  plus,
  times,
  unit,
  type ComplexArray,
} from "../../src/numerics/complex";
import { rieszWeights, stiffnessWeights } from "../../src/numerics/fractional-weights";
import { invertToeplitz } from "../../src/solvers/preconditioners/toeplitz-inverse";
import { denseProduct, randomVector } from "../numerics/dense";
import { modelOf } from "../support/models";
import { BACK_ENDS, problemOn } from "../support/runs";

/** A workspace with one complex buffer, full of random numbers. */
function fieldOn(backEnd, boundaries, cells, halo = cells.map(() => 1)) {
  const { axes, graph } = modelOf({ problem: problemOn(boundaries), scheme: { step: { u: "u[n+1] = u" } } });
  const layout = new Layout(createGrid(axes, cells), halo);
  const arena = new Arena(16, backEnd === "webassembly");
  const workspace = new Workspace(graph, layout, arena, { until: 1, steps: 1 }, () => {}, 0);
  const buffer = workspace.buffer(layout.allAxes, true);
  workspace.view(buffer).set(randomVector(layout.length(buffer)).re);
  const nodesIn = (region) => {
    const nodes: number[][] = [];
    layout.forEach(region, (_, index) => nodes.push([...index]));
    return nodes;
  };
  const addressOf = (node) => buffer.address + layout.offset(node);
  const get = (node) => complex(arena.data[addressOf(node)], arena.data[addressOf(node) + layout.plane()]);
  function set(node, { re, im }) {
    [arena.data[addressOf(node)], arena.data[addressOf(node) + layout.plane()]] = [re, im];
  }
  const distanceTo = (nodes, values) => Math.max(...nodes.map((node, at) => modulus(minus(get(node), values[at]))));
  return { workspace, layout, arena, buffer, nodesIn, addressOf, get, set, distanceTo };
}

/** The value of mode m at node j. */
const WAVES = {
  periodic: (m, j, cells) => unit((2 * Math.PI * ((m * j) % cells)) / cells),
  dirichlet: (m, j, cells) => complex(Math.sin((Math.PI * ((m * j) % (2 * cells))) / cells)),
  neumann: (m, j, cells) => complex(Math.cos((Math.PI * ((m * j) % (2 * cells))) / cells)),
};

/** Multiplies mode m of a line by `factor(m)`, with the plain sums that define the transforms. */
function plainMultiplier(boundary, cells, line: ComplexArray, factor): ComplexArray {
  const first = boundary === "dirichlet" ? 1 : 0;
  const half = (j) => (boundary === "neumann" && j % cells === 0 ? 0.5 : 1);
  const norm = boundary === "periodic" ? cells : cells / 2;
  const wave = (m, j) => WAVES[boundary](m + first, j + first, cells);
  const modes = denseProduct((m, j) => times(complex(wave(m, j).re, -wave(m, j).im), complex(half(j) / norm)), line);
  return denseProduct((j, m) => times(times(wave(m, j), complex(half(m))), factor(m + first)), modes);
}

function multiplierError(backEnd, boundaries, cells, axis) {
  const { workspace, layout, buffer, nodesIn, get, set, distanceTo } = fieldOn(backEnd, boundaries, cells);
  const factor = (mode) => unit(mode ** 2);
  const { lo, hi } = layout.unknown;
  const nodes = nodesIn(layout.whole);
  const expected = new Map(nodes.map((node) => [`${node}`, get(node)]));
  for (const start of nodesIn({ lo, hi: hi.with(axis, lo[axis]) })) {
    const line = nodesIn({ lo: start, hi: start.with(axis, hi[axis]) });
    const [re, im] = ["re", "im"].map((part) => Float64Array.from(line, (node) => get(node)[part]));
    const result = plainMultiplier(boundaries[axis], cells[axis], { re, im }, factor);
    line.forEach((node, at) => expected.set(`${node}`, complex(result.re[at], result.im[at])));
  }
  const modeAt = modesAlong(workspace, axis);
  inModes(workspace, [buffer], 1 << axis, () => {
    for (const node of nodesIn(layout.unknown)) set(node, times(get(node), factor(modeAt(node[axis]))));
  })();
  return distanceTo(nodes, [...expected.values()]);
}

function convolutionError(backEnd, boundaries, cells, axes, margins) {
  const { workspace, layout, arena, nodesIn, addressOf, get, distanceTo } = fieldOn(
    backEnd,
    boundaries,
    cells,
    margins,
  );
  const kernel = (by) => unit(by.reduce((sum, difference, at) => sum + (at + 1) * difference + difference ** 2, 0));
  const nearest = (by, axis) =>
    boundaries[axis] === "periodic" ? by - cells[axis] * Math.floor(by / cells[axis] + 0.5) : by;
  const [sources, targets] = [nodesIn(layout.nodes), nodesIn(layout.whole)];
  const expected = targets.map((to) =>
    sources
      .filter((from) => from.every((index, axis) => axes.includes(axis) || index === to[axis]))
      .map((from) => times(kernel(axes.map((axis) => nearest(to[axis] - from[axis], axis))), get(from)))
      .reduce(plus),
  );
  const circulant = circulantOver(workspace, layout.nodes, axes, margins);
  const spectrum = arena.reserve(circulant.lengths.spectrum);
  circulant.setKernel(spectrum, (others, differences) => {
    const values = differences.map((by) => kernel([...others, by]));
    return { re: Float64Array.from(values, ({ re }) => re), im: Float64Array.from(values, ({ im }) => im) };
  });
  circulant.apply(spectrum, addressOf(layout.nodes.lo));
  return distanceTo(targets, expected);
}

describe.each(BACK_ENDS)("on %s", (backEnd) => {
  it.each(Object.keys(WAVES))("the modes of a %s line are those of the plain sums", (boundary) => {
    for (const cells of [2, 3, 4, 5, 6, 7, 8, 9, 12, 15, 16, 22, 23, 26, 29, 32, 34, 36, 50, 57, 64, 80, 97, 128]) {
      expect(multiplierError(backEnd, [boundary], [cells], 0), `${cells} cells`).toBeLessThan(1e-14);
    }
  });

  it.each([
    [
      ["periodic", "periodic"],
      [12, 131],
    ],
    [
      ["dirichlet", "neumann"],
      [80, 11],
    ],
    [
      ["neumann", "dirichlet"],
      [36, 18],
    ],
    [
      ["dirichlet", "dirichlet"],
      [17, 64],
    ],
    [
      ["periodic", "dirichlet"],
      [9, 2],
    ],
    [
      ["dirichlet", "neumann", "dirichlet"],
      [3, 16, 20],
    ],
    [
      ["neumann", "periodic", "dirichlet"],
      [3, 10, 12],
    ],
  ])("so are those of each axis of %j with %j cells, and no other node changes", (boundaries, cells) => {
    cells.forEach((_, axis) => expect(multiplierError(backEnd, boundaries, cells, axis)).toBeLessThan(2e-14));
  });

  it.each([
    ...[2, 3, 16, 37, 100].map((cells) => [["dirichlet"], [cells], [0], [cells % 3]]),
    ...[2, 12, 15, 29].map((cells) => [["periodic"], [cells], [0], [3]]),
    [
      ["dirichlet", "periodic"],
      [6, 9],
      [0, 1],
      [1, 2],
    ],
    [
      ["periodic", "neumann"],
      [29, 4],
      [0, 1],
      [1, 0],
    ],
    [["dirichlet", "dirichlet"], [7, 10], [0], [0, 0]],
    [["dirichlet", "periodic"], [7, 10], [1], [0, 0]],
    [
      ["neumann", "periodic", "dirichlet"],
      [3, 4, 5],
      [0, 1, 2],
      [1, 1, 1],
    ],
    [
      ["neumann", "periodic", "dirichlet"],
      [3, 4, 5],
      [0, 2],
      [0, 0, 0],
    ],
  ])("a convolution on %j with %j cells along %j, margins %j, is the plain sum", (...setting) => {
    expect(convolutionError(backEnd, ...setting)).toBeLessThan(1e-13);
  });
});

const realColumn = (re: ArrayLike<number>): ComplexArray => ({
  re: Float64Array.from(re),
  im: new Float64Array(re.length),
});

/** i × mass − ratio × stiffness: a Crank-Nicolson step of the fractional equation. */
function stepColumn(alpha: number, size: number, ratio: number): ComplexArray {
  const column = realColumn(stiffnessWeights(alpha, size).map((weight) => -ratio * weight));
  column.im.set([4 / 6, 1 / 6].slice(0, size));
  return column;
}

describe.each(BACK_ENDS)("on %s, a symmetric Toeplitz matrix", (backEnd) => {
  const lineFor = (column) => fieldOn(backEnd, ["dirichlet"], [column.re.length + 1]);
  const inverseOf = (column) => invertToeplitz(lineFor(column).workspace, column);

  function inversionError(column: ComplexArray): number {
    const { workspace, layout, nodesIn, addressOf, set, distanceTo } = lineFor(column);
    const x = randomVector(column.re.length);
    const b = denseProduct((j, l) => complex(column.re[Math.abs(j - l)], column.im[Math.abs(j - l)]), x);
    const nodes = nodesIn(layout.unknown);
    nodes.forEach((node, j) => set(node, complex(b.re[j], b.im[j])));
    invertToeplitz(workspace, column)!(addressOf(nodes[0]));
    return distanceTo(
      nodes,
      nodes.map((_, j) => complex(x.re[j], x.im[j])),
    );
  }

  it.each([1, 2, 7, 28, 199])("of size %i from a fractional step is inverted to round-off", (size) => {
    for (const alpha of [0.4, 1, 1.6, 2]) {
      for (const ratio of [0.01, 30]) expect(inversionError(stepColumn(alpha, size, ratio))).toBeLessThan(2e-13);
    }
  });

  it.each([1.5, 2])("is inverted where its symbol |θ|^%d vanishes", (alpha) => {
    expect(inversionError(realColumn(rieszWeights(alpha, 400)))).toBeLessThan(1e-9);
  });

  it("is inverted whatever its scale", () => {
    for (const scale of [1e-40, 1e40]) {
      const { re, im } = stepColumn(1.3, 50, 1);
      expect(inversionError({ re: re.map((v) => v * scale), im: im.map((v) => v * scale) })).toBeLessThan(1e-14);
    }
  });

  it("has no inverse if it is singular, or if the formula breaks down", () => {
    expect(inverseOf(complexArray(5))).toBeUndefined();
    expect(inverseOf(realColumn([1, 1, 1, 1]))).toBeUndefined();
    expect(inverseOf(realColumn([0, 1, 0, 0, 0]))).toBeUndefined();
    expect(inverseOf(realColumn([NaN, 1]))).toBeUndefined();
  });
});
