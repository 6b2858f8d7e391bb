import { appendFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SOLITON } from "./support/specs";
import { describeInEditor, editor, problemCodes } from "./support/suite";

const files = {
  "right.nls.json": SOLITON,
  "wrong.nls.json": SOLITON.replace('"tau": 0.1 }', '"tau": 0.1, "expect": { "mass": 3 } }'),
  "données brutes/unreadable.nls.json": SOLITON.replace("dxx(", "dxx(("),
  ".vscode/settings.json": '{ "nls.verifyOnSave": true }',
};

describeInEditor("a folder of specs", { files }, () => {
  test("Verify Workspace counts the verdicts, and lists the problems of files that are not open", async () => {
    await editor.run("NLS: Verify Workspace");
    await expect.poll(() => editor.notifications()).toContain("Specs: 1 invalid, 1 pass, 1 fail.");
    await expect.poll(problemCodes).toEqual(["expect-mismatch", "syntax"]);
  });

  test("the Test Explorer lists the checks and shows their verdicts", async () => {
    await editor.showTests();
    const rows = editor.page.locator(".test-explorer .monaco-list-row");
    const labels = () => editor.testRows();
    // Verify Workspace has left its marks.
    await expect.poll(labels).toContain("wrong.nls.json (Failed)");
    appendFileSync(editor.path("wrong.nls.json"), "// A remark");
    await expect.poll(labels).toContain("wrong.nls.json · fail (stale) (Failed), outdated result");
    await editor.run("Test: Run All Tests");
    await expect.poll(labels).toContainEqual(expect.stringMatching(/^right.nls.json \(Passed\)/));
    await expect.poll(labels).toContainEqual(expect.stringMatching(/^wrong.nls.json \(Failed\)/));
    await expect.poll(labels).toContainEqual(expect.stringMatching(/unreadable.nls.json \(Errored\)/));
    await rows.filter({ hasText: "wrong.nls.json" }).and(editor.page.locator('[aria-level="1"]')).click();
    await expect.poll(labels).toContainEqual(expect.stringMatching(/^ladder \(Passed\)/));
    await expect.poll(labels).toContainEqual(expect.stringMatching(/^drift \(Failed\)/));
  });

  test("with the setting on, saving a spec verifies it", async () => {
    await editor.openSpec(SOLITON);
    await editor.replace(SOLITON, "ladder", "orders");
    await editor.save();
    await editor.codeLens("pass").waitFor();
  });
});
