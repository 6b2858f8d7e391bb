import { describe, expect, it } from "vitest";
import { reportsToJunit } from "../../src/report/writers/junit";
import { createReport } from "../../src/verify/create-report";
import { mergeReports } from "../../src/verify/merge";
import type { Report, Shard } from "../../src/verify/report";
import { parseReport } from "../../src/verify/saved";
import { selectChecks } from "../../src/verify/selection";
import { verify } from "../../src/verify/verify";
import { COMPACT } from "../checks/specs";
import { prepared, runHere } from "../support/verify";

const check = { kind: "conservation", until: 0.2, h: 0.5, tau: 0.07 };
const checks = [
  { ...check, name: "sweep", vary: { beta: [1, 3] }, problem: { exact: null, initial: { u: "sech(x)" } } },
  { ...check, name: "wrong", expect: { mass: 3 } },
];
const preparations = [prepared({ problem: COMPACT, scheme: COMPACT, checks }), prepared("right/zero-invariant")];

async function reportOf(shard?: Shard): Promise<Report> {
  const selected = selectChecks(preparations, { shard });
  const outcomes = await Promise.all(
    preparations.map((each, file) => verify(each, runHere, { checks: selected[file] })),
  );
  const timeless = (key: string, value: unknown) => (key === "seconds" ? 0 : value);
  return parseReport(
    JSON.stringify(
      createReport(
        outcomes.map(({ report }) => report),
        shard,
      ),
      timeless,
    ),
  );
}

const shards = await Promise.all([1, 2, 3].map((index) => reportOf({ index, count: 3 })));

describe("selecting", () => {
  it("deals the checks of all files in turn", () => {
    expect([1, 2].map((index) => selectChecks(preparations, { shard: { index, count: 2 } }))).toEqual([
      [[0, 2], []],
      [[1], [0]],
    ]);
  });

  it("takes a name with or without its values", () => {
    expect(selectChecks(preparations, { names: ["sweep"] })).toEqual([[0, 1], []]);
    expect(selectChecks(preparations, { names: ["sweep (beta = 3)", "conservation"] })).toEqual([[1], [0]]);
    expect(() => selectChecks(preparations, { names: ["swep"] })).toThrow('Did you mean "sweep"');
  });
});

describe("merging", () => {
  it("gives the report of one run", async () => {
    const merged = mergeReports([shards[2], shards[0], shards[1]]);
    expect(merged).toEqual(await reportOf());
    expect([...shards, merged].map(({ files }) => files[0].verdict)).toEqual(["pass", "pass", "fail", "fail"]);
  });

  it("finds a claim untested only once every check is in, and JUnit shows it either way", () => {
    const parts = structuredClone(shards).map((shard) => ({ ...shard, files: shard.files.slice(1) }));
    const place = { line: 1, column: 1, endLine: 1, endColumn: 2 };
    for (const { files } of parts) {
      files[0].diagnostics = [];
      files[0].checks = files[0].checks.map((one) => ({ ...one, verdict: "pass" }));
      files[0].ledger = [
        { claim: "invariant", name: "charge", claimed: "conserved", state: "open", evidence: [], place },
      ];
    }
    const withoutCheck = mergeReports([
      createReport(parts.find(({ files }) => files[0].checks.length === 0)!.files),
    ]).files;
    expect(withoutCheck[0].verdict).toBe("pass");
    expect(reportsToJunit(withoutCheck)).toContain("open: charge");

    const { files } = mergeReports(parts);
    expect(files[0].verdict).toBe("inconclusive");
    expect(reportsToJunit(files)).toMatch(/<skipped [^>]*type="untested-claim"/);
  });

  it("refuses what could hide a failure", () => {
    const edited = structuredClone(shards[2]);
    edited.files[0].spec = {};
    expect(() => mergeReports(shards.slice(0, 2))).toThrow("Shard 3/3 is missing");
    expect(() => mergeReports([shards[0], shards[1], shards[1]])).toThrow("Shard 2/3 is given twice");
    expect(() => mergeReports([shards[0], shards[1], edited])).toThrow("was not the same");
    expect(() => mergeReports([shards[0], shards[1], { ...shards[2], files: shards[2].files.slice(1) }])).toThrow(
      "same files",
    );
  });
});

it.each([
  ["cut short", (text: string) => text.slice(0, -9)],
  ["not a report", () => "[1]"],
  ["version 2", (text: string) => text.replace('"version":1', '"version":2')],
  [
    "files.0.checks.0.rows.0.tau is missing",
    (text: string) => text.replace(/"tau":[\d.]+,"steps"/, '"tau":"x","steps"'),
  ],
])("a saved report is refused as %s", (message, damage) => {
  expect(() => parseReport(damage(JSON.stringify(shards[0])))).toThrow(message);
});
