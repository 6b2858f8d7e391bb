// A few specs that extend one another, and what a user or another program may do to them.
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Random } from "../../src/numerics/random";
import { SOLITON } from "../editor/support/specs";

const { checks } = JSON.parse(SOLITON);
const extending = (problem: string, scheme: string) => JSON.stringify({ problem, scheme, checks }, null, 2);
const SOLITONS = [
  SOLITON,
  `// A remark\n${SOLITON}`,
  SOLITON.replace("beta avg", "betta avg"),
  SOLITON.replace("+ beta avg", "- beta avg"),
];

/** The texts that each file may have, by its path from the workspace. With the first of each, all is well. */
export const TEXTS: Record<string, string[]> = {
  "child.nls.json": [
    extending("./lib/base.nls.json", "./lib/middle.nls.json"),
    extending("./lib/base.nls.json", "../outside/far.nls.json"),
  ],
  "lib/middle.nls.json": [
    extending("./base.nls.json", "../../outside/far.nls.json"),
    extending("./base.nls.json", "./base.nls.json"),
    extending("./base.nls.json", "../child.nls.json"),
  ],
  "lib/base.nls.json": SOLITONS,
  "../outside/far.nls.json": SOLITONS,
};

export const pick = <Item>(random: Random, items: Item[]): Item => items[random.below(items.length)];

export function write(folder: string, name: string, text: string): void {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
}

export function writeAll(folder: string): void {
  for (const [name, [text]] of Object.entries(TEXTS)) write(folder, name, text);
}

/** Writes, deletes or renames a file or a folder, and says what it did. What is missing is likely to come back. */
export function changeDisk(random: Random, folder: string): string {
  const bases = Object.keys(TEXTS).slice(1);
  const paths = ["lib", "../outside", ...bases];
  const missing = paths.find((path) => !existsSync(join(folder, path)));
  const moved = (path: string) => join(folder, `${path}2`);
  const kind = missing && random.next() < 0.7 ? "restore" : pick(random, ["write", "write", "rename", "delete"]);
  const name = kind === "restore" ? missing! : pick(random, kind === "rename" ? paths : bases);
  const path = join(folder, name);
  if (kind === "delete") rmSync(path, { force: true });
  else if (kind === "rename" && existsSync(path)) {
    rmSync(moved(name), { recursive: true, force: true });
    renameSync(path, moved(name));
  } else if (kind !== "write" && existsSync(moved(name))) renameSync(moved(name), path);
  else if (name in TEXTS) write(folder, name, pick(random, TEXTS[name]));
  return `${kind} ${name}`;
}
