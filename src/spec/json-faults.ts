// A JSON parser says only what it expected. These functions name the likely mistake, and offer a fix.
import type { printParseErrorCode } from "jsonc-parser";
import type { Finding, Span } from "../diagnostics/finding";
import { adviceOnLatex, codePointOf } from "../formula/foreign";
import { plainSpelling } from "../formula/tokens";

type ParseError = ReturnType<typeof printParseErrorCode>;

/** The fault, with the text around it: its line, or as much of that as matters. */
interface FaultContext {
  error: ParseError;
  text: string;
  span: Span;
  line: string;
  lineStart: number;
}

const CONTEXT_LENGTH = 400;
const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/;
const KEYWORDS = new Map(Object.entries({ True: "true", False: "false", None: "null", NULL: "null" }));

const PLAIN_MESSAGES: Partial<Record<ParseError, string>> = {
  PropertyNameExpected: "A key in double quotes is wanted here.",
  ValueExpected: "A value is wanted here.",
  ColonExpected: "A colon must follow the key.",
  CommaExpected: "A comma is missing before this, or a quotation mark earlier on.",
  CloseBraceExpected: "A closing } is missing.",
  CloseBracketExpected: "A closing ] is missing.",
  EndOfFileExpected: "The spec has ended before this. Is there a } too many above?",
  UnexpectedEndOfComment: "This comment is never closed.",
  UnexpectedEndOfString: "This string is not closed on its line. A long formula may be a list of strings.",
};

function syntax(span: Span, message: string, cure?: string): Finding {
  if (cure === undefined) return { code: "syntax", message, span };
  const title = cure.trim() ? `Write ${cure}` : cure ? "Write a space" : "Remove it";
  return { code: "syntax", message, span, fixes: [{ title, edits: [{ span, text: cure }] }] };
}

const spanAt = ({ span }: FaultContext, start: number, length: number): Span => ({
  ...span,
  start,
  end: start + length,
});

/** The match on the line that holds the start of the fault. */
function matchAtFault(context: FaultContext, pattern: RegExp): { typed: string; span: Span } | undefined {
  for (const match of context.line.matchAll(pattern)) {
    const span = spanAt(context, context.lineStart + match.index, match[0].length);
    if (span.start <= context.span.start && context.span.start < span.end) return { typed: match[0], span };
  }
  return undefined;
}

function curlyQuote(context: FaultContext): Finding | undefined {
  const structural = /(?<=(?:^|[{[,:])\s*)[“”„‘’]|[“”’](?=\s*(?:[:,}\]]|$))/;
  const match = structural.exec(context.line);
  if (!match) return undefined;
  const everywhere = [...context.text.matchAll(/[‘’]/.test(match[0]) ? /[‘’]/g : /[“”„]/g)];
  const edits = everywhere.map(({ index }) => ({ span: spanAt(context, index, 1), text: '"' }));
  const message = 'This is a curly quotation mark, as word processors make. JSON needs straight ones: ".';
  const span = spanAt(context, context.lineStart + match.index, 1);
  return { code: "syntax", message, span, fixes: [{ title: "Straighten all quotation marks", edits }] };
}

function badCharacterInString(context: FaultContext): Finding | undefined {
  if (!["InvalidEscapeCharacter", "InvalidUnicode", "InvalidCharacter"].includes(context.error)) return undefined;
  const string = context.text.slice(context.span.start, context.span.end);
  for (const match of string.matchAll(/\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})|\\([A-Za-z]*)|(\p{Cc})/gu)) {
    const [typed, command, control] = match;
    const span = spanAt(context, context.span.start + match.index, typed.length);
    if (control) {
      const what = control === "\t" ? "a tab" : `a control character (${codePointOf(control)})`;
      return syntax(span, `A string cannot hold ${what}. Use a space.`, " ");
    }
    if (command === undefined) continue;
    if (string.endsWith('.json"')) return syntax({ ...span, end: span.start + 1 }, "Write a path with / for \\.", "/");
    const { advice, plain } = adviceOnLatex(command);
    const gap = plain && /[\p{L}\d]/u.test(string[match.index - 1]) ? " " : "";
    const message = `${typed} is LaTeX, and JSON takes a backslash for an escape. ${advice}`;
    return syntax(span, message, plain === undefined ? undefined : gap + plain);
  }
  return undefined;
}

function decimalComma(context: FaultContext): Finding | undefined {
  const match = matchAtFault(context, /(?<![\d.])\d+,\d+/g);
  return match && syntax(match.span, "Numbers take a decimal point, not a comma.", match.typed.replace(",", "."));
}

function singleQuotes(context: FaultContext): Finding | undefined {
  const match = context.text[context.span.start] === "'" ? matchAtFault(context, /'[^']*'?/g) : undefined;
  return match && syntax(match.span, "JSON needs double quotation marks.", `"${match.typed.replaceAll("'", "")}"`);
}

function oddCharacter(context: FaultContext): Finding | undefined {
  const [character] = context.text.slice(context.span.start, context.span.start + 2);
  if (context.error !== "InvalidSymbol" || !character) return undefined;
  const span = spanAt(context, context.span.start, character.length);
  if ("#%".includes(character)) return syntax(span, "A comment begins with //.", "//");
  if (character === "`") return syntax(span, "This is a Markdown fence. Keep only the text between the fences.");
  if (character === ";") return syntax(span, "JSON separates with commas.", ",");
  if (character === "=") return syntax(span, "A colon must follow the key.", ":");
  if (!/[\p{C}\p{Z}]/u.test(character)) return undefined;
  return syntax(span, `There is an invisible character here (${codePointOf(character)}).`, "");
}

/** A key, a formula or another language's number, typed with no quotes. */
function bareText(context: FaultContext): Finding | undefined {
  if (context.text[context.span.start] === '"') return undefined;
  const match = matchAtFault(context, /[^\s"{}[\],:](?:(?:(?!\/[/*])[^"{}[\],:])*(?!\/[/*])[^\s"{}[\],:])?/g);
  if (!match) return undefined;
  const { typed, span } = match;
  const isKey = /^\s*:/.test(context.text.slice(span.end, span.end + CONTEXT_LENGTH));
  if (isKey) return syntax(span, "A key stands in double quotes.", JSON.stringify(typed));
  if (/^[-+]?(nan|inf|infinity)$/i.test(typed)) return syntax(span, "A number in a spec must be finite.");
  const keyword = KEYWORDS.get(typed);
  if (keyword) return syntax(span, `JSON spells this ${keyword}.`, keyword);
  if (/^-?[\d.]+[dD][-+]?\d+$/.test(typed)) {
    return syntax(span, "An exponent with d is Fortran. Write it with e.", String(Number(typed.replace(/d/i, "e"))));
  }
  const number = String(Number(plainSpelling(typed)));
  if (JSON_NUMBER.test(typed) || /^[-\d.]+(\s+[-\d.]+)+$/.test(typed)) return undefined;
  if (JSON_NUMBER.test(number)) return syntax(span, `JSON spells this number ${number}.`, number);
  return syntax(span, "A formula or a word stands in double quotes.", JSON.stringify(typed));
}

export function explainJsonFault(error: ParseError, text: string, span: Span): Finding {
  if (text.trim() === "") return syntax({ ...span, start: 0, end: 0 }, "The file is empty.");
  const before = text
    .slice(Math.max(0, span.start - CONTEXT_LENGTH), span.start)
    .split(/[\r\n]/)
    .at(-1)!;
  const after = text.slice(span.start, span.start + CONTEXT_LENGTH).split(/[\r\n]/)[0];
  const context = { error, text, span, line: before + after, lineStart: span.start - before.length };
  const causes =
    error === "UnexpectedEndOfComment"
      ? []
      : [curlyQuote, badCharacterInString, decimalComma, singleQuotes, oddCharacter, bareText];
  for (const cause of causes) {
    const finding = cause(context);
    if (finding) return finding;
  }
  const last = text.trimEnd().length;
  const shown = span.start >= last ? { ...span, start: last - 1, end: last } : span;
  return syntax(shown, PLAIN_MESSAGES[error] ?? "This is not JSON.");
}
