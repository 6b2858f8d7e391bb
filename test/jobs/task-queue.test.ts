import { expect, it } from "vitest";
import { TaskQueue, type TaskOptions, type TimeLimits } from "../../src/jobs/task-queue";
import { createGate, scriptedRequest, scriptedThreads, type Act } from "./support/scripted";

const ANSWERED = { stopFlag: 0 };

function createQueue(limits: Partial<TimeLimits> = {}) {
  const { threads, idle } = scriptedThreads();
  const settings = { task: 600_000, dropped: 600_000, ...limits };
  const queue = new TaskQueue(idle, settings);
  const { gate, open } = createGate();
  const served: string[] = [];
  const submit = (name: string, act: Act, options?: TaskOptions) =>
    queue.submit((remote) => {
      served.push(name);
      return remote.run(scriptedRequest(act, { gate }));
    }, options);
  return { threads, settings, open, served, submit };
}

it("answers only the newest task on a topic, and never starts the ones between", async () => {
  const { submit, open, served } = createQueue();
  const older = [submit("first", "wait", { topic: "a" }), submit("second", "answer", { topic: "a" })];
  const newest = [submit("other", "answer", { topic: "b" }), submit("third", "answer", { topic: "a" })];
  expect(await Promise.all(older)).toEqual([undefined, undefined]);
  open();
  expect(await Promise.all(newest)).toMatchObject([ANSWERED, ANSWERED]);
  expect(served).toEqual(["first", "other", "third"]);
});

it("serves an urgent task before the ones that came earlier", async () => {
  const { submit, served } = createQueue();
  await Promise.all([submit("a", "answer"), submit("b", "answer"), submit("c", "answer", { urgent: true })]);
  expect(served).toEqual(["a", "c", "b"]);
});

it("gives up on a task that hangs, and serves the next on a new thread", async () => {
  const { submit, settings, threads } = createQueue({ task: 50 });
  const hung = submit("hung", "hang");
  settings.task = 600_000;
  const next = submit("next", "answer");
  await expect(hung).rejects.toThrow("No answer came");
  expect(await next).toMatchObject(ANSWERED);
  expect(threads.map((thread) => thread.alive)).toEqual([false, true]);
});

it("does not keep newer text waiting behind a hang on older text", async () => {
  const { submit } = createQueue({ dropped: 10 });
  const answers = [submit("old", "hang", { topic: "a" }), submit("new", "answer", { topic: "a" })];
  expect(await Promise.all(answers)).toMatchObject([undefined, ANSWERED]);
});

it("settles a cancelled task at once", async () => {
  const { submit } = createQueue();
  const controller = new AbortController();
  const answer = submit("slow", "wait", { signal: controller.signal });
  controller.abort();
  expect(await answer).toBeUndefined();
});

it("recovers from a crash", async () => {
  const { submit } = createQueue();
  const [crashed, next] = [submit("a", "crash"), submit("b", "answer")];
  await expect(crashed).rejects.toThrow("scripted crash");
  expect(await next).toMatchObject(ANSWERED);
});
