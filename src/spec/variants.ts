import type { Span } from "../diagnostics/finding";
import { memberOf, membersOf, valueAt, type Json, type JsonObject, type Member } from "./json";
import { definedName } from "./merge";
import { definitionOf } from "./names";
import { problemOf } from "./problem";
import { refuse } from "./refusals";
import { schemeOf } from "./scheme";
import { withoutSuperseded } from "./superseded";
import { PART_NAMES, type PartName, type Sources } from "./sources";
import type { Definition, JsonPath, Variant } from "./spec";

/** A problem or a scheme with all its layers merged, and the place of the topmost. */
interface MergedPart {
  json: JsonObject;
  span: Span;
  path: JsonPath;
}

export type Parts = Record<PartName, MergedPart>;

/** The file's own parts. Their `extends` must be sound. */
export function ownParts(sources: Sources): Parts {
  const [problem, scheme] = PART_NAMES.map((part) => {
    const { span } = sources.root!;
    const member = memberOf(sources.root, part);
    if (!member)
      refuse({ ...span, end: span.start + 1 }, `A spec needs a "${part}": an object, a library name or a path.`);
    return { json: sources.own(part)!, span: member.keySpan, path: [part] };
  });
  return { problem, scheme };
}

/** The scheme of a check's reference run, and those that it compares. */
export function nestedSchemesOf(check: Json): Json[] {
  const reference = valueAt(check, "against", "scheme");
  return [...(reference ? [reference] : []), ...membersOf(valueAt(check, "schemes")).map(({ value }) => value)];
}

/** Every problem and scheme that a check writes, its own first. `nested` ones are merged over the check's scheme. */
export function overlaysOf(check: Json): { part: PartName; json: Json; nested: boolean }[] {
  return [
    { part: "problem" as const, json: valueAt(check, "problem"), nested: false },
    { part: "scheme" as const, json: valueAt(check, "scheme"), nested: false },
    ...nestedSchemesOf(check).map((json) => ({ part: "scheme" as const, json, nested: true })),
  ].flatMap(({ json, ...rest }) => (json ? { json, ...rest } : []));
}

/** The same, each with what it is merged over. */
export function overlaysWithBases(sources: Sources, check: Json): { part: PartName; json: Json; base?: JsonObject }[] {
  const checkScheme = sources.overlay(sources.own("scheme"), valueAt(check, "scheme"), "scheme");
  return overlaysOf(check).map(({ part, json, nested }) => ({
    part,
    json,
    base: nested ? checkScheme : sources.own(part),
  }));
}

/** `parts` with the member `key` of `holder`, which lies at `path`, merged over one of them. */
export function layer(
  sources: Sources,
  parts: Parts,
  part: PartName,
  holder: Json | undefined,
  path: JsonPath,
  key: string = part,
): Parts {
  const member = memberOf(holder, key);
  if (!member) return parts;
  const json = sources.overlay(parts[part].json, member.value, part)!;
  return { ...parts, [part]: { json, span: member.keySpan, path: [...path, key] } };
}

/** `changes` are the members of a check's `define`, and one value of each name that it varies. */
export function variantOf(parts: Parts, changes: Member[] = []): Variant {
  const problem = problemOf(withoutSuperseded(parts.problem.json), parts.problem.span);
  const scheme = schemeOf(parts.scheme.json, problem, parts.scheme.span);
  const { file } = parts.problem.span;
  const replacements = new Map(
    changes.map((member) => [
      definedName(member.key),
      member.value.kind === "null" ? undefined : definitionOf(member, file),
    ]),
  );
  const added = new Map(replacements);
  const changed = (definitions: Definition[]) =>
    definitions.flatMap((definition) => {
      if (!replacements.has(definition.name)) return definition;
      added.delete(definition.name);
      const replacement = replacements.get(definition.name);
      return replacement ? { ...replacement, inherited: definition.inherited } : [];
    });
  return {
    problem: { ...problem, define: changed(problem.define) },
    scheme: { ...scheme, define: changed(scheme.define) },
    define: [...added.values()].flatMap((definition) => definition ?? []),
    paths: { problem: parts.problem.path, scheme: parts.scheme.path },
  };
}

/** Roughly what one variant costs to hold. */
export function sizeOf({ problem, scheme }: Parts): number {
  const sections = [...problem.json.members, ...scheme.json.members];
  return sections.reduce((size, { value }) => size + membersOf(value).length, 0);
}
