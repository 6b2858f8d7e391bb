import { GREEK_LETTERS } from "../diagnostics/greek";

const COMMANDS = new Map([...GREEK_LETTERS].map(([name, letter]) => [letter, `\\${name}`]));

// prettier-ignore
const ACCENTS = new Map(Object.entries({
  "\u0300": "grave", "\u0301": "acute", "\u0302": "hat", "\u0303": "tilde", "\u0304": "bar", "\u0306": "breve",
  "\u0307": "dot", "\u0308": "ddot", "\u030c": "check",
}));

// prettier-ignore
const PUNCTUATION = new Map(Object.entries({
  " ": "\\ ", _: "\\_", "%": "\\%", $: "\\$", "#": "\\#", "&": "\\&", "{": "\\{", "}": "\\}",
  "\\": "\\backslash ", "^": "\\wedge ", "~": "\\sim ", "-": "\\text{-}", "'": "\\prime ",
}));

/** What neither pdfLaTeX nor KaTeX can set is shown by its number. */
function characterToLatex(character: string): string {
  const command = COMMANDS.get(character);
  if (command) return `${command} `;
  const [base, ...marks] = character.normalize("NFKD");
  if (marks.length === 0 && base !== character) return characterToLatex(base);
  if (marks.length > 0 && marks.every((mark) => ACCENTS.has(mark))) {
    return marks.reduce((inner, mark) => `\\${ACCENTS.get(mark)}{${inner}}`, characterToLatex(base));
  }
  if (/^[ -~]$/.test(character)) return PUNCTUATION.get(character) ?? character;
  return `\\text{[U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}]}`;
}

const TRAILING_SPACE = /(?<!\\) $/;

function wordToLatex(word: string): string {
  if (GREEK_LETTERS.has(word)) return `\\${word}`;
  if (word.length === 1) return characterToLatex(word).replace(TRAILING_SPACE, "");
  const characters = word.match(/\P{M}\p{M}*|\p{M}+/gu) ?? [];
  const latex = characters.map(characterToLatex).join("").replace(TRAILING_SPACE, "");
  const isWord = characters.length > 1 && !/^[\d\p{Script=Greek}]+$/u.test(word);
  return isWord ? `\\mathit{${latex}}` : latex;
}

/** A name as a letter and its subscript: `beta_1`, `k2`, `x₀`. */
export function nameParts(name: string): { stem: string; subscript?: string } {
  const match = /^([\p{L}\p{M}]+)(?:_([\p{L}\p{M}\p{N}]+)|(\p{N}+))$/u.exec(name);
  if (!match) return { stem: wordToLatex(name) };
  return {
    stem: wordToLatex(match[1]),
    subscript: wordToLatex((match[2] ?? match[3]).replace(/[₀-₉]/g, (digit) => digit.normalize("NFKD"))),
  };
}

/** Any text, for mathematics mode. It stays text: no character of it is taken for a command. */
export function nameToLatex(name: string): string {
  const { stem, subscript } = nameParts(name);
  return subscript === undefined ? stem : `${stem}_{${subscript}}`;
}
