/** `nls verify`, `nls lint` and `nls derive`. */
import { setMaxListeners } from "node:events";
import { resolve } from "node:path";
import pLimit from "p-limit";
import { Engine } from "../jobs/engine";
import type { Thread } from "../jobs/thread";
import type { FileResults } from "../report/writers/kinds";
import { respelt } from "../report/writers/respell";
import { printable } from "../report/writers/terminal";
import { workOf } from "../run/request-key";
import type { Preparation } from "../verify/prepare";
import { Forecast } from "../verify/progress";
import type { FileReport, Shard } from "../verify/report";
import { selectChecks } from "../verify/selection";
import { unanalysed } from "../verify/unanalysed";
import { fileVerdict } from "../verify/verdict";
import { explainFault, SIGNAL_STATUS } from "./exit";
import { findSpecs } from "./find-specs";
import { WORKER_FILE } from "./first-thread";
import type { CheckOptions } from "./options";
import { complain } from "./output";
import { ProgressLine } from "./progress-line";
import { Publisher } from "./publisher";

/** How each command has a file prepared. */
const PREPARED_BY = { verify: "prove", lint: "prepare", derive: "derive" } as const;
type Command = keyof typeof PREPARED_BY;

interface PreparedFile {
  /** As the user spelt it. */
  file: string;
  preparation: Preparation;
}

function resultsOf({ file, preparation }: PreparedFile, outcome: FileResults): FileResults {
  return respelt({ ...outcome, sources: preparation.sources }, file);
}

/** Without what concerns only the checks that were not selected. */
function lintReport({ report }: Preparation, selected: number[]): FileReport {
  if (report.verdict === "invalid") return report;
  const diagnostics = report.diagnostics.filter(({ checks }) => checks?.some((one) => selected.includes(one)) ?? true);
  return { ...report, diagnostics, verdict: fileVerdict(diagnostics, []) };
}

/** Under `npm` or `timeout` one Ctrl-C arrives twice: from the terminal, and passed on by the parent. */
const REPEATED_SIGNAL_MILLISECONDS = 1000;

/** A file holds the results of all its runs until it ends, so only enough run to give the pool a choice of rows. */
const FILES_PER_JOB = 3;
/** Files are published in order, and hold their plots until then. So many may end ahead of a slow one. */
const WAITING_FILES = 16;

class Verification {
  private readonly engine: Engine;
  private readonly progress = new ProgressLine(process.stderr);
  private readonly interruption = new AbortController();
  /** The exit status after a signal or an internal error, which replaces that of the verdicts. */
  private status?: number;
  private interruptedAt?: number;

  constructor(
    private readonly options: CheckOptions,
    private readonly publisher: Publisher,
    firstThread?: Thread,
  ) {
    const { jobs, memory } = options;
    setMaxListeners(0, this.interruption.signal);
    const onRunError = process.env.NLS_DEBUG ? console.error : undefined;
    const onOneThread = (notice: string) => {
      this.progress.erase();
      complain(notice);
    };
    this.engine = new Engine({
      workerFile: WORKER_FILE,
      firstThread,
      jobs,
      memoryBudget: memory,
      onRunError,
      onOneThread,
    });
    for (const [signal, status] of Object.entries(SIGNAL_STATUS)) process.on(signal, () => this.interrupt(status));
  }

  async prepare(files: string[], command: Command): Promise<PreparedFile[]> {
    const prepared: PreparedFile[] = [];
    for (const [index, file] of files.entries()) {
      if (files.length > 1) this.progress.show(`Analysing ${index + 1} of ${files.length}: ${printable(file)}`);
      prepared.push({ file, preparation: await this.prepareOne(file, command) });
    }
    this.progress.erase();
    return prepared;
  }

  async lint(prepared: PreparedFile[], selection: number[][]): Promise<void> {
    for (const [index, one] of prepared.entries()) {
      await this.publisher.add(resultsOf(one, { report: lintReport(one.preparation, selection[index]) }));
    }
  }

  /** Several files run at a time, so that no worker waits. They are published in order. */
  async verify(prepared: PreparedFile[], selection: number[][]): Promise<void> {
    const { check: names, shard } = this.options;
    const forecast = new Forecast();
    const atOnce = FILES_PER_JOB * this.engine.jobs;
    const inTurn = pLimit(atOnce);
    const ahead = this.publisher.needsTraces ? atOnce + WAITING_FILES : Infinity;
    const published: Promise<void>[] = [];
    for (const [index, one] of prepared.entries()) {
      const { file, preparation } = one;
      const rows = selection[index].flatMap((check) => preparation.plans[check].rows);
      const stopExpecting = forecast.expect(rows.reduce((work, { run }) => work + workOf(run), 0));
      this.progress.expect(index, rows.length);
      const run = () => {
        stopExpecting();
        return this.engine.verify(preparation, {
          checks: names || shard ? selection[index] : undefined,
          // Of several shards, the first runs the checks that decide open claims. `merge` weighs them.
          addsChecks: !names && (shard?.index ?? 1) === 1,
          signal: this.interruption.signal,
          traces: this.publisher.needsTraces,
          forecast,
          programs: {
            leave: async (commands) => (this.options.runPrograms ? commands : []),
            advice: "If you trust it, add --run-programs.",
          },
          onProgress: (progress) => this.progress.update(index, progress),
        });
      };
      const publish = async () => {
        await published[index - ahead];
        const outcome = await inTurn(run).catch((error) => ({ report: this.afterFault(file, error).report }));
        await published[index - 1];
        this.progress.erase();
        await this.publisher.add(resultsOf(one, outcome));
      };
      published.push(publish());
    }
    await Promise.all(published);
  }

  async finish(shard?: Shard): Promise<number> {
    await this.engine.dispose();
    const status = await this.publisher.finish(shard);
    return this.status ?? status;
  }

  /** The first signal ends the runs and reports what has finished. The second does not wait for that. */
  private interrupt(status: number): void {
    this.interruptedAt ??= performance.now();
    if (performance.now() - this.interruptedAt > REPEATED_SIGNAL_MILLISECONDS) process.exit(status);
    this.status = status;
    this.interruption.abort();
  }

  private async prepareOne(file: string, command: Command): Promise<Preparation> {
    try {
      const document = { file: resolve(file), unsaved: {} };
      const preparation = await this.engine[PREPARED_BY[command]](document, this.interruption.signal);
      return preparation ?? unanalysed(resolve(file), "cancelled", "The analysis of this file was cancelled.");
    } catch (error) {
      return this.afterFault(file, error);
    }
  }

  /** After an internal error in one file, the others are still verified. */
  private afterFault(file: string, error: unknown): Preparation {
    this.progress.erase();
    const status = explainFault(error, file);
    this.status ??= status;
    return unanalysed(resolve(file), "run-error", "An internal error stopped the verifier on this file.");
  }
}

export async function verifyOrLint(
  command: Command,
  paths: string[],
  options: CheckOptions,
  firstThread?: Thread,
): Promise<number> {
  const files = findSpecs(paths);
  const publisher = await Publisher.open(options, files.length, command === "derive");
  const verification = new Verification(options, publisher, firstThread);
  const prepared = await verification.prepare(files, command);
  const preparations = prepared.map(({ preparation }) => preparation);
  const { check: names, shard } = options;
  await verification[command === "verify" ? "verify" : "lint"](prepared, selectChecks(preparations, { names, shard }));
  return verification.finish(shard && { ...shard, selected: selectChecks(preparations, { names }) });
}
