// The estimate of a run's memory against its measured peak, for each way of solving a step.
// `node bench/memory.mjs WORD` takes only the cases whose names hold that word.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, printFigure, specPath } from "./support/command.mjs";
import { runRow, scratchFolder } from "./support/rows.mjs";

const line = (boundary) => ({ extends: "nls", boundary });
const box = (axes, boundary) => ({
  extends: "nls",
  boundary,
  domain: Object.fromEntries([...axes].map((axis) => [axis, [-10, 10]])),
  initial: { u: `exp(-${[...axes].map((axis) => `${axis}^2`).join(" - ")})` },
});
const COMPACT = specPath("right/compact");

/** Name, problem, scheme, cells along each axis, and τ. A long τ calls for Newton's method or the thorough matrix. */
const CASES = [
  ["explicit", line("dirichlet"), "leapfrog", 500_000, 1e-10],
  ["split-step", line("periodic"), "strang-splitting", 2 ** 18, 1e-4],
  ["split-step, a prime length", line("periodic"), "strang-splitting", 200_003, 1e-4],
  ["band", line("dirichlet"), "crank-nicolson", 300_000, 1e-4],
  ["band, Newton", line("dirichlet"), "crank-nicolson", 300_000, 0.7],
  ["wide cyclic band", line("periodic"), "eighth-order-crank-nicolson", 300_000, 1e-4],
  ["wide cyclic band, Newton", line("periodic"), "eighth-order-crank-nicolson", 100_000, 0.7],
  ["coupled stages", COMPACT, specPath("right/gauss-stages"), 100_000, 0.2],
  ["reductions", COMPACT, specPath("right/scalar-auxiliary"), 100_000, 0.1],
  ["sine modes", COMPACT, specPath("right/sine-spectral"), 2 ** 17, 0.1],
  ["two meshes", line("dirichlet"), "time-two-mesh", 200_000, 1e-3],
  ["Toeplitz", "fractional-nls", "fractional-centred-difference", 100_000, 1e-4],
  ["Toeplitz, finite elements", "coupled-fractional-nls", "coupled-fractional-fem", 100_000, 1e-4],
  ["square, line solves", box("xy", "dirichlet"), "crank-nicolson", 600, 1e-4],
  ["square, transforms", box("xy", "periodic"), "crank-nicolson", 512, 0.02],
  ["square, GMRES", { ...box("xy", "dirichlet"), define: { V: "x^2 + y^2" } }, "crank-nicolson", 256, 0.05],
  ["disc", "rotating-gpe-disc", "rotating-cnfd-disc", 384, 1e-3],
  ["cube", box("xyz", "dirichlet"), "crank-nicolson", 64, 0.02],
];
const STEPS = 12;

const file = join(scratchFolder, "memory.nls.json");

function writeSpec(problem, scheme, cells, tau) {
  const checks = [{ kind: "solution", until: STEPS * tau, cells, steps: STEPS }];
  writeFileSync(file, JSON.stringify({ problem, scheme, checks }));
}

/** In MiB, from the message that refuses the run. An engine in this process would count in each child's peak. */
function estimate() {
  const { stdout } = spawnSync(process.execPath, [CLI, "lint", file, "--memory", "1K"], { encoding: "utf8" });
  const [, amount, unit] = /needs about ([\d.]+) ([MG])B/.exec(stdout);
  return (amount * (unit === "G" ? 1e9 : 1e6)) / 2 ** 20;
}

for (const [name, problem, scheme, cells, tau] of CASES.filter(([name]) => name.includes(process.argv[2] ?? ""))) {
  // What the process takes on a tiny grid is no part of the estimate.
  writeSpec(problem, scheme, 20, Math.min(tau, 1e-3));
  const idle = runRow(file).megabytes;
  writeSpec(problem, scheme, cells, tau);
  const [used, said] = [runRow(file).megabytes - idle, estimate()];
  printFigure(`${name}: used / estimated, ${Math.round(used)} of ${Math.round(said)} MB`, used / said, "", 1);
}
