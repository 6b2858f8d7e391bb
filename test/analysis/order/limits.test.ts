import { describe, expect, it } from "vitest";
import { analysed, claim, CRANK_NICOLSON, FRACTIONAL, NLS, scheme, splitting } from "./schemes";

const codesOf = ({ findings }: ReturnType<typeof analysed>) => findings.map(({ code }) => code);

/** The central difference of order 2m for u_xx, whose weights are 2 (−1)^(s+1) m!² / (s² (m − s)! (m + s)!). */
function central(m: number): string {
  let [above, below] = [-2, 1];
  const terms = Array.from({ length: m }, (_, index) => {
    const s = index + 1;
    [above, below] = [-above * (m - index), below * (m + s)];
    return `(${above})/${below * s * s} * avg(u[j+${s}] - 2u + u[j-${s}])`;
  });
  return `i dtf(u) + (${terms.join(" + ")})/h^2 + 2 avg(|u|^2 u)`;
}

describe("high orders", () => {
  it.each([[12], [14], [16]])("finds the order %s, which is not spectral", (order) => {
    expect(analysed(NLS, scheme(central(order / 2), claim(order, 2)))).toMatchObject({ space: order, confirmed: true });
    const found = analysed(NLS, scheme(central(order / 2), claim("spectral", 2)));
    expect(found).toMatchObject({ space: order, reaches: { space: false, time: true } });
  });

  it("does not take a stencil of a still higher order for spectral", () => {
    const found = analysed(NLS, scheme(central(9), claim("spectral", 2)));
    expect(found).toMatchObject({ space: null, atLeast: { space: 17 }, confirmed: false });
    expect(found.reaches).toEqual({ time: true });
  });

  it("finds the order of a filter on modes", () => {
    const filtered = "i dtf(u) + fourier(-kx^2 exp(-36 (kx h/pi)^16), avg(u)) + 2 avg(|u|^2 u)";
    expect(analysed(NLS, scheme(filtered, claim("spectral", 2)))).toMatchObject({ space: 16, confirmed: false });
  });
});

describe("Yoshida's weights, rounded", () => {
  // With the middle weight 1 − 2a, the term in τ² is proportional to 2a³ + (1 − 2a)³.
  const rounded = (digits: number) => {
    const define = { ...splitting(), a: (1 / (2 - Math.cbrt(2))).toFixed(digits) };
    return analysed(NLS, scheme("u[n+1] = S(S(S(u, a), 1 - 2a), a)", { define, ...claim("spectral", 4) }));
  };

  it.each([[3], [5], [6], [7]])("to %s digits give order 2", (digits) => {
    expect(rounded(digits)).toMatchObject({ time: 2, reaches: { time: false } });
  });

  it.each([[8], [9]])("to %s digits give no odd order", (digits) => {
    expect([2, 4]).toContain(rounded(digits).time);
  });

  it.each([[10], [12], [15]])("to %s digits do not fail", (digits) => {
    expect(rounded(digits).time).toBe(4);
  });
});

describe("modes for fraclap", () => {
  const by = (symbol: string, boundary: string, factor = 2) =>
    analysed(
      { ...FRACTIONAL, boundary },
      scheme(`i dtf(u) - fourier(${symbol}, avg(u)) + ${factor} avg(|u|^2 u)`, claim("spectral", 2)),
    );

  it("are spectral on a periodic axis", () => {
    expect(by("|kx|^1.5", "periodic")).toMatchObject({ space: "spectral", confirmed: true });
  });

  it.each([["|kx|^1.5"], ["(kx^2)^0.75"], ["(4 sin(kx h/2)^2/h^2)^0.75"]])(
    "give another operator as sines: %s",
    (symbol) => {
      const found = by(symbol, "dirichlet");
      expect(found).toMatchObject({ consistency: "unknown", confirmed: false });
      expect(found.findings).toMatchObject([{ code: "not-analysed", message: expect.stringMatching(/sine modes/) }]);
    },
  );

  it("do not excuse another fault", () => {
    expect(by("|kx|^1.5", "dirichlet", 1).consistency).toBe("inconsistent");
  });
});

describe("the limit of work", () => {
  it("ends an analysis of very many small operations", () => {
    const nested = Array.from({ length: 12 }, (_, depth) => [`G${depth + 1}(w)`, `G${depth}(G${depth}(w))`]);
    const define = { "G0(w)": "w + tau^2 sin(w)", ...Object.fromEntries(nested) };
    const found = analysed(NLS, scheme(CRANK_NICOLSON.replace(/avg\(u\)$/, "G12(avg(u))"), { define, ...claim(2, 2) }));
    expect(codesOf(found)).toEqual(["not-analysed"]);
  });
});
