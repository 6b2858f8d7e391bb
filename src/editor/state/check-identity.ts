// Which check of an edited spec is which check of the text that was run.
import { createHash } from "node:crypto";
import type { FileReport, Outline } from "../../verify/report";

/** Tells equal texts apart by counting them. */
function numbered(texts: string[]): string[] {
  const seen = new Map<string, number>();
  return texts.map((text) => {
    const count = (seen.get(text) ?? 0) + 1;
    seen.set(text, count);
    return `${count}:${text}`;
  });
}

/** How the command `nls.verifyCheck` names the checks of the text as it stands: "2:convergence" is the second so named. */
export function checkKeys({ checks }: Outline): string[] {
  return numbered(checks.map(({ name }) => name));
}

/** All the reports of one run share an outline, and may have thousands of checks. */
const knownIds = new WeakMap<Outline, string[]>();

/** Names each check by what is written in it, so that no other check can come to bear its id. */
export function checkIds({ outline, spec }: FileReport): string[] {
  const written = (spec as { checks?: unknown[] } | null | undefined)?.checks;
  const digestOf = ({ name, entry }: Outline["checks"][number]) =>
    createHash("sha256")
      .update(JSON.stringify([name, entry === null ? null : written?.[entry]]))
      .digest("hex");
  const ids = knownIds.get(outline) ?? numbered(outline.checks.map(digestOf));
  knownIds.set(outline, ids);
  return ids;
}

function indicesOfUniqueNames({ checks }: Outline): Map<string, number | undefined> {
  const indices = new Map<string, number | undefined>();
  for (const { name, index } of checks) indices.set(name, indices.has(name) ? undefined : index);
  return indices;
}

/**
 * From a check's index in `older` to its index in `newer`. A check is known by its text. One that has been edited is
 * known by a name that no other bears, or else by its place, if no check has been added or removed.
 */
export function matchChecks(older: FileReport, newer: FileReport): Map<number, number> {
  const [before, after] = [older.outline, newer.outline];
  const byId = new Map(checkIds(newer).map((id, index) => [id, index]));
  const [olderByName, newerByName] = [before, after].map(indicesOfUniqueNames);
  const rules: ((check: Outline["checks"][number]) => number | undefined)[] = [
    ({ index }) => byId.get(checkIds(older)[index]),
    ({ name }) => (olderByName.get(name) === undefined ? undefined : newerByName.get(name)),
    ({ name, index }) =>
      before.checks.length === after.checks.length && after.checks[index].name === name ? index : undefined,
  ];
  const matches = new Map<number, number>();
  const taken = new Set<number>();
  for (const rule of rules) {
    for (const check of before.checks) {
      const match = matches.has(check.index) ? undefined : rule(check);
      if (match === undefined || taken.has(match)) continue;
      matches.set(check.index, match);
      taken.add(match);
    }
  }
  return matches;
}
