import { itemsOf, memberOf, stringOf, valueAt, type Json, type JsonObject, type Member } from "./json";
import { isInLibrary } from "./library";

/**
 * A merged problem without what it has outgrown of its base: a library model's sample data where there is an exact
 * solution, and, of a name that is both defined and manufactured, whichever the base said.
 */
export function withoutSuperseded(problem: JsonObject): JsonObject {
  const top = problem.span.file;
  const [exact, define] = [valueAt(problem, "exact"), valueAt(problem, "define")];
  const isTyped = (source: Json) =>
    source.span.file !== top && memberOf(define, stringOf(source) ?? "")?.keySpan.file === top;
  const sources = itemsOf(valueAt(problem, "manufacture")).filter((source) => !isTyped(source));
  const manufactured = new Set(sources.map(stringOf));
  const isSuperseded = (section: string, { key, keySpan }: Member) => {
    if (section === "define") return manufactured.has(key) && keySpan.file !== top;
    return section === "initial" && isInLibrary(keySpan.file) && memberOf(exact, key.replace(/_t$/, "")) !== undefined;
  };
  const members = problem.members.flatMap((section) => {
    const { key, value } = section;
    if (key === "manufacture" && value.kind === "array" && sources.length < value.items.length) {
      return { ...section, value: { ...value, items: sources } };
    }
    if (value.kind !== "object") return section;
    const kept = value.members.filter((member) => !isSuperseded(key, member));
    if (kept.length === value.members.length) return section;
    return kept.length > 0 ? { ...section, value: { ...value, members: kept } } : [];
  });
  return { ...problem, members };
}
