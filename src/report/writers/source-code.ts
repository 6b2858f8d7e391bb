import type { FileReport } from "../../verify/report";
import type { ExportedFile } from "./kinds";
import { distinct, shortSlug, stemOf } from "./names";

const EXTENSIONS = { python: "py", matlab: "m" };
/** Imports, and the `nls_` functions of Python and of MATLAB. */
const PREAMBLES = [/^import .*\n/gm, /^\n\ndef nls_.*\n( .*\n)+|^nls_.*\n( .*\n)*/gm];

/** Each source comes with all that it needs, and a file wants that once. */
function joinCode(sources: string[]): string {
  const all = sources.join("");
  const shared = new Set(PREAMBLES.flatMap((pattern) => all.match(pattern) ?? []));
  return [...shared, PREAMBLES.reduce((rest, pattern) => rest.replace(pattern, ""), all)].join("");
}

/** A file for each spec, since two specs may use one name. It is named so that both languages can load it. */
export function sourceFiles(reports: readonly FileReport[], language: keyof typeof EXTENSIONS): ExportedFile[] {
  const identifiers = reports.map(({ file }) => `sources_${shortSlug(stemOf(file)).replace(/\W/g, "_")}`);
  const names = reports.length === 1 ? ["sources"] : distinct(identifiers, "_");
  return reports.flatMap(({ presentation }, index) => {
    const content = joinCode(presentation?.sources.map((source) => source[language]) ?? []);
    return content === "" ? [] : [{ name: `${names[index]}.${EXTENSIONS[language]}`, content }];
  });
}
