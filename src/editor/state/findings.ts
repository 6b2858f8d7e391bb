import { isInLibrary } from "../../spec/library";
import { fileKey } from "../../spec/same-file";
import type { Diagnostic, Place } from "../../verify/report";
import type { SpecStore } from "./spec-store";

export interface FileFindings {
  file: string;
  /** `place` is the diagnostic's own, or its origin. */
  findings: { diagnostic: Diagnostic; place: Place }[];
}

/** What Problems lists. A fault in an extended file stands there too, and once, however many specs have found it. */
export function findingsByFile(store: SpecStore): FileFindings[] {
  const files = new Map<string, FileFindings>();
  const seen = new Set<string>();
  const add = (file: string, diagnostic: Diagnostic, place: Place) => {
    const key = fileKey(file);
    const identity = [key, place.line, place.column, diagnostic.code, diagnostic.message].join();
    if (seen.has(identity)) return;
    seen.add(identity);
    if (!files.has(key)) files.set(key, { file, findings: [] });
    files.get(key)!.findings.push({ diagnostic, place });
  };
  for (const spec of store.all) {
    for (const diagnostic of spec.diagnostics) {
      add(spec.file, diagnostic, diagnostic);
      const { origin } = diagnostic;
      // The library is not the user's to mend.
      if (origin && !isInLibrary(origin.file)) add(origin.file, diagnostic, origin);
    }
  }
  return [...files.values()];
}
