import { access, constants, mkdir } from "node:fs/promises";
import { join } from "node:path";
import { writeWhole } from "../jobs/write-whole";
import { EXPORT_KINDS, exportFiles } from "../report/writers";
import { COLLECTIONS, type FileResults } from "../report/writers/kinds";
import { closingText, diagnosticLine, fileToText } from "../report/writers/text";
import type { Shard } from "../verify/report";
import { cannot } from "./exit";
import type { OutputOptions } from "./options";
import { choosePaint, complain, confirmPrinted, print } from "./output";

/** Puts results on standard output and in the `--out` folder. Text is printed file by file, and the rest at the end. */
export class Publisher {
  readonly results: FileResults[] = [];

  private constructor(private readonly options: OutputOptions & { shard?: Shard }) {}

  /** A folder that cannot be written is refused now, not after hours of runs. */
  static async open(options: OutputOptions & { shard?: Shard }): Promise<Publisher> {
    const { out } = options;
    if (out !== undefined) {
      await mkdir(out, { recursive: true })
        .then(() => access(out, constants.W_OK))
        .catch(cannot(`write to the folder "${out}"`));
    }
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

  async finish(): Promise<void> {
    this.printRest();
    if (this.options.out !== undefined) await this.writeFolder(this.options.out);
    await confirmPrinted().catch(cannot("write to standard output"));
  }

  private printRest(): void {
    const { format, shard } = this.options;
    const reports = this.results.map(({ report }) => report);
    if (format === "text") return print(closingText(reports, choosePaint()));
    const [document] = exportFiles(format, this.results, shard);
    if (document) print(document.content);
    if (format !== "latex" && format !== "csv") return;
    // These formats hold only tables, which would leave the exit status unexplained.
    for (const { file, diagnostics } of reports) {
      for (const found of diagnostics) if (found.severity !== "info") console.error(diagnosticLine(file, found));
    }
    if (!document) complain("There is no table to print: no check has run.");
  }

  private async writeFolder(folder: string): Promise<void> {
    let count = 0;
    for (const kind of EXPORT_KINDS) {
      for (const { name, content } of exportFiles(kind, this.results, this.options.shard)) {
        const path = join(folder, COLLECTIONS.find((one) => one === kind) ?? "", name);
        await writeWhole(path, content).catch(cannot(`write ${path}`));
        count++;
      }
    }
    if (this.options.format === "text") print(`Wrote ${count} files to ${folder}\n`);
  }
}
