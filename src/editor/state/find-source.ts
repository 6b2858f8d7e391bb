import nodePath from "node:path";
import { SPEC_EXTENSION } from "../../spec/library";

/**
 * Where a spec that a saved report names may lie, the likeliest first. The path is relative to wherever the command
 * ran, or absolute, and may be that of another machine. So ever shorter ends of it are tried in `folders`, and in the
 * folders above those.
 */
export function possiblePaths(named: string, folders: string[], path = nodePath): string[] {
  if (!named.toLowerCase().endsWith(SPEC_EXTENSION)) return [];
  const withParents = (folder: string): string[] =>
    path.dirname(folder) === folder ? [folder] : [folder, ...withParents(path.dirname(folder))];
  const roots = folders.flatMap(withParents);
  const parts = named.split(/[\\/]/).filter((part) => part !== "" && !part.endsWith(":"));
  const ends = parts.flatMap((_, from) => roots.map((root) => path.join(root, ...parts.slice(from))));
  // Windows would log on to the machine that a network path names.
  const isLocal = path.isAbsolute(named) && !/^[\\/]{2}/.test(named);
  return [...new Set(isLocal ? [named, ...ends] : ends)];
}
