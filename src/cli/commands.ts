import { Command, CommanderError, Option } from "commander";
import { version } from "../../package.json";
import type { Thread } from "../jobs/thread";
import { EXIT_STATUS } from "./exit";
import { addLatexCommands } from "./from-latex";
import { merge } from "./merge";
import { FORMATS, parseJobs, parseMemory, parseShard, type CheckOptions, type OutputOptions } from "./options";
import { print } from "./output";
import { withTableOptions } from "./table-options";
import { verifyOrLint } from "./verify";
import { expandWildcards } from "./wildcards";

const SPECS = "specs, or folders to search for *.nls.json";
const EPILOGUE = `
Exit status: 0 pass, 1 fail, 2 invalid input, 3 inconclusive, 4 a fault of nls,
130 stopped by Ctrl-C.`;

function withOutputOptions(
  command: Command,
  format: OutputOptions["format"],
  formats: readonly OutputOptions["format"][] = FORMATS,
): Command {
  return command
    .addOption(new Option("--format <format>", "what to print").choices(formats).default(format))
    .option("--out <folder>", "also write every export into this folder");
}

function withSpecOptions(command: Command): Command {
  const collect = (name: string, names: string[] = []) => [...names, name];
  return withOutputOptions(command, "text")
    .argument("<file...>", SPECS)
    .option("--check <name>", "only the checks of this name; may be repeated", collect)
    .option("--jobs <n>", "threads that compute rows (default: the number of cores)", parseJobs)
    .option("--memory <size>", "memory budget, such as 8G (default: half the machine's)", parseMemory);
}

/** Gives the exit status. */
export async function runCommand(args: string[], firstThread?: Thread): Promise<number> {
  let status = EXIT_STATUS.pass;
  const program = new Command("nls")
    .description("Verifies difference schemes for nonlinear Schrödinger-type equations.")
    .version(version)
    .addHelpText("afterAll", EPILOGUE)
    .configureOutput({ writeOut: print })
    .exitOverride();
  withTableOptions(withSpecOptions(program.command("verify")))
    .description("analyse each spec and run its checks")
    .option("--shard <k/n>", "run the k-th of n shares of the checks", parseShard)
    .option("--run-programs", 'start the commands that checks give under "program"')
    .action(async (paths: string[], options: CheckOptions) => {
      status = await verifyOrLint("verify", expandWildcards(paths), options, firstThread);
    });
  withSpecOptions(program.command("lint"))
    .description("analyse each spec, and run nothing")
    .action(async (paths: string[], options: CheckOptions) => {
      status = await verifyOrLint("lint", expandWildcards(paths), options, firstThread);
    });
  withOutputOptions(program.command("derive"), "text", ["text", "latex", "json", "html"])
    .description("derive the truncation error and the invariants, with their proofs")
    .argument("<file...>", SPECS)
    .action(async (paths: string[], options: OutputOptions) => {
      status = await verifyOrLint("derive", expandWildcards(paths), options);
    });
  withTableOptions(withOutputOptions(program.command("merge"), "json"))
    .description("join the JSON reports of shards into the report of one run")
    .argument("<file...>", "reports of `nls verify --format json`")
    .action(async (paths: string[], options: OutputOptions) => {
      status = await merge(expandWildcards(paths), options);
    });
  addLatexCommands(program, (found) => (status = found));
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? EXIT_STATUS.pass : EXIT_STATUS.invalid;
  }
  return status;
}
