import { join } from "node:path";
import { requireWritable, writeWhole } from "../jobs/write-whole";
import { eachExportedFile, EXPORT_KINDS } from "../report/writers";
import { COLLECTIONS, type ExportKind, type FileResults } from "../report/writers/kinds";
import { closingText, diagnosticLine, fileToText } from "../report/writers/text";
import type { Shard } from "../verify/report";
import { cannot, explainFault, statusOf } from "./exit";
import type { OutputOptions } from "./options";
import { choosePaint, complain, confirmPrinted, print } from "./output";

const requireFolder = (folder: string) => requireWritable(folder).catch(cannot(`write to the folder "${folder}"`));

/** Puts results on standard output and in the `--out` folder. Text is printed file by file, and the rest at the end. */
export class Publisher {
  private readonly results: FileResults[] = [];
  /** The exit status of each output that failed. */
  private readonly failures: number[] = [];

  private constructor(private readonly options: OutputOptions) {}

  /** A folder that cannot be written is refused now, not after hours of runs. */
  static async open(options: OutputOptions): Promise<Publisher> {
    if (options.out !== undefined) await requireFolder(options.out);
    return new Publisher(options);
  }

  get needsTraces(): boolean {
    return this.options.out !== undefined || this.options.format === "html";
  }

  add(results: FileResults): void {
    this.results.push(results);
    if (this.options.format !== "text") return;
    print((this.results.length > 1 ? "\n" : "") + fileToText(results, choosePaint()));
  }

  /** Writes all that can be written, says what could not, and gives the exit status. */
  async finish(shard?: Shard): Promise<number> {
    const { out, format } = this.options;
    // The folder comes first, since a terminal or a pipe that nobody reads can block for ever.
    let count = 0;
    if (out !== undefined) for (const kind of EXPORT_KINDS) count += await this.write(kind, out, shard);
    await this.attempt(async () => {
      this.printRest(shard);
      if (out !== undefined && format === "text") print(`Wrote ${count} files to ${out}\n`);
      await confirmPrinted().catch(cannot("write to standard output"));
    });
    if (this.failures.length > 0) return this.failures.reduce((worst, status) => Math.max(worst, status));
    return statusOf(this.results.map(({ report }) => report));
  }

  private printRest(shard?: Shard): void {
    const { format } = this.options;
    const reports = this.results.map(({ report }) => report);
    if (format === "text") return print(closingText(reports, choosePaint()));
    const [document] = eachExportedFile(format, this.results, shard);
    if (document) print(document.content);
    if (format !== "latex" && format !== "csv") return;
    // These formats hold only tables, which would leave the exit status unexplained.
    for (const { file, diagnostics } of reports) {
      for (const found of diagnostics) if (found.severity !== "info") console.error(diagnosticLine(file, found));
    }
    if (!document) complain("There is no table to print: no check has run.");
  }

  /** Gives the number of files that were written. */
  private async write(kind: ExportKind, out: string, shard?: Shard): Promise<number> {
    const folder = join(out, COLLECTIONS.find((one) => one === kind) ?? "");
    let count = 0;
    await this.attempt(async () => {
      for (const { name, content } of eachExportedFile(kind, this.results, shard)) {
        // A blocked folder is named once, not for each of its files.
        if (count === 0) await requireFolder(folder);
        const path = join(folder, name);
        await this.attempt(() => writeWhole(path, content).then(() => void count++, cannot(`write ${path}`)));
      }
    });
    return count;
  }

  private async attempt(output: () => Promise<void>): Promise<void> {
    await output().catch((error: unknown) => this.failures.push(explainFault(error)));
  }
}
