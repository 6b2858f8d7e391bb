import { existsSync, readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import type { Locator } from "playwright-core";
import { expect, test } from "vitest";
import { FAST_SOLITON } from "../report/figures/frames";
import { describeInEditor, editor } from "./support/suite";
import { positionOf } from "./support/workbench";

const figure = (title: string) => editor.panel.locator("figure", { hasText: title }).first();
const noteOf = (plot: Locator) => plot.locator(".note").textContent();

async function verify(spec: object, verdict: string): Promise<void> {
  await editor.openSpec(JSON.stringify(spec, null, 1));
  await editor.clickCodeLens("Verify");
  await editor.panel.locator(`.check .verdict.${verdict}`).waitFor();
}

async function saved(name: string): Promise<Buffer> {
  await editor.choosePath(name);
  await expect.poll(() => existsSync(editor.path(name))).toBe(true);
  return readFileSync(editor.path(name));
}

describeInEditor("what the panel and the editor show is so", {}, () => {
  test("a thinned plot says so, zooms in to its nodes, and is saved with their coordinates", async () => {
    await verify(FAST_SOLITON, "pass");
    const profile = figure("Solution at");
    await expect.poll(() => noteOf(profile)).toBe("Thinned from 8001 nodes, keeping the extremes.");

    await profile.scrollIntoViewIfNeeded();
    const { x, y, width, height } = (await profile.locator("canvas").boundingBox())!;
    const { mouse } = editor.page;
    await mouse.move(x + 0.53 * width, y + height / 2);
    await mouse.down();
    await mouse.move(x + 0.6 * width, y + height / 2, { steps: 3 });
    await mouse.up();
    await expect.poll(() => noteOf(figure("Pointwise error"))).toBe("");
    for (let press = 0; press < 2; press++) await profile.getByRole("button", { name: "Zoom in" }).click();
    await profile.getByRole("button", { name: "Save as SVG" }).click();
    const svg = (await saved("zoomed.svg")).toString();
    // The soliton is at x = 16t = 1.6, and each node has a dot.
    expect(svg).toMatch(/>1\.[56]</);
    expect(svg.match(/<circle/g)!.length).toBeGreaterThan(20);

    await profile.getByRole("button", { name: "Reset the zoom" }).click();
    await expect.poll(() => noteOf(profile)).toContain("Thinned");
    await editor.panel.locator("summary", { hasText: "Save data" }).click();
    await editor.panel.getByRole("menuitem", { name: /\.npz/ }).click();
    expect(Object.keys(unzipSync(await saved("last.npz")))).toEqual(["u.npy", "x.npy", "t.npy"]);
  });

  test("a check's section tells what it changes, and its findings in words", async () => {
    const check = {
      kind: "solution",
      until: 0.1,
      cells: 64,
      steps: 4,
      problem: { boundary: "periodic" },
      expect: { mass: 7 },
    };
    await verify(
      { problem: { extends: "nls", exact: { u: "sech(x) exp(i t)" } }, scheme: "crank-nicolson", checks: [check] },
      "fail",
    );
    const section = await editor.panel.locator(".check").innerText();
    expect(section).toMatch(/This check changes the problem:\s+boundary: periodic/);
    expect(section).toMatch(/the last value of mass is .*, not 7/);
  });

  const withStep = (step: string) => `{
  "problem": { "domain": { "x": [0, 1] }, "equations": { "psi": "i psi_t + Δpsi = 0" }, "initial": { "psi": "sin(pi x)" } },
  "scheme": { "step": {${step}} }
}`;

  test("Δu is mended to a Laplacian", async () => {
    const text = withStep('"psi": "i dtf(psi) + dxx(avg(psi)) = 0"');
    await editor.openSpec(text);
    await editor.goTo(positionOf(text, "Δpsi"));
    await editor.quickFix("Change to lap(psi)");
    await expect.poll(() => editor.visibleText()).toContain("lap(psi) = 0");
  });

  test("a key of the step is completed", async () => {
    await editor.openSpec(withStep(""));
    const { line, column } = positionOf(withStep(""), "{}");
    await editor.goTo({ line, column: column + 1 });
    await editor.page.keyboard.type('"');
    await editor.complete("psi");
    await expect.poll(() => editor.visibleText()).toContain('"step": {"psi}');
  });
});
