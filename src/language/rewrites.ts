import { SpecError, type Edit, type Fix } from "../diagnostics/finding";
import { parseEquation } from "../formula/parse";
import { valueAt } from "../spec/json";
import { isInLibrary } from "../spec/library";
import { jsonOf } from "../spec/print-json";
import { extendsOf } from "../spec/sources";
import { Comments } from "./comments";
import { editBetween, open, splice, withText } from "./document";
import { meaningsFinder } from "./meanings";
import { setValue, withValue } from "./set-value";
import { sitesOf } from "./sites";
import type { SpecDocument, TextEdit } from "./types";

const MOST_ROUNDS = 100;

function textEditsOf(edits: Edit[]): TextEdit[] {
  return edits.flatMap((edit) => ("span" in edit ? { ...edit.span, text: edit.text } : []));
}

/** None if it would change the library, which belongs to the installation. */
export function fixEdits(document: SpecDocument, { edits }: Fix): TextEdit[] {
  const { file } = document;
  const direct = textEditsOf(edits);
  if (direct.some((edit) => edit.file !== file && isInLibrary(edit.file))) return [];
  if (direct.length === edits.length) return direct;
  const before = open(document).textOf(file);
  let text = splice(
    before,
    direct.filter((edit) => edit.file === file),
  );
  for (const edit of edits) {
    if ("path" in edit) text = setValue(text, edit.path, edit.value === undefined ? undefined : jsonOf(edit.value));
  }
  return [...editBetween(file, before, text), ...direct.filter((edit) => edit.file !== file)];
}

/** The cure for the first ambiguity of each formula. */
function likeliestReadings(document: SpecDocument): TextEdit[] {
  const sources = open(document);
  const meaningsAt = meaningsFinder(sources);
  return [...sitesOf(sources.root)].flatMap((site) => {
    try {
      if (site.role === "formula") parseEquation(site.source, meaningsAt(site).kindsAt(site));
      return [];
    } catch (error) {
      if (!(error instanceof SpecError)) throw error;
      const { code, fixes } = error.finding;
      return code === "ambiguous" && fixes ? textEditsOf(fixes[0].edits) : [];
    }
  });
}

export function fixAllAmbiguous(document: SpecDocument): TextEdit[] {
  const before = open(document).textOf(document.file);
  let text = before;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const edits = likeliestReadings(withText(document, text));
    if (edits.length === 0) break;
    text = splice(text, edits);
  }
  return editBetween(document.file, before, text);
}

/** Each entry keeps its comments, from whichever file it comes. */
export function inlineScheme(document: SpecDocument): TextEdit[] {
  const sources = open(document);
  const written = valueAt(sources.root, "scheme");
  const faults = sources.findings.length;
  const merged = sources.own("scheme");
  if (!written || !merged || !extendsOf(written) || sources.findings.length > faults) return [];
  const before = sources.textOf(document.file);
  const text = withValue(before, written, merged, new Comments(sources.files));
  return editBetween(document.file, before, text);
}
