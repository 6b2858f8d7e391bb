import { join } from "node:path";
import { Thread } from "../jobs/thread";

export const WORKER_FILE = join(__dirname, "worker.js");

/** A worker takes longer to load than the command does, so the commands that begin with one start it first. */
export function firstThreadFor([command]: string[]): Thread | undefined {
  return command === "verify" || command === "lint" ? new Thread(WORKER_FILE) : undefined;
}
