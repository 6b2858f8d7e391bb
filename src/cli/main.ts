#!/usr/bin/env node
import { EXIT_STATUS, explainFault } from "./exit";
import { flush, surviveOutputErrors } from "./output";
import { runCommand } from "./commands";

async function exit(status: number): Promise<void> {
  await flush();
  process.exit(status);
}

surviveOutputErrors();
process.on("uncaughtException", (error) => void exit(explainFault(error)));
// If the event loop runs empty before there is a verdict, Node must not exit with 0.
process.exitCode = EXIT_STATUS.fault;
void runCommand(process.argv.slice(2)).catch(explainFault).then(exit);
