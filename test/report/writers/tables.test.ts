import { describe, expect, it } from "vitest";
import { checkTables } from "../../../src/report/view/tables";
import { csvLine, reportsToCsv, tableToCsv } from "../../../src/report/writers/csv";
import { tableToLatex } from "../../../src/report/writers/latex-table";
import { escapeLatex } from "../../../src/report/writers/latex-text";
import { reportsToMarkdown, tableToMarkdown } from "../../../src/report/writers/markdown";
import { awkwardReports, sampleCheck, sampleReport } from "./sample";

const [table] = checkTables(sampleCheck());

describe("LaTeX", () => {
  it("sets a table with booktabs, steps as fractions and errors to five digits", () => {
    const latex = tableToLatex(table);
    expect(latex).toMatch(/\\caption.*\\toprule.*\\midrule.*\\bottomrule/s);
    expect(latex).toContain("$1/20$ & $1/20$ & $1.3228\\times 10^{-4}$ & -- &");
    expect(latex).toContain("$1/40$ & $1/40$ & $3.3071\\times 10^{-5}$ & $2.00$ &");
  });

  it("rules off the columns of each norm", () => {
    const latex = tableToLatex(checkTables(sampleCheck({ norms: ["max", "l2"] }))[0]);
    expect(latex).toContain("\\cmidrule(lr){3-4}\\cmidrule(lr){5-6}\n");
  });

  it.each([
    ["50%_\\input{x}", "50\\%\\_\\textbackslash{}input\\{x\\}"],
    ["^^5c $&#", "\\textasciicircum{}\\textasciicircum{}5c \\$\\&\\#"],
    ["[1]\n\n*", "{[}1{]} {*}"],
    ["Schrödinger, τ²", 'Schr\\"{o}dinger, \\(\\tau\\)\\(^{2}\\)'],
    ["中", "{[}U+4E2D{]}"],
  ])("keeps %j as text", (text, latex) => {
    expect(escapeLatex(text)).toBe(latex);
  });
});

describe("Markdown", () => {
  it("gives a pipe table", () => {
    expect(tableToMarkdown(table)).toContain("\n| 1/40 | 1/40 | 3.3071e-5 | 2.00 | 0.250 | 3.0 |\n");
  });

  it("lets no name open a tag, a cell or a heading", () => {
    const markdown = reportsToMarkdown(awkwardReports());
    expect(markdown).toContain("# \\</script\\>: pass\n");
    expect(markdown).toContain('| "a",b\\|c \\# d | 1/40 |');
    expect(markdown.replace(/\\./g, "")).not.toMatch(/[<[*]|^# d/m);
  });
});

describe("CSV", () => {
  it("keeps every digit", () => {
    expect(tableToCsv(table).split("\n")).toEqual([
      "h,tau,u max error,u max order,seconds,iterations",
      "0.05,0.05,0.00013228412,,0.25,3",
      "0.025,0.025,0.00003307103,2,0.25,3",
      "",
    ]);
  });

  it("quotes what needs it, and disarms formulas but not negative numbers", () => {
    const line = csvLine(['"a",b', "=1+1", " @x", "-x", -2, "x;=1", null]);
    expect(line).toBe(`"""a"",b",'=1+1,' @x,'-x,-2,"x;=1",\n`);
  });

  it("puts tables of different columns under one heading", () => {
    const checks = [sampleCheck(), sampleCheck({ name: "other", norms: ["l2"] })];
    const lines = reportsToCsv([sampleReport({ checks })])
      .trimEnd()
      .split("\n");
    expect(lines[0]).toMatch(/^file,check,verdict,table,h,tau,u max error,.*u l2 error/);
    expect(lines.map((line) => line.split(",").length)).toEqual([12, 12, 12, 12, 12]);
  });
});

it.each([
  [["/home/ada/specs/a.nls.json"], ["a.nls.json"]],
  [
    ["C:\\Users\\ada\\a.nls.json", "C:\\Users\\ada\\old\\a.nls.json"],
    ["a.nls.json", "old/a.nls.json"],
  ],
  [["specs/a.nls.json"], ["specs/a.nls.json"]],
])("CSV names the files %j with no absolute path", (files, shown) => {
  const [, ...lines] = reportsToCsv(files.map((file) => sampleReport({ file })))
    .trimEnd()
    .split("\n");
  expect([...new Set(lines.map((line) => line.split(",")[0]))]).toEqual(shown);
});

it("a solution check's one run shows its error, and no column of orders", () => {
  const { rows } = sampleCheck();
  const csv = reportsToCsv([
    sampleReport({ checks: [sampleCheck({ kind: "solution", rows: rows.slice(0, 1), refined: null })] }),
  ]);
  expect(csv.split("\n")[0]).toBe("file,check,verdict,table,h,tau,u max error,seconds,iterations");
});
