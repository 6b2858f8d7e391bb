import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileKey } from "../spec/same-file";
import { cannot, UsageError } from "./exit";

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // The reader says what is wrong with it.
    return false;
  }
}

function entriesOf(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    return cannot(`read ${folder}`)(error as Error);
  }
}

/** In the same order on every machine, which shards rely on. A link to a folder is not followed: it may be a loop. */
function specsIn(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
    return entry.isDirectory() ? specsIn(path) : entry.name.endsWith(".nls.json") ? [path] : [];
  });
}

/** The files named and the specs in the folders named, each once, spelt as the user spelt them. */
export function findSpecs(paths: readonly string[]): string[] {
  const files = new Map<string, string>();
  for (const path of paths) {
    const found = isFolder(path) ? specsIn(path) : [path];
    if (found.length === 0) throw new UsageError(`There is no .nls.json file in the folder ${path}.`);
    for (const file of found) {
      const key = fileKey(resolve(file));
      if (!files.has(key)) files.set(key, file);
    }
  }
  return [...files.values()];
}
