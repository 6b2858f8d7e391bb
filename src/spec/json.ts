import type { Span } from "../diagnostics/finding";
import type { FormulaText } from "../formula/text";

/** A JSON value that knows its place. After merging, the parts of one tree may lie in several files. */
export type Json = { span: Span } & (
  | { kind: "object"; members: Member[] }
  | { kind: "array"; items: Json[] }
  | { kind: "string"; content: FormulaText }
  | { kind: "number"; content: FormulaText }
  | { kind: "boolean"; value: boolean }
  | { kind: "null" }
);

export type JsonObject = Json & { kind: "object" };

export interface Member {
  key: string;
  /** With the quotes. */
  keySpan: Span;
  value: Json;
  /** The member of the base whose place this one took. */
  replaced?: Member;
  /** After merging: which layer wrote it last, from 1 for the lowest base. */
  layer?: number;
}

// The accessors take any value, so that they serve half-typed files too. A member that is `null` counts as absent.

export function membersOf(json: Json | undefined): Member[] {
  return json?.kind === "object" ? json.members.filter((member) => member.value.kind !== "null") : [];
}

export function memberOf(json: Json | undefined, key: string): Member | undefined {
  return membersOf(json).find((member) => member.key === key);
}

export function valueAt(json: Json | undefined, ...path: (string | number)[]): Json | undefined {
  return path.reduce((at, step) => (typeof step === "number" ? itemsOf(at)[step] : memberOf(at, step)?.value), json);
}

/** The member with this key even if it is `null`. */
export function writtenMember(json: Json | undefined, key: string): Member | undefined {
  return json?.kind === "object" ? json.members.find((member) => member.key === key) : undefined;
}

export function itemsOf(json: Json | undefined): Json[] {
  return json?.kind === "array" ? json.items : [];
}

export function oneOrMany(json: Json | undefined): Json[] {
  return json === undefined ? [] : json.kind === "array" ? json.items : [json];
}

export function stringOf(json: Json | undefined): string | undefined {
  return json?.kind === "string" ? json.content.text : undefined;
}

export function insideQuotes(span: Span): Span {
  return { file: span.file, start: span.start + 1, end: Math.max(span.start + 1, span.end - 1) };
}

/** A string, a number, or a list of strings as one formula. Anything else is an empty one. */
export function formulaOf(json: Json): FormulaText {
  const parts = oneOrMany(json).flatMap((part) => ("content" in part ? part.content : []));
  if (parts.length <= 1) return parts[0] ?? { text: "", span: json.span, anchors: [] };
  const anchors: [number, number][] = [];
  const joints: number[] = [];
  let length = 0;
  for (const part of parts) {
    if (length > 0) joints.push(length - 1);
    anchors.push([length, part.span.start]);
    for (const [index, offset] of part.anchors ?? []) anchors.push([length + index, offset]);
    length += part.text.length + 1;
  }
  const span = { ...parts[0].span, end: parts[parts.length - 1].span.end };
  return { text: parts.map((part) => part.text).join(" "), span, anchors, joints };
}

/** A text that may be given as a list of strings. */
export function proseOf(json: Json | undefined): string | undefined {
  return json && formulaOf(json).text;
}

export function plainValue(json: Json, rename: (key: string) => string = (key) => key): unknown {
  switch (json.kind) {
    case "object":
      return Object.fromEntries(json.members.map(({ key, value }) => [rename(key), plainValue(value, rename)]));
    case "array":
      return json.items.map((item) => plainValue(item, rename));
    case "string":
      return json.content.text;
    case "number":
      return Number(json.content.text);
    case "boolean":
      return json.value;
    case "null":
      return null;
  }
}
