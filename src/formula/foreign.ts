// Notation of other languages (LaTeX, Python, Fortran) and of typeset pages, refused by name.
import { SpecError, type Fix } from "../diagnostics/finding";
import { between, insertAt, replace, type Cursor, type Stretch } from "./cursor";
import { GREEK_LETTERS } from "../diagnostics/greek";
import type { NameKinds } from "./parse";
import { isElementary, splitInTwo } from "./spelling";
import { isSymbol, touches, type Token } from "./tokens";
import { childrenOf, type Formula, type FormulaOf } from "./tree";

const MODULES = new Set(["np", "numpy", "math", "cmath", "sp", "scipy", "sympy", "jnp", "torch"]);

/** The letter that followed the backslash, before JSON made a control character of the two. */
const ESCAPE_LETTERS = new Map(Object.entries({ "\b": "b", "\f": "f", "\n": "n", "\r": "r", "\t": "t" }));

// prettier-ignore
const PLAIN_COMMANDS = new Map<string, string>([
  ["cdot", "*"], ["times", "*"], ["left", ""], ["right", ""],
  ...[...[...GREEK_LETTERS.keys()].filter((letter) => letter !== "Delta"), "sin", "cos", "tan", "sinh", "cosh", "tanh", "sech", "exp", "ln", "log"].map(
    (name): [string, string] => [name, name],
  ),
]);

const COMMAND_ADVICE = new Map(
  Object.entries({
    Delta: "lap(u) for a Laplacian, tau or h for a step, and Delta for a name of your own",
    frac: "(a)/(b)",
    sqrt: "sqrt(a)",
    bar: "conj(u)",
    overline: "conj(u)",
    partial: "u_x or diff(u, x)",
    nabla: "lap(u) or diff(u, x)",
    sum: "sum(...)",
  }),
);

const ADVICE: [RegExp, string][] = [
  [/[{}]/u, "Braces are LaTeX. Group with parentheses, as in e^(i t), and write u_{j+1}^{n+1} as u[j+1, n+1]."],
  [/\$/u, "Dollar signs are LaTeX. Leave them out."],
  [/['′’]/u, "A prime is not understood. Write derivative(F, a) for F′(a), u_x for a derivative, or conj(u)."],
  [/[“”„‘"]/u, "A formula holds no quotation marks."],
  [/[∂∇∆]/u, "Write derivatives as u_t, u_xx, diff(e, x) or lap(u)."],
  [/√/u, "Write a root as sqrt(...)."],
  [/[‖∥]/u, "Write a norm as a sum, such as sqrt(sum(|u|^2))."],
  [/[∑∫]/u, "Write sum(...) or integral(...)."],
  [/[¼-¾⅐-⅞]/u, "Write a fraction with a slash, as in (1/2)."],
  [/[ⁿ⁺⁻ⱼₙ₊₋]/u, "Write indices in brackets, as in u[j+1, n+1]."],
  [/\./u, "A dot belongs in a number. Write a product with *, and re(u), im(u) or conj(u) for the parts of u."],
  [/\p{M}/u, "An accent is not understood. Write a conjugate as conj(u)."],
  [/;/u, "A formula does not end with a semicolon."],
];

/** The invisible characters whose meaning is known. Any other may be a PDF's minus sign or Greek letter. */
const INVISIBLES: [RegExp, title: string, text: string][] = [
  [/[\u200b-\u200f\u202a-\u202e\u2060\u2061\ufeff]/u, "Remove it", ""],
  [/[\u2028\u2029\u2062]/u, "Write a space", " "],
];

export function codePointOf(character: string): string {
  return `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** What to type for a LaTeX command, and the text that can take its place if any can. */
export function adviceOnLatex(command: string): { advice: string; plain?: string } {
  const plain = PLAIN_COMMANDS.get(command);
  if (plain === "") return { advice: "Leave it out.", plain };
  if (plain !== undefined) return { advice: `Type ${plain}, with no backslash.`, plain };
  return { advice: `Write ${COMMAND_ADVICE.get(command) ?? "plain text, as in beta |u|^2 u"}.` };
}

function refuseLatex(cursor: Cursor, stray: Token, escaped: string): never {
  const rest = /^[A-Za-z]*/.exec(cursor.source.text.slice(stray.end, stray.end + 40))![0];
  const command = escaped + rest;
  const at: Stretch = { start: stray.start, end: stray.end + rest.length };
  const { advice, plain } = adviceOnLatex(command);
  const cause = escaped ? `, and JSON reads its \\${escaped} as a control character` : "";
  const gap = plain && /[\p{L}\d]/u.test(cursor.source.text.charAt(stray.start - 1)) ? " " : "";
  const title = plain ? `Write ${plain}` : `Remove \\${command}`;
  const gapAfter = plain && /\d/.test(cursor.source.text.charAt(at.end)) ? " " : "";
  const fixes = plain === undefined ? [] : [cursor.fix(title, [replace(at, gap + plain + gapAfter)])];
  return cursor.refuse("syntax", at, `\\${command} is LaTeX${cause}. ${advice}`, fixes);
}

function refuseStray(cursor: Cursor, position: number, kindOf: NameKinds): never {
  const [previous, stray, next] = [-1, 0, 1].map((ahead) => cursor.tokens[position + ahead]);
  const { text } = stray;
  if (text === "." && previous && MODULES.has(previous.text)) {
    const at = between(previous, stray);
    const message = `${previous.text}. is Python. Functions and constants need no prefix here.`;
    // NumPy's sinc, sum and diff, for example, are not ours.
    if (!isElementary(next.text) && !["pi", "e"].includes(next.text)) {
      cursor.refuse("syntax", at, `${message} Look ${next.text} up among the built-ins: it may differ from Python's.`);
    }
    cursor.refuse("syntax", at, message, [cursor.fix(`Remove ${previous.text}.`, [replace(at, "")])]);
  }
  if (text === "\\") refuseLatex(cursor, stray, "");
  const escaped = ESCAPE_LETTERS.get(text);
  const command = escaped && touches(stray, next) ? escaped + /^[A-Za-z]*/.exec(next.text)![0] : "";
  if (PLAIN_COMMANDS.has(command) || COMMAND_ADVICE.has(command)) refuseLatex(cursor, stray, escaped!);
  if (/\p{Cc}/u.test(text)) {
    const message = `A formula cannot hold a control character (${codePointOf(text)}), which JSON makes of a backslash and a letter. Type no LaTeX, and break a long formula into a list of strings.`;
    const isSpace = /[\t\n\r]/.test(text) && (command.length < 2 || kindOf(next.text) !== undefined);
    cursor.refuse("syntax", stray, message, isSpace ? [cursor.fix("Write a space", [replace(stray, " ")])] : []);
  }
  if (/[\p{C}\p{Z}]/u.test(text)) {
    const message = `There is an invisible character here (${codePointOf(text)}), perhaps from pasted text.`;
    const known = INVISIBLES.find(([pattern]) => pattern.test(text));
    if (!known) cursor.refuse("syntax", stray, `${message} Type the sign or letter that it stands for, if any.`);
    cursor.refuse("syntax", stray, message, [cursor.fix(known[1], [replace(stray, known[2])])]);
  }
  const advice = ADVICE.find(([pattern]) => pattern.test(text))?.[1];
  return cursor.refuse("syntax", stray, advice ?? `${text} (${codePointOf(text)}) has no meaning in a formula.`);
}

/** Fortran's `1d-3` and Python's `1j` would otherwise be products. */
function checkSuffix(cursor: Cursor, position: number, kindOf: NameKinds): void {
  const [number, suffix, sign, digits] = cursor.tokens.slice(position, position + 4);
  if (suffix.kind !== "name" || !touches(number, suffix)) return;
  const known = kindOf(suffix.text) !== undefined;
  const exponent = [replace({ start: suffix.start, end: suffix.start + 1 }, "e")];
  if (/^[dD]\d+$/.test(suffix.text) && !known) {
    cursor.offer("syntax", between(number, suffix), "An exponent with d is Fortran.", [exponent]);
  }
  const signed = (isSymbol(sign, "-") || isSymbol(sign, "+")) && touches(suffix, sign) && touches(sign, digits);
  if (/^[dD]$/.test(suffix.text) && signed && /^\d+$/.test(digits.text)) {
    const at = between(number, digits);
    if (!known) cursor.offer("syntax", at, "An exponent with d is Fortran.", [exponent]);
    cursor.offer("ambiguous", at, "This may be a Fortran number.", [exponent, [replace(sign, ` ${sign.text} `)]]);
  }
  if (/^[jJ]$/.test(suffix.text) && (!known || Number(number.text) === 1)) {
    const rewrites = [[replace(suffix, "i")], ...(known ? [[replace(suffix, `*${suffix.text}`)]] : [])];
    const code = known ? "ambiguous" : "syntax";
    cursor.offer(code, between(number, suffix), "Python's imaginary unit j is i here.", rewrites);
  }
}

/** `e^ix`: a space between the two names would take the second out of the exponent. */
function checkExponent(cursor: Cursor, position: number, kindOf: NameKinds): void {
  const [beforeSign, before, name, after] = [-2, -1, 0, 1].map((ahead) => cursor.tokens[position + ahead]);
  const isSigned = isSymbol(before, "-") || isSymbol(before, "+");
  if (!isSymbol(isSigned ? beforeSign : before, "^") || kindOf(name.text) !== undefined) return;
  const parts = splitInTwo(
    name.text,
    (part) => kindOf(part) !== undefined,
    (part) => kindOf(part) !== undefined,
  );
  if (!parts) return;
  const space = insertAt(name.start + parts[0].length, " ");
  const endsHere = !touches(name, after) || /^[-+*/)|,=]?$/.test(after.text);
  const readings = endsHere ? [[insertAt(name.start, "("), space, insertAt(name.end, ")")], [space]] : [];
  cursor.offer(
    "unknown-name",
    name,
    `${name.text} is not defined. An exponent of two factors needs parentheses.`,
    readings,
  );
}

/** `Δu²`: the usual fix, lap(u), would leave the power outside. */
function checkPoweredLaplacian(cursor: Cursor, position: number, kindOf: NameKinds): void {
  const [name, after] = cursor.tokens.slice(position, position + 2);
  const operand = /^Δ(.+)/u.exec(name.text)?.[1];
  if (!operand || kindOf(name.text) || kindOf(operand) !== "value") return;
  if (!isSymbol(after, "^") && after.kind !== "superscript") return;
  const message = `${name.text} is not defined. Write a Laplacian as lap(${operand}), with the power inside or outside.`;
  cursor.refuse("unknown-name", name, message);
}

export function refuseForeignNotation(cursor: Cursor, kindOf: NameKinds): void {
  let brackets = 0;
  cursor.tokens.forEach((token, position) => {
    if (token.kind === "stray") refuseStray(cursor, position, kindOf);
    if (isSymbol(token, "[")) brackets++;
    if (isSymbol(token, "]")) brackets--;
    if (token.kind === "number" && brackets === 0) checkSuffix(cursor, position, kindOf);
    if (token.kind !== "name") return;
    checkExponent(cursor, position, kindOf);
    checkPoweredLaplacian(cursor, position, kindOf);
  });
}

/** Refuses the comma that comes next if it stands between digits. */
export function refuseDecimalComma(cursor: Cursor): void {
  const [whole, comma, fraction] = [cursor.previous, cursor.peek(), cursor.peek(1)];
  if (whole.kind !== "number" || fraction.kind !== "number" || !touches(whole, comma) || !touches(comma, fraction)) {
    return;
  }
  // The comma of u(0,1) is meant to separate arguments.
  const [name, open, close] = [cursor.peek(-3), cursor.peek(-2), cursor.peek(2)];
  if (name.kind === "name" && touches(name, open) && isSymbol(open, "(") && isSymbol(close, ")")) return;
  const mayGroupDigits = /^[1-9]\d{0,2}$/.test(whole.text) && /^\d{3}$/.test(fraction.text);
  const readings = [[replace(comma, ".")], ...(mayGroupDigits ? [[replace(comma, "")]] : [])];
  cursor.offer("syntax", between(whole, fraction), "Numbers take a decimal point, not a comma.", readings);
}

/** For a call with too many arguments: the cure, if the cause is a decimal comma, as in `exp(0,5 x)`. */
export function decimalCommaFix({ name, args }: FormulaOf<"call">): Fix | undefined {
  // Elsewhere these two take a second argument, as in log(2,10).
  if (/^(log|atan)$/.test(name)) return undefined;
  const numberAt = (formula: Formula, edge: "start" | "end"): boolean =>
    formula.kind === "number" ||
    childrenOf(formula).some((child) => child.span[edge] === formula.span[edge] && numberAt(child, edge));
  const index = args.findIndex(
    (arg, at) =>
      args[at + 1]?.span.start === arg.span.end + 1 && numberAt(arg, "end") && numberAt(args[at + 1], "start"),
  );
  if (index < 0) return undefined;
  const { span } = args[index];
  return {
    title: "Write a decimal point",
    edits: [{ span: { ...span, start: span.end, end: span.end + 1 }, text: "." }],
  };
}

/** `min` and `max` take any number of arguments, so no count would give away the decimal comma in `max(x, 0,5)`. */
export function refuseCommaAmongMany(call: FormulaOf<"call">): void {
  const fix = /^(min|max)$/.test(call.name) && call.args.length > 2 ? decimalCommaFix(call) : undefined;
  if (!fix) return;
  const apart = { title: "Keep the numbers apart", edits: fix.edits.map((edit) => ({ ...edit, text: ", " })) };
  const message = "This looks like a decimal comma. Write a decimal point, or put a space after the comma.";
  throw new SpecError({ code: "ambiguous", message, span: call.span, fixes: [fix, apart] });
}
