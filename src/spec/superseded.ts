import { itemsOf, memberOf, stringOf, valueAt, type JsonObject, type Member } from "./json";
import { isInLibrary } from "./library";

/**
 * A merged problem without what a higher layer supersedes:
 * - a library model's sample initial data, for a field that has an exact solution;
 * - the definition of a name that a higher layer manufactures, and the other way round.
 */
export function withoutSuperseded(problem: JsonObject): JsonObject {
  const [exact, define] = [valueAt(problem, "exact"), valueAt(problem, "define")];
  const { value: manufacture, layer: manufacturedIn = 0 } = memberOf(problem, "manufacture") ?? {};
  const definedIn = (name = "") => memberOf(define, name)?.layer ?? 0;
  const sources = itemsOf(manufacture).filter((source) => definedIn(stringOf(source)) <= manufacturedIn);
  const manufactured = new Set(sources.map(stringOf));
  const isSuperseded = (section: string, { key, keySpan }: Member) => {
    if (section === "define") return manufactured.has(key) && definedIn(key) < manufacturedIn;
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
