import { once } from "node:events";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { matches } from "../../src/cli/wildcards";
import { folderWith } from "../support/folder";
import { nls, nlsReport, outcomeOf, startNls } from "../support/nls";
import { BY_VERDICT, ENDLESS, LADDER, specText } from "./specs";

describe("exit status", () => {
  it.each([
    [["pass"], 0],
    [["pass", "inconclusive"], 3],
    [["fail", "inconclusive"], 1],
    [["fail", "invalid", "pass"], 2],
  ])("of %j is %i", async (verdicts, expected) => {
    const files = verdicts.map((verdict) => `${verdict}.nls.json`);
    const { status, report, stderr } = await nlsReport(["verify", ...files], folderWith(BY_VERDICT));
    expect(report.files).toMatchObject(verdicts.map((verdict, index) => ({ file: files[index], verdict })));
    expect({ status, stderr }).toEqual({ status: expected, stderr: "" });
  });

  it.each([
    ["", "Usage"],
    ["verfy pass.nls.json", "verify"],
    ["verify", "file"],
    ["verify pass.nls.json --format pdf", "latex"],
    ["verify pass.nls.json --jobs 0", "at least 1"],
    ["verify pass.nls.json --memory 8", "unit"],
    ["verify pass.nls.json --shard 0/4", "from 1"],
    ["verify pass.nls.json --check lader", "ladder"],
    ["verify pass.nls.json --out fail.nls.json", "Cannot write"],
    ["verify empty", "no .nls.json file"],
    ["merge absent.json", "no such file"],
    ["merge pass.nls.json", "pass.nls.json"],
  ])("of `nls %s` is 2, with the reason", async (line, reason) => {
    const folder = folderWith({ ...BY_VERDICT, "empty/notes.txt": "" });
    const { status, stdout, stderr } = await nls(line.split(" ").filter(Boolean), folder);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toContain(reason);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe("choosing what runs", () => {
  it("lint runs nothing", async () => {
    const { report } = await nlsReport(["lint", "."], folderWith({ "a.nls.json": specText({ checks: [ENDLESS] }) }));
    expect(report.files).toMatchObject([{ verdict: "pass", checks: [], analysis: { order: { space: 2, time: 2 } } }]);
  });

  it("takes each spec under a folder once, and reports a missing file as invalid", async () => {
    const names = ["s/b.nls.json", "s/a/c.nls.json", "s/node_modules/d.nls.json", "s/e.json"];
    const folder = folderWith(Object.fromEntries(names.map((name) => [name, specText()])));
    const { report } = await nlsReport(["lint", "s", "./s/b.nls.json", "absent.nls.json"], folder);
    expect(report.files.map(({ file, verdict }) => [file, verdict])).toEqual([
      [join("s", "a", "c.nls.json"), "pass"],
      [join("s", "b.nls.json"), "pass"],
      ["absent.nls.json", "invalid"],
    ]);
  });

  it("passes over a base that has only a problem", async () => {
    const { problem, ...rest } = JSON.parse(specText());
    const files = { "base.nls.json": { problem }, "spec.nls.json": { ...rest, problem: "./base.nls.json" } };
    const folder = folderWith(
      Object.fromEntries(Object.entries(files).map(([name, spec]) => [name, JSON.stringify(spec)])),
    );
    const { status, report } = await nlsReport(["verify", ".", "--check", "ladder"], folder);
    expect([status, report.files[0].diagnostics]).toMatchObject([0, [{ code: "base-only" }]]);
  });

  it("--check selects by name, with all the values of a vary", async () => {
    const checks = [ENDLESS, { ...LADDER, name: "sweep", vary: { w: [1, 2] } }, LADDER];
    const folder = folderWith({ "a.nls.json": specText({ checks }) });
    const { report } = await nlsReport(["verify", ".", "--check", "sweep", "--check", "ladder"], folder);
    expect(report.files[0].checks.map(({ name }) => name)).toEqual(["sweep (w = 1)", "sweep (w = 2)", "ladder"]);
  });

  it("expands wildcards, as the shells of Windows do not", async () => {
    const names = ["s1/b.nls.json", "s1/a.nls.json", "s2 (x)/a.nls.json", "s1/.a.nls.json", "s1/ab.nls.json"];
    const folder = folderWith(Object.fromEntries(names.map((name) => [name, "{}"])));
    const { report } = await nlsReport(["lint", "s*/?.nls.json", "none-*.nls.json"], folder);
    expect(report.files.map(({ file }) => file)).toEqual(
      ["s1/a.nls.json", "s1/b.nls.json", "s2 (x)/a.nls.json", "none-*.nls.json"].map((file) => join(file)),
    );
    expect([matches("A (1)*.JSON", "a (1).json", "win32"), matches("A*", "a", "linux")]).toEqual([true, false]);
  });

  it("--jobs 12 prints no warning", async () => {
    const check = { ...ENDLESS, steps: 10, vary: { w: Array.from({ length: 12 }, (_, index) => index) } };
    const folder = folderWith({ "a.nls.json": specText({ checks: [check] }) });
    expect(await nls(["verify", ".", "--jobs", "12"], folder)).toMatchObject({ status: 0, stderr: "" });
  });

  it("verifies more files than run at a time, in order", async () => {
    const names = Array.from({ length: 7 }, (_, index) => `${index}.nls.json`);
    const folder = folderWith(Object.fromEntries(names.map((name) => [name, specText()])));
    const { report } = await nlsReport(["verify", ".", "--jobs", "1"], folder);
    expect(report.files).toMatchObject(names.map((file) => ({ file, checks: [{ verdict: "pass" }] })));
  });

  it("--memory refuses a row that needs more", async () => {
    const folder = folderWith({ "a.nls.json": specText({ checks: [{ ...ENDLESS, cells: 1e6 }] }) });
    const { status, report } = await nlsReport(["verify", ".", "--memory", "10M"], folder);
    expect(status).toBe(2);
    expect(report.files[0].diagnostics).toMatchObject([{ code: "limit" }]);
  });
});

describe("standard output", () => {
  it("shows the source under an error", async () => {
    const { stdout } = await nls(["lint", "invalid.nls.json"], folderWith(BY_VERDICT));
    const lines = stdout.split("\n");
    const at = lines.findIndex((line) => /^invalid\.nls\.json:\d+:\d+: error unknown-name: /.test(line));
    expect(lines[at + 2].indexOf("^^^^")).toBe(lines[at + 1].indexOf("bata"));
    expect(lines[at + 2].trim()).toMatch(/^\| +\^{4}$/);
  });

  const long = { "a.nls.json": specText({ title: "long ".repeat(150_000) }) };

  it("is whole, though it is larger than a pipe", async () => {
    const { report } = await nlsReport(["lint", "."], folderWith(long));
    expect(report.files[0].title).toHaveLength(750_000);
  });

  it("may be closed early by its reader", async () => {
    const child = startNls(["lint", ".", "--format", "json"], folderWith(long));
    child.stdout.once("data", () => child.stdout.destroy());
    expect(await outcomeOf(child)).toMatchObject({ status: 0, stderr: "" });
  });
});

// Windows cannot send a signal to one process.
describe.skipIf(process.platform === "win32")("a signal", () => {
  it.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
    ["SIGHUP", 129],
  ] as const)("%s reports the rows that finished, and exits with %i", async (signal, expected) => {
    // One job takes the shortest row first, so b's short row is done by the time that a is printed.
    const folder = folderWith({
      "a.nls.json": specText({ checks: [{ ...ENDLESS, steps: 100 }] }),
      "b.nls.json": specText({
        checks: [{ name: "cut", kind: "convergence", until: 0.5, cells: 20, steps: [10, 1e12] }],
      }),
    });
    const child = startNls(["verify", ".", "--jobs", "1"], folder);
    const outcome = outcomeOf(child);
    await once(child.stdout, "data");
    child.kill(signal);
    const { status, stdout } = await outcome;
    expect(status).toBe(expected);
    expect(stdout).toMatch(/PASS a\.nls\.json.*INCONCLUSIVE cut.*\d\.\d{4}e-\d.*warning cancelled/s);
  });

  it.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ] as const)("%s is heard during an analysis that never ends", async (signal, expected) => {
    const folder = folderWith({ "a.nls.json": specText(), "stuck.nls.json": specText() });
    const child = startNls(["lint", ".", "--check", "elsewhere"], folder, "analysis");
    const outcome = outcomeOf(child);
    await once(child.stderr, "data");
    child.kill(signal);
    const { status, stdout } = await outcome;
    expect(status).toBe(expected);
    expect(stdout).toMatch(/PASS a\.nls\.json.*warning cancelled.*INCONCLUSIVE stuck\.nls\.json/s);
  });
});
