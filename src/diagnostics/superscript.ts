const DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** An exponent as plain text: "²", "⁻¹⁰" or "^1.5". */
export function superscript(exponent: number): string {
  if (!Number.isSafeInteger(exponent)) return `^${Number(exponent.toPrecision(3))}`;
  return String(exponent).replace(/./g, (digit) => (digit === "-" ? "⁻" : DIGITS[Number(digit)]));
}
