/** The exports that are a file for each table, plot or field, named after their spec and check. */
import type { CheckReport } from "../../verify/report";
import type { CheckTraces } from "../../verify/traces";
import { checkFigures, fileFigures } from "../figures";
import type { Figure } from "../figures/figure";
import { figureToSvg } from "../svg/svg";
import { checkTables } from "../view/tables";
import { tableToCsv } from "./csv";
import type { ExportedFile, FileResults } from "./kinds";
import { tableToLatex } from "./latex-table";
import { tableToMarkdown } from "./markdown";
import { distinct, shortSlug, stemOf } from "./names";
import { toNpy } from "./npy";
import { fieldToNpy, lastSolution, solutionToCsv } from "./solution";

const under = (stem: string, files: ExportedFile[]) =>
  files.map(({ name, content }) => ({ name: `${stem}-${name}`, content }));

function* bySpec(results: FileResults[], filesOf: (results: FileResults) => ExportedFile[]): Generator<ExportedFile> {
  const stems = distinct(results.map(({ report }) => shortSlug(stemOf(report.file))));
  for (const [index, one] of results.entries()) yield* under(stems[index], filesOf(one));
}

function byCheck(results: FileResults[], filesOf: (check: CheckReport, traces?: CheckTraces) => ExportedFile[]) {
  return bySpec(results, ({ report, traces }) =>
    report.checks.flatMap((check) => {
      const own = traces?.checks.find((candidate) => candidate.check === check.index);
      return under(`${check.index + 1}-${shortSlug(check.name)}`, filesOf(check, own));
    }),
  );
}

export function tableFiles(results: FileResults[]): Iterable<ExportedFile> {
  return byCheck(results, (check) =>
    checkTables(check).flatMap((table) => [
      { name: `${table.id}.tex`, content: tableToLatex(table) },
      { name: `${table.id}.md`, content: tableToMarkdown(table) },
      { name: `${table.id}.csv`, content: tableToCsv(table) },
    ]),
  );
}

export function* plotFiles(results: FileResults[]): Iterable<ExportedFile> {
  const toFile = (figure: Figure) => ({ name: `${figure.id}.svg`, content: figureToSvg(figure) });
  yield* bySpec(results, ({ report }) => fileFigures(report).map(toFile));
  yield* byCheck(results, (check, traces) => checkFigures(check, traces).map(toFile));
}

export function solutionFiles(results: FileResults[]): Iterable<ExportedFile> {
  return byCheck(results, (_check, traces) => {
    if (!traces?.frames?.times.length) return [];
    const solution = lastSolution(traces.frames);
    const arrays = [
      ...solution.fields.map(({ name }, index) => ({ name, content: fieldToNpy(solution, index) })),
      ...solution.axes.map(({ name, coordinates }) => ({ name, content: toNpy([coordinates.length], coordinates) })),
    ];
    const stems = distinct(arrays.map(({ name }) => shortSlug(name)));
    const files = [
      { name: "solution.csv", content: solutionToCsv(solution) },
      ...arrays.map(({ content }, index) => ({ name: `${stems[index]}.npy`, content })),
    ];
    return solution.thinned ? under("thinned", files) : files;
  });
}
