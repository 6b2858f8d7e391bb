import { nearestName } from "../diagnostics/nearest";
import type { Preparation } from "./prepare";
import type { Shard } from "./report";
import { ReportError } from "./report-error";
import { wasPlanned } from "./unanalysed";

interface Selection {
  /** The name that a check has before `vary` selects all its values. */
  names?: readonly string[];
  shard?: Shard;
}

/** The checks to run in each file, by index. A shard takes every N-th, counting on from file to file. */
export function selectChecks(preparations: readonly Preparation[], { names = [], shard }: Selection): number[][] {
  const known = preparations.flatMap(({ plans }) => plans.flatMap(({ name, baseName }) => [name, baseName]));
  const unknown = names.find((name) => !known.includes(name));
  // A file that is invalid or was not analysed may hold that check, and its own diagnostic says more.
  if (unknown !== undefined && preparations.every(({ report }) => wasPlanned(report))) {
    const nearest = nearestName(unknown, known);
    const quoted = [...new Set(known)].map((name) => JSON.stringify(name));
    const hint =
      nearest === undefined
        ? `The checks are ${quoted.slice(0, 20).join(", ") || "none"}.`
        : `Did you mean ${JSON.stringify(nearest)}?`;
    throw new ReportError(`No check is named ${JSON.stringify(unknown)}. ${hint}`);
  }
  let dealt = 0;
  return preparations.map(({ plans }) =>
    plans
      .filter(({ name, baseName }) => names.length === 0 || names.includes(name) || names.includes(baseName))
      .filter(() => !shard || dealt++ % shard.count === shard.index - 1)
      .map(({ index }) => index),
  );
}
