import { DIAGNOSTIC_CODES } from "../../diagnostics/codes";
import { openText } from "../../verify/ledger";
import type { Diagnostic, FileReport, FileVerdict } from "../../verify/report";
import { fileVerdict } from "../../verify/verdict";
import { escapeMarkup } from "../view/markup";
import { analysisLines } from "./analysis-lines";
import { checkToText, diagnosticLine } from "./text";

/** JUnit has no word for inconclusive. A skipped test is the one that neither passed nor failed. */
const OUTCOMES = { pass: undefined, fail: "failure", invalid: "error", inconclusive: "skipped" } as const;

interface TestCase {
  name: string;
  line: number;
  verdict: FileVerdict;
  seconds: number;
  diagnostics: Diagnostic[];
  output: string[];
}

/** Reading and analysis are one test, and each check is another. */
function testCases(report: FileReport): TestCase[] {
  const ofCheck = (index: number) =>
    report.diagnostics.filter((found) => found.fromRun && found.checks?.includes(index));
  const checks = report.checks.map((check) => ({
    name: check.name,
    line: check.place.line,
    verdict: check.verdict,
    seconds: [...check.rows, ...check.extraRows].reduce((total, row) => total + (row.seconds ?? 0), 0),
    diagnostics: ofCheck(check.index),
    output: checkToText(check),
  }));
  const diagnostics = report.diagnostics.filter((found) => !checks.some((check) => check.diagnostics.includes(found)));
  const verdict = fileVerdict(diagnostics, []);
  const output = [...analysisLines(report), openText(report) ?? []].flat();
  return [{ name: "analysis", line: 1, verdict, seconds: 0, diagnostics, output }, ...checks];
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escapeMarkup(String(value))}"`)
    .join("");
}

function totals(cases: TestCase[]) {
  const count = (kind: FileVerdict) => cases.filter(({ verdict }) => verdict === kind).length;
  const time = cases.reduce((total, { seconds }) => total + seconds, 0).toFixed(3);
  return {
    tests: cases.length,
    failures: count("fail"),
    errors: count("invalid"),
    skipped: count("inconclusive"),
    time,
  };
}

function caseLines(file: string, { name, line, verdict, seconds, diagnostics, output }: TestCase): string[] {
  const findings = diagnostics.map((diagnostic) => diagnosticLine(file, diagnostic));
  const cause = diagnostics.find(({ code }) => DIAGNOSTIC_CODES[code].consequence === verdict);
  const outcome = OUTCOMES[verdict];
  const reason = attributes({ message: cause?.message ?? verdict, type: cause?.code ?? verdict });
  return [
    `    <testcase${attributes({ name, classname: file, file, line, time: seconds.toFixed(3) })}>`,
    ...(outcome ? [`      <${outcome}${reason}>${escapeMarkup(findings.join("\n"))}</${outcome}>`] : []),
    `      <system-out>${escapeMarkup([...output, ...findings].join("\n"))}</system-out>`,
    "    </testcase>",
  ];
}

export function reportsToJunit(reports: readonly FileReport[]): string {
  const suites = reports.map((report) => ({ name: report.file, cases: testCases(report) }));
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: "nls", ...totals(suites.flatMap(({ cases }) => cases)) })}>`,
    ...suites.flatMap(({ name, cases }) => [
      `  <testsuite${attributes({ name, ...totals(cases) })}>`,
      ...cases.flatMap((testCase) => caseLines(name, testCase)),
      "  </testsuite>",
    ]),
    "</testsuites>",
  ];
  return `${lines.join("\n")}\n`;
}
