// What could be misread is refused, with each reading offered as a fix.
import { between, insertAt, replace, type Cursor, type Rewrite, type Stretch } from "./cursor";
import type { NameKinds } from "./parse";
import { equivalentOf, isElementary } from "./spelling";
import { endsOperand, isSymbol, startsOperand, touches, type Token } from "./tokens";

const POWERED_NAME = "A power cannot stand on a function's name.";

const timesBetween = (left: Stretch, right: Stretch) => insertAt(left.end, left.end === right.start ? " * " : " *");
const inParentheses = ({ start, end }: Stretch): Rewrite => [insertAt(start, "("), insertAt(end, ")")];

/** The next token begins a string of a list, and would multiply the end of the one before. */
export function refuseJoint(cursor: Cursor): never {
  const next = cursor.peek();
  const fixes = ["+", "*"].map((sign) => cursor.fix(`Begin with ${sign}`, [insertAt(next.start, `${sign} `)]));
  const message = "This string would multiply the end of the one before it. Begin it with + or with *.";
  return cursor.refuse("ambiguous", next, message, fixes);
}

/** `u 2`, `1 000`: the next token is the number, and `factor` begins what it follows. */
export function refuseTrailingNumber(cursor: Cursor, factor: Stretch): never {
  const [operand, number] = [cursor.previous, cursor.peek()];
  const gap = { start: operand.end, end: number.start };
  const product = [replace(gap, " * ")];
  if (operand.kind === "number" && touches(operand, number)) {
    cursor.refuse("ambiguous", between(operand, number), "A number has one decimal point at most.");
  }
  let readings = [product];
  if (operand.kind === "number" && /^\d{3}\b/.test(number.text)) readings = [[replace(gap, "")], product];
  else if (operand.kind !== "number" && operand.kind !== "superscript") {
    const power = [
      replace(gap, "^"),
      ...(touches(number, cursor.peek(1)) && startsOperand(cursor.peek(1)) ? [insertAt(number.end, " ")] : []),
    ];
    // A PDF's |u|² is often pasted as |u|2.
    readings = touches(operand, number) ? [power, product] : [product, power];
  }
  return cursor.offer("ambiguous", between(factor, number), "A number cannot follow what it multiplies.", readings);
}

/** `1/2h`: `factors` are the divisor and all that is set beside it. */
export function refuseAfterDivisor(cursor: Cursor, numerator: Stretch, factors: Stretch[]): never {
  const [divisor, first] = factors;
  const last = factors[factors.length - 1];
  const firstText = cursor.source.text.slice(first.start, first.end);
  const isStep = /^(tau|τ|h[xyzr]?)(?![\p{L}\d_(])/u.test(firstText);
  const belowIsLikelier = isStep || (divisor.end === first.start && /^\p{L}[^(]*$/u.test(firstText));
  const beside = [timesBetween(divisor, first)];
  const allBelow = inParentheses(between(divisor, last));
  const firstBelow = factors.length > 2 ? [[insertAt(divisor.start, "("), insertAt(first.end, ") *")]] : [];
  const readings = belowIsLikelier ? [...firstBelow, allBelow, beside] : [beside, ...firstBelow, allBelow];
  return cursor.offer("ambiguous", between(numerator, last), "It is not clear where the divisor ends.", readings);
}

/** `e^2x`: `next` is the factor that touches the exponent. */
export function refuseTouchedExponent(cursor: Cursor, base: Stretch, exponent: Stretch, next: Stretch): never {
  const outside = [insertAt(next.start, " ")];
  // In e^2πx more factors follow with no space, and they belong to the same word.
  let position = cursor.position;
  while (touches(cursor.tokens[position - 1], cursor.tokens[position]) && startsOperand(cursor.tokens[position])) {
    position = (isSymbol(cursor.tokens[position], "(") ? (cursor.closerOf(position) ?? position) : position) + 1;
  }
  const last = cursor.tokens[position - 1];
  const inside = inParentheses(between(exponent, last));
  const readings = cursor.quote(base) === "e" ? [inside, outside] : [outside, inside];
  return cursor.offer("ambiguous", between(base, last), "It is not clear where the exponent ends.", readings);
}

/** `|u|^2[n+1]`, `2[n+1]`: the bracket is next, and `operand` ends with the number. */
export function refuseShiftedNumber(cursor: Cursor, operand: Stretch, isPower: boolean): never {
  const bracket = between(cursor.peek(), cursor.tokens[cursor.closerOf(cursor.position) ?? cursor.position]);
  const at = between(operand, bracket);
  const reason = "The shift would fall on the number alone.";
  if (isPower) cursor.offer("ambiguous", at, reason, [inParentheses(operand)]);
  return cursor.refuse("ambiguous", at, `${reason} Put what it should shift in parentheses; brackets do not group.`);
}

/** `V(x)`, `u(x, t)`: a name that is no function has been taken, and touches the parenthesis that comes next. */
export function refuseCoordinateArguments(cursor: Cursor, kindOf: NameKinds): void {
  let ahead = 0;
  do {
    const argument = cursor.peek(ahead + 1);
    if (argument.kind !== "name" || kindOf(argument.text) !== "coordinate") return;
    ahead += 2;
  } while (isSymbol(cursor.peek(ahead), ","));
  const [name, open, close] = [cursor.previous, cursor.peek(), cursor.peek(ahead)];
  if (!isSymbol(close, ")")) return;
  const after = cursor.peek(ahead + 1);
  const gap = touches(close, after) && startsOperand(after) ? " " : "";
  // i(x) and t(x) can only be products: to drop the x would change them.
  const mayVary = kindOf(name.text) !== "coordinate" && !/^(i|pi|tau|h)$/.test(name.text);
  const readings = mayVary ? [[replace(between(open, close), gap)]] : [];
  if (ahead === 2) readings.push([replace(open, "*"), replace(close, gap)]);
  const reason = `${name.text} is not a function, so this would be a product.`;
  cursor.offer("ambiguous", between(name, close), reason, readings);
}

/** `cosh⁻¹(x)` is the inverse function, and never the reciprocal. */
function refuseInverse(cursor: Cursor, name: Token, power: Stretch): never {
  const [at, inverse] = [between(name, power), `a${name.text}`];
  const reason = `${POWERED_NAME} The reciprocal is 1/${name.text}(z).`;
  if (/^a(sin|cos|tan)$/.test(inverse)) {
    const fix = cursor.fix(`Write ${inverse}`, [replace(at, inverse)]);
    cursor.refuse("ambiguous", at, `${reason} For the inverse function write ${inverse}(z).`, [fix]);
  }
  const equivalent = equivalentOf(inverse);
  const advice = equivalent
    ? ` For the inverse function write ${equivalent}.`
    : isElementary(name.text)
      ? ""
      : ` For the inverse of a linear operator write solve(${name.text}, z).`;
  return cursor.refuse("ambiguous", at, reason + advice);
}

/** `sech^2(x)`: a function's name has been taken, and a power comes next. */
export function refusePoweredFunction(cursor: Cursor): void {
  const { previous: name, tokens } = cursor;
  let last = cursor.position;
  if (cursor.sees("^")) {
    last += isSymbol(cursor.peek(1), "-") ? 2 : 1;
    if (isSymbol(tokens[last], "(")) last = cursor.closerOf(last) ?? last;
  }
  const after = tokens[last + 1];
  if (!after || !startsOperand(after)) return;
  const power = between(cursor.peek(), tokens[last]);
  const exponent = cursor.source.text.slice(power.start, power.end);
  const plainExponent = tokens.slice(cursor.position, last + 1).map(({ text }) => text.replace(/[()^]/, ""));
  if (Number(plainExponent.join("")) === -1) refuseInverse(cursor, name, power);
  const ofValue = `${name.text}(...)${cursor.quote(power)}`;
  if (!isElementary(name.text)) {
    const advice = `Write ${ofValue} for a power of its value, or ${name.text}(${name.text}(...)) to apply it again.`;
    cursor.refuse("ambiguous", between(name, power), `${POWERED_NAME} ${advice}`);
  }
  const closer = isSymbol(after, "(") ? cursor.closerOf(last + 1) : undefined;
  if (closer === undefined || isSymbol(tokens[closer + 1], "^")) {
    cursor.refuse("ambiguous", between(name, power), `${POWERED_NAME} Write ${ofValue}.`);
  }
  const close = tokens[closer];
  const gap = touches(close, tokens[closer + 1]) && startsOperand(tokens[closer + 1]) ? " " : "";
  const reading = [replace(power, ""), insertAt(close.end, exponent + gap)];
  cursor.offer("ambiguous", between(name, close), POWERED_NAME, [reading]);
}

/** The positions of the bars that are still to come inside the same parentheses. */
function* barsAhead(cursor: Cursor): Generator<number, undefined> {
  for (let position = cursor.position; position < cursor.tokens.length; position++) {
    const token = cursor.tokens[position];
    if (token.kind !== "symbol") continue;
    if (token.text === "|") yield position;
    else if ("([".includes(token.text)) position = cursor.closerOf(position) ?? cursor.tokens.length;
    else if (")],=".includes(token.text)) return;
  }
}

function looksClosing(tokens: Token[], position: number): boolean {
  const [before, bar, after] = tokens.slice(position - 1, position + 2);
  const followsOperand = (endsOperand(before) || isSymbol(before, "|")) && touches(before, bar);
  return followsOperand && !(touches(bar, after) && startsOperand(after));
}

/** `|2|u| - 1|`: the bar that closes `open` has just been taken. */
export function refuseNestedBars(cursor: Cursor, open: Token, holdsNumber: boolean): void {
  const { tokens, previous: close } = cursor;
  if (!touches(close, cursor.peek()) || !startsOperand(cursor.peek())) return;
  const bars = barsAhead(cursor);
  const third = bars.next().value;
  if (third === undefined) return;
  // Nobody takes the modulus of a plain number, so |2|u|v - 1| is nested whatever its third bar looks like.
  if (!looksClosing(tokens, third) && !(holdsNumber && endsOperand(tokens[third - 1]))) return;
  const rest = [...bars];
  if (rest.length === 0) return;
  let depth = 1;
  const outer = rest.find((position) => (depth += looksClosing(tokens, position) ? -1 : 1) === 0) ?? rest[0];
  const gap = open.start > 0 && /[\p{L}\d_]/u.test(cursor.source.text[open.start - 1]) ? " " : "";
  const readings = [[replace(open, `${gap}abs(`), replace(tokens[outer], ")")]];
  const afterThird = tokens[third + 1];
  if (outer === rest[0] && (startsOperand(afterThird) || isSymbol(afterThird, "-") || isSymbol(afterThird, "+"))) {
    readings.push([insertAt(close.end, " "), replace(tokens[third], " abs("), replace(tokens[outer], ")")]);
  }
  cursor.offer("ambiguous", between(open, tokens[outer]), "These bars may or may not be nested.", readings);
}
