import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe } from "vitest";
import { root } from "../../../scripts/support/commands.mjs";
import { DIAGNOSTIC_CODES, type DiagnosticCode } from "../../../src/diagnostics/codes";
import { editorAvailable, startEditor, type Editor, type EditorOptions } from "./editor";

/** The running suite's editor. */
export let editor: Editor;

export function specText(name: string): string {
  return readFileSync(join(root, "test", "specs", `${name}.nls.json`), "utf8");
}

/** Tests that share one editor, with the Problems list open. A failure leaves a screenshot in .cache/screenshots. */
export function describeInEditor(title: string, options: EditorOptions, tests: () => void): void {
  describe.skipIf(!editorAvailable)(title, () => {
    beforeAll(async () => {
      editor = await startEditor(options);
      await editor.showProblems();
    });
    afterEach(async ({ task }) => {
      const path = join(root, ".cache", "screenshots", `${task.name.replace(/\W+/g, "-")}.png`);
      if (task.result?.state === "fail") {
        await editor.page.screenshot({ path });
        await editor.run("Notifications: Show Notifications");
        console.log("Notifications:", await editor.notifications());
        await editor.page.keyboard.press("Escape");
      }
      await editor.closeAll();
      editor.deleteWrittenSpecs();
    });
    afterAll(() => editor?.stop());
    tests();
  });
}

/** The codes in the Problems list, but for our notes. */
export async function problemCodes(): Promise<string[]> {
  const codes = (await editor.problems()).map(({ code }) => code);
  return codes.filter((code) => DIAGNOSTIC_CODES[code as DiagnosticCode]?.severity !== "info").sort();
}
