import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Random } from "../../src/numerics/random";
import type { Diagnostic } from "../../src/verify/report";
import { folderWith } from "../support/folder";
import { nlsReport } from "../support/nls";
import { changeDisk, pick, TEXTS, write, writeAll } from "./random-changes";
import { startSession } from "./session";

const STEPS = 30;

const findings = (diagnostics: Diagnostic[]) =>
  diagnostics
    .filter(({ fromRun }) => !fromRun)
    .map(({ code, line, column, origin, message }) => `${code} ${line}:${column} ${origin?.line} ${message}`);

test.for([1, 2])("through random changes the findings are those of nls lint (seed %i)", async (seed) => {
  const random = new Random(seed);
  const [home, copy] = [folderWith({}), folderWith({})];
  const folder = join(home, "work");
  const child = join(folder, "child.nls.json");
  writeAll(folder);
  const { tabs, store, live, runs, settle, type } = startSession(folderWith({}));

  /** What the command line would say if every unsaved change were saved. */
  async function lint() {
    rmSync(copy, { recursive: true });
    cpSync(home, copy, { recursive: true });
    for (const [file, { text, isDirty }] of tabs) if (isDirty) write(copy, file.slice(home.length), text);
    return (await nlsReport(["lint", "child.nls.json"], join(copy, "work"))).report.files[0];
  }

  // A tab that is opened keeps its text whatever happens on the disk, as one outside the workspace does.
  async function changeTab(name: string): Promise<string> {
    const file = join(folder, name);
    const tab = tabs.get(file);
    if (tab && random.next() < 0.6) {
      if (tab.isDirty && random.next() < 0.5) write(folder, name, tab.text);
      tabs.delete(file);
      await live.closed(file);
      return `close ${name}`;
    }
    if (tab || !existsSync(file)) {
      await type(file, pick(random, TEXTS[name]));
      return `type in ${name}`;
    }
    tabs.set(file, { text: readFileSync(file, "utf8"), isDirty: false });
    await live.opened(file);
    return `open ${name}`;
  }

  await runs.verify(child);
  const history: string[] = [];
  const seen = new Set<string>();
  for (let step = 0; step < STEPS; step++) {
    history.push(random.next() < 0.6 ? changeDisk(random, folder) : await changeTab(pick(random, Object.keys(TEXTS))));
    await settle();
    const spec = store.get(child)!;
    const expected = await lint();
    expect(findings(spec.diagnostics), history.join(", ")).toEqual(findings(expected.diagnostics));
    const isStale = spec.isStale(spec.results!);
    if (!isStale) expect(spec.results!.report.spec, history.join(", ")).toEqual(expected.spec);
    seen.add(expected.verdict).add(isStale ? "stale" : "current");
    if (step % 5 === 4) await runs.verify(child);
  }
  expect([...seen]).toEqual(expect.arrayContaining(["pass", "invalid", "stale", "current"]));
});
