/** A spec as it stands in the editor. Offsets count UTF-16 units of its text. */
export interface SpecDocument {
  file: string;
  /** The text of open files by absolute path, this one's included. Others are read from the disk. */
  unsaved: Record<string, string>;
}

export interface Stretch {
  start: number;
  end: number;
}

export interface TextEdit extends Stretch {
  file: string;
  text: string;
}

/** Standard types of VS Code, so that every theme colours them. */
export const TOKEN_TYPES = [
  "number",
  "operator",
  "function",
  "macro",
  "parameter",
  "variable",
  "type",
  "keyword",
] as const;
export const TOKEN_MODIFIERS = ["declaration", "readonly", "defaultLibrary"] as const;

/** In the order of the text, and never across lines. */
export interface SemanticToken extends Stretch {
  type: (typeof TOKEN_TYPES)[number];
  modifiers: (typeof TOKEN_MODIFIERS)[number][];
}

/** The stretch is what it replaces. */
export interface Completion extends Stretch {
  label: string;
  kind: "field" | "constant" | "variable" | "function" | "module" | "file";
  detail?: string;
  /** Markdown. */
  documentation?: string;
  /** In VS Code's snippet syntax. Without it, the label is inserted. */
  snippet?: string;
  sortText: string;
}

export interface Signature {
  label: string;
  /** Markdown. */
  documentation?: string;
  /** Stretches of `label`. */
  parameters: [number, number][];
  activeParameter: number;
}

/** Lines and characters count from 0. */
export interface Position {
  line: number;
  character: number;
}

export interface Location {
  file: string;
  start: Position;
  end: Position;
  /** What was clicked on. */
  origin: Stretch;
}

export interface OutlineItem extends Stretch {
  name: string;
  detail: string;
  kind: "module" | "namespace" | "field" | "constant" | "function" | "event";
  selection: Stretch;
  children: OutlineItem[];
}

export interface Hover extends Stretch {
  /** The user's text stands in it only as code or escaped. */
  markdown: string;
}

/** The errors of a convergence check, row by row, as the report has them: by field, then by norm. */
export interface MeasuredErrors {
  /** The check's place in the file's `checks`: `Check.path[1]`. */
  index: number;
  rows: (Record<string, Record<string, number | null>> | null | undefined)[];
}

/** A figure in the `expect` of the check at `index`, and the run's that would take its place. */
export interface Replacement {
  index: number;
  field: string;
  norm: string;
  row: number;
  written: string;
  found: string;
}
