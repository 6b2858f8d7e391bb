import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "jsonc-parser";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { withRowCache } from "../../src/jobs/row-cache";
import { commandText, launch, taskkill } from "../../src/programs/launch";
import { auditCheckFor } from "../../src/programs/new-check";
import { checkFigures } from "../../src/report/figures";
import { checkTables } from "../../src/report/view/tables";
import { toNpy } from "../../src/report/writers/npy";
import { readSpec } from "../../src/spec/read";
import { prepare } from "../../src/verify/prepare";
import { verify } from "../../src/verify/verify";
import { cannotRun } from "../builtins/exported";
import { folderWith } from "../support/folder";
import { nlsReport } from "../support/nls";
import { raised, runHere, underlined } from "../support/verify";
import { runPython } from "./python";
import { savedRun, specIn, verifiedIn } from "./support";

const problem = {
  domain: { x: [0, "2 pi"] },
  boundary: "periodic",
  equations: { u: "i u_t + u_xx + 2 |u|^2 u = 0" },
  initial: { u: "1 + 0.3 cos(x) + 0.2 i sin(2x)" },
};
const scheme = { step: { u: "i dtf(u) + dxx(avg(u)) + 2 avg(|u|^2) avg(u) = 0" } };
const COMPACT = { "A(w)": "(w[j-1] + 10 w + w[j+1])/12" };
const GRID = { until: 0.5, cells: 16, steps: 10 };
const specWith = (program: object, check = {}, parts = {}) => ({
  problem,
  scheme,
  ...parts,
  checks: [{ kind: "audit", ...GRID, program, ...check }],
});
const faultOf = ({ diagnostics }) => diagnostics.find(({ severity }) => severity !== "info");

describe.skipIf(cannotRun("python"))("solvers in NumPy", () => {
  const folder = mkdtempSync(join(tmpdir(), "nls-solvers-"));
  beforeAll(() => runPython("test/programs/solvers.py", folder));
  afterAll(() => rmSync(folder, { recursive: true }));

  it.each([
    ["columns.npy", "(x, t)"],
    ["twice.npy", "nodes 0 to 16"],
    ["from-node-1.npy", "nodes 1 to 16"],
    ["from-level-1.npy", "levels 1 to 10"],
    ["parts.npy", "(t, x, re/im)"],
    ["computed-single.npy", "single precision"],
    ["decimals.txt", "6 decimals"],
    ["pairs.txt", "8 digits"],
    ["margins.txt", "all but the first row and column"],
    ["x-re-im.txt", "all but the first column"],
    ["workspace.mat", "U in workspace.mat"],
    ["other-name.npz", "psi in other-name.npz"],
  ])("%s passes, read as %s", async (output, note) => {
    const report = await verifiedIn(folder, specWith({ output }));
    expect([report.verdict, faultOf(report)?.message]).toEqual(["pass", undefined]);
    expect(report.checks[0].notes.join()).toContain(note);
  });

  it.each([
    ["missing.npy", "program-output", /does not exist/],
    ["two.npz", "program-output", /several arrays.*"variables"/],
    ["last.npy", "program-output", /last level alone.*Save every level/],
    ["modulus.npy", "program-output", /only \|u\| or \|u\|²/],
    ["real-part.npy", "program-output", /imaginary part was lost/],
    ["too-many.npy", "program-output", /a step too many/],
    ["too-many-after.npy", "program-output", /levels 1 to 11.*a step too many/],
    ["cut.txt", "program-output", /cut short/],
    ["too-few.npy", "program-output", /a step too few/],
    ["coarse.txt", "round-off-floor", /2 digits/],
  ])("%s is %s", async (output, code, message) => {
    const report = await verifiedIn(folder, specWith({ output }));
    expect(report.verdict).toBe("inconclusive");
    expect(faultOf(report)).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  it.each([
    ["long-step.npy", "i dtf(u)", /divides the final time by 9.*a step too few/],
    ["linspace.npy", "x", /period one cell too long/],
    ["both-ends.npy", "periodic", /period is one cell too long/],
    ["other-data.npy", "0.2 i sin(2x)", /sign is the opposite.*Level 0/],
    ["conjugate.npy", problem.initial.u, /complex conjugates/],
    ["tiny.npy", "2 avg(|u|^2) avg(u)", /1\.0001 times/],
    ["single-sign.npy", "2 avg(|u|^2) avg(u)", /sign is the opposite/],
    ["no-modulus.npy", "|u|", /modulus is lost/],
    ["two-slips.npy", "avg(|u|^2)", /\|u\|\^2 where.*, and it computes dxx\(avg\(u\)\)\/2/],
    ["same-term.npy", "avg(|u|^2)", /at level n.*1\/2 times/],
    ["loose-slip.npy", "2 avg(|u|^2) avg(u)", /1\/2 times.*explains all but/],
    ["quintic.npy", "i dtf(u) + dxx(avg(u)) + 2 avg(|u|^2) avg(u)", /lacks: \+ 0\.25 \* \|u\|\^4 avg\(u\)/],
    ["glitch.npy", scheme.step.u, /from level 6 to level 7.*x = 3\.142.*No change/],
    ["not-finite.npy", scheme.step.u, /at level 4.*not finite/],
  ])("%s is blamed on %s", async (output, term, message) => {
    const spec = specWith({ output });
    const fault = faultOf(await verifiedIn(folder, spec));
    expect(fault).toMatchObject({ code: "program-differs", message: expect.stringMatching(message) });
    expect(underlined(spec, fault)).toBe(term);
  });

  it.each([
    ["transposed.npy", "sin(x)^2 + 2 sin(y)^2", "x)^2 + 2 sin(y", /x and y in each other's place in V/],
    ["stale.npy", "sin(x)^2 + 2 sin(y)^2", "w", /computes u where N has w/],
    ["from-step-1.npy", "sin(x) cos(3t)", "V", /takes V one step too late/],
  ])("a splitting in %s is blamed on its slip", async (output, V, term, message) => {
    const splitting = {
      problem: {
        define: { V },
        domain: { x: [0, "2 pi"], y: [0, "2 pi"] },
        boundary: "periodic",
        equations: { u: "i u_t + lap(u) + (|u|^2 - V) u = 0" },
        initial: { u: `(${problem.initial.u}) exp(i y)` },
      },
      scheme: {
        define: { "N(w)": "exp(i tau/2 * (|w|^2 - V[n+1/2])) w" },
        step: { u: "u[n+1] = N(fourier(exp(-i tau (kx^2 + ky^2)), N(u)))" },
      },
    };
    const spec = specWith({ output }, {}, splitting);
    const fault = faultOf(await verifiedIn(folder, spec));
    expect(fault).toMatchObject({ code: "program-differs", message: expect.stringMatching(message) });
    expect(underlined(spec, fault)).toBe(term);
  });

  it("blames the space difference of a step of two terms, and offers the equation that the program solves", async () => {
    const linear = {
      problem: { ...problem, equations: { u: "i u_t + u_xx = 0" } },
      scheme: { step: { u: "i dtf(u) + dxx(avg(u)) = 0" } },
    };
    const [half, lost] = [specWith({ output: "linear.npy" }, {}, linear), specWith({ output: "no-modulus.npy" })];
    const faults = await Promise.all([half, lost].map(async (spec) => faultOf(await verifiedIn(folder, spec))));
    expect(underlined(half, faults[0])).toBe("dxx(avg(u))");
    expect(faults.map(({ fixes }) => fixes[0].edits.map(({ text }) => text))).toEqual([
      ["/2", "/2"],
      ["u", "u"],
    ]);
  });

  const ofWave = { problem: { ...problem, initial: null, exact: { u: "exp(i (x + t))" } } };

  it("names both slips that a plane wave cannot tell apart, and offers neither", async () => {
    const fault = faultOf(await verifiedIn(folder, specWith({ output: "plane-wave.npy" }, {}, ofWave)));
    expect(fault.message).toMatch(/either .*; or .*richer data/);
    expect(fault.fixes).toBeUndefined();
  });

  const ladder = { kind: "convergence", cells: [16, 32, 64], steps: [16, 32, 64] };
  const claiming = { scheme: { ...scheme, order: { space: 2, time: 2 }, invariants: { mass: "sum(|u|^2)" } } };

  it("gives a program our own table, marked as its own, and keeps it out of the ledger", async () => {
    const spec = specWith({ output: "ladder-{cells}.npy" }, { ...ladder, over: "all" }, { ...ofWave, ...claiming });
    const { report, traces } = await verify(prepare(...specIn(folder, spec), { memoryBudget: 1e9 }), runHere, {
      traces: true,
    });
    const ours = await verifiedIn(folder, { ...spec, checks: [{ ...spec.checks[0], program: null }] });
    const [check] = report.checks;
    expect(report.verdict).toBe("pass");
    check.rows.forEach((row, at) => expect(row.errors.u.max).toBeCloseTo(ours.checks[0].rows[at].errors.u.max, 9));
    expect(check.program.evidence).not.toEqual([]);
    expect(report.ledger.flatMap(({ evidence }) => evidence).filter(({ source }) => source === "check")).toEqual([]);
    const marked = [...checkTables(check), ...checkFigures(check, traces.checks[0])];
    expect(marked.filter(({ id }) => !id.startsWith("program-"))).toEqual([]);
  });

  it("sees a step too many in last levels alone, and refutes no claim of the scheme", async () => {
    const report = await verifiedIn(
      folder,
      specWith({ output: "late-{cells}.npy" }, ladder, { ...ofWave, ...claiming }),
    );
    expect(faultOf(report)).toMatchObject({
      code: "observed-order",
      message: expect.stringMatching(/a step too many/),
    });
    expect(report.ledger.map(({ state }) => state)).not.toContain("refuted");
  });

  it.each([
    ["right.npy", []],
    ["no-modulus.npy", ["drift"]],
    ["computed-single.npy", ["round-off-floor"]],
    ["last.npy", ["program-output"]],
  ])("judges the mass of %s", async (output, codes) => {
    expect(raised(await verifiedIn(folder, specWith({ output }, { kind: "conservation" }, claiming)))).toEqual(codes);
  });

  it("keeps no result of a file that has changed", async () => {
    const run = withRowCache(runHere, 1e8);
    const spec = specWith({ output: "copy-{cells}.npy" }, { ...ladder, against: "successive", order: null }, ofWave);
    const errors = [];
    for (const source of ["ladder", "late"]) {
      for (const cells of ladder.cells)
        copyFileSync(join(folder, `${source}-${cells}.npy`), join(folder, `copy-${cells}.npy`));
      const { report } = await verify(prepare(...specIn(folder, spec), { memoryBudget: 1e9 }), run);
      errors.push(report.checks[0].rows[0].errors.u.max);
    }
    expect(errors[1]).toBeGreaterThan(2 * errors[0]);
  });

  it("finds the example's slip, and passes it once it is mended as the manual says", async () => {
    const source = readFileSync("examples/own-program/solver.py", "utf8");
    const [, mended] = /```python\n(.*)\n/.exec(readFileSync("docs/programs.md", "utf8"));
    const example = parse(readFileSync("examples/own-program/solver.nls.json", "utf8"));
    const spec = { ...example, checks: [{ ...example.checks[1], program: { output: "u.npy" } }] };
    const verdicts = [];
    for (const text of [source, source.replace("density = abs(u) ** 2", mended)]) {
      writeFileSync(join(folder, "solver.py"), text);
      runPython(join(folder, "solver.py"), folder, "500", "20", "u.npy");
      const fault = faultOf(await verifiedIn(folder, spec));
      verdicts.push(fault && underlined(spec, fault));
    }
    expect(verdicts).toEqual(["avg(|u|^2)", undefined]);
  });

  it("writes the check from a file's shape", () => {
    const { spec } = readSpec(...specIn(folder, { problem, scheme }));
    for (const output of ["columns.npy", "twice.npy", "from-level-1.npy", "workspace.mat"]) {
      const { edits } = auditCheckFor(spec, join(folder, output), "0.5", 1e9);
      expect(edits).toEqual([{ path: ["checks"], value: specWith({ output }).checks }]);
    }
    expect(() => auditCheckFor(spec, join(folder, "last.npy"), "0.5", 1e9)).toThrow("needs every level");
  });
});

describe("ends, closures, splittings, constraints, meshes and memory", () => {
  const bounded = { ...problem, boundary: "dirichlet", initial: { u: "sin(x) + i sin(x/2)^2" } };
  const robin = (factor: string) => ({ ...bounded, boundary: { x: ["dirichlet", { u: `u_x = ${factor} i u` }] } });
  const closed = (closure: string) => ({ step: { ...scheme.step, "j = J": { u: closure } } });
  const splitting = (flows: string, time: string) => ({
    define: { "N(w)": `exp(i ${time} |w|^2) w`, "L(w)": "fourier(exp(-i tau kx^2), w)" },
    step: { u: `u[n+1] = ${flows}` },
  });
  const neumann = { ...bounded, boundary: { x: ["dirichlet", "neumann"] } };
  const poisson = { ...problem, fields: { p: "real" }, equations: { u: "i u_t + u_xx = p u", p: "-p_xx = |u|^2" } };
  const withPoisson = (p: string) => ({ step: { u: "i dtf(u) + dxx(avg(u)) = avg(p) avg(u)", p } });
  const fractional = { ...bounded, equations: { u: "i caputo(u, 0.5) + u_xx = 0" } };
  const l1 = (space: string) => ({ mesh: { t: "s^2", x: "s + s^2" }, step: { u: `i l1(u, 0.5) + ${space} = 0` } });
  const midpoint = (from: string) => ({
    define: { "R(w)": "i (dxx(w) + 2 |w|^2 w)" },
    auxiliary: { p: {} },
    step: { p: "p[n+1] = u + tau/2 * R(u)", u: `u[n+1] = ${from} + tau R(p[n+1])` },
  });

  it.each([
    ["u", [problem, midpoint("u")], [problem, midpoint("p[n+1]")], /computes p\[n\+1\] where .* has u/],
    ["dirichlet", [bounded, scheme], [neumann, scheme], /kind neumann at the last end/],
    ["neumann", [neumann, scheme], [bounded, scheme], /^audit: your program has the boundary kind dirichlet at/],
    [
      "t",
      [{ ...bounded, boundaryValues: { u: "t" } }, scheme],
      [{ ...bounded, boundaryValues: { u: "max(t - 0.05, 0)" } }, scheme],
      /values of t_n\./,
    ],
    [
      "N(L(N(u)))",
      [problem, splitting("N(L(N(u)))", "tau")],
      [problem, splitting("L(N(u))", "(2 tau)")],
      /Lie's splitting/,
    ],
    [
      "A(2 |u|^2 avg(u))",
      [problem, { define: COMPACT, step: { u: "A(i dtf(u)) + dxx(avg(u)) + A(2 |u|^2 avg(u)) = 0" } }],
      [problem, { define: COMPACT, step: { u: "A(i dtf(u)) + dxx(avg(u)) + 2 |u|^2 A(avg(u)) = 0" } }],
      /multiplies by 2 \|u\|\^2 last/,
    ],
    ["2 i u", [robin("2"), scheme], [robin("3"), scheme], /3\/2 times/],
    [
      "4 u[j-1]",
      [neumann, closed("3 u - 4 u[j-1] + u[j-2] = 0")],
      [neumann, closed("3 u - 2 u[j-1] + u[j-2] = 0")],
      /x = 6\.283/,
    ],
    ["|u|^2", [poisson, withPoisson("-dxx(p) = |u|^2")], [poisson, withPoisson("-dxx(p) = 2 |u|^2")], /step of p/],
    ["u[n+1]", [fractional, l1("dxx(u[n+1])")], [fractional, l1("dxx(avg(u))")], /n\+1\/2/],
  ])("are followed, and a slip in %s is found", async (term, typed, slipped, message) => {
    const [right, wrong] = [typed, slipped].map(([problem, scheme]) => ({ problem, scheme }));
    const output = Object.fromEntries(Object.keys(right.problem.equations).map((name) => [name, `${name}.npy`]));
    const spec = specWith({ output }, {}, right);
    expect((await verifiedIn(folderWith(savedRun(right, GRID)), spec)).checks[0].verdict).toBe("pass");
    const { diagnostics } = await verifiedIn(folderWith(savedRun(wrong, GRID)), spec);
    const fault = diagnostics.find(({ code }) => code === "program-differs");
    expect(fault.message).toMatch(message);
    expect(underlined(spec, fault)).toBe(term);
  });

  it("asks for the layout of a square last level, and takes it", async () => {
    const plane = {
      domain: { x: [0, 1], y: [0, 1] },
      equations: { u: "u_t = lap(u)" },
      exact: { u: "x + 2y" },
      boundaryValues: "exact",
    };
    const values = Array.from({ length: 25 }, (_, at) => (at % 5) / 4 + Math.floor(at / 5) / 2);
    const folder = folderWith({ "u.npy": toNpy([5, 5], values) });
    const parts = { problem: plane, scheme: { step: { u: "dtf(u) = dlap(avg(u))" } } };
    const reportWith = (layout) =>
      verifiedIn(folder, specWith({ output: "u.npy", layout }, { kind: "solution", cells: 4 }, parts));
    expect(faultOf(await reportWith(null)).message).toContain('Give "layout"');
    expect((await reportWith(["y", "x", "t"])).checks[0].rows[0].errors.u.max).toBe(0);
    expect((await reportWith(["x", "y"])).checks[0].rows[0].errors.u.max).toBe(0.5);
  });
});

describe("starting a program", () => {
  const LOG = 'const fs = require("fs"); fs.appendFileSync("started", JSON.stringify(process.argv.slice(2)));';
  const folderFor = (script: string) => {
    const runs = [8, 16].map((cells) => [`${cells}.npy`, savedRun({ problem, scheme }, { ...GRID, cells })["u.npy"]]);
    return folderWith({ ...Object.fromEntries(runs), "p.cjs": LOG + script });
  };
  const COPY = "fs.writeFileSync(process.argv[3], fs.readFileSync(`${process.argv[2]}.npy`));";
  const run = [process.execPath, "p.cjs", "{cells}", "{output}"];
  const allowed = { programs: { leave: async (commands) => commands } };

  it("takes --run-programs, which lint has not", async () => {
    const folder = folderFor(COPY);
    writeFileSync(join(folder, "a.nls.json"), JSON.stringify(specWith({ output: "16.npy", run })));
    expect((await nlsReport(["lint", "a.nls.json"], folder)).status).toBe(0);
    const { status, report } = await nlsReport(["verify", "a.nls.json"], folder);
    expect([status, ...raised(report.files[0])]).toEqual([3, "program-not-run"]);
    expect(existsSync(join(folder, "started"))).toBe(false);
    expect((await nlsReport(["verify", "a.nls.json", "--run-programs"], folder)).status).toBe(0);
  });

  it("runs once for each row with no shell, even where the rows share a file", async () => {
    const folder = folderFor(COPY);
    const program = { output: "out/u.npy", run: [...run, "$HOME; *", "{a}/{tau}/{other}"] };
    const report = await verifiedIn(folder, specWith(program, { cells: [8, 16], vary: { a: ["1/4"] } }), allowed);
    expect(report.checks[0].verdict).toBe("pass");
    const started = [8, 16].map((cells) => JSON.stringify([`${cells}`, "out/u.npy", "$HOME; *", "0.25/0.05/{other}"]));
    expect(readFileSync(join(folder, "started"), "utf8")).toBe(started.join(""));
  });

  it("never takes a command from an extended file, nor keeps leave for one that such a file changes", async () => {
    const folder = folderFor(COPY);
    const base = (beta) => ({ ...specWith({ output: "16.npy", run }), problem: { ...problem, define: { beta } } });
    const asked: string[][] = [];
    const programs = { leave: async (commands) => (asked.push(...commands), asked.slice(0, 0)) };
    const parts = { problem: "./base.nls.json", scheme: "./base.nls.json" };
    for (const beta of [1, 2]) {
      writeFileSync(join(folder, "base.nls.json"), JSON.stringify(base(beta)));
      await verifiedIn(folder, specWith({ output: "16.npy", run: [...run, "{b}"] }, { define: { b: "beta" } }, parts), {
        programs,
      });
    }
    await verifiedIn(folder, { ...parts, checks: [] }, allowed);
    expect(asked.map((command) => command.at(-1))).toEqual(["1", "2"]);
    expect(existsSync(join(folder, "started"))).toBe(false);
  });

  it.each([
    ["", run, "program-output", /did not write 16\.npy.*older than the run/],
    [
      'console.error("x".repeat(9999), "no such grid"); process.exit(2)',
      run,
      "program-failed",
      /status 2.*x no such grid$/,
    ],
    ["", ["no-such-program"], "program-failed", /could not start/],
  ])("judges no old file after %j", async (script, command, code, message) => {
    const report = await verifiedIn(folderFor(script), specWith({ output: "16.npy", run: command }), allowed);
    expect(faultOf(report)).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  it("ends it on a cancel, with a child that has left its group", async () => {
    const child = `console.log(process.pid, process.ppid); setInterval(() => {}, 1000)`;
    const parent = `require("child_process").spawn(process.execPath, ["-e", "${child}"], { detached: true, stdio: "inherit" })`;
    const controller = new AbortController();
    const onOutput = () => controller.abort();
    const { tail } = await launch([process.execPath, "-e", parent], tmpdir(), { signal: controller.signal, onOutput });
    // Where nothing reaps an orphan, it stays as a zombie.
    const isAlive = (pid: string) => {
      try {
        return (
          process.kill(Number(pid), 0) &&
          !(process.platform === "linux" && /\) Z/.test(readFileSync(`/proc/${pid}/stat`, "utf8")))
        );
      } catch {
        return false;
      }
    };
    expect(tail.match(/\d+/g)).toHaveLength(2);
    await expect.poll(() => tail.match(/\d+/g).filter(isAlive), { timeout: 30_000 }).toEqual([]);
  });

  it("ends the whole tree on Windows, and shows a command so that nothing hides in it", () => {
    expect(taskkill(7, "D:\\Win")).toEqual(["D:\\Win\\System32\\taskkill.exe", ["/pid", "7", "/t", "/f"]]);
    expect(commandText(["C:\\py.exe", "a b", "x\n\u202ey"])).toBe('C:\\py.exe "a b" "x\\n\\u{202e}y"');
  });
});
