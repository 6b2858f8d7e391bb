import path from "node:path";
import type { FileResults } from "./kinds";

/**
 * Renames the spec from its absolute path to `file`, and spells the paths of the files that it extends from the same
 * starting point. So results hold an absolute path only if `file` is one.
 */
export function respelt(
  results: FileResults,
  file: string,
  { dirname, isAbsolute, join, relative } = path,
): FileResults {
  const own = results.report.file;
  const spell = (other: string) => {
    if (other === own) return file;
    const way = relative(dirname(own), other);
    // On Windows no relative path leads to another drive.
    return isAbsolute(way) ? way : join(dirname(file), way);
  };
  // These two hold the user's own names as keys, and no path.
  const { spec, checks, ...placed } = results.report;
  const sources = results.sources?.map((source) => ({ ...source, file: spell(source.file) }));
  return { ...results, report: { ...results.report, ...withFiles(placed, spell) }, sources };
}

/** Every place in a report, wherever it stands, has its path under the key `file`. */
function withFiles<T>(value: T, spell: (file: string) => string): T {
  if (Array.isArray(value)) return value.map((item) => withFiles(item, spell)) as T;
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries(value).map(([key, inner]) => {
    // The `value` of a fix is a piece of a spec.
    if (key === "value") return [key, inner];
    return [key, key === "file" && typeof inner === "string" ? spell(inner) : withFiles(inner, spell)];
  });
  return Object.fromEntries(entries) as T;
}
