import type { DiagnosticCode } from "./codes";

/** A stretch of a source file's text, as offsets in UTF-16 units. */
export interface Span {
  file: string;
  start: number;
  end: number;
}

/** Replaces text, or sets the value at a JSON path of the file being checked (`undefined` removes the key). */
export type Edit = { span: Span; text: string } | { path: (string | number)[]; value: unknown };

export interface Fix {
  title: string;
  edits: Edit[];
}

export interface RelatedPlace {
  span: Span;
  message: string;
}

/** Something to tell the user about their spec. Its code decides its severity. */
export interface Finding {
  code: DiagnosticCode;
  message: string;
  span: Span;
  related?: RelatedPlace[];
  /** The preferred one first. */
  fixes?: Fix[];
}

/** A fault of the user's spec, as opposed to one of ours. */
export class SpecError extends Error {
  constructor(readonly finding: Finding) {
    super(finding.message);
  }
}

export const encloses = (outer: Span, inner: Span): boolean =>
  outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
