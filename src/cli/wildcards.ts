// cmd and PowerShell hand `*` and `?` to a program as they are.
import { existsSync, readdirSync } from "node:fs";
import { join, parse, sep } from "node:path";
import { fileKey } from "../spec/same-file";

const WILDCARD = /[*?]/;

/** As in a shell, only a pattern that begins with a dot matches a hidden name. */
export function matches(pattern: string, name: string, platform = process.platform): boolean {
  const literal = fileKey(pattern, platform).replace(/[\\^$.+()[\]{}|]/g, "\\$&");
  const expression = new RegExp(`^${literal.replace(/\*+/g, ".*").replaceAll("?", ".")}$`, "su");
  return (pattern.startsWith(".") || !name.startsWith(".")) && expression.test(fileKey(name, platform));
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder || ".").sort();
  } catch {
    // What is no folder, or cannot be listed, holds no match.
    return [];
  }
}

function pathsMatching(pattern: string): string[] {
  const { root } = parse(pattern);
  let paths = [root];
  for (const part of pattern.slice(root.length).replaceAll(sep, "/").split("/")) {
    paths = paths.flatMap((folder) => {
      const names = WILDCARD.test(part) ? namesIn(folder).filter((name) => matches(part, name)) : [part];
      return names.map((name) => join(folder, name));
    });
  }
  return paths.filter((path) => existsSync(path));
}

/** A pattern that matches nothing is kept, so that it is reported as a file that does not exist. */
export function expandWildcards(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    const found = WILDCARD.test(path) && !existsSync(path) ? pathsMatching(path) : [];
    return found.length > 0 ? found : path;
  });
}
