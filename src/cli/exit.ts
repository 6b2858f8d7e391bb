import type { FileReport } from "../verify/report";
import { ReportError } from "../verify/report-error";
import { worstVerdict } from "../verify/verdict";
import { complain } from "./output";

export const EXIT_STATUS = { pass: 0, fail: 1, invalid: 2, inconclusive: 3, fault: 4 };

/** The terminal was closed, Ctrl-C was pressed, or a batch job's time is up. A status is 128 + the signal's number. */
export const SIGNAL_STATUS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

/** The command cannot be carried out as it was given. */
export class UsageError extends Error {}

export function statusOf(reports: readonly FileReport[]): number {
  return EXIT_STATUS[worstVerdict(reports.map(({ verdict }) => verdict))];
}

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied, or another program has it open",
  EBUSY: "another program has it open",
  EISDIR: "it is a folder",
  ENOTDIR: "a file is in the place of a folder",
  EEXIST: "a file is in the place of a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EROFS: "the disk is read-only",
};

/** For `catch`: turns a refusal of the file system into "Cannot write x: the disk is full." */
export function cannot(action: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    throw new UsageError(`Cannot ${action}: ${SYSTEM_ERRORS[error.code ?? ""] ?? error.message}.`);
  };
}

/** Says what went wrong, and gives the exit status. */
export function explainFault(error: unknown, file?: string): number {
  if (error instanceof UsageError || error instanceof ReportError) {
    complain(error.message);
    return EXIT_STATUS.invalid;
  }
  complain(`Internal error${file ? ` in ${file}` : ""}: ${error instanceof Error ? error.message : String(error)}`);
  if (process.env.NLS_DEBUG) console.error(error);
  else complain("This is a fault of nls, not of your input. NLS_DEBUG=1 shows where it happened.");
  return EXIT_STATUS.fault;
}
