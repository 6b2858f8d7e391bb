// Edits a value of a JSON text in place, keeping the comments and the layout of the rest.
import { createScanner } from "jsonc-parser";
import { itemsOf, writtenMember, type Json, type Member } from "../spec/json";
import { parseJson } from "../spec/parse-json";
import { printJson, type Layout } from "../spec/print-json";
import type { JsonPath } from "../spec/spec";
import { Comments, entriesOf } from "./comments";
import { splice } from "./document";
import type { Stretch } from "./types";

type Container = Json & { kind: "object" | "array" };

/** The file that the places of the edited text are said to lie in. A new value lies in none. */
const EDITED = "edited";

const lineStart = (text: string, offset: number) => text.lastIndexOf("\n", offset - 1) + 1;

function layoutAt(text: string, offset: number): Layout {
  return {
    indent: /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))![0],
    unit: /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ",
    newline: text.includes("\r\n") ? "\r\n" : "\n",
  };
}

const member = (key: string, value: Json): Member => ({ key, keySpan: value.span, value });

function nestedIn(path: JsonPath, value: Json): Json {
  const { span } = value;
  return path.reduceRight<Json>(
    (inner, step) =>
      typeof step === "number"
        ? { kind: "array", items: [inner], span }
        : { kind: "object", members: [member(step, inner)], span },
    value,
  );
}

/** Where the comma after an entry is, if it has one. */
function commaAfter(text: string, { end }: Stretch): Stretch | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(end);
  scanner.scan();
  const start = scanner.getTokenOffset();
  return text[start] === "," ? { start, end: start + 1 } : undefined;
}

/** Puts `value` in the place of `old`, with the comments of those of its parts that come from a file. */
export function withValue(text: string, { span }: Json, value: Json, comments = new Comments([])): string {
  const layout = layoutAt(text, span.start);
  const taken = span.start - lineStart(text, span.start) - layout.indent.length;
  return splice(text, [{ ...span, text: comments.print(value, layout, taken) }]);
}

/** Where the last entry ends its line, the new one gets a line of its own. Otherwise the container is laid out anew. */
function appended(text: string, container: Container, step: string | number, value: Json): string {
  const last = entriesOf(container).at(-1)?.span;
  const rest =
    last && /^[ \t]*(,?)(?:[ \t]*\/\*(?:(?!\*\/).)*\*\/)*[ \t]*(?:\/\/.*)?(?=\r?\n(?!\s*,))/.exec(text.slice(last.end));
  if (!rest) {
    const longer: Container =
      container.kind === "array"
        ? { ...container, items: [...container.items, value] }
        : { ...container, members: [...container.members, member(String(step), value)] };
    return withValue(text, container, longer, new Comments([{ file: EDITED, text }]));
  }
  const label = container.kind === "object" ? `${JSON.stringify(step)}: ` : "";
  const insert = (start: number, inserted: string) => ({ start, end: start, text: inserted });
  const layout = layoutAt(text, last.start);
  const entry = label + printJson(value, layout, label.length);
  const line = insert(last.end + rest[0].length, layout.newline + layout.indent + entry + rest[1]);
  return splice(text, rest[1] ? [line] : [insert(last.end, ","), line]);
}

function removed(text: string, container: Container, value: Json): string {
  const entries = entriesOf(container).map(({ span }) => span);
  const index = entries.findIndex(({ end }) => end === value.span.end);
  const entry = entries[index];
  const comma = commaAfter(text, entry) ?? (index > 0 ? commaAfter(text, entries[index - 1]) : undefined);
  const before = text.slice(0, entry.start);
  // The line break after a // comment must stay.
  const followsComment = /\/\/.*\s*$/.test(before.slice(lineStart(text, before.trimEnd().length)));
  const start = followsComment ? entry.start : before.trimEnd().length;
  return splice(text, [{ start, end: entry.end, text: "" }, ...(comma ? [{ ...comma, text: "" }] : [])]);
}

/** The key that the value at a path is short for, where a string may stand for an object. */
function shorthandAt(path: JsonPath): string | undefined {
  if (path.at(-2) === "invariants") return "value";
  return ["problem", "scheme"].includes(String(path.at(-1))) || path.at(-2) === "schemes" ? "extends" : undefined;
}

/** Sets the value at a path, making what is missing on the way; `undefined` removes it. Broken JSON is left alone. */
export function setValue(text: string, path: JsonPath, value: Json | undefined): string {
  const { root, fault } = parseJson(EDITED, text);
  if (!root || fault) return text;
  let at = root;
  for (const [depth, step] of path.entries()) {
    const isLast = depth === path.length - 1;
    const next = typeof step === "number" ? itemsOf(at)[step] : writtenMember(at, step)?.value;
    const fits = at.kind === (typeof step === "number" ? "array" : "object");
    if (next && isLast && !value) return removed(text, at as Container, next);
    if (next) {
      at = next;
      continue;
    }
    if (!value) return text;
    if (fits) return appended(text, at as Container, step, nestedIn(path.slice(depth + 1), value));
    const fresh = nestedIn(path.slice(depth), value);
    const shorthand = at.kind === "null" ? undefined : shorthandAt(path.slice(0, depth));
    const keeps = shorthand !== undefined && shorthand !== step && fresh.kind === "object";
    return withValue(text, at, keeps ? { ...fresh, members: [member(shorthand, at), ...fresh.members] } : fresh);
  }
  return value ? withValue(text, at, value) : text;
}
