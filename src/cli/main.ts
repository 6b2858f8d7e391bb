#!/usr/bin/env node
import { EXIT_STATUS, explainFault } from "./exit";
import { flush } from "./output";
import { runCommand } from "./commands";

async function exit(status: number): Promise<void> {
  await flush();
  process.exit(status);
}

process.on("uncaughtException", (error) => void exit(explainFault(error)));
// Should every thread fall silent before there is a verdict, that must not look like a pass.
process.exitCode = EXIT_STATUS.fault;
void runCommand(process.argv.slice(2)).catch(explainFault).then(exit);
