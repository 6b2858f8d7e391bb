// A damaged report is refused with a reason, or else merges and goes through every writer. Nothing else may happen.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { EXPORT_KINDS, exportFiles } from "../../src/report/writers";
import { fileToText } from "../../src/report/writers/text";
import { mergeReports } from "../../src/verify/merge";
import { ReportError } from "../../src/verify/report-error";
import { parseReport } from "../../src/verify/saved";

type Path = string[];

const saved = (folder: string) =>
  JSON.parse(readFileSync(new URL(`../release/${folder}/report.json`, import.meta.url), "utf8"));
const RUNS = Number(process.env.NLS_FUZZ_RUNS ?? 300);

const isHolder = (value: unknown): value is object => typeof value === "object" && value !== null;

/** Of a list of numbers only the first is taken, so that the curves do not crowd out the rest. */
function pathsIn(value: unknown): Path[] {
  if (!isHolder(value)) return [];
  const entries = Object.entries(value).slice(0, typeof value[0] === "number" ? 1 : undefined);
  return entries.flatMap(([key, inner]) => [[key], ...pathsIn(inner).map((path) => [key, ...path])]);
}

const OF_ANY_TYPE = [undefined, null, true, 0, "x", [], {}, [null]];
const NUMBERS = [0, -1, 0.5, 7, 1e9, 1e308, -1e308, 5e-324];
const TEXTS = ["", "__proto__", "\\frac{", "\0", "done", "broken", "fail", "compare", "conservation", "spectral"];

/** Most damage keeps the type, since a wrong type never gets past the reader. */
function damageOf(value: unknown): fc.Arbitrary<unknown> {
  if (typeof value === "number" || value === null) return fc.constantFrom(null, ...NUMBERS);
  if (typeof value === "string") return fc.constantFrom(...TEXTS);
  if (Array.isArray(value)) return fc.constantFrom([], value.slice(1), [...value, ...value]);
  return fc.constantFrom(...OF_ANY_TYPE);
}

function damaged(report: object): fc.Arbitrary<object> {
  const holderOf = (root: object, path: Path) => path.slice(0, -1).reduce((holder, key) => holder[key], root);
  const paths = pathsIn(report).filter((path) => !path.slice(0, -1).includes("spec"));
  const change = fc.nat(paths.length - 1).chain((index) => {
    const path = paths[index];
    const usual = { arbitrary: damageOf(holderOf(report, path)[path.at(-1)!]), weight: 4 };
    return fc.tuple(fc.constant(path), fc.oneof(usual, { arbitrary: fc.constantFrom(...OF_ANY_TYPE), weight: 1 }));
  });
  return change.map(([path, value]) => {
    const copy = structuredClone(report);
    holderOf(copy, path)[path.at(-1)!] = value;
    return copy;
  });
}

/** Whether the reports were accepted. */
function mergeAndWrite(reports: object[]): boolean {
  let files;
  try {
    ({ files } = mergeReports(reports.map((report) => parseReport(JSON.stringify(report)))));
  } catch (error) {
    if (error instanceof ReportError) return false;
    throw error;
  }
  const results = files.map((report) => ({ report }));
  for (const one of results) fileToText(one);
  for (const kind of EXPORT_KINDS) exportFiles(kind, results);
  return true;
}

it("refuses a report whose curves are null, and says where", () => {
  const report = saved("whole");
  report.files[0].details.stability.curves = null;
  expect(() => parseReport(JSON.stringify(report))).toThrow("files.0.details.stability.curves is missing or wrong");
});

it("writes or refuses any damaged report", () => {
  const whole = saved("whole");
  const alone = whole.files.map((file) => damaged({ ...whole, files: [file] }).map((report) => [report]));
  const second = saved("shard-2");
  const shards = damaged(saved("shard-1")).map((report) => [report, second]);
  let accepted = 0;
  const property = fc.property(fc.oneof(...alone, shards), (reports) => void (accepted += +mergeAndWrite(reports)));
  fc.assert(property, { seed: 13, numRuns: RUNS, endOnFailure: true, unbiased: true });
  expect(accepted).toBeGreaterThan(RUNS / 4);
});
