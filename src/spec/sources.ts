import { basename, dirname, resolve } from "node:path";
import type { Finding, Span } from "../diagnostics/finding";
import { MAX_NESTING } from "../formula/parse";
import { UnreadableFile, type SpecHost } from "./host";
import { memberOf, valueAt, type Json, type JsonObject } from "./json";
import { libraryFiles, SPEC_EXTENSION } from "./library";
import { mergeOver, withoutKeys } from "./merge";
import { parseJson } from "./parse-json";
import { notAmong, quoted } from "./refusals";
import { validate } from "./validate";

export const PART_NAMES = ["problem", "scheme"] as const;
export type PartName = (typeof PART_NAMES)[number];

/** A file that was asked for, with the decoded text that spans count in ("" if it could not be read). */
export interface SourceFile {
  file: string;
  text: string;
  /** The `extends` in the file being read that leads here. Absent for that file itself. */
  via?: Span;
  /** The same for its problem and its scheme, each of which may be reached by another `extends`. */
  parts?: { span: Span; via: Span }[];
}

/** The `extends` in the file being read that leads to a place in another file. */
export function wayTo({ file, start }: Span, sources: readonly SourceFile[]): Span | undefined {
  const source = sources.find((one) => one.file === file);
  return source?.parts?.find(({ span }) => span.start <= start && start < span.end)?.via ?? source?.via;
}

interface Loaded extends SourceFile {
  root?: Json;
  fault?: Finding;
  unreadable?: UnreadableFile;
}

/** How a scheme steps. These keys of one scheme make no sense beside the step of another. */
const METHOD_KEYS = ["step", "start", "auxiliary", "extrapolate", "coarse"];

/** The string that names a part's base: the part itself, or its `extends`. */
export function extendsOf(part: Json | undefined): (Json & { kind: "string" }) | undefined {
  const target = part?.kind === "string" ? part : valueAt(part, "extends");
  return target?.kind === "string" ? target : undefined;
}

/** The file that an `extends` names, or why it names none. */
export function locate(target: string, span: Span, part: PartName): string | Finding {
  const refusal = (message: string): Finding => ({ code: "schema", message, span });
  if (!/[/\\]|^\.|\.json$/i.test(target)) {
    const schemes = libraryFiles("scheme");
    const own = part === "scheme" ? schemes : libraryFiles("model");
    const complaint = `The library has no ${part === "scheme" ? "scheme" : "model"} ${quoted(target)}, and a path ends in ${SPEC_EXTENSION}.`;
    return own.get(target) ?? schemes.get(target) ?? notAmong(target, span, [...own.keys()], complaint);
  }
  const path = target.replaceAll("\\", "/");
  // Windows would log on to that machine as soon as the spec is opened.
  if (path.startsWith("//")) return refusal("A spec cannot extend a network path. Give a relative one.");
  if (/\p{Cc}/u.test(path)) return refusal("Write a path with / for \\, which JSON takes for an escape.");
  if (!path.toLowerCase().endsWith(SPEC_EXTENSION)) {
    return refusal(`${quoted(target)} is not a spec: the name of one ends in ${SPEC_EXTENSION}.`);
  }
  return resolve(dirname(span.file), path);
}

/** A spec and the files that it extends. It records faults and goes on, so that it serves half-typed files too. */
export class Sources {
  readonly findings: Finding[] = [];
  readonly root: Json | undefined;
  private readonly loaded = new Map<string, Loaded>();
  private readonly ownParts: Partial<Record<PartName, JsonObject>> = {};
  private readonly bases = new Map<string, JsonObject | undefined>();

  constructor(
    readonly file: string,
    private readonly host: SpecHost,
  ) {
    const { root, fault, unreadable } = this.load(file);
    this.root = root;
    if (unreadable) {
      const message = `${basename(file)} ${unreadable.message}`;
      this.findings.push({ code: unreadable.code, message, span: { file, start: 0, end: 0 } });
    } else this.findings.push(...(fault ? [fault] : validate(root!)));
  }

  get files(): SourceFile[] {
    return [...this.loaded.values()].map(({ file, text, via, parts }) => ({ file, text, ...(via && { via, parts }) }));
  }

  textOf(file: string): string {
    return this.loaded.get(file)?.text ?? "";
  }

  /** The file's own problem or scheme, with its `extends` resolved. */
  own(part: PartName): JsonObject | undefined {
    return (this.ownParts[part] ??= this.resolved(valueAt(this.root, part), part, [this.file]));
  }

  /** What the `extends` of a check's problem or scheme stands for. */
  namedBy(changes: Json | undefined, part: PartName): JsonObject | undefined {
    return this.baseOf(changes, part, []);
  }

  /** A check's problem or scheme merged over `base`. */
  overlay(base: JsonObject | undefined, changes: Json | undefined, part: PartName): JsonObject | undefined {
    const named = this.namedBy(changes, part);
    let merged = base;
    if (named) {
      const dropped = memberOf(named, "invariants") ? [...METHOD_KEYS, "invariants"] : METHOD_KEYS;
      merged = mergeOver(base && memberOf(named, "step") ? withoutKeys(base, dropped) : base, named);
    }
    return changes?.kind === "object" ? mergeOver(merged, withoutKeys(changes, ["extends"])) : merged;
  }

  private resolved(json: Json | undefined, part: PartName, chain: string[], via?: Span): JsonObject | undefined {
    const base = this.baseOf(json, part, chain, via);
    return json?.kind === "object" ? mergeOver(base, withoutKeys(json, ["extends"])) : base;
  }

  private baseOf(json: Json | undefined, part: PartName, chain: string[], via?: Span): JsonObject | undefined {
    const target = extendsOf(json);
    if (!target) return undefined;
    const { span } = target;
    const file = locate(target.content.text, span, part);
    if (typeof file !== "string") return this.report(file);
    if (chain.includes(file)) {
      const circle = [...chain.slice(chain.indexOf(file)), file].map((link) => basename(link)).join(" → ");
      return this.report({ code: "cycle", message: `The ${part} extends itself: ${circle}.`, span });
    }
    if (chain.length > MAX_NESTING) {
      return this.report({
        code: "limit",
        message: `A chain of extends may be ${MAX_NESTING} files long at most.`,
        span,
      });
    }
    const key = `${part} ${file}`;
    if (!this.bases.has(key)) {
      const loaded = this.load(file, via ?? span);
      const member = memberOf(loaded.root, part);
      if (member)
        (loaded.parts ??= []).push({ span: { ...member.keySpan, end: member.value.span.end }, via: via ?? span });
      const written = this.partOf(loaded, part, span);
      this.bases.set(key, this.resolved(written, part, [...chain, file], via ?? span));
    }
    return this.bases.get(key);
  }

  /** Only the part that is extended is checked: the rest of its file plays no part. */
  private partOf({ file, root, fault, unreadable }: Loaded, part: PartName, span: Span): Json | undefined {
    const name = basename(file);
    if (unreadable) return this.report({ code: unreadable.code, message: `${name} ${unreadable.message}`, span });
    if (fault) this.report(fault);
    else if (root?.kind !== "object" || !memberOf(root, part)) {
      this.report({ code: "schema", message: `${name} has no "${part}" to extend.`, span });
    } else {
      const members = root.members.filter(({ key }) => key === part || key === "version");
      this.findings.push(...validate({ ...root, members }));
    }
    return valueAt(root, part);
  }

  private load(file: string, via?: Span): Loaded {
    let loaded = this.loaded.get(file);
    if (loaded) return loaded;
    try {
      const text = this.host.readText(file);
      loaded = { file, text, via, ...parseJson(file, text) };
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      loaded = { file, text: "", via, unreadable: error };
    }
    this.loaded.set(file, loaded);
    return loaded;
  }

  private report(finding: Finding): undefined {
    this.findings.push(finding);
  }
}
