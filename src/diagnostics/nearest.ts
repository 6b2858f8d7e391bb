import { distance } from "fastest-levenshtein";
import { GREEK_LETTERS } from "./greek";

const LONGEST_NAME = 64;

const LETTER_NAMES = new Map(
  [...GREEK_LETTERS].map(([name, letter]) => [letter.normalize("NFKC"), name.replace(/^var/, "")]),
);

/** A PDF's 𝛽₁ is β1, which is beta1. A Greek letter before another letter stays, since Δu is no one name. */
export function speltOut(name: string): string {
  const plain = name.slice(0, LONGEST_NAME).normalize("NFKC");
  return plain.replace(/^.(?=$|[\d_])/u, (letter) => LETTER_NAMES.get(letter) ?? letter);
}

const sortedLetters = (name: string) => [...name].sort().join("");

/** Two letters that have changed places count as one edit. */
export function editsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && sortedLetters(a) === sortedLetters(b) ? 1 : edits;
}

/** The wrong case is the commonest slip, so it counts for nothing. */
const folded = (name: string) => speltOut(name).toLowerCase();
const difference = (typed: string, candidate: string) => editsBetween(folded(typed), folded(candidate));

/** The candidate most like `typed`, however unlike it is. Of equals, the first. */
export function closestName(typed: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const score = difference(typed, candidate);
    if (score < least) [best, least] = [candidate, score];
  }
  return best;
}

/** The candidate that `typed` is likely a slip for, if there is one. */
export function nearestName(typed: string, candidates: Iterable<string>): string | undefined {
  const best = closestName(typed, candidates);
  if (best === undefined) return undefined;
  const length = Math.max(folded(typed).length, folded(best).length);
  return difference(typed, best) <= Math.floor(length / 2) ? best : undefined;
}
