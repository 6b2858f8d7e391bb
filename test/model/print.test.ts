import katex from "katex";
import { expect, it } from "vitest";
import { atPoint, evaluate } from "../../src/model/evaluate";
import { printCode, printNode } from "../../src/model/print";
import { complex } from "../../src/numerics/complex";
import { cannotRun, runExported } from "../builtins/exported";
import { modelOf } from "../support/models";
import { expectNear, readerWith, valueOn } from "./support";

const { read, model } = readerWith();
const KNOWN = [
  "-(x - t)^2 - (x - 2i)/(t x) + (-x)^3 - (-t)/(-x/3) + 2^-x",
  "sech(x) sinc(t) sign(x - i t) - sqrt(-x) + (t - 2)^0.3 + phi(2, i x) + erf(x) Gamma(t) + min(x, t) arg(i - x)",
  "pi^2/12 * x - (1 - 2i) (t - (x + 1e-7)) + |x - |t - 3 i||^2 + acos(x/4)",
];
const POINT = { coordinates: [0.7], time: 1.3, h: [0.1], tau: 0.2 };

it.each([...KNOWN, "dxx(u[n+1/2]) - x[j+1/2] conj(u)"])("%s is printed as text that reads the same", (text) => {
  const value = (formula: string) => valueOn(read(formula), (j, n) => complex(j * j + 1, n - j), POINT);
  expectNear(value(printNode(model, read(text)) as string), value(text));
  expect(() => katex.renderToString(printNode(model, read(text), "latex") as string)).not.toThrow();
});

it.for(["python", "matlab"] as const)("%s computes the same values", (language, { skip }) => {
  skip(cannotRun(language));
  const sources = KNOWN.map((name) => ({ name, node: read(name) }));
  const rows = runExported({ ...model, sources }, language, [[0.7, 1.3]]);
  for (const [index, { node }] of sources.entries()) expectNear(rows[index][0], evaluate(node, atPoint(POINT)));
});

it("MATLAB gets operators that work entry by entry", () => {
  expect(printCode(model, read("re(x + i t)^2/t"), "matlab")?.expression).toBe("real(x + 1i.*t).^2./t");
});

it("an axis whose name code could misread is renamed", () => {
  const odd = readerWith({}, { domain: { x: [0, 1], lambda: [0, 1] } });
  expect(printCode(odd.model, odd.read("x lambda"), "python")?.expression).toBe("x1*x2");
});

it("gives up on a formula that is too long", () => {
  const source = modelOf("papers/coupled-3d");
  expect(printNode(source, source.sources[0].node, "text", 50)).toBeUndefined();
});

it("puts constants in front, and gathers like terms", () => {
  expect(printNode(model, read("-(sin(x) pi pi * 2 - x i x + sin(x) pi^2)/(-1)"))).toBe("3 * pi^2 * sin(x) - i * x^2");
});
