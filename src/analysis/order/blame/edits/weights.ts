// The weight of each term and argument, written again as a person would: `tau/2 * k` times 2 is `tau * k`.
import { type Ratio, ratioText, simplestFraction } from "../../../../algebra/simplest-fraction";
import { type Formula, withoutParentheses } from "../../../../formula/tree";
import { complex, type Complex, modulus, over } from "../../../../numerics/complex";
import { numberText } from "../../wording";
import { agree } from "../blame";
import {
  hull,
  insert,
  replace,
  type Splice,
  type Stretch,
  type TypedFormula,
  type Unknown,
  wrap,
} from "../typed-formula";

/** That of the weights of an eighth-order stencil. */
export const LARGEST_DENOMINATOR = 5040;

/** A double as a fraction if it is one, and else as a decimal over 1. */
export const asRatio = (value: number): Ratio =>
  simplestFraction(value, Number.EPSILON * Math.abs(value), LARGEST_DENOMINATOR) ?? [value, 1];

const SHORT_DECIMAL = 8;

interface Piece {
  operand: Formula;
  divides: boolean;
  /** Takes it out of its product. */
  removal: Splice;
}

/** Taking the 2 out of `(2 tau)` takes the parentheses too. */
function bared(formula: TypedFormula, piece: Piece, group: Formula): Piece {
  const rest = /^\(([\p{L}\d^]+)\)$/u.exec(formula.spliced([piece.removal], group.span) ?? "")?.[1];
  return rest && formula.text[group.span.start - 1] === "/" ? { ...piece, removal: replace(group.span, rest) } : piece;
}

/** The factors of a term, with those of the products in parentheses among them. */
function piecesOf(formula: TypedFormula, term: Formula, isDivisor = false): Piece[] {
  const factors = term.kind === "product" ? term.factors : [{ divides: false, operand: term }];
  return factors.flatMap(({ divides, operand: signed }, index) => {
    const operand = index === 0 && signed.kind === "negation" ? signed.operand : signed;
    const inner = withoutParentheses(operand);
    if (inner.kind === "product")
      return piecesOf(formula, inner, isDivisor !== divides).map((piece) => bared(formula, piece, operand));
    const [{ start, end }, before, next] = [operand.span, factors[index - 1], factors.at(index + 1)];
    let removal = replace({ start, end }, "1");
    if (!divides && next && !next.divides) removal = replace({ start, end: next.operand.span.start }, "");
    else if (index > 0) removal = replace({ start: before.operand.span.end, end }, "");
    return [{ operand, divides: isDivisor !== divides, removal }];
  });
}

/** Where a term stands in its sum. */
interface Standing {
  /** The sign between it and the term before. */
  sign?: Stretch & { isMinus: boolean };
  removal: Splice;
}

function weightOf(formula: TypedFormula, term: Formula, { sign, removal }: Standing): Unknown {
  const pieces = piecesOf(formula, term);
  const numeral = (divides: boolean) =>
    pieces.find((piece) => piece.operand.kind === "number" && piece.divides === divides);
  const [top, bottom] = [numeral(false), numeral(true)];
  const unit = pieces.find(({ operand, divides }) => operand.kind === "name" && operand.name === "i" && !divides);
  const valueOf = (piece?: Piece) => (piece?.operand.kind === "number" ? piece.operand.value : 1);
  const size = valueOf(top) / valueOf(bottom);
  const value = unit ? complex(0, size) : complex(size);
  const first = term.kind === "product" ? term.factors[0].operand : term;
  const start = first.kind === "negation" ? first.operand.span.start : term.span.start;
  const last = term.kind === "product" ? term.factors.at(-1) : undefined;
  const divisor = last?.divides && ["name", "power"].includes(last.operand.kind) ? last.operand.span : undefined;

  const splicesFor = ({ re, im }: Complex): Splice[] => {
    const isImaginary = re === 0;
    const isMixed = re !== 0 && im !== 0;
    const magnitude = isMixed ? 1 : Math.abs(re + im);
    const staysDecimal =
      formula.isNumber || (!Number.isInteger(valueOf(top)) && !bottom && `${magnitude}`.length <= SHORT_DECIMAL);
    const [whole, below] = staysDecimal ? [magnitude, 1] : asRatio(magnitude);
    let above = `${whole}${isImaginary && !unit ? "i" : ""}`.replace(/^1i/, "i");
    if (isMixed)
      above = `(${ratioText(asRatio(re))} + ${ratioText(asRatio(im))} * i)`
        .replace("+ -", "- ")
        .replace(/( \d+) \* i/, "$1i");
    const splices: Splice[] = [];
    if (!isMixed && re + im < 0) {
      if (sign) splices.push(replace(sign, sign.isMinus ? "+" : "-"));
      else splices.push(replace({ start: term.span.start, end: start }, first.kind === "negation" ? "" : "-"));
    }
    if (top) splices.push(above === "1" ? top.removal : replace(top.operand.span, above));
    else if (above !== "1")
      splices.push(insert(start, /[\d.]/.test(formula.text[start]) ? `${above} * ` : `${above} `));
    if (unit && !isImaginary) splices.push(unit.removal);
    if (term.kind === "sum") splices.push(...wrap(term.span, "(", ")"));
    if (bottom) splices.push(below === 1 ? bottom.removal : replace(bottom.operand.span, `${below}`));
    else if (below !== 1)
      splices.push(...(divisor ? wrap(divisor, `(${below} `, ")") : [insert(term.span.end, `/${below}`)]));
    return splices;
  };
  return {
    value,
    setTo(wanted) {
      const change = { formula, place: term.span, isWeight: true };
      if (modulus(wanted) === 0) return { ...change, splices: [removal], reason: SURPLUS, isRemoval: true };
      const factor = over(wanted, value);
      const splices = splicesFor(wanted);
      let reason = `This term must be multiplied by ${numberText(factor)}.`;
      if (top || bottom) reason = `This term has the weight ${numberText(value)}, and needs ${numberText(wanted)}.`;
      if (pieces.every(({ operand }) => operand.kind === "number")) {
        const after = formula.spliced(splices, hull([term.span, ...splices]));
        reason = `This number is ${formula.slice(hull([term.span, ...splices]))}, and must be ${after}.`;
      }
      if (!agree(factor, complex(-1))) return { ...change, splices, reason };
      // A change of sign alone leaves the numerals as they were typed.
      return {
        ...change,
        splices: top || bottom ? splices.slice(0, 1) : splices,
        reason: "This term has the wrong sign.",
      };
    },
  };
}

const SURPLUS = "The equation has no term that this one tends to.";

/** The weights of the terms of each sum and side, of the arguments that may be a share of a step, and of exponents. */
export function weightsIn(formula: TypedFormula, isDifference: (name: string) => boolean): Unknown[] {
  const alone = (part: Formula) => weightOf(formula, part, { removal: replace(part.span, "0") });
  const inner = formula.parts.flatMap((part) => {
    if (part.kind === "call" && !isDifference(part.name)) {
      return part.args.filter(({ kind }) => kind !== "sum" && kind !== "call" && kind !== "shift").map(alone);
    }
    if (part.kind === "power" && part.exponent.kind === "parentheses") return [alone(part.exponent.operand)];
    if (part.kind !== "sum") return [];
    return part.terms.map(({ operand, negative, span }, index) => {
      const [before, next] = [part.terms[index - 1], part.terms[1]];
      const sign = index > 0 ? { start: span.start, end: span.start + 1, isMinus: negative } : undefined;
      const gone = sign
        ? { start: before.span.end, end: span.end }
        : { start: span.start, end: (next.negative ? next : next.operand).span.start };
      return weightOf(formula, operand, { sign, removal: replace(gone, "") });
    });
  });
  const wholes = formula.sides.filter((side) => formula.slice(side.span) !== "0");
  return [...inner, ...wholes.map(alone)];
}
