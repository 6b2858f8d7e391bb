// The folders here were written by version 0.1.0, in `specs`, and must never be written again:
//   nls verify . --out ../whole
//   nls verify kinds.nls.json failing.nls.json --shard K/2 --out ../shard-K
// Only the data are kept; `files.txt` names all that was written. Absolute paths were shortened to /specs.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { EXPORT_KINDS, exportFiles } from "../../src/report/writers";
import { parseTraces } from "../../src/report/writers/saved-traces";
import { parseReport } from "../../src/verify/saved";
import { folderWith } from "../support/folder";
import { nls, nlsReport } from "../support/nls";

const HERE = fileURLToPath(new URL(".", import.meta.url));
const read = (...path: string[]) => readFileSync(join(HERE, ...path), "utf8");
const released = JSON.parse(read("whole", "report.json"));

/** Every field with its type, as in `files.0.checks.*.rows.*.tau: number`. */
function fieldsOf(value: unknown, path = ""): string[] {
  if (value === null) return [];
  if (typeof value !== "object") return [`${path}: ${typeof value}`];
  const nameOf = (key: string) => (Array.isArray(value) && path !== ".files" ? "*" : key);
  return Object.entries(value).flatMap(([key, inner]) => fieldsOf(inner, `${path}.${nameOf(key)}`));
}

const verdictsOf = ({ files }) =>
  files.map(({ file, verdict, analysis, checks, diagnostics }) => ({
    file: file.replaceAll("\\", "/"),
    verdict,
    analysis,
    checks: checks.map(({ name, kind, verdict }) => ({ name, kind, verdict })),
    errors: [...new Set(diagnostics.filter(({ severity }) => severity === "error").map(({ code }) => code))].sort(),
  }));

const errorsOf = ({ files }): number[] =>
  files
    .flatMap(({ checks }) => checks.filter(({ kind }) => kind === "convergence" || kind === "compare"))
    .flatMap(({ rows }) => rows.map(({ errors }) => errors.u.max));

it.each(["whole", "shard-1", "shard-2"])("opens the report and traces of %s, and exports them", (folder) => {
  const report = parseReport(read(folder, "report.json"));
  const traces = parseTraces(read(folder, "traces.json"));
  expect(report).toMatchObject(JSON.parse(read(folder, "report.json")));
  const results = report.files.map((one, index) => ({ report: one, traces: traces[index] }));
  const exported = EXPORT_KINDS.flatMap((kind) => exportFiles(kind, results));
  expect(exported.map(({ name }) => name)).toContainEqual(expect.stringMatching(/^kinds-.*-u\.npy$/));
});

it("merges the released shards", async () => {
  const { status, report } = await nlsReport(["merge", "shard-2/report.json", "shard-1/report.json"], HERE);
  const [failing, , kinds] = verdictsOf(released);
  expect(verdictsOf(report)).toEqual([kinds, failing]);
  expect(status).toBe(1);
});

it("still writes every file, field, column, verdict and error of the release", async () => {
  const out = folderWith({});
  const { status } = await nls(["verify", ".", "--out", out], join(HERE, "specs"));
  const today = JSON.parse(readFileSync(join(out, "report.json"), "utf8"));
  expect(status).toBe(2);
  expect(verdictsOf(today)).toMatchObject(verdictsOf(released));

  const fields = new Set(fieldsOf(today));
  // Which further runs a verdict needs, and which fixes are offered, may change. Opening the report holds their shape.
  expect(fieldsOf(released).filter((field) => !fields.has(field) && !/\.(extraRows|fixes)\./.test(field))).toEqual([]);
  expect(errorsOf(today)).toEqual(errorsOf(released).map((error) => expect.closeTo(error, 10)));

  const names = read("whole", "files.txt").trim().split("\n");
  expect(names.filter((name) => !existsSync(join(out, name)) && !name.includes("further"))).toEqual([]);
  const columnsOf = (csv: string) => csv.split("\n")[0].split(",");
  expect(columnsOf(readFileSync(join(out, "tables.csv"), "utf8"))).toEqual(
    expect.arrayContaining(columnsOf(read("whole", "tables.csv"))),
  );
});
