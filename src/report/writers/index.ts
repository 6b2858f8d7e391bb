/** Every export, for the command line and for the panel. */
import { basename, isAbsolute } from "node:path";
import { createReport } from "../../verify/create-report";
import type { FileReport, Shard } from "../../verify/report";
import type { Traces } from "../../verify/traces";
import { htmlReport } from "../html/html";
import { plotFiles, solutionFiles, tableFiles } from "./collections";
import { reportsToCsv } from "./csv";
import { toJson } from "./json";
import { reportsToJunit } from "./junit";
import type { ExportedFile, ExportKind, FileResults } from "./kinds";
import { schemesToLatex, sourcesToLatex, tablesToLatex } from "./latex";
import { reportsToMarkdown } from "./markdown";
import { respelt } from "./respell";
import { tracesToJson } from "./saved-traces";
import { sourceFiles } from "./source-code";

interface Material {
  results: FileResults[];
  reports: FileReport[];
  traces: (Traces | undefined)[];
  shard?: Shard;
}

const file = (name: string, content: ExportedFile["content"]) => (content.length > 0 ? [{ name, content }] : []);

const WRITERS: Record<ExportKind, (material: Material) => Iterable<ExportedFile>> = {
  json: ({ reports, shard }) => file("report.json", toJson(createReport(reports, shard))),
  traces: ({ traces, reports }) => file("traces.json", tracesToJson(traces, reports)),
  junit: ({ reports }) => file("junit.xml", reportsToJunit(reports)),
  latex: ({ reports }) => file("tables.tex", tablesToLatex(reports)),
  markdown: ({ reports }) => file("tables.md", reportsToMarkdown(reports)),
  csv: ({ reports }) => file("tables.csv", reportsToCsv(reports)),
  "scheme-latex": ({ reports }) => file("scheme.tex", schemesToLatex(reports)),
  "source-latex": ({ reports }) => file("sources.tex", sourcesToLatex(reports)),
  "source-python": ({ reports }) => sourceFiles(reports, "python"),
  "source-matlab": ({ reports }) => sourceFiles(reports, "matlab"),
  html: ({ reports, traces }) => file("report.html", htmlReport(createReport(reports), traces)),
  tables: ({ results }) => tableFiles(results),
  plots: ({ results }) => plotFiles(results),
  solutions: ({ results }) => solutionFiles(results),
};

export const EXPORT_KINDS = Object.keys(WRITERS) as ExportKind[];

/** Empty if the results hold nothing of that kind. A collection is made as it is read, one spec at a time. */
export function eachExportedFile(kind: ExportKind, results: FileResults[], shard?: Shard): Iterable<ExportedFile> {
  const reports = results.map(({ report }) => report);
  return WRITERS[kind]({ results, reports, traces: results.map(({ traces }) => traces), shard });
}

/** For the panel. It knows a spec by its absolute path, which a file that is passed on should not give away. */
export function exportFiles(kind: ExportKind, results: FileResults[]): ExportedFile[] {
  const byName = (one: FileResults) => (isAbsolute(one.report.file) ? respelt(one, basename(one.report.file)) : one);
  return [...eachExportedFile(kind, results.map(byName))];
}
