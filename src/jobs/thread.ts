import { Worker, type ResourceLimits } from "node:worker_threads";
import type { BirpcReturn } from "birpc";
import { connect, type HostFunctions, type WorkerData, type WorkerFunctions } from "./protocol";

export type Remote = BirpcReturn<WorkerFunctions, HostFunctions>;

function explainDeath(error: NodeJS.ErrnoException | undefined, exitCode: number): Error {
  if (error?.code === "ERR_WORKER_OUT_OF_MEMORY") return new Error("The worker thread ran out of memory.");
  return new Error(`The worker thread died: ${error?.message ?? `it exited with code ${exitCode}.`}`);
}

/** One worker thread. When it ends, for whatever reason, the call in progress is rejected. */
export class Thread {
  onProgress?: HostFunctions["progress"];
  onFirstLook?: HostFunctions["firstLook"];
  onSharing?: Pick<HostFunctions, "askForPartners" | "cannotShare">;
  /** Settles when the thread is gone and its memory is free. */
  readonly ended: Promise<void>;
  private readonly worker: Worker;
  private readonly remote: Remote;
  private readonly stop = new Int32Array(new SharedArrayBuffer(4));
  private idleTimer?: NodeJS.Timeout;

  constructor(
    file: string,
    private readonly idleMilliseconds = 20_000,
    resourceLimits?: ResourceLimits,
  ) {
    this.worker = new Worker(file, { workerData: { stop: this.stop } satisfies WorkerData, resourceLimits });
    this.remote = connect<WorkerFunctions, HostFunctions>(this.worker, {
      progress: (fraction) => this.onProgress?.(fraction),
      askForPartners: () => this.onSharing?.askForPartners(),
      cannotShare: () => this.onSharing?.cannotShare(),
      firstLook: (soFar) => this.onFirstLook?.(soFar),
    });
    let cause: Error | undefined;
    this.worker.on("error", (error) => (cause = error));
    this.ended = new Promise((resolve) => {
      this.worker.once("exit", (exitCode) => {
        this.close(explainDeath(cause, exitCode));
        resolve();
      });
    });
  }

  get alive(): boolean {
    return !this.remote.$closed;
  }

  /** One at a time. A thread that then stays idle ends itself. */
  async call<Result>(task: (remote: Remote) => Promise<Result>): Promise<Result> {
    clearTimeout(this.idleTimer);
    Atomics.store(this.stop, 0, 0);
    this.worker.ref();
    try {
      return await task(this.remote);
    } finally {
      if (this.alive) {
        this.worker.unref();
        this.idleTimer = setTimeout(() => void this.terminate(), this.idleMilliseconds).unref();
      }
    }
  }

  /** Asks the run in progress to stop at its next sweep. */
  interrupt(): void {
    Atomics.store(this.stop, 0, 1);
  }

  terminate(reason = new Error("The worker thread was stopped.")): Promise<void> {
    this.close(reason);
    void this.worker.terminate();
    return this.ended;
  }

  private close(reason: Error): void {
    clearTimeout(this.idleTimer);
    if (this.alive) this.remote.$close(reason);
  }
}

/** Threads between tasks. The one that was used last is taken first, so that the others can end. */
export class IdleThreads {
  private threads: Thread[] = [];

  constructor(private readonly startThread: () => Thread) {}

  take(): Thread {
    this.threads = this.threads.filter((thread) => thread.alive);
    return this.threads.pop() ?? this.startThread();
  }

  giveBack(thread: Thread): void {
    this.threads.push(thread);
  }
}
