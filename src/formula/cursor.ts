import type { DiagnosticCode } from "../diagnostics/codes";
import { SpecError, type Fix, type Span } from "../diagnostics/finding";
import { spanWithin, type FormulaText } from "./text";
import { isSymbol, tokenize, type Token } from "./tokens";

/** Indices into a formula's text. */
export interface Stretch {
  start: number;
  end: number;
}

/** Changes to a formula's text, in ascending order. None may cross a joint. */
export type Rewrite = (Stretch & { text: string })[];

export const insertAt = (index: number, text: string) => ({ start: index, end: index, text });
export const replace = ({ start, end }: Stretch, text: string) => ({ start, end, text });
export const between = (first: Stretch, last: Stretch): Stretch => ({ start: first.start, end: last.end });

const LONGEST_QUOTE = 60;

function shortened(text: string): string {
  const half = LONGEST_QUOTE / 2;
  return text.length > LONGEST_QUOTE ? `${text.slice(0, half)} … ${text.slice(-half)}` : text;
}

/** A place in a formula's tokens, and the means to refuse what stands there. */
export class Cursor {
  readonly tokens: Token[];
  position = 0;
  private readonly joints: Set<number>;

  constructor(readonly source: FormulaText) {
    this.tokens = tokenize(source.text);
    this.joints = new Set(source.joints);
  }

  /** The token that comes `ahead` after the next. */
  peek(ahead = 0): Token {
    return this.tokens[Math.max(0, Math.min(this.position + ahead, this.tokens.length - 1))];
  }

  get previous(): Token {
    return this.peek(-1);
  }

  take(): Token {
    return this.tokens[this.position++];
  }

  sees(...symbols: string[]): boolean {
    const token = this.peek();
    return token.kind === "symbol" && symbols.includes(token.text);
  }

  skip(symbol: string): boolean {
    const found = this.sees(symbol);
    if (found) this.position++;
    return found;
  }

  /** Whether the next token is the first of one of a list's strings. */
  atJoint(): boolean {
    for (let index = this.previous.end; index < this.peek().start; index++) if (this.joints.has(index)) return true;
    return false;
  }

  /** The position of the token that closes the parenthesis or bracket at `position`, if any does. */
  closerOf(position: number): number | undefined {
    let depth = 0;
    for (let index = position; index < this.tokens.length; index++) {
      const token = this.tokens[index];
      if (isSymbol(token, "(") || isSymbol(token, "[")) depth++;
      if ((isSymbol(token, ")") || isSymbol(token, "]")) && --depth === 0) return index;
    }
    return undefined;
  }

  span({ start, end }: Stretch): Span {
    return spanWithin(this.source, start, end);
  }

  /** From `first` to the last token taken. */
  spanFrom(first: Stretch): Span {
    return this.span(between(first, this.previous));
  }

  /** The text of a stretch, for a message, as it would be after a rewrite that lies inside it. */
  quote({ start, end }: Stretch, rewrite: Rewrite = []): string {
    let text = "";
    let from = start;
    for (const change of rewrite) {
      text += this.source.text.slice(from, change.start) + change.text;
      from = change.end;
    }
    return shortened(text + this.source.text.slice(from, end));
  }

  fix(title: string, rewrite: Rewrite): Fix {
    return { title, edits: rewrite.map((change) => ({ span: this.span(change), text: change.text })) };
  }

  refuse(code: DiagnosticCode, at: Stretch, message: string, fixes: Fix[] = []): never {
    throw new SpecError({ code, message, span: this.span(at), ...(fixes.length > 0 && { fixes }) });
  }

  /** Refuses a stretch, and offers each way to write it instead, the likeliest first. */
  offer(code: DiagnosticCode, at: Stretch, reason: string, rewrites: Rewrite[]): never {
    const texts = rewrites.map((rewrite) => this.quote(at, rewrite));
    const fixes = rewrites.map((rewrite, index) => this.fix(`Write ${texts[index]}`, rewrite));
    return this.refuse(code, at, texts.length > 0 ? `${reason} Write ${texts.join(" or ")}.` : reason, fixes);
  }
}
