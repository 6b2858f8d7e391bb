import { renameSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { canWatchHost, extensionHost } from "./support/extension-host";
import { ENDLESS, SOLITON } from "./support/specs";
import { describeInEditor, editor, problemCodes } from "./support/suite";

const keybindings = [
  { key: "f6", command: "nls.verifyFile" },
  { key: "f7", command: "nls.cancel" },
];

const progress = () => editor.page.locator(".statusbar-item", { hasText: "Verifying" });
const tab = (title: string) =>
  editor.page.locator(".tab").filter({ has: editor.page.getByText(title, { exact: true }) });

async function startEndlessRun(): Promise<string> {
  const name = await editor.openSpec(ENDLESS);
  await editor.clickCodeLens("Verify");
  await progress().filter({ hasText: /left/ }).waitFor();
  await expect.poll(() => editor.codeLenses()).toContainEqual(expect.stringMatching(/^pass: /));
  return name;
}

async function expectNothingRuns(): Promise<void> {
  await progress().waitFor({ state: "hidden" });
  if (canWatchHost) await expect.poll(extensionHost(editor.serverPid).isIdle).toBe(true);
}

describeInEditor("interruptions", { keybindings, settings: { "nls.workers": 2 } }, () => {
  test("a run of 10¹² steps shows its time, does not hold up analysis, and is cancelled", async () => {
    await startEndlessRun();
    await editor.replace(ENDLESS, "+ beta avg", "- beta avg");
    await expect.poll(problemCodes).toContain("inconsistent-scheme");
    await editor.page.locator('.editor-actions [aria-label^="Cancel Verification"]').click();
    await editor.codeLens("inconclusive (stale)").waitFor();
    await expectNothingRuns();
    expect(await problemCodes()).not.toContain("cancelled");
  });

  test("a run outlives the panel, which shows the finished rows when it is opened again", async () => {
    const name = await startEndlessRun();
    await tab(`Results: ${name}`).click({ button: "middle" });
    await tab(`Results: ${name}`).waitFor({ state: "detached" });
    await editor.clickCodeLens("Cancel");
    await editor.clickCodeLens("inconclusive");
    await editor.panel
      .locator("td", { hasText: /^\s*2\.0/ })
      .first()
      .waitFor();
    await expectNothingRuns();
  });

  test("a run outlives its file's tab, and its result is there when the file is opened again", async () => {
    const name = await startEndlessRun();
    await tab(name).click({ button: "middle" });
    await tab(`Results: ${name}`).waitFor({ state: "detached" });
    await editor.open(name);
    await editor.clickCodeLens("Cancel");
    await editor.codeLens("inconclusive").waitFor();
    await expectNothingRuns();
  });

  test.for([
    ["deleting", (path: string) => rmSync(path)],
    ["renaming", (path: string) => renameSync(path, path.replace("spec-", "renamed-"))],
  ] as const)("%s the file ends its run and leaves no result", async ([, remove]) => {
    remove(editor.path(await startEndlessRun()));
    await expectNothingRuns();
    await expect.poll(async () => (await editor.codeLenses()).join()).not.toMatch(/pass|inconclusive|running/);
    expect(await problemCodes()).toEqual([]);
  });

  test.runIf(canWatchHost)("a hundred quick runs and cancels leave no worker, and the next run is sound", async () => {
    await startEndlessRun();
    const host = extensionHost(editor.serverPid);
    const whileRunning = host.threads();
    for (let round = 0; round < 100; round++) {
      await editor.page.keyboard.press("F6", { delay: 10 * (round % 10) });
      await editor.page.keyboard.press("F7");
    }
    await expectNothingRuns();
    await expect.poll(host.threads).toBeLessThan(whileRunning);
    await editor.closeAll();
    await editor.openSpec(SOLITON);
    await editor.clickCodeLens("Verify");
    await editor.codeLens("pass").waitFor();
  });
});
