import { win32 } from "node:path";
import { expect, test } from "vitest";
import { entryForFile, isSameFile, isWithin } from "../../src/spec/same-file";

test.each([
  ["win32", "C:\\Specs\\Base.nls.json", "c:\\specs\\base.nls.json", true],
  ["win32", "C:/specs/lib/../base.nls.json", "c:\\specs\\base.nls.json", true],
  ["win32", "C:\\specs\\base.nls.json", "D:\\specs\\base.nls.json", false],
  ["darwin", "/Specs/Schro\u0308dinger.nls.json", "/specs/schr\u00f6dinger.nls.json", true],
  ["linux", "/specs/Base.nls.json", "/specs/base.nls.json", false],
] as const)("on %s, %s and %s are one file: %s", (platform, first, second, same) => {
  expect(isSameFile(first, second, platform)).toBe(same);
});

test.each([
  ["C:\\Lib\\base.nls.json", "c:\\lib", true],
  ["C:\\lib\\base.nls.json", "c:\\", true],
  ["C:\\lib", "c:\\lib\\", true],
  ["C:\\lib2\\base.nls.json", "c:\\lib", false],
] as const)("on Windows %s is within %s: %s", (file, folder, within) => {
  expect(isWithin(file, folder, "win32")).toBe(within);
});

test.each(["./Base.nls.json", "C:/specs/base.nls.json"])("on Windows %s finds its unsaved text", (target) => {
  const unsaved = { "c:\\specs\\base.nls.json": "typed" };
  expect(entryForFile(unsaved, win32.resolve("c:\\specs", target), "win32")).toBe("typed");
});
