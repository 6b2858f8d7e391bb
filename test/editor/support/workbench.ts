import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { FrameLocator, Locator, Page } from "playwright-core";

export interface Problem {
  message: string;
  code: string;
  line: number;
  column: number;
}

/** The editor draws spaces as no-break ones. */
const plain = (text: string) => text.replaceAll("\u00a0", " ").trim();
const exactly = (text: string) => new RegExp(`^\\s*${text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&")}\\s*$`);

/** How long one try at a gesture may take before the gesture is begun again. */
const TRY = { timeout: 10_000 };
const TRIES = 9;

/** The line and column, from 1, at which `part` first stands in `text`. */
export function positionOf(text: string, part: string): { line: number; column: number } {
  if (!text.includes(part)) throw new Error(`The text has no "${part}".`);
  const lines = text.slice(0, text.indexOf(part)).split("\n");
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}

/** Does in the editor's window what a user does. */
export class Workbench {
  private specsWritten = 0;

  constructor(
    readonly page: Page,
    readonly folder: string,
  ) {}

  /** The inside of the results panel. */
  get panel(): FrameLocator {
    return this.page.frameLocator("iframe.webview:visible").frameLocator("#active-frame");
  }

  get quickInput(): Locator {
    return this.page.locator(".quick-input-widget input[type=text]");
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  /** The text of a file, as saved. */
  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  async texts(selector: string): Promise<string[]> {
    return (await this.page.locator(selector).allTextContents()).map(plain);
  }

  /** A pop-up closes when something else takes the focus, and is empty until the extension has started. */
  private async insist<T>(gesture: () => Promise<T>): Promise<T> {
    for (let tries = 1; ; tries++) {
      try {
        return await gesture();
      } catch (error) {
        if (tries === TRIES) throw error;
        await this.page.keyboard.press("Escape");
      }
    }
  }

  private row(label: string): Locator {
    return this.page.locator(".quick-input-widget:visible .label-name", { hasText: exactly(label) }).first();
  }

  private async search(query: string, label: string): Promise<void> {
    await this.insist(async () => {
      await this.page.locator(".command-center-center").click(TRY);
      await this.quickInput.fill(query, TRY);
      await this.row(label).waitFor(TRY);
    });
    await this.row(label).click();
  }

  /** Runs a command by its title in the Command Palette. */
  run(title: string): Promise<void> {
    return this.search(`>${title}`, title);
  }

  async open(name: string): Promise<void> {
    await this.search(this.path(name), basename(name));
    await this.page.locator(`.monaco-editor.focused[data-uri$="${encodeURI(basename(name))}"]`).waitFor();
  }

  /** Writes a spec that no other test has touched, and gives its name. */
  writeSpec(text: string): string {
    const name = `spec-${++this.specsWritten}.nls.json`;
    writeFileSync(this.path(name), text);
    return name;
  }

  /** A spec that has been verified keeps its place in Problems for as long as its file exists. */
  deleteWrittenSpecs(): void {
    for (let count = 1; count <= this.specsWritten; count++)
      rmSync(this.path(`spec-${count}.nls.json`), { force: true });
  }

  /** Writes a spec, opens it, and waits until it has been read. */
  async openSpec(text: string): Promise<string> {
    const name = this.writeSpec(text);
    await this.open(name);
    await this.codeLens("Verify").waitFor();
    return name;
  }

  async save(): Promise<void> {
    await this.run("File: Save All Files");
    await this.page.locator(".tab.dirty").waitFor({ state: "detached" });
  }

  async closeAll(): Promise<void> {
    await this.save();
    await this.run("View: Close All Editors");
    await this.page.locator(".tabs-container .tab").first().waitFor({ state: "detached" });
  }

  /** Chooses from the list that a command has opened. */
  async pick(label: string): Promise<void> {
    await this.row(label).click();
  }

  /** Answers the dialog that asks where to save, or what to open. */
  async choosePath(name: string): Promise<void> {
    const ok = this.page.locator(".quick-input-widget:visible .monaco-button", { hasText: "OK" });
    await ok.waitFor();
    // The dialog fills in its own suggestion when it has read the folder.
    await this.page.locator(".quick-input-widget .monaco-list-row", { hasText: ".." }).first().waitFor();
    await this.quickInput.fill(this.path(name));
    await ok.click();
  }

  async goTo({ line, column }: { line: number; column: number }): Promise<void> {
    await this.insist(async () => {
      if ((await this.page.locator(".editor-instance .monaco-editor.focused").count()) === 0) {
        await this.run("View: Focus First Editor Group");
      }
      await this.page.keyboard.press("Control+g");
      await this.quickInput.fill(`:${line}:${column}`, TRY);
      await this.page
        .locator(".quick-input-widget .label-name", { hasText: new RegExp(`${line}\\D+${column}\\b`) })
        .waitFor(TRY);
      await this.page.keyboard.press("Enter");
      await this.page.locator(".statusbar-item", { hasText: new RegExp(`Ln ${line}, Col ${column}\\b`) }).waitFor(TRY);
    });
  }

  /** Turns the first `old` in the active editor, which holds `text`, into `wanted`, by typing only what differs. */
  async replace(text: string, old: string, wanted: string): Promise<void> {
    const shorter = Math.min(old.length, wanted.length - 1);
    let [head, tail] = [0, 0];
    while (head < shorter && old[head] === wanted[head]) head++;
    while (head + tail < shorter && old.at(-1 - tail) === wanted.at(-1 - tail)) tail++;
    const { line, column } = positionOf(text, old);
    await this.goTo({ line, column: column + head });
    for (let count = head + tail; count < old.length; count++) await this.page.keyboard.press("Shift+ArrowRight");
    await this.page.keyboard.insertText(wanted.slice(head, wanted.length - tail));
  }

  /** The lines on screen in the editor that has the focus, with the marks drawn in them. */
  async visibleText(): Promise<string> {
    const lines = await this.page
      .locator(".editor-group-container.active .view-line")
      .evaluateAll((elements) =>
        elements.map((line) => ({ top: line.getBoundingClientRect().top, text: line.textContent ?? "" })),
      );
    return lines
      .sort((a, b) => a.top - b.top)
      .map(({ text }) => plain(text))
      .join("\n");
  }

  codeLenses(): Promise<string[]> {
    return this.texts(".codelens-decoration a:visible");
  }

  /** The first CodeLens with this title. */
  codeLens(title: string): Locator {
    const hasText = new RegExp(exactly(title).source.replaceAll(" ", "\\s"));
    return this.page.locator(".codelens-decoration a:visible", { hasText }).first();
  }

  clickCodeLens(title: string): Promise<void> {
    return this.codeLens(title).click();
  }

  /** The rows of the Problems list that are on screen; `showProblems` opens it. */
  problems(): Promise<Problem[]> {
    return this.page.locator('.markers-panel .monaco-list-row[aria-level="2"]:visible').evaluateAll((rows) =>
      rows.map((row) => {
        const text = (selector: string) => row.querySelector(selector)?.textContent ?? "";
        const [line, column] = (text(".marker-line").match(/\d+/g) ?? []).map(Number);
        const code = (text(".marker-code") || text(".code-link")).replace(/[()]/g, "");
        return { message: text(".marker-message"), code, line, column };
      }),
    );
  }

  async showProblems(): Promise<void> {
    await this.run("Problems: Focus on Problems View");
    await this.page.locator(".markers-panel").waitFor();
  }

  /** Opens a pop-up at the cursor until a part of it shows `text`, and gives that part. */
  private popUp(open: () => Promise<void>, selector: string, text: string | RegExp): Promise<Locator> {
    return this.insist(async () => {
      await open();
      const part = this.page.locator(`${selector}:visible`, { hasText: text }).first();
      await part.waitFor(TRY);
      return part;
    });
  }

  async hover(containing: string | RegExp): Promise<string> {
    const hover = await this.popUp(() => this.run("Show or Focus Hover"), ".monaco-hover", containing);
    const text = plain(await hover.innerText());
    await this.page.keyboard.press("Escape");
    return text;
  }

  async complete(label: string): Promise<void> {
    const open = () => this.page.keyboard.press("Control+Space");
    await (await this.popUp(open, ".suggest-widget .label-name", exactly(label))).click();
  }

  async quickFix(title: string | RegExp): Promise<void> {
    const open = () => this.page.keyboard.press("Control+.");
    await this.popUp(open, ".action-widget .monaco-list-row", title);
    // The list ignores the mouse until it has moved.
    const focused = this.page.locator(".action-widget .monaco-list-row.focused", { hasText: title });
    for (let step = 0; step < 20 && (await focused.count()) === 0; step++) await this.page.keyboard.press("ArrowDown");
    await focused.waitFor();
    await this.page.keyboard.press("Enter");
  }

  notifications(): Promise<string[]> {
    return this.texts(".notification-list-item-message");
  }

  async showTests(): Promise<void> {
    await this.run("Testing: Focus on Test Explorer View");
    await this.page.locator(".test-explorer").waitFor();
  }

  testRow(label: string): Locator {
    return this.page.locator(".test-explorer .monaco-list-row", { hasText: label }).first();
  }

  /** The Test Explorer's rows as a screen reader says them, without the times. */
  testRows(): Promise<string[]> {
    return this.page
      .locator(".test-explorer .monaco-list-row")
      .evaluateAll((rows) => rows.map((row) => row.getAttribute("aria-label")!.replace(/, in [^,]*/, "")));
  }

  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent("load"), this.run("Developer: Reload Window")]);
    await this.page.locator(".command-center-center").waitFor();
  }

  async setTheme(name: string): Promise<void> {
    await this.run("Preferences: Color Theme");
    await this.pick(name);
  }
}
