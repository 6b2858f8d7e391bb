import type { SpecHost } from "./host";
import { itemsOf, valueAt, type Json } from "./json";
import { differenceFrom, withoutKeys } from "./merge";
import { printJson } from "./print-json";
import { extendsOf, Sources } from "./sources";
import { withoutSuperseded } from "./superseded";
import { overlaysWithBases } from "./variants";

function substituted(json: Json, replacements: Map<Json | undefined, Json | undefined>): Json {
  const replacement = replacements.get(json);
  if (replacement) return replacement;
  if (json.kind === "array") return { ...json, items: json.items.map((item) => substituted(item, replacements)) };
  if (json.kind !== "object") return json;
  return {
    ...json,
    members: json.members.map((member) => ({ ...member, value: substituted(member.value, replacements) })),
  };
}

/** The file with every `extends` resolved, as JSON text that holds no path. Undefined if it cannot be read. */
export function resolvedText(file: string, host: SpecHost): string | undefined {
  const sources = new Sources(file, host);
  const { root } = sources;
  if (root?.kind !== "object") return undefined;
  const own = { problem: sources.own("problem"), scheme: sources.own("scheme") };
  const replacements = new Map<Json | undefined, Json | undefined>([
    [valueAt(root, "problem"), own.problem && withoutSuperseded(own.problem)],
    [valueAt(root, "scheme"), own.scheme],
  ]);
  for (const check of itemsOf(valueAt(root, "checks"))) {
    for (const { part, json, base } of overlaysWithBases(sources, check)) {
      const merged = sources.overlay(base, json, part);
      if (!base || !merged) continue;
      if (part === "problem")
        replacements.set(json, differenceFrom(withoutSuperseded(base), withoutSuperseded(merged)));
      else if (extendsOf(json)) replacements.set(json, differenceFrom(base, merged));
    }
  }
  if (sources.findings.length > 0) return undefined;
  return `${printJson(substituted(withoutKeys(root, ["$schema"]), replacements))}\n`;
}
