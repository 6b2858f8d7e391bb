// JSON reads the `\b` of `\beta` as a backspace, and raises no error. The parser finds that in a formula, and this in text.
import type { Finding, Span } from "../diagnostics/finding";
import { GREEK_LETTERS } from "../diagnostics/greek";
import { itemsOf, membersOf, oneOrMany, valueAt, type Json } from "./json";
import type { Sources } from "./sources";
import { overlaysOf } from "./variants";

/** An escaped backslash is matched only so that it is passed over. */
const CONTROL_ESCAPE = /\\\\|\\([bfnrt][A-Za-z]*)|\\u00[01][0-9A-Fa-f]/g;
const LAYOUT_ESCAPE = /^\\([nrt]|u000[9aAdD])/;
/** The other commands in common use that begin like a line break or a tab. */
const LATEX_COMMAND = /^(n(abla|eq?|ot|orm)|r(ight\w*|m|angle|ef)|t(ext\w*|imes|ilde|o|frac|anh?))$/;

const keySpansIn = (json: Json | undefined) => membersOf(json).map(({ keySpan }) => keySpan);

/** The strings that reports show on one line: the title, and the names of checks, schemes and numbers. */
function labelsIn(root: Json | undefined): Span[] {
  const checks = itemsOf(valueAt(root, "checks"));
  const schemes = [valueAt(root, "scheme"), ...checks.flatMap(overlaysOf).map(({ json }) => json)];
  return [
    ...[valueAt(root, "title"), ...checks.map((check) => valueAt(check, "name"))].flatMap((json) => json?.span ?? []),
    ...checks.flatMap((check) => keySpansIn(valueAt(check, "schemes"))),
    ...schemes.flatMap((scheme) => ["invariants", "quantities"].flatMap((key) => keySpansIn(valueAt(scheme, key)))),
  ];
}

function findingsIn(text: string, string: Span, mayHaveLayout: boolean): Finding[] {
  return [...text.slice(string.start, string.end).matchAll(CONTROL_ESCAPE)].flatMap((match): Finding[] => {
    const [typed, command = ""] = match;
    const letter = GREEK_LETTERS.get(command);
    const isLatex = letter !== undefined || LATEX_COMMAND.test(command) || /^[bf]./.test(command);
    if (typed === "\\\\" || (mayHaveLayout && !isLatex && LAYOUT_ESCAPE.test(typed))) return [];
    const escape = command ? typed.slice(0, 2) : typed;
    const start = string.start + match.index;
    const span = { ...string, start, end: start + (isLatex ? typed : escape).length };
    const fix = (title: string, text: string) => ({ title, edits: [{ span, text }] });
    if (!isLatex) {
      const message = `${escape} is a control character, which a report cannot show here.`;
      return [{ code: "control-character", message, span, fixes: [fix("Write a space", " ")] }];
    }
    const message = `JSON reads the ${escape} of ${typed} as a control character. Text is not LaTeX: type the symbol itself.`;
    const fixes = [...(letter ? [fix(`Write ${letter}`, letter)] : []), fix("Keep the backslash", `\\${typed}`)];
    return [{ code: "control-character", message, span, fixes }];
  });
}

export function controlCharacters(sources: Sources): Finding[] {
  const text = sources.textOf(sources.file);
  const prose = ["description", "cite"].flatMap((key) => oneOrMany(valueAt(sources.root, key)));
  return [
    ...labelsIn(sources.root).flatMap((span) => findingsIn(text, span, false)),
    ...prose.flatMap(({ span }) => findingsIn(text, span, true)),
  ];
}
