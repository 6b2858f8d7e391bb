// Which entry of a JSON text each comment belongs to, and printing that keeps it there.
import { createScanner } from "jsonc-parser";
import type { Span } from "../diagnostics/finding";
import type { Json } from "../spec/json";
import { parseJson } from "../spec/parse-json";
import { printJson, type Layout } from "../spec/print-json";
import type { Stretch } from "./types";

/** A member of an object, or an item of an array. */
export interface Entry {
  label: string;
  value: Json;
  /** From its key, if it has one, to the end of its value. */
  span: Span;
  /** Where the base wrote this member, if two objects were merged to make it. */
  inherited?: Span;
}

interface EntryComments {
  above: string[];
  beside: string[];
}

interface ContainerComments {
  /** After the opening bracket, and before the closing one. */
  opening: string[];
  closing: string[];
  entries: Entry[];
}

const placeOf = ({ file, start }: Span) => `${start} ${file}`;

export function entriesOf(json: Json): Entry[] {
  if (json.kind === "array") return json.items.map((value) => ({ label: "", value, span: value.span }));
  if (json.kind !== "object") return [];
  return json.members.map(({ key, keySpan, value, replaced }) => ({
    label: `${JSON.stringify(key)}: `,
    value,
    span: { ...keySpan, end: value.span.end },
    inherited: value.kind === "object" ? replaced?.keySpan : undefined,
  }));
}

function commentsIn(text: string, { start, end }: Stretch): (Stretch & { text: string })[] {
  const scanner = createScanner(text.slice(start, end));
  const found = [];
  while (start + scanner.getPosition() < end) {
    scanner.scan();
    const token = { start: start + scanner.getTokenOffset(), end: start + scanner.getPosition() };
    const content = text.slice(token.start, token.end);
    if (/^\/[/*]/.test(content)) found.push({ ...token, text: content.trimEnd() });
  }
  return found;
}

/** The comments of some files, by the place of what they belong to. A tree may be merged from all of these files. */
export class Comments {
  private readonly ofEntries = new Map<string, EntryComments>();
  private readonly ofContainers = new Map<string, ContainerComments>();

  constructor(files: { file: string; text: string }[]) {
    for (const { file, text } of files) {
      const { root } = parseJson(file, text);
      if (root) this.collect(text, root);
    }
  }

  /** As `printJson`, but what holds a comment takes a line for each entry. */
  print(json: Json, layout: Layout, taken?: number): string {
    if (!this.areWithin(json)) return printJson(json, layout, taken);
    const inner = { ...layout, indent: layout.indent + layout.unit };
    const { opening, dropped, closing } = this.ofContainer(json);
    const entries = entriesOf(json);
    const lines = entries.flatMap((entry, index) => {
      const { above, beside } = this.ofEntry(entry);
      const comma = index < entries.length - 1 ? "," : "";
      const written = entry.label + this.print(entry.value, inner, entry.label.length) + comma;
      return [...above, [written, ...beside].join(" ")];
    });
    const [open, close] = json.kind === "array" ? "[]" : "{}";
    const body = [...dropped, ...lines, ...closing].map((line) => inner.indent + line);
    return [[open, ...opening].join(" "), ...body, layout.indent + close].join(layout.newline);
  }

  areWithin(json: Json): boolean {
    const hasAny = (lists: object) => Object.values(lists).flat().length > 0;
    return (
      hasAny(this.ofContainer(json)) ||
      entriesOf(json).some((entry) => hasAny(this.ofEntry(entry)) || this.areWithin(entry.value))
    );
  }

  private written(span: Span | undefined): EntryComments {
    return (span && this.ofEntries.get(placeOf(span))) ?? { above: [], beside: [] };
  }

  private ofEntry({ span, inherited }: Entry): EntryComments {
    const [base, own] = [this.written(inherited), this.written(span)];
    return { above: [...base.above, ...base.beside, ...own.above], beside: own.beside };
  }

  /** An entry that is gone, such as an `extends`, stays commented out if it had comments: they are about no other. */
  private ofContainer(json: Json) {
    const { opening = [], closing = [], entries = [] } = this.ofContainers.get(placeOf(json.span)) ?? {};
    const kept = new Set(entriesOf(json).map(({ span }) => placeOf(span)));
    const dropped = entries.flatMap(({ label, value, span }) => {
      const { above, beside } = this.written(span);
      if (kept.has(placeOf(span)) || above.length + beside.length === 0) return [];
      return [...above, [`// ${label}${printJson(value)}`, ...beside].join(" ").replace(/\s*\n\s*/g, " ")];
    });
    return { opening, closing, dropped };
  }

  /** A comment belongs to the entry that ends on its line, unless another begins after it there; else to the next. */
  private collect(text: string, json: Json): void {
    if (json.kind !== "object" && json.kind !== "array") return;
    const entries = entriesOf(json);
    const container: ContainerComments = { opening: [], closing: [], entries };
    this.ofContainers.set(placeOf(json.span), container);
    const isOneLine = (start: number, end: number) => !text.slice(start, end).includes("\n");
    let previous = { end: json.span.start + 1, beside: container.opening };
    for (const entry of [...entries, undefined]) {
      const own: EntryComments = { above: entry ? [] : container.closing, beside: [] };
      for (const comment of commentsIn(text, { start: previous.end, end: entry?.value.span.start ?? json.span.end })) {
        const followsComma = /,\s*$/.test(text.slice(previous.end, comment.start)) || entry === entries[0];
        const leadsNext =
          entry && (comment.start > entry.span.start || (followsComma && isOneLine(comment.end, entry.span.start)));
        (isOneLine(previous.end, comment.start) && !leadsNext ? previous.beside : own.above).push(comment.text);
      }
      if (!entry) return;
      this.ofEntries.set(placeOf(entry.span), own);
      this.collect(text, entry.value);
      previous = { end: entry.span.end, beside: own.beside };
    }
  }
}
