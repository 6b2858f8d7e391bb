// A whole spec in a jsonc fence must pass, unless it begins with a line such as `// Verdict: fail (drift)`.
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { createHost } from "../../src/spec/host";
import { prepare } from "../../src/verify/prepare";
import { verify } from "../../src/verify/verify";
import { raised, runHere } from "../support/verify";

const pages = [
  ...readdirSync("."),
  join("media", "extension-page.md"),
  ...readdirSync("docs", { recursive: true, encoding: "utf8" }).map((name) => join("docs", name)),
].filter((page) => page.endsWith(".md"));

const specs = pages.flatMap((page) =>
  [...readFileSync(page, "utf8").matchAll(/^```jsonc?\r?\n([^]*?)^```/gm)]
    .map(([, text]) => text)
    .filter(
      (text) =>
        /^\{/m.test(text) && ["problem", "scheme"].every((key) => new RegExp(`^(\\{.*| {2})"${key}":`, "m").test(text)),
    )
    .map((text, index) => ({ page, number: index + 1, text })),
);

test("the tutorial's specs are found", () => {
  expect(specs.filter(({ page }) => page.endsWith("tutorial.md"))).toHaveLength(2);
});

test.each(specs)("spec $number of $page gets the verdict that it should", async ({ page, text }) => {
  const [, verdict = "pass", codes] = /^\/\/ Verdict: (\w+)(?: \((.*)\))?/.exec(text) ?? [];
  const file = resolve(`${page}.nls.json`);
  const { report } = await verify(prepare(file, createHost({ [file]: text }), { memoryBudget: 2e9 }), runHere);
  expect({ verdict: report.verdict, codes: raised(report) }).toEqual({
    verdict,
    codes: codes ? expect.arrayContaining(codes.split(", ")) : [],
  });
});
