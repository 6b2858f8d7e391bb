import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { Archive } from "../../src/editor/state/archive";
import { LiveAnalysis } from "../../src/editor/state/live-analysis";
import { Runs } from "../../src/editor/state/runs";
import { SpecStore } from "../../src/editor/state/spec-store";
import { Texts } from "../../src/editor/state/texts";
import { Engine } from "../../src/jobs/engine";

const workerFile = fileURLToPath(new URL("../../dist/worker.js", import.meta.url));

/** The editor's state over a real folder and a real engine. `tabs` holds the open files, by absolute path. */
export function startSession(folder: string) {
  const engine = new Engine({ workerFile, jobs: 1 });
  const tabs = new Map<string, { text: string; isDirty: boolean }>();
  const openFiles = () =>
    [...tabs].map(([file, { text, isDirty }]) => ({ file, isDirty, hasTab: true, getText: () => text }));
  const store = new SpecStore(new Texts(openFiles));
  const archive = new Archive(engine, join(folder, ".results"), (error) => {
    throw error;
  });
  const live = new LiveAnalysis(engine, store, archive);
  const runs = new Runs(engine, store, archive);
  onTestFinished(async () => {
    await archive.flushed();
    await engine.dispose();
  });

  /** Waits until the state has caught up with the disk. */
  async function settle(): Promise<void> {
    await live.checkDisk();
    await Promise.all(store.all.map((spec) => spec.analysisSettled()));
  }

  async function type(file: string, text: string): Promise<void> {
    tabs.set(file, { text, isDirty: true });
    await live.opened(file);
    await live.edited(file);
    await settle();
  }

  return { engine, tabs, store, archive, live, runs, settle, type };
}
