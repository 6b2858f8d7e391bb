import { setImmediate as nextTurn } from "node:timers/promises";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Pool } from "../../src/jobs/pool";
import { chooseNext } from "../../src/jobs/schedule";
import { controlWith, createGate, scriptedRequest, scriptedThreads, type Act } from "./support/scripted";

function createPool(jobs: number, memoryBudget = 2 ** 40, idleMilliseconds?: number) {
  const { threads, idle } = scriptedThreads(idleMilliseconds);
  return { threads, pool: new Pool(idle, { jobs, memoryBudget }) };
}

/** Queues rows that wait at one gate, and gives those that start while it is shut. */
async function startedFirst(pool: Pool, rows: { steps?: number; bytes?: number }[]): Promise<number[]> {
  const { gate, open } = createGate();
  const started: number[] = [];
  const runs = rows.map((row, index) =>
    pool.run(scriptedRequest("wait", { ...row, gate }), controlWith({ onStart: () => void started.push(index) })),
  );
  await nextTurn();
  const first = [...started];
  open();
  await Promise.all(runs);
  expect(started).toHaveLength(rows.length);
  return first;
}

function cancelInMidRun(pool: Pool, act: Act): Promise<unknown> {
  const controller = new AbortController();
  const control = controlWith({ signal: controller.signal, onProgress: () => controller.abort() });
  return expect(pool.run(scriptedRequest(act), control)).rejects.toMatchObject({ name: "AbortError" });
}

describe("scheduling", () => {
  it("starts the longest rows side by side, on no more threads than jobs", async () => {
    const { pool, threads } = createPool(2);
    expect(await startedFirst(pool, [{ steps: 10 }, { steps: 40 }, { steps: 20 }, { steps: 30 }])).toEqual([1, 3]);
    expect(threads).toHaveLength(2);
  });

  it("runs side by side only what fits in the memory budget", async () => {
    const rows = [60, 60, 30].map((bytes, index) => ({ bytes, steps: 30 - index }));
    expect(await startedFirst(createPool(3, 100).pool, rows)).toEqual([0, 2]);
  });

  it("runs a row alone if the budget has shrunk below it", async () => {
    expect(await startedFirst(createPool(2, 100).pool, [{ bytes: 200 }, { bytes: 200 }])).toEqual([0]);
  });

  it("puts the shortest row first where that delays nothing", () => {
    const rows = (...works: number[]) => works.map((work) => ({ work, bytes: 0 }));
    expect(chooseNext(rows(1e12, 1e12, 1e4), 2, 0)?.work).toBe(1e4);
    expect(chooseNext(rows(30, 10, 20), 1, 0)?.work).toBe(10);
  });
});

describe("cancelling", () => {
  it("stops a run by the flag, and uses its thread again with the flag down", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    const { pool, threads } = createPool(1);
    await cancelInMidRun(pool, "poll");
    expect(await pool.run(scriptedRequest("answer"), controlWith())).toMatchObject({ stopFlag: 0 });
    expect(threads).toHaveLength(1);
  });

  it("terminates a run that never looks at the flag", async () => {
    const { pool, threads } = createPool(1);
    await cancelInMidRun(pool, "hang");
    await pool.run(scriptedRequest("answer"), controlWith());
    expect(threads.map((thread) => thread.alive)).toEqual([false, true]);
  });

  it("never starts a row that was cancelled while it waited", async () => {
    const { pool, threads } = createPool(1);
    const controller = new AbortController();
    const run = pool.run(scriptedRequest("hang"), controlWith({ signal: controller.signal }));
    controller.abort();
    await expect(run).rejects.toMatchObject({ name: "AbortError" });
    await nextTurn();
    expect(threads).toEqual([]);
  });
});

describe("faults", () => {
  it.each([
    ["exit", "The worker thread died: it exited with code 7."],
    ["crash", "The worker thread died: scripted crash"],
    ["throw", "scripted fault"],
  ] as const)("%s costs one row", async (act, message) => {
    const { pool } = createPool(1);
    const acts = ["answer", act, "answer"] as const;
    const outcomes = await Promise.allSettled(acts.map((one) => pool.run(scriptedRequest(one), controlWith())));
    expect(outcomes).toMatchObject([{ status: "fulfilled" }, { reason: { message } }, { status: "fulfilled" }]);
  });
});

describe("memory", () => {
  it("lets an idle thread go, and starts another when one is needed", async () => {
    const { pool, threads } = createPool(1, undefined, 1);
    await pool.run(scriptedRequest("answer"), controlWith());
    await threads[0].ended;
    await pool.run(scriptedRequest("answer"), controlWith());
    expect(threads).toHaveLength(2);
  });

  it("ends the thread of a large run before the next row starts", async () => {
    const { pool, threads } = createPool(1);
    await pool.run(scriptedRequest("answer", { bytes: 2 ** 30 }), controlWith());
    await pool.run(scriptedRequest("answer"), controlWith());
    expect(threads.map((thread) => thread.alive)).toEqual([false, true]);
  });
});
