// Shards that are not the whole of one run could add up to a pass that the run would not give.
import type { Report, Shard } from "./report";
import { ReportError } from "./report-error";
import { wasPlanned } from "./unanalysed";

/** Shards may have run on different systems. */
export const portablePath = (file: string): string => file.replaceAll("\\", "/");

/**
 * Refuses reports that are not all the shards of one run. Gives the checks that this run selected, by file and index;
 * none where the reports do not tell.
 */
export function checksOfWholeRun(reports: readonly Report[]): number[][] {
  const shards = reports.flatMap(({ shard }) => shard ?? []);
  if (shards.length === 0) return [];
  if (shards.length < reports.length || shards.some(({ count }) => count !== shards[0].count)) {
    throw new ReportError(`These reports are not all shards of one run of ${shards[0].count}.`);
  }
  requireEachOnce(shards);
  const filesOf = ({ files }: Report) => JSON.stringify(files.map(({ file }) => portablePath(file)));
  if (reports.some((report) => filesOf(report) !== filesOf(reports[0]))) {
    throw new ReportError("These shards were not given the same files in the same order, so checks may be missing.");
  }
  return reports[0].files.map((_, file) => selectedIn(reports, file));
}

function requireEachOnce(shards: readonly Shard[]): void {
  const [{ count }] = shards;
  const indices = shards.map(({ index }) => index).sort((a, b) => a - b);
  const repeated = indices.find((index, at) => index === indices[at - 1]);
  if (repeated !== undefined) throw new ReportError(`Shard ${repeated}/${count} is given twice.`);
  if (indices.length < count) {
    const missing = indices.findIndex((index, at) => index !== at + 1) + 1 || indices.length + 1;
    const more = count - indices.length - 1;
    throw new ReportError(`Shard ${missing}/${count} is missing${more > 0 ? `, and ${more} more` : ""}.`);
  }
}

function selectedIn(reports: readonly Report[], file: number): number[] {
  const selectionOf = ({ shard }: Report) => shard!.selected?.[file];
  const [first, ...others] = reports.filter(({ files }) => wasPlanned(files[file]));
  const unlike = others.find((other) => JSON.stringify(selectionOf(other)) !== JSON.stringify(selectionOf(first)));
  if (unlike) {
    const [one, other] = [first, unlike].map(({ shard }) => `${shard!.index}/${shard!.count}`);
    throw new ReportError(
      `Shards ${one} and ${other} selected different checks of ${first.files[file].file}, so some may have run ` +
        "nowhere. Give every shard the same --check options.",
    );
  }
  return (first && selectionOf(first)) ?? [];
}
