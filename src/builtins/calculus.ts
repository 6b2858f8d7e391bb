import { bracketed, type BuiltIn, describe } from "./entry";
import { inScheme } from "./operators";

/** Built-ins that act on a macro or on a function of the coordinates. */
export const CALCULUS: readonly BuiltIn[] = [
  describe({
    name: "derivative",
    parameters: ["F", "a"],
    takesMacro: true,
    doc: "F′(a), for a macro F of one real argument.",
    latex: ([f, a]) => `{${f}}'${bracketed(a)}`,
  }),
  describe({
    name: "divdiff",
    parameters: ["F", "a", "b"],
    takesMacro: true,
    doc: "(F(a) − F(b))/(a − b), for a macro F of one real argument. It stays accurate when a is near b or equals it.",
    latex: ([f, a, b]) => `${f}\\left[${a}, ${b}\\right]`,
  }),
  describe({
    name: "diff",
    parameters: ["e", "x", "order"],
    arity: [2, 3],
    scope: "problem",
    doc: "The derivative of e along an axis or in `t`. The order is 1 unless it is given.",
    latex: ([e, x, order]) => `\\partial_{${x}}${order ? `^{${order}}` : ""}${bracketed(e)}`,
  }),
  describe({
    name: "lap",
    parameters: ["e"],
    scope: "problem",
    doc: "The sum of the second derivatives of e along the axes.",
    latex: ([e]) => `\\Delta${bracketed(e)}`,
  }),
];

/** Built-ins that are written out in terms of shifts and other variables. */
export const EXPANDED: readonly BuiltIn[] = [
  inScheme({
    name: "galerkin",
    parameters: ["e"],
    doc:
      "The integral of e times the node's hat function, over h, in one dimension. " +
      "Fields are interpolated linearly, and each cell has three Gauss points.",
    latex: ([e]) => `\\tfrac{1}{h}${bracketed(e, "\\varphi_j")}`,
  }),
  inScheme({
    name: "coarse",
    parameters: ["w"],
    doc: "w with each field taken from the scheme's `coarse` run, interpolated linearly in time.",
    latex: ([w]) => `\\mathcal{C}${bracketed(w)}`,
  }),
];
