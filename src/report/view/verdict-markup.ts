import type { CheckResult, Diagnostic, FileReport, FileVerdict } from "../../verify/report";
import { tag, type Markup, type Tag } from "./markup";

export type Standing = FileVerdict | "pending" | "running" | "unverified";

/** A sign as well as a colour, for print and for readers who see no red or green. */
const STANDINGS: Record<Standing, [sign: string, word: string]> = {
  pass: ["✓", "Pass"],
  fail: ["✗", "Fail"],
  inconclusive: ["?", "Inconclusive"],
  invalid: ["!", "Invalid"],
  pending: ["", "Waiting"],
  running: ["", "Running"],
  unverified: ["", "Not run"],
};

export function standingOf(result: Pick<CheckResult, "state"> & { verdict: FileVerdict }): Standing {
  return result.state === "done" ? result.verdict : result.state;
}

export function verdictMarkup(standing: Standing): Tag {
  const [sign, word] = STANDINGS[standing];
  return tag("span", { class: `verdict ${standing}`, "data-sign": sign || undefined }, word);
}

/** What a verdict rests on, if that is less than all of the file's checks. */
export function coverageOf({ checks, outline }: FileReport): string | undefined {
  if (checks.length >= outline.checks.length) return undefined;
  return checks.length === 0 ? "by analysis alone" : `${checks.length} of ${outline.checks.length} checks`;
}

const SEVERITIES = ["error", "warning", "info"];

export function worstFirst(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.toSorted((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
}

/** The findings on one check, which need not begin with its name in its own section. */
export function findingsOf({ diagnostics }: FileReport, { index, name }: CheckResult): Diagnostic[] {
  return worstFirst(diagnostics.filter(({ checks }) => checks?.includes(index))).map(({ message, ...rest }) => ({
    ...rest,
    message: message.startsWith(`${name}: `) ? message.slice(name.length + 2) : message,
  }));
}

/** A browser would break a line after the minus of 3e-4. */
export function withWholeNumbers(text: string): Markup[] {
  return text
    .split(/(-?\d[\d.]*e-\d+)/)
    .map((part, index) => (index % 2 === 1 ? tag("span", { class: "number" }, part) : part));
}

export function findingMarkup({ severity, message, code }: Diagnostic, ...more: Tag[]): Tag[] {
  return [
    tag("span", { class: `severity ${severity}`, role: "img", "aria-label": severity }),
    tag("span", { class: "message" }, withWholeNumbers(message), " ", tag("code", {}, code), " ", more),
  ];
}
