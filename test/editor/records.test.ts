import { renameSync, rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DIAGNOSTIC_CODES, type DiagnosticCode } from "../../src/diagnostics/codes";
import { Random } from "../../src/numerics/random";
import { changeDisk, writeAll } from "../editor-state/random-changes";
import { nlsReport } from "../support/nls";
import { ENDLESS, SOLITON } from "./support/specs";
import { describeInEditor, editor, problemCodes } from "./support/suite";

const RANDOM_STEPS = 10;
const WRONG_SIGN = SOLITON.replace("+ beta avg", "- beta avg");

const verdict = () => editor.panel.locator(".head [role=status]").innerText();
const profileTitle = () =>
  editor.panel.locator("figure", { hasText: "Solution at" }).first().locator(".title").innerText();
const scroll = () => editor.panel.locator("body").evaluate(() => Math.round(window.scrollY));
const expectRow = (row: string) => expect.poll(() => editor.testRows()).toContain(row);
const extending = (base: string) => JSON.stringify({ ...JSON.parse(SOLITON), scheme: `./${base}` }, null, 2);

async function verify(text: string, lens = "pass"): Promise<string> {
  const name = await editor.openSpec(text);
  await editor.clickCodeLens("Verify");
  await editor.codeLens(lens).waitFor();
  return name;
}

describeInEditor("one record of each result", { settings: { "nls.workers": 2 } }, () => {
  test("a pass in the Test Explorer goes stale when a base breaks with no tab open, and is back when it is mended", async () => {
    const base = editor.writeSpec(SOLITON);
    const name = await editor.openSpec(extending(base));
    await editor.showTests();
    await editor.testRow(name).hover();
    await editor
      .testRow(name)
      .getByRole("button", { name: /^Run Test/ })
      .click();
    await expectRow(`${name} (Passed)`);
    await editor.codeLens("pass").waitFor();
    await editor.closeAll();
    writeFileSync(editor.path(base), WRONG_SIGN);
    await expectRow(`${name} · pass (stale) (Passed), outdated result`);
    await editor.open(name);
    await editor.codeLens("pass (stale)").waitFor();
    writeFileSync(editor.path(base), SOLITON);
    await expectRow(`${name} (Passed)`);
  });

  test("a run from a lens reaches the tree, where a cancelled one is no pass", async () => {
    const name = await editor.openSpec(ENDLESS);
    await editor.clickCodeLens("Verify");
    await expect.poll(() => editor.codeLenses()).toContainEqual(expect.stringMatching(/^pass: /));
    await editor.showTests();
    await expectRow(`${name} (Running)`);
    await editor.clickCodeLens("Cancel");
    await expectRow(`${name} · inconclusive (Errored)`);
    await editor.testRow(name).locator(".monaco-tl-twistie").click();
    await expectRow("ladder (Passed)");
    await expectRow("drift · inconclusive (Skipped)");
  });

  test("when the first of two unnamed checks is deleted, the second keeps its own verdict", async () => {
    const holds = '{ "kind": "conservation", "until": 1, "h": 0.2, "tau": 0.1 },';
    const fails = '{ "kind": "conservation", "until": 1, "h": 0.2, "tau": 0.1, "expect": { "mass": 3 } }';
    const text = SOLITON.replace(/"checks": [^]*/, `"checks": [\n${holds}\n${fails}\n]\n}`);
    const name = await verify(text, "fail");
    await editor.showTests();
    await editor.testRow(name).locator(".monaco-tl-twistie").click();
    await expectRow("conservation (Passed)");
    await editor.replace(text, holds, " ");
    const verdicts = async () => (await editor.codeLenses()).filter((title) => /^(pass|fail)/.test(title));
    await expect.poll(verdicts).toEqual(["fail (stale)", "fail (stale)"]);
    const checkRows = async () => (await editor.testRows()).filter((row) => row.startsWith("conservation"));
    await expect.poll(checkRows).toEqual(["conservation · fail (stale) (Failed), outdated result"]);
  });

  test("Run again keeps the other checks, and each spec keeps its view and its own group", async () => {
    const name = await verify(SOLITON);
    await editor.replace(SOLITON, '"tau": 0.1 }', '"tau": 0.2 }');
    await editor.codeLens("pass (stale)").waitFor();
    await editor.panel.getByRole("button", { name: "Run again: drift" }).click();
    await expect.poll(() => editor.codeLenses()).toContainEqual(expect.stringMatching(/^pass \(1 of 2 checks\)/));
    await expect.poll(() => editor.panel.locator(".check.is-earlier h2").allTextContents()).toEqual(["ladder"]);

    await editor.panel.getByRole("slider", { name: "Time" }).first().fill("0");
    await editor.panel.locator("h2", { hasText: "drift" }).click();
    const before = await scroll();
    expect(before).toBeGreaterThan(0);
    await editor.openSpec(SOLITON);
    await expect.poll(verdict).toBe("Not run");
    await editor.open(name);
    await expect.poll(profileTitle).toBe("Solution at t = 0");
    await expect.poll(async () => Math.abs((await scroll()) - before)).toBeLessThan(30);
  });

  test("a reload keeps the panel, its plots, and the rows that a run had finished", async () => {
    const unfinished = await editor.openSpec(ENDLESS);
    await editor.clickCodeLens("Verify");
    await expect.poll(() => editor.codeLenses()).toContainEqual(expect.stringMatching(/^pass: /));
    const name = await verify(SOLITON);
    await editor.panel.getByRole("slider", { name: "Time" }).first().fill("0");
    await editor.reload();
    await expect.poll(verdict).toBe("Pass");
    await expect.poll(profileTitle).toBe("Solution at t = 0");
    await editor.codeLens("pass").waitFor();
    await editor.showTests();
    await expectRow(`${name} (Passed)`);
    await expectRow(`${unfinished} · inconclusive (Errored)`);
  });

  test("Problems says what nls lint does, as bases are changed, renamed and deleted", async () => {
    const isFault = ({ code }: { code: string }) => DIAGNOSTIC_CODES[code as DiagnosticCode]?.severity !== "info";
    async function expectLint(step: string): Promise<string> {
      const [{ verdict, diagnostics }] = (await nlsReport(["lint", "child.nls.json"], editor.folder)).report.files;
      // A fault in a base is listed there too.
      const wanted = new Set(diagnostics.filter(isFault).map(({ message }) => message));
      const listed = async () => new Set((await editor.problems()).filter(isFault).map(({ message }) => message));
      await expect.poll(listed, { message: step }).toEqual(wanted);
      return verdict;
    }
    const rename = (from: string, to: string) => renameSync(editor.path(from), editor.path(to));

    await editor.showProblems();
    writeAll(editor.folder);
    await editor.open("lib/base.nls.json");
    await editor.open("child.nls.json");
    await editor.clickCodeLens("Verify");
    await editor.codeLens("pass").waitFor();
    const steps: [string, () => void, string][] = [
      ["delete a base that has a tab", () => rmSync(editor.path("lib/base.nls.json")), "invalid"],
      ["bring it back", () => writeAll(editor.folder), "pass"],
      ["rename the folder", () => rename("lib", "lib2"), "invalid"],
      ["rename it back", () => rename("lib2", "lib"), "pass"],
      ["break a base outside", () => writeFileSync(editor.path("../outside/far.nls.json"), WRONG_SIGN), "fail"],
      ["mend it", () => writeAll(editor.folder), "pass"],
    ];
    for (const [step, change, wanted] of steps) {
      change();
      expect(await expectLint(step)).toBe(wanted);
      await editor.codeLens(wanted === "pass" ? "pass" : "pass (stale)").waitFor();
    }
    expect(await problemCodes()).toEqual([]);

    // The text in a tab is analysed too, and lint is asked about the child alone.
    await editor.page.locator(".tab", { hasText: "base.nls.json" }).click({ button: "middle" });
    const random = new Random(3);
    for (let step = 0; step < RANDOM_STEPS; step++) await expectLint(changeDisk(random, editor.folder));
  });
});
