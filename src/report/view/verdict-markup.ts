import { claimName } from "../../checks/evidence";
import { openText } from "../../verify/ledger";
import type { CheckReport, CheckResult, Diagnostic, FileReport, FileVerdict } from "../../verify/report";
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

/** What a verdict rests on, if that is less than all of the file's checks, and the claims that a pass leaves open. */
export function coverageOf(report: FileReport): string | undefined {
  const [ran, all] = [report.checks.length, report.outline.checks.length];
  const checks = ran < all && (ran === 0 ? "by analysis alone" : `${ran} of ${all} checks`);
  return [checks, report.verdict === "pass" && openText(report)].filter(Boolean).join("; ") || undefined;
}

/** An added check carries its own findings. */
export type ListedCheck = CheckReport & { isAdded?: true; diagnostics?: Diagnostic[] };

/** The file's checks, and then those that were run unasked, each with a note on why. */
export function listedChecks({ checks, addedChecks = [] }: Pick<FileReport, "checks" | "addedChecks">): ListedCheck[] {
  const added = addedChecks.map(({ decides, ...check }): ListedCheck => {
    const why = `The spec does not ask for this check. It was added to decide ${decides.map(claimName).join(", ")}.`;
    return { ...check, isAdded: true, notes: [why, ...check.notes] };
  });
  return [...checks, ...added];
}

export const nameOf = ({ name, isAdded }: ListedCheck) => (isAdded ? `${name} (added)` : name);

const SEVERITIES = ["error", "warning", "info"];

export function worstFirst(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.toSorted((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
}

/** The findings on one check, which need not begin with its name in its own section. */
export function findingsOf(report: FileReport, { index, name, diagnostics }: ListedCheck): Diagnostic[] {
  return worstFirst(diagnostics ?? report.diagnostics.filter(({ checks }) => checks?.includes(index))).map(
    ({ message, ...rest }) => ({
      ...rest,
      message: message.startsWith(`${name}: `) ? message.slice(name.length + 2) : message,
    }),
  );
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
