import { existsSync, readFileSync } from "node:fs";
import { decode } from "fast-png";
import type { Locator } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ENDLESS, SOLITON, STEP } from "./support/specs";
import { describeInEditor, editor } from "./support/suite";
import { positionOf } from "./support/workbench";

const verdict = () => editor.panel.locator(".head [role=status]").innerText();
const figure = (title: string) => editor.panel.locator("figure", { hasText: title }).first();
const tab = (name: string) => editor.panel.getByRole("tab", { name });
const timeSlider = () => editor.panel.getByRole("slider", { name: "Time" }).first();
const profileTitle = () => figure("Solution at").locator(".title").innerText();
const typesetStep = () => editor.panel.locator(".statement annotation").last().textContent();
const press = (key: string) => editor.page.keyboard.press(key);
const picture = (plot: Locator) => plot.locator("canvas").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

/** The mean lightness, from 0 to 255, of what is drawn where a plot has its x axis. */
function axisLightness(plot: Locator): Promise<number> {
  return plot.locator("canvas").evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext("2d")!.getImageData(0, canvas.height - 35, canvas.width, 35);
    const inked = [...data.keys()].filter((index) => index % 4 === 1 && data[index + 2] > 128);
    return inked.reduce((sum, index) => sum + data[index], 0) / inked.length;
  });
}

async function verify(text: string, expected = "Pass"): Promise<void> {
  await editor.openSpec(text);
  await editor.clickCodeLens("Verify");
  await expect.poll(verdict).toBe(expected);
}

async function saved(name: string): Promise<Buffer> {
  await editor.choosePath(name);
  await expect.poll(() => existsSync(editor.path(name))).toBe(true);
  return readFileSync(editor.path(name));
}

describeInEditor("the results panel", {}, () => {
  const complaints: string[] = [];
  beforeAll(() => {
    editor.page.on("console", (message) => {
      if (/Content Security Policy/i.test(message.text())) complaints.push(message.text());
    });
    editor.page.on("pageerror", ({ stack = "" }) => stack.includes("webview.js") && complaints.push(stack));
  });
  afterAll(() => expect(complaints).toEqual([]));

  test("the tabs, the slider, play and the menus work by keyboard", async () => {
    await verify(SOLITON);
    await tab("Results").focus();
    await press("ArrowRight");
    await figure("Stencil").locator("circle").first().waitFor();
    await press("ArrowRight");
    await figure("Amplification factor").waitFor();
    await press("Home");

    await timeSlider().focus();
    const atTheEnd = await picture(figure("Pointwise error"));
    await press("Home");
    await expect.poll(profileTitle).toBe("Solution at t = 0");
    await expect.poll(() => picture(figure("Pointwise error"))).not.toBe(atTheEnd);
    await press("Shift+Tab");
    await press("Enter");
    await expect.poll(profileTitle).toBe("Solution at t = 1");
    for (const key of ["Shift+Tab", "ArrowDown"]) await press(key);
    await figure("Re u in space and time").waitFor();

    await editor.panel.locator("summary", { hasText: "Copy or save" }).first().focus();
    for (const key of ["Enter", "ArrowDown", "ArrowDown", "Enter"]) await press(key);
    await expect.poll(() => editor.page.evaluate(() => navigator.clipboard.readText())).toMatch(/\| *1\/20 *\|/);
  });

  test("it is as it was after being hidden", async () => {
    await verify(SOLITON);
    await timeSlider().fill("0");
    await figure("Drift").scrollIntoViewIfNeeded();
    const scroll = () => editor.panel.locator("body").evaluate(() => Math.round(window.scrollY));
    const before = await scroll();
    expect(before).toBeGreaterThan(0);

    await editor.page.locator(".tab", { hasText: "Results:" }).click();
    await editor.run("View: Unlock Editor Group");
    await editor.run("File: New Untitled Text File");
    await editor.page.locator("iframe.webview:visible").waitFor({ state: "detached" });
    await editor.run("View: Close Editor");
    await expect.poll(profileTitle).toBe("Solution at t = 0");
    await expect.poll(async () => Math.abs((await scroll()) - before)).toBeLessThan(30);
    expect(await verdict()).toBe("Pass");
  });

  test("the scheme follows the typing, the results stay, and a finding leads to its place", async () => {
    await verify(SOLITON);
    const table = await editor.panel.locator(".check table").first().elementHandle();
    await editor.replace(SOLITON, "dxx(avg(u))", "7 dxx(avg(u))");
    await expect.poll(typesetStep).toContain("7");
    await expect.poll(verdict).toBe("Fail");
    await editor.panel.getByText("The spec has changed since these checks ran.").waitFor();

    await editor.replace(SOLITON, "i dtf(u)", "misspelt i dtf(u)");
    await expect.poll(verdict).toBe("Invalid");
    expect(await typesetStep()).toContain("7");
    expect(await table?.evaluate((element) => element.isConnected)).toBe(true);
    await editor.goTo({ line: 1, column: 1 });
    await editor.panel.locator(".finding", { hasText: "unknown-name" }).click();
    const { line } = positionOf(SOLITON, STEP);
    await editor.page.locator(".statusbar-item", { hasText: new RegExp(`Ln ${line}, .*8 selected`) }).waitFor();
  });

  test("rows come in while the rest runs, and stay after a cancel", async () => {
    await verify(ENDLESS, "Running");
    await editor.panel.locator(".check .verdict.pass").waitFor();
    await editor.panel.locator(".head .reading", { hasText: "left" }).waitFor();
    await editor.panel.getByRole("button", { name: "Cancel" }).click();
    await expect.poll(verdict).toBe("Inconclusive");
    expect(await editor.panel.locator(".check table").first().locator("tr.done").count()).toBe(3);
  });

  test("plots follow the theme and show values, and are saved black on white", async () => {
    await verify(SOLITON.replace("{", '{ "title": "</script><b>x",'));
    expect(await editor.panel.locator("h1").innerText()).toBe("</script><b>x");
    await editor.setTheme("Light Modern");
    await expect.poll(() => axisLightness(figure("Error against"))).toBeLessThan(100);
    await editor.setTheme("Dark Modern");
    await expect.poll(() => axisLightness(figure("Error against"))).toBeGreaterThan(160);

    const map = figure("in space and time");
    await map.locator("canvas").hover();
    await map.locator(".readout", { hasText: /x = .*t = .*\|u\| = /s }).waitFor();
    await map.getByRole("button", { name: "Save as PNG" }).click();
    const png = decode(await saved("map.png"));
    expect([png.width, ...png.data.subarray(0, 3)]).toEqual([1560, 255, 255, 255]);
    await map.getByRole("button", { name: "Save as SVG" }).click();
    expect((await saved("map.svg")).toString()).toContain("<title>|u| in space and time</title>");

    await editor.panel.locator("summary", { hasText: "Save data" }).first().click();
    await editor.panel.getByRole("menuitem", { name: /\.npy/ }).click();
    expect((await saved("u.npy")).toString("latin1")).toMatch(/^\x93NUMPY.*<c16.*\(801,/s);
  });
});
