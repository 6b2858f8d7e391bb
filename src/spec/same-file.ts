// Whether two paths name one file. Windows and macOS ignore case, and macOS also how an accent is encoded.
import { posix, win32 } from "node:path";

const pathsOf = (platform: NodeJS.Platform) => (platform === "win32" ? win32 : posix);

/** The same for every spelling of an absolute path. It is for comparing, not for showing or opening. */
export function fileKey(file: string, platform = process.platform): string {
  const path = pathsOf(platform).normalize(file);
  if (platform === "darwin") return path.normalize("NFC").toLowerCase();
  return platform === "win32" ? path.toLowerCase() : path;
}

export function isSameFile(first: string, second: string, platform = process.platform): boolean {
  return fileKey(first, platform) === fileKey(second, platform);
}

/** Whether `file` is `folder` itself, or lies at any depth below it. */
export function isWithin(file: string, folder: string, platform = process.platform): boolean {
  const asFolder = (path: string) => fileKey(path + pathsOf(platform).sep, platform);
  return asFolder(file).startsWith(asFolder(folder));
}

/** What a table by path holds for a file, however either path is spelt. */
export function entryForFile<Value>(
  table: Readonly<Record<string, Value>>,
  file: string,
  platform = process.platform,
): Value | undefined {
  if (Object.hasOwn(table, file)) return table[file];
  return Object.entries(table).find(([path]) => isSameFile(path, file, platform))?.[1];
}
