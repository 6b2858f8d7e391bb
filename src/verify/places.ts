// From offsets in any file that was read to lines and columns in the file being checked.
import { DIAGNOSTIC_CODES } from "../diagnostics/codes";
import type { Finding, Span } from "../diagnostics/finding";
import { wayTo, type SourceFile } from "../spec/sources";
import type { Diagnostic, FilePlace, Place } from "./report";

export class Places {
  private readonly lineStarts = new Map<string, number[]>();

  /** The file being checked comes first. */
  constructor(private readonly sources: readonly SourceFile[]) {}

  isInherited({ file }: Span): boolean {
    return file !== this.sources[0].file;
  }

  /** What is written in an extended file stands at the `extends` that leads there. */
  placeOf(span: Span): Place {
    const own = this.isInherited(span) ? wayTo(span, this.sources) : span;
    return this.locate(own ?? { file: this.sources[0].file, start: 0, end: 0 });
  }

  diagnosticOf({ code, message, span, related, fixes }: Finding): Diagnostic {
    return {
      code,
      severity: DIAGNOSTIC_CODES[code].severity,
      message,
      ...this.placeOf(span),
      ...(this.isInherited(span) && { origin: this.filePlaceOf(span) }),
      ...(related?.length && { related: related.map(({ span, message }) => ({ ...this.filePlaceOf(span), message })) }),
      ...(fixes?.length && { fixes }),
    };
  }

  private filePlaceOf(span: Span): FilePlace {
    return { file: span.file, ...this.locate(span) };
  }

  private locate({ file, start, end }: Span): Place {
    const starts = this.lineStarts.get(file) ?? this.findLineStarts(file);
    const [line, endLine] = [start, end].map((offset) => linesUpTo(starts, offset));
    return { line, column: start - starts[line - 1] + 1, endLine, endColumn: end - starts[endLine - 1] + 1 };
  }

  private findLineStarts(file: string): number[] {
    const text = this.sources.find((source) => source.file === file)?.text ?? "";
    const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)];
    this.lineStarts.set(file, starts);
    return starts;
  }
}

function linesUpTo(starts: readonly number[], offset: number): number {
  let [low, high] = [1, starts.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (starts[middle] <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
