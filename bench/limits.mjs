// Each limit of the format must be refused at once: in under 2 s and 300 MB, for the whole process.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CLI, printFigure, specPath } from "./support/command.mjs";
import { REPORT_MEMORY } from "./support/rows.mjs";

const base = specPath("right/compact");
const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const withScheme = (scheme) => ({ problem: base, scheme: { extends: base, ...scheme } });
const withStep = (text) => withScheme({ step: { u: `i dtf(u) + ${text} = 0` } });
const withCheck = (check) => ({
  ...withScheme({}),
  checks: [{ kind: "solution", until: 1, h: 0.1, tau: 0.1, ...check }],
});
const extending = (problem) => ({ problem, scheme: base });
const macroBomb = JSON.parse(readFileSync(specPath("invalid/macro-bomb"), "utf8").replace(/^\/\/.*$/gm, ""));

const folder = mkdtempSync(join(tmpdir(), "nls-limits-"));
mkdirSync(join(folder, "folder.nls.json"));
writeFileSync(join(folder, "notes.nls.json"), "Not JSON at all.");

const cases = [
  ["a file of 50 MB", "limit", { ...withScheme({}), description: "x".repeat(50e6) }],
  ["JSON nested 900,000 deep", "limit", "[".repeat(900_000)],
  ["a formula nested 900,000 deep", "limit", withStep("(".repeat(900_000))],
  ["macros that double 40 times", "limit", { ...macroBomb, problem: base }],
  ["a sum of 80,000 distinct terms", "limit", withStep(range(80_000, (index) => `${index + 2} u`).join("+"))],
  ["a step that reads 17 nodes away", "limit", withStep("u[j+17]")],
  ["a step that reads 9 levels back", "limit", withStep("u[n-9]")],
  ["a grid of 10^10 cells", "limit", withCheck({ h: 1e-9 })],
  [
    "3^20 combinations of vary",
    "limit",
    withCheck({ vary: Object.fromEntries(range(20, (index) => [`p${index}`, [1, 2, 3]])) }),
  ],
  ["a cycle of extends", "cycle", extending("./spec.nls.json")],
  ["extends a folder", "schema", extending("./folder.nls.json")],
  ["extends a file that is no spec", "syntax", extending("./notes.nls.json")],
];
if (process.platform !== "win32") {
  symlinkSync("/dev/zero", join(folder, "device.nls.json"));
  cases.push(["extends a device", "schema", extending("./device.nls.json")]);
}

try {
  for (const [name, code, spec] of cases) {
    const file = join(folder, "spec.nls.json");
    writeFileSync(file, typeof spec === "string" ? spec : JSON.stringify(spec));
    const start = performance.now();
    const args = ["--import", REPORT_MEMORY, CLI, "verify", file, "--format", "json"];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      encoding: "utf8",
      timeout: 60_000,
      maxBuffer: 1e8,
    });
    const seconds = (performance.now() - start) / 1000;
    const codes = status === 2 ? JSON.parse(stdout).files[0].diagnostics.map((diagnostic) => diagnostic.code) : [];
    if (!codes.includes(code))
      throw new Error(`${name}: status ${status} and codes [${codes}], not 2 and ${code}.\n${stderr}`);
    printFigure(`Refusing ${name}`, seconds, "s", 2);
    printFigure("  peak memory", Number(stderr.trim().split("\n").at(-1)) / 1024, "MB", 300);
  }
} finally {
  rmSync(folder, { recursive: true });
}
