import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { createHost } from "./host";
import { proseOf, stringOf, valueAt } from "./json";
import { parseJson } from "./parse-json";
import { isSameFile } from "./same-file";

type LibraryKind = "model" | "scheme";

export interface LibraryEntry {
  kind: LibraryKind;
  name: string;
  file: string;
  title?: string;
  description?: string;
  cite?: string;
  /** The model that a scheme is written for, or that a model extends. */
  model?: string;
}

export const SPEC_EXTENSION = ".nls.json";

/** The library lies beside package.json: one folder above a bundle, and two above this source file. */
const ABOVE = dirname(__dirname);
const LIBRARY = join(existsSync(join(ABOVE, "package.json")) ? ABOVE : dirname(ABOVE), "library");

const libraryFolder = (kind: LibraryKind) => join(LIBRARY, `${kind}s`);

export const isInLibrary = (file: string): boolean => isSameFile(dirname(dirname(file)), LIBRARY);

const listed: Partial<Record<LibraryKind, Map<string, string>>> = {};

/** The files by name. Listing the folder makes the case of a name count on every system. */
export const libraryFiles = (kind: LibraryKind): ReadonlyMap<string, string> => (listed[kind] ??= listFolder(kind));

function listFolder(kind: LibraryKind): Map<string, string> {
  const folder = libraryFolder(kind);
  const files = existsSync(folder) ? readdirSync(folder).filter((file) => file.endsWith(SPEC_EXTENSION)) : [];
  const names = files.map((file) => file.slice(0, -SPEC_EXTENSION.length)).sort();
  return new Map(names.map((name) => [name, join(folder, name + SPEC_EXTENSION)]));
}

function entryOf(kind: LibraryKind, name: string, file: string): LibraryEntry {
  const { root } = parseJson(file, createHost().readText(file));
  const [title, description, cite] = ["title", "description", "cite"].map((key) => proseOf(valueAt(root, key)));
  const model = stringOf(valueAt(root, "problem")) ?? stringOf(valueAt(root, "problem", "extends"));
  return { kind, name, file, title, description, cite, model };
}

export function listLibrary(): LibraryEntry[] {
  const kinds: LibraryKind[] = ["model", "scheme"];
  return kinds.flatMap((kind) => [...libraryFiles(kind)].map(([name, file]) => entryOf(kind, name, file)));
}
