import { createHash } from "node:crypto";
import { readdir, readFile, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { version } from "../../../package.json";
import type { Engine } from "../../jobs/engine";
import { writeWhole } from "../../jobs/write-whole";
import { fileKey } from "../../spec/same-file";
import { TRACES_VERSION } from "../../verify/traces";
import { asError } from "./errors";
import { tracesOfReport } from "./match-traces";
import type { Results } from "./results";
import type { TrackedSpec } from "./tracked-spec";

/** Room for the plots of a few large specs, and for thousands of reports. */
const MOST_BYTES = 512 * 2 ** 20;

/** Keeps each spec's records on the disk, so that they outlast the window. The plots are read only when needed. */
export class Archive {
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly engine: Pick<Engine, "exportFiles" | "parseTraces">,
    private readonly folder: string,
    private readonly onSaveFailure: (error: Error) => void,
  ) {}

  save(spec: TrackedSpec): Promise<void> {
    const { file } = spec;
    // Copies, since the plots may be unloaded before their turn comes.
    const records = spec.records.map((results) => ({ ...results }));
    return this.inTurn(async () => {
      const reports = records.map((results) => ({ ...results, traces: undefined }));
      await writeWhole(this.pathOf(file, "json"), JSON.stringify({ version, records: reports }));
      const hasPlots = records.some(({ traces }) => traces?.checks.length);
      const [plots] = hasPlots ? await this.engine.exportFiles("traces", records) : [];
      const path = this.pathOf(file, "traces.json");
      await (plots ? writeWhole(path, plots.content) : rm(path, { force: true }));
    }).catch((thrown: unknown) => this.onSaveFailure(asError(thrown)));
  }

  /** None if they are missing or damaged, or are those of another version, which might judge otherwise. */
  load(file: string): Promise<Results[]> {
    return this.inTurn(async () => {
      const saved = JSON.parse(await readFile(this.pathOf(file, "json"), "utf8"));
      return saved.version === version ? (saved.records as Results[]) : [];
    }).catch(() => []);
  }

  async loadPlots(spec: TrackedSpec): Promise<void> {
    const { file, records } = spec;
    if (records.every(({ traces }) => traces)) return;
    const read = async () => this.engine.parseTraces(await readFile(this.pathOf(file, "traces.json"), "utf8"));
    const saved = (await this.inTurn(read).catch(() => undefined)) ?? [];
    for (const [index, results] of records.entries()) {
      results.traces ??= tracesOfReport(saved, results.report, index) ?? { version: TRACES_VERSION, checks: [] };
    }
    spec.announce("plots");
  }

  /** Frees the memory that the plots take. */
  unloadPlots({ records }: TrackedSpec): void {
    for (const results of records) results.traces = undefined;
  }

  /** Removes the files written longest ago, until the rest fit. */
  trim(mostBytes = MOST_BYTES): Promise<void> {
    return this.inTurn(async () => {
      const paths = (await readdir(this.folder)).map((name) => join(this.folder, name));
      const files = await Promise.all(paths.map(async (path) => ({ path, status: await stat(path) })));
      let bytes = 0;
      for (const { path, status } of files.sort((a, b) => b.status.mtimeMs - a.status.mtimeMs)) {
        bytes += status.size;
        if (bytes > mostBytes) await rm(path);
      }
      // The folder does not exist until something is saved.
    }).catch(() => undefined);
  }

  /** Settles when all that was asked for so far is on the disk. */
  async flushed(): Promise<void> {
    await this.queue;
  }

  private pathOf(file: string, extension: string): string {
    return join(this.folder, `${createHash("sha256").update(fileKey(file)).digest("hex").slice(0, 32)}.${extension}`);
  }

  /** One after another, so that a read sees the writes that were asked for before it. */
  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => undefined);
    return done;
  }
}
