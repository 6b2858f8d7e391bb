// Runs exported sources as a user would: the file that `--out` writes, on arrays.
import { spawnSync } from "node:child_process";
import type { Model } from "../../src/model/model";
import { complex, type Complex } from "../../src/numerics/complex";
import { sourceFiles } from "../../src/report/writers/source-code";
import { sourcesOf } from "../../src/verify/sources";
import { folderWith } from "../support/folder";

const runs = (program: string, ...args: string[]) => spawnSync(program, args).status === 0;

const LANGUAGES = {
  python: {
    program: ["python3", "/usr/bin/python3", "python"].find((name) => runs(name, "-c", "import scipy")),
    script: "main.py",
    head: (x, t) => `from sources import *\nx, t = np.array([${x}], float), np.array([${t}], float)`,
    line: (name) => `print(*(f"{z.real:.17g} {z.imag:.17g}" for z in ${name}(x, t) + 0j*x))`,
  },
  matlab: {
    program: ["octave-cli"].find((name) => runs(name, "--version")),
    script: "main.m",
    head: (x, t) => `sources; x = [${x}]; t = [${t}];`,
    line: (name) => `z = ${name}(x, t) + 0*x; fprintf('%.17g ', [real(z); imag(z)]); fprintf('\\n');`,
  },
};

export type Language = keyof typeof LANGUAGES;

/** CI installs both, and must not skip them. */
export const cannotRun = (language: Language) => !LANGUAGES[language].program && !process.env.NLS_REQUIRE_EXPORT_TESTS;

/** The values of each source of a one-dimensional model at the points (x, t). */
export function runExported(model: Model, language: Language, points: number[][]): Complex[][] {
  const { program, script, head, line } = LANGUAGES[language];
  if (!program) throw new Error(`Nothing here can run ${language}: install SciPy and Octave.`);
  const numbered = model.sources.map(({ node }, index) => ({ node, name: `f${index}` }));
  const presentation = { sources: sourcesOf({ ...model, sources: numbered }) };
  const [{ name, content }] = sourceFiles([{ file: "a.nls.json", presentation }], language);
  const [x, t] = [0, 1].map((index) => points.map((point) => point[index]));
  const main = [head(x, t), ...numbered.map((source) => line(source.name))].join("\n");
  const cwd = folderWith({ [name]: content, [script]: main });
  const { status, stdout, stderr } = spawnSync(program, [script], { cwd, encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  const rows = stdout.trim().split("\n");
  return rows
    .map((row) => row.trim().split(" ").map(Number))
    .map((parts) => points.map((_, index) => complex(parts[2 * index], parts[2 * index + 1])));
}
