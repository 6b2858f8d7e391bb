import { SpecError, type Finding } from "../diagnostics/finding";
import { CheckReader } from "./checks";
import { controlCharacters } from "./control-characters";
import type { SpecHost } from "./host";
import { ignoredKeys } from "./ignored-keys";
import { itemsOf, memberOf, proseOf, valueAt } from "./json";
import { PART_NAMES, Sources, type SourceFile } from "./sources";
import type { Check, Spec } from "./spec";
import { overlaysOf, ownParts, variantOf } from "./variants";

export type { SourceFile };
export { resolvedText } from "./resolved";

export interface Reading {
  /** Absent if a finding is an error, or if the file is only a base for others. */
  spec?: Spec;
  findings: Finding[];
  /** The file itself comes first. */
  sources: SourceFile[];
}

/** Never throws for a fault of the input. Formulas are left to the model to parse. */
export function readSpec(file: string, host: SpecHost): Reading {
  const sources = new Sources(file, host);
  const { findings: errors } = sources;
  if (errors.length === 0) resolveEveryPart(sources);
  const note = errors.length === 0 ? noteOnBase(sources) : undefined;
  const spec = errors.length === 0 && !note ? specOf(sources) : undefined;
  if (errors.length > 0) return { findings: distinct(errors), sources: sources.files };
  const findings = [...(note ? [note] : []), ...controlCharacters(sources), ...ignoredKeys(sources)];
  return { spec, findings, sources: sources.files };
}

/** A file with one part and no checks is there to be extended. It may leave names and keys to the files that do. */
function noteOnBase({ root }: Sources): Finding | undefined {
  const [part, other] = PART_NAMES.flatMap((name) => memberOf(root, name) ?? []);
  if (!part || other || memberOf(root, "checks")) return undefined;
  const lacking = PART_NAMES.find((name) => name !== part.key);
  const message =
    `This file has no "${lacking}", so it is a base for others, and nothing in it is verified. ` +
    "Its formulas are read in the specs that extend it.";
  return { code: "base-only", message, span: part.keySpan };
}

function specOf(sources: Sources): Spec | undefined {
  const { root, file, findings } = sources;
  try {
    const parts = ownParts(sources);
    const variant = variantOf(parts);
    const [title, description, cite] = ["title", "description", "cite"].map((key) => proseOf(valueAt(root, key)));
    const written = valueAt(root, "checks");
    const reader = new CheckReader(sources, parts, variant);
    const checks: Check[] | undefined = written && itemsOf(written).flatMap((json, index) => reader.read(json, index));
    return { file, title, description, cite, variant, checks };
  } catch (error) {
    if (!(error instanceof SpecError)) throw error;
    findings.push(error.finding);
    return undefined;
  }
}

/** Follows every `extends` first, so that nothing is built from a base of the wrong shape. */
function resolveEveryPart(sources: Sources): void {
  for (const part of PART_NAMES) sources.own(part);
  for (const check of itemsOf(valueAt(sources.root, "checks"))) {
    for (const { part, json } of overlaysOf(check)) sources.namedBy(json, part);
  }
}

/** A file that serves as both problem and scheme would report a fault of its text twice. */
function distinct(findings: Finding[]): Finding[] {
  return [...new Map(findings.map((finding) => [JSON.stringify([finding.message, finding.span]), finding])).values()];
}
