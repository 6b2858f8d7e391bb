import { describe, expect, test } from "vitest";
import { decimalCommaFix } from "../../src/formula/foreign";
import type { FormulaOf } from "../../src/formula/tree";
import { applied, faultOf, parse, spelledOut } from "./support";

const underlined = (text: string) => text.slice(faultOf(text).span.start, faultOf(text).span.end);

describe("the grammar", () => {
  test.each([
    ["2|u|^2 u", "(2*(abs<u>^2)*u)"],
    ["x(x - 1)", "(x*(x-1))"],
    ["sin (x) y", "(sin<x>*y)"],
    ["-x^2", "(-(x^2))"],
    ["x^-2", "(x^(-2))"],
    ["a^b^c", "(a^(b^c))"],
    ["a - b - c", "(a-b-c)"],
    ["a/b/c*p q", "(a/b/c*p*q)"],
    ["a * -b", "(a*(-b))"],
    ["2e-1 + 2e - 1", "(0.2+(2*e)-1)"],
    ["2e^x", "(2*(e^x))"],
    ["|u||v|", "(abs<u>*abs<v>)"],
    ["||u| - 1|", "abs<(abs<u>-1)>"],
    ["|1 - |u||", "abs<(1-abs<u>)>"],
    ["|a (b |u|)|", "abs<(a*(b*abs<u>))>"],
    ["|u|u + |v|v", "((abs<u>*u)+(abs<v>*v))"],
    ["|u|^2|v|^2", "((abs<u>^2)*(abs<v>^2))"],
    ["u[k-1, n+1/2]^2", "(u[k:(-1),n:(1/2)]^2)"],
    ["u[j][n - 1 + c]", "u[j][n:((-1)+c)]"],
    ["e^u[n+1]", "(e^u[n:1])"],
    ["solve(A, dxx(u))[j+1]", "solve<A, dxx<u>>[j:1]"],
    ["sinn(x)", "sinn<x>"],
    ["__proto__ x_0", "(__proto__*x_0)"],
  ])("%s", (text, tree) => expect(spelledOut(parse(text).left)).toBe(tree));

  test.each([
    ["β|ψ|²ψ − 2·a×b", "β |ψ|^2 ψ - 2*a*b"],
    ["2πτx", "2 pi tau x"],
    ["x**2 + h⁻² + h¹⁰", "x^2 + h^-2 + h^10"],
    ["1e−3\u00a0x", "0.001 x"],
    ["x.^2 .* y./2", "x^2 * y/2"],
    ["exp(1i*x)", "exp(1 * i * x)"],
  ])("reads the pasted %s", (pasted, plain) => {
    expect(spelledOut(parse(pasted).left)).toBe(spelledOut(parse(plain).left));
  });

  test("gives each term its place, with its sign", () => {
    const text = "a b  - dxx(u[n+1]) = c";
    const { left, right } = parse(text);
    const spans = [...(left as FormulaOf<"sum">).terms.map((term) => term.span), right!.span];
    expect(spans.map(({ start, end }) => text.slice(start, end))).toEqual(["a b", "- dxx(u[n+1])", "c"]);
  });
});

describe("what could be misread", () => {
  test.each([
    ["1/2h", ["1/(2h)", "1/2 * h"]],
    ["tau/2 k1", ["tau/2 * k1", "tau/(2 k1)"]],
    ["a/2tau u", ["a/(2tau) * u", "a/(2tau u)", "a/2 * tau u"]],
    ["b/2|u|^2", ["b/2 * |u|^2", "b/(2|u|^2)"]],
    ["e^2x", ["e^(2x)", "e^2 x"]],
    ["x^2(1 - x)", ["x^2 (1 - x)", "x^(2(1 - x))"]],
    ["|u|**2u", ["|u|**2 u", "|u|**(2u)"]],
    ["1 000", ["1000", "1 * 000"]],
    ["u 2", ["u * 2", "u^2"]],
    ["|u|2u", ["|u|^2 u", "|u| * 2u"]],
    ["|u|^2[n+1]", ["(|u|^2)[n+1]"]],
    ["|u|²[n+1]", ["(|u|²)[n+1]"]],
    ["u^(1/2)[n+1]", ["(u^(1/2))[n+1]"]],
    ["2[n+1]", []],
    ["max(x, 0,5)", ["max(x, 0.5)", "max(x, 0, 5)"]],
    ["V(x)u", ["V u", "V*x u"]],
    ["u(x, t)", ["u"]],
    ["|2|u| - 1|", ["abs(2|u| - 1)", "|2| u abs( - 1)"]],
    ["|2|u| + 3|v||", ["abs(2|u| + 3|v|)"]],
    ["sech^2(x)", ["sech(x)^2"]],
    ["sech²(x)", ["sech(x)²"]],
    ["sin^-1(x)", ["asin(x)"]],
    ["sin**( -1 )(x)", ["asin(x)"]],
    ["sech^-2(x)", ["sech(x)^-2"]],
    ["sech⁻¹(x)", []],
    ["A^-1(u)", []],
    ["dxx^2(u)", []],
    ["sin^2(x)^3", []],
    ["e^2πx u", ["e^(2πx) u", "e^2 πx u"]],
    ["pi(x)", ["pi*x"]],
    ["x(y, t)", []],
    ["2.5.3", []],
  ])("%s", (text, readings) => {
    const { code, fixes = [] } = faultOf(text);
    expect(code).toBe("ambiguous");
    expect(fixes.map((fix) => applied(text, fix))).toEqual(readings);
    for (const reading of readings) expect(() => parse(reading)).not.toThrow();
  });

  test("the message quotes each reading whole", () => {
    expect(faultOf("a (x + 1) 2").message).toContain("Write (x + 1) * 2 or (x + 1)^2.");
  });

  test("1d-3 and 1j are refused even where d and j have values", () => {
    for (const text of ["1d-3", "1j"]) expect(faultOf(text, () => "value").code).toBe("ambiguous");
  });
});

describe("syntax errors", () => {
  test.each([
    ["u[i+1]", "i", /space index is j/, "u[j+1]"],
    ["a / \tau", "\tau", /\\tau is LaTeX.*Type tau/, "a / tau"],
    ["i\\alpha", "\\alpha", /LaTeX/, "i alpha"],
    ["\frac{a}{b}", "\frac", /\(a\)\/\(b\)/],
    ["u_{j+1}", "{", /u\[j\+1, n\+1\]/],
    ["a |u^2 u = 0", "|", /bar is never closed/],
    ["a (b + c", "(", /parenthesis is never closed/],
    ["a + b)", ")", /closes nothing/],
    ["a +", "+", /must follow/],
    ["a = b = c", "=", /one =/],
    ["a == b", "==", /one =/, "a = b"],
    ["0,5 x", "0,5", /decimal point/, "0.5 x"],
    ["1d-3", "1d-3", /Fortran/, "1e-3"],
    ["1.5d0", "1.5d0", /Fortran/, "1.5e0"],
    ["exp(2j*x)", "2j", /Python/, "exp(2i*x)"],
    ["np.sin(x)", "np.", /Python/, "sin(x)"],
    ["a\u200bb", "\u200b", /invisible.*U\+200B/, "ab"],
    ["a\u2062b", "\u2062", /invisible/, "a b"],
    ["a \uf02d b", "\uf02d", /stands for/],
    ["a \u00ad b", "\u00ad", /stands for/],
    ["a \u0001 b", "\u0001", /control character/],
    ["a +\nb", "\n", /control character/, "a + b"],
    ["(a + b)\u0305", "\u0305", /conj/],
    ["np.sinc(x)", "np.", /may differ from Python's/],
    ["\\Delta u", "\\Delta", /lap\(u\)/],
    ["\\alpha2", "\\alpha", /LaTeX/, "alpha 2"],
    ["u[i+1, j]", "i", /space index is j/],
    ["u(0,1)", ",", /u is not a function/],
    ["1,000 x", "1,000", /Write 1.000 or 1000/, "1.000 x"],
    ["V(x, 0)", ",", /V is not a function/],
    ["[a + b] c", "[", /parentheses/],
    ["u[j, j]", "j", /twice/],
    ["1e999", "1e999", /too large/],
  ])("%j", (text, at, message, cured?: string) => {
    const fault = faultOf(text);
    expect(fault).toMatchObject({ code: "syntax", message: expect.stringMatching(message) });
    expect(underlined(text)).toBe(at);
    expect(fault.fixes && applied(text, fault.fixes[0])).toBe(cured);
  });

  test("a decimal comma among arguments can be told from a separator", () => {
    const fixOf = (text: string) => decimalCommaFix(parse(text).left as FormulaOf<"call">);
    expect(applied("exp(-0,5 x)", fixOf("exp(-0,5 x)")!)).toBe("exp(-0.5 x)");
    expect([fixOf("exp(0, 5)"), fixOf("exp(x,5)"), fixOf("log(2,10)")]).toEqual([undefined, undefined, undefined]);
  });
});

describe("size", () => {
  test("nesting of 200 is the most", () => {
    const nested = (depth: number) => `${"(".repeat(depth)}x${")".repeat(depth)}`;
    expect(spelledOut(parse(nested(200)).left)).toBe("x");
    expect(faultOf(nested(201)).code).toBe("limit");
  });

  test.each(["(", "|", "-", "x^", "x^x", "sin(", "u[j+", "1/x ("])("a long run of %s is refused", (opening) => {
    expect(faultOf(`${opening.repeat(20_000)}x`).code).toBe("limit");
  });

  test("shifts count as nesting", () => expect(faultOf(`u${"[j]".repeat(20_000)}`).code).toBe("limit"));

  test("a long sum is flat", () => {
    expect((parse(`x${" + x y".repeat(50_000)}`).left as FormulaOf<"sum">).terms).toHaveLength(50_001);
  });
});
