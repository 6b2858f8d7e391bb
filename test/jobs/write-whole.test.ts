import { constants, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { access, mkdir, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { requireWritable, writeWhole } from "../../src/jobs/write-whole";
import { folderWith } from "../support/folder";

vi.mock("node:fs/promises", async (importOriginal) => {
  const real = await importOriginal<typeof import("node:fs/promises")>();
  return { ...real, mkdir: vi.fn(real.mkdir), rename: vi.fn(real.rename), writeFile: vi.fn(real.writeFile) };
});
afterEach(() => vi.resetAllMocks());

const errorWith = (code: string) => Object.assign(new Error(code), { code });

it("replaces a file, and makes the folders that it needs", async () => {
  const path = join(folderWith({}), "new", "table.tex");
  await writeWhole(path, "old");
  await writeWhole(path, "new");
  expect(readFileSync(path, "utf8")).toBe("new");
  expect(readdirSync(join(path, ".."))).toEqual(["table.tex"]);
});

it("keeps the old file when the writing breaks off halfway", async () => {
  const folder = folderWith({ "table.tex": "old" });
  function* breaking() {
    yield "half";
    throw new Error("disk full");
  }
  await expect(writeWhole(join(folder, "table.tex"), breaking() as unknown as string)).rejects.toThrow("disk full");
  expect(readFileSync(join(folder, "table.tex"), "utf8")).toBe("old");
  expect(readdirSync(folder)).toEqual(["table.tex"]);
});

it("leaves no draft behind when a folder is in the way", async () => {
  const folder = folderWith({});
  mkdirSync(join(folder, "table.tex"));
  await expect(writeWhole(join(folder, "table.tex"), "text")).rejects.toThrow();
  expect(readdirSync(folder)).toEqual(["table.tex"]);
});

it("waits for a file that another program holds for a moment", async () => {
  const folder = folderWith({ "table.csv": "old" });
  vi.mocked(rename).mockRejectedValueOnce(errorWith("EPERM")).mockRejectedValueOnce(errorWith("EBUSY"));
  await writeWhole(join(folder, "table.csv"), "new");
  expect(readFileSync(join(folder, "table.csv"), "utf8")).toBe("new");
});

it("gives up on a file that stays held, and keeps it", async () => {
  const folder = folderWith({ "table.csv": "old" });
  vi.mocked(rename).mockRejectedValue(errorWith("EBUSY"));
  await expect(writeWhole(join(folder, "table.csv"), "new")).rejects.toThrow("EBUSY");
  expect([readdirSync(folder), readFileSync(join(folder, "table.csv"), "utf8")]).toEqual([["table.csv"], "old"]);
});

it("writes into a folder that exists though mkdir refuses it, as it does a drive's root", async () => {
  const folder = folderWith({});
  vi.mocked(mkdir).mockRejectedValue(errorWith("EPERM"));
  await requireWritable(folder);
  await writeWhole(join(folder, "table.csv"), "new");
  expect(readdirSync(folder)).toEqual(["table.csv"]);
  await expect(requireWritable(join(folder, "absent"))).rejects.toThrow("EPERM");
});

it("refuses a folder that `access` allows and an ACL does not", async () => {
  const folder = folderWith({});
  vi.mocked(writeFile).mockRejectedValue(errorWith("EPERM"));
  await access(folder, constants.W_OK);
  await expect(requireWritable(folder)).rejects.toThrow("EPERM");
});
