#!/usr/bin/env node
import { EXIT_STATUS, explainFault } from "./exit";
import { firstThreadFor } from "./first-thread";
import { flush, surviveOutputErrors } from "./output";

async function run(args: string[]): Promise<number> {
  const firstThread = firstThreadFor(args);
  const { runCommand } = await import("./commands");
  return runCommand(args, firstThread);
}

async function exit(status: number): Promise<void> {
  await flush();
  process.exit(status);
}

surviveOutputErrors();
process.on("uncaughtException", (error) => void exit(explainFault(error)));
// If the event loop runs empty before there is a verdict, Node must not exit with 0.
process.exitCode = EXIT_STATUS.fault;
void run(process.argv.slice(2)).catch(explainFault).then(exit);
