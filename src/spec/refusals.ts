import { SpecError, type Finding, type Span } from "../diagnostics/finding";
import { closestName, nearestName } from "../diagnostics/nearest";
import type { Name } from "./spec";

const MOST_LISTED = 8;

export function refuse(span: Span, message: string, code: "schema" | "limit" = "schema"): never {
  throw new SpecError({ code, message, span });
}

export const quoted = (text: string): string => JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);

/**
 * A string in quotes at `span` is not one of `known`. The message goes on to name the nearest, and a fix offers it if
 * it is near enough to be meant.
 */
export function notAmong(typed: string, span: Span, known: readonly string[], complaint: string): Finding {
  const nearest = nearestName(typed, known);
  if (nearest !== undefined) {
    const fix = { title: `Write ${quoted(nearest)}`, edits: [{ span, text: JSON.stringify(nearest) }] };
    return { code: "schema", message: `${complaint} Did you mean ${quoted(nearest)}?`, span, fixes: [fix] };
  }
  let advice = "";
  if (known.length > MOST_LISTED) advice = ` The nearest is ${quoted(closestName(typed, known)!)}.`;
  else if (known.length > 0) advice = ` Choose from ${known.map(quoted).join(", ")}.`;
  return { code: "schema", message: complaint + advice, span };
}

/** `what` completes "… is not". */
export function requireAmong(names: readonly Name[], known: readonly string[], what: string): void {
  const knownSet = new Set(known);
  const unknown = names.find(({ name }) => !knownSet.has(name));
  if (!unknown) return;
  const { name, nameSpan } = unknown;
  const span = { ...nameSpan, start: nameSpan.start - 1, end: nameSpan.end + 1 };
  throw new SpecError(notAmong(name, span, known, `${quoted(name)} is not ${what}.`));
}
