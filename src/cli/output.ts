import { closeSync } from "node:fs";
import { isatty } from "node:tty";
import { inColour, printable, withoutColour, type Paint } from "../report/writers/terminal";

let written: Promise<void> | undefined;
let failure: NodeJS.ErrnoException | undefined;

/** A failed write must not stop the runs: their results may still reach the `--out` folder. */
export function surviveOutputErrors(): void {
  process.stdout.on("error", (error) => (failure ??= error));
  // Standard error is where this would be reported.
  process.stderr.on("error", () => {});
  // At its exit Node restores each terminal's settings, and crashes if the terminal is gone. It skips closed descriptors.
  const terminals = [0, 1, 2].filter((descriptor) => isatty(descriptor));
  process.on("exit", () => terminals.filter((descriptor) => !isatty(descriptor)).forEach((gone) => closeSync(gone)));
}

export function print(content: string | Uint8Array): void {
  written = new Promise((resolve) => {
    process.stdout.write(content, (error) => {
      failure ??= error ?? undefined;
      resolve();
    });
  });
}

/** Rejects if standard output has lost something. A pipe that its reader closed, as `head` does, is no error. */
export async function confirmPrinted(): Promise<void> {
  await written;
  if (failure && failure.code !== "EPIPE") throw failure;
}

export function complain(message: string): void {
  console.error(`nls: ${printable(message)}`);
}

/** A pipe takes its data slowly, and what it has not taken when the process exits is lost. */
export async function flush(): Promise<void> {
  await written;
  await new Promise((resolve) => process.stderr.write("", resolve));
}

export function choosePaint(): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR ? FORCE_COLOR !== "0" : process.stdout.isTTY && TERM !== "dumb" && !NO_COLOR;
  return wanted ? inColour : withoutColour;
}
