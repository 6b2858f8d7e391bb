import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import type { ResourceLimits } from "node:worker_threads";
import type { Fix } from "../diagnostics/finding";
import type { LanguageService } from "../language/service";
import type { SpecDocument } from "../language/types";
import type { Choices } from "../report/choices";
import type { Tag } from "../report/view/markup";
import type { ExportedFile, ExportKind, FileResults } from "../report/writers/kinds";
import type { Preparation } from "../verify/prepare";
import type { Report } from "../verify/report";
import type { Traces } from "../verify/traces";
import { verify, type Runner, type VerifyOptions } from "../verify/verify";
import { availableMemory } from "./memory";
import { Pool, type Limits } from "./pool";
import { withRowCache } from "./row-cache";
import { TaskQueue, type TaskOptions } from "./task-queue";
import { IdleThreads, Thread } from "./thread";

export interface EngineOptions extends Partial<Limits> {
  /** The path of the built `worker.js`. */
  workerFile: string;
  /** A worker of that file that has been started already. The engine takes it over. */
  firstThread?: Thread;
  /** Hears of the error behind each lost row. The report has only its message. */
  onRunError?(error: unknown): void;
  /** Hears, once, a sentence for the user if a large row has to do without more threads. */
  onOneThread?(notice: string): void;
}

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const CACHE_BYTES = 128 * 2 ** 20;
/** Analysis and algebra make many short-lived objects. With room for them, the collector copies few. */
const LARGE_YOUNG_GENERATION = { maxYoungGenerationSizeMb: 192 };

const ONE_THREAD =
  "Threads cannot share WebAssembly memory here, so each row runs on one thread. The results are the same.";

/** The questions whose answer is of no use once the same one has been asked of newer text. */
const SUPERSEDED_BY_NEWER = new Set<keyof LanguageService>(["semanticTokens", "completions", "signature", "hover"]);

/** All that a front end can ask for. The work is done in threads, which start on demand and end when idle. */
export class Engine {
  private readonly limits: Limits = { jobs: 1, memoryBudget: 0 };
  private readonly threads = new Set<Thread>();
  private readonly verifications = new Set<AbortController>();
  private readonly pool: Pool;
  private readonly run: Runner;
  /** Findings and the language service. It has a thread of its own, so that typing waits for nothing else. */
  private readonly typingQueue: TaskQueue;
  /** Analysis before a run, exports, and reading saved reports. */
  private readonly backgroundQueue: TaskQueue;
  /** Exact algebra, which must hold up neither of those. */
  private readonly algebraQueue: TaskQueue;
  private disposed = false;
  private hasSaidOneThread = false;

  constructor(private readonly options: EngineOptions) {
    const threads = new IdleThreads(() => this.startThread());
    if (options.firstThread) threads.giveBack(this.adopt(options.firstThread));
    this.pool = new Pool(threads, this.limits, () => {
      if (!this.hasSaidOneThread) options.onOneThread?.(ONE_THREAD);
      this.hasSaidOneThread = true;
    });
    this.run = withRowCache((request, control) => {
      const result = this.pool.run(request, control);
      result.catch((error: unknown) => control.signal.aborted || options.onRunError?.(error));
      return result;
    }, CACHE_BYTES);
    this.backgroundQueue = new TaskQueue(threads, { task: 30 * MINUTE, dropped: 100 });
    const algebraThread = new IdleThreads(() => this.startThread(MINUTE, LARGE_YOUNG_GENERATION));
    this.algebraQueue = new TaskQueue(algebraThread, { task: 5 * MINUTE, dropped: 3 * SECOND });
    const typingThread = new IdleThreads(() => this.startThread(15 * MINUTE, LARGE_YOUNG_GENERATION));
    this.typingQueue = new TaskQueue(typingThread, { task: MINUTE, dropped: 3 * SECOND });
    this.configure(options);
  }

  /** What is left out, or 0, takes its default: a job for each core, and half of the memory. */
  configure({ jobs, memoryBudget }: Partial<Limits>): void {
    this.limits.jobs = Math.max(1, Math.floor(jobs || availableParallelism()));
    this.limits.memoryBudget = memoryBudget || availableMemory() / 2;
    this.pool.dispatchSoon();
  }

  /** Reads and analyses text as it is typed. Undefined if newer text of the same file has been sent since. */
  lint(document: SpecDocument, onFirstLook?: TaskOptions["onFirstLook"]): Promise<Preparation | undefined> {
    const topic = `lint ${document.file}`;
    return this.typingQueue.submit((remote) => remote.lint(document, this.limits.memoryBudget), { topic, onFirstLook });
  }

  /** Calls the language service. Undefined if superseded. */
  ask<Method extends keyof LanguageService>(method: Method, ...parameters: Parameters<LanguageService[Method]>) {
    const topic = SUPERSEDED_BY_NEWER.has(method) ? `${method} ${(parameters[0] as SpecDocument).file}` : undefined;
    const answer = this.typingQueue.submit((remote) => remote.ask(method, parameters), { topic, urgent: true });
    return answer as Promise<ReturnType<LanguageService[Method]> | undefined>;
  }

  /** Reads and analyses a file that is to be verified. Undefined if cancelled. */
  prepare(document: SpecDocument, signal?: AbortSignal): Promise<Preparation | undefined> {
    return this.backgroundQueue.submit((remote) => remote.prepare(document, this.limits.memoryBudget), { signal });
  }

  /** As `prepare`, but with no search for unclaimed invariants, which decides no verdict and may outlast the rows. */
  prove(document: SpecDocument, signal?: AbortSignal): Promise<Preparation | undefined> {
    return this.backgroundQueue.submit((remote) => remote.prove(document, this.limits.memoryBudget), { signal });
  }

  /** Analyses a file as `prepare` does, and derives its lemmas too. Undefined if cancelled. */
  derive(document: SpecDocument, signal?: AbortSignal): Promise<Preparation | undefined> {
    return this.algebraQueue.submit((remote) => remote.derive(document, this.limits.memoryBudget), { signal });
  }

  /** Runs the checks. After a cancel it resolves with the rows that had finished. */
  async verify(preparation: Preparation, options: VerifyOptions = {}): ReturnType<typeof verify> {
    const controller = new AbortController();
    const cancel = () => controller.abort();
    // Every row listens to it.
    setMaxListeners(0, controller.signal);
    if (this.disposed || options.signal?.aborted) cancel();
    options.signal?.addEventListener("abort", cancel);
    this.verifications.add(controller);
    try {
      return await verify(preparation, this.run, { ...options, signal: controller.signal });
    } finally {
      this.verifications.delete(controller);
      options.signal?.removeEventListener("abort", cancel);
    }
  }

  /** Empty if the results hold nothing of that kind. */
  async exportFiles(kind: ExportKind, results: FileResults[], choices?: Choices): Promise<ExportedFile[]> {
    return (await this.backgroundQueue.submit((remote) => remote.exportFiles(kind, results, choices))) ?? [];
  }

  drawingToPdf(drawing: Tag): Promise<Uint8Array | undefined> {
    return this.backgroundQueue.submit((remote) => remote.drawingToPdf(drawing));
  }

  /** The fix that adds an audit of a data file to a spec. It rejects with a message for the user. */
  auditCheck(document: SpecDocument, dataFile: string, until: string): Promise<Fix | undefined> {
    return this.backgroundQueue.submit((remote) =>
      remote.auditCheck(document, dataFile, until, this.limits.memoryBudget),
    );
  }

  /** Rejects, with a message for the user, if the text is no report. */
  parseReport(text: string): Promise<Report | undefined> {
    return this.backgroundQueue.submit((remote) => remote.parseReport(text));
  }

  /** The same for the `traces.json` that lies beside a saved report. */
  parseTraces(text: string): Promise<Traces[] | undefined> {
    return this.backgroundQueue.submit((remote) => remote.parseTraces(text));
  }

  /** Settles when the runs now in progress have given up their threads, which after a cancel is a little later. */
  settled(): Promise<void> {
    return this.pool.settled();
  }

  /** The most threads that compute rows at a time. */
  get jobs(): number {
    return this.limits.jobs;
  }

  get threadCount(): number {
    return this.threads.size;
  }

  /** Cancels everything, and settles when no thread is left. */
  async dispose(): Promise<void> {
    this.disposed = true;
    for (const controller of this.verifications) controller.abort();
    for (const queue of [this.typingQueue, this.backgroundQueue, this.algebraQueue]) queue.drop(() => true);
    await Promise.all([...this.threads].map((thread) => thread.terminate()));
  }

  private startThread(idleMilliseconds?: number, resourceLimits?: ResourceLimits): Thread {
    if (this.disposed) throw new Error("The verifier has been shut down.");
    return this.adopt(new Thread(this.options.workerFile, idleMilliseconds, resourceLimits));
  }

  private adopt(thread: Thread): Thread {
    this.threads.add(thread);
    void thread.ended.then(() => this.threads.delete(thread));
    return thread;
  }
}
