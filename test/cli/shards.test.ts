import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith } from "../support/folder";
import { nls, nlsReport, outcomeOf, startNls } from "../support/nls";
import { BY_VERDICT, ENDLESS, LADDER, specText } from "./specs";

const withoutTimes = (json: string) => JSON.parse(json, (key, value) => (key === "seconds" ? undefined : value));

it("merges shards into the report of one run, and refuses an incomplete set", async () => {
  const folder = folderWith({
    "a.nls.json": specText({ checks: [{ ...LADDER, vary: { w: [1, 2, 3] } }] }),
    "b.nls.json": BY_VERDICT["fail.nls.json"],
  });
  const counts = [];
  for (const shard of [1, 2, 3]) {
    const { stdout, report } = await nlsReport(["verify", ".", "--shard", `${shard}/3`], folder);
    counts.push(report.files.flatMap(({ checks }) => checks).length);
    // The second is saved as Windows PowerShell would save it.
    writeFileSync(join(folder, `${shard}.json`), shard === 2 ? Buffer.from(`\ufeff${stdout}`, "utf16le") : stdout);
  }
  expect(counts.sort()).toEqual([1, 1, 2]);

  const whole = await nlsReport(["verify", "."], folder);
  const merged = await nls(["merge", "3.json", "1.json", "2.json"], folder);
  expect(withoutTimes(merged.stdout)).toEqual(withoutTimes(whole.stdout));
  expect(merged.status).toBe(1);

  expect(await nls(["merge", "1.json", "3.json"], folder)).toMatchObject({ status: 2, stdout: "" });
  expect(await nls(["merge", "1.json", "1.json", "2.json", "3.json"], folder)).toMatchObject({ status: 2, stdout: "" });
});

const quick = (name: string) => ({ ...ENDLESS, steps: 4, name });

it("refuses shards that were given different checks", async () => {
  const bad = { ...LADDER, name: "bad", order: 4 };
  const folder = folderWith({ "a.nls.json": specText({ checks: [quick("a"), quick("b"), quick("c"), bad] }) });
  const allButBad = ["--check", "a", "--check", "b", "--check", "c"];
  await nls(["verify", ".", "--shard", "1/2", "--out", "out-1"], folder);
  await nls(["verify", ".", "--shard", "2/2", "--out", "out-2", ...allButBad], folder);
  const { status, stderr } = await nls(["merge", "out-*/report.json"], folder);
  expect([status, stderr]).toEqual([2, expect.stringContaining("Shards 1/2 and 2/2 selected different checks")]);

  await nls(["verify", ".", "--shard", "1/2", "--out", "out-1", ...allButBad], folder);
  const { report } = await nlsReport(["merge", "out-*/report.json"], folder);
  expect(report.files[0].checks.map(({ name }) => name)).toEqual(["a", "b", "c"]);
});

it.skipIf(process.platform === "win32")("merges a shard that was stopped during analysis, as unfinished", async () => {
  const folder = folderWith({ "stuck.nls.json": specText({ checks: [quick("first"), quick("second")] }) });
  const child = startNls(["verify", ".", "--shard", "1/2", "--out", "1"], folder, "analysis");
  const stopped = outcomeOf(child);
  await once(child.stderr, "data");
  child.kill("SIGTERM");
  await Promise.all([stopped, nls(["verify", ".", "--shard", "2/2", "--out", "2"], folder)]);

  const { status, report } = await nlsReport(["merge", "1/report.json", "2/report.json"], folder);
  expect(status).toBe(3);
  expect(report.files).toMatchObject([{ title: "Manufactured", checks: [{ name: "second", verdict: "pass" }] }]);
  expect(report.files[0].diagnostics).toContainEqual(
    expect.objectContaining({ code: "cancelled", message: "first: no shard ran this check." }),
  );
});
