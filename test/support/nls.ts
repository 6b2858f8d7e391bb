/** Runs the built command as a user would. */
import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Report } from "../../src/verify/report";

export const SPECS_FOLDER = fileURLToPath(new URL("../specs", import.meta.url));
export const CLI_FILE = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

const INJECT_FILE = fileURLToPath(new URL("../cli/inject.cjs", import.meta.url));

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** `fault` is one of those in cli/inject.cjs. */
export function startNls(args: string[], cwd = SPECS_FOLDER, fault?: string): ChildProcessWithoutNullStreams {
  const { FORCE_COLOR, NLS_DEBUG, ...inherited } = process.env;
  const env = { ...inherited, NLS_TEST_FAULT: fault };
  const command = [...(fault ? ["--require", INJECT_FILE] : []), CLI_FILE, ...args];
  return spawn(process.execPath, command, { cwd, env, timeout: 290_000, killSignal: "SIGKILL" });
}

export function outcomeOf(child: ChildProcessWithoutNullStreams): Promise<Outcome> {
  const outcome = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (outcome.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (outcome.stderr += text));
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({ ...outcome, status }));
  });
}

export function nls(args: string[], cwd?: string): Promise<Outcome> {
  return outcomeOf(startNls(args, cwd));
}

export async function nlsReport(args: string[], cwd?: string): Promise<Outcome & { report: Report }> {
  const outcome = await nls([...args, "--format", "json"], cwd);
  if (outcome.stdout === "") throw new Error(`No report, status ${outcome.status}: ${outcome.stderr}`);
  return { ...outcome, report: JSON.parse(outcome.stdout) };
}
