import { expect, it } from "vitest";
import { cgroupLimit } from "../../src/jobs/memory";
import { folderWith } from "../support/folder";

const UNLIMITED_IN_VERSION_1 = "9223372036854771712\n";

it.each([
  [
    "a Slurm job above the task, in version 2",
    "0::/slurm/job_7/step_0/task_0\n",
    {
      "slurm/memory.max": "9000\n",
      "slurm/job_7/memory.max": "4000\n",
      "slurm/job_7/step_0/task_0/memory.max": "max\n",
    },
    4000,
  ],
  [
    "a Slurm job above the task, in version 1",
    "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7/task_0\n0::/\n",
    {
      "memory/other/memory.limit_in_bytes": "10\n",
      "memory/slurm/job_7/memory.limit_in_bytes": "4000\n",
      "memory/slurm/job_7/task_0/memory.limit_in_bytes": UNLIMITED_IN_VERSION_1,
    },
    4000,
  ],
  [
    "a container that sees its group at the top",
    "4:memory:/docker/abc\n",
    { "memory/memory.limit_in_bytes": "500" },
    500,
  ],
  ["a group with no limit", "0::/user\n", { "user/memory.max": "max\n" }, Infinity],
])("reads the limit of %s", (_, membership, files, expected) => {
  const inTree = Object.entries(files).map(([name, text]) => [`sys/fs/cgroup/${name}`, text]);
  expect(cgroupLimit(folderWith({ "proc/self/cgroup": membership, ...Object.fromEntries(inTree) }))).toBe(expected);
});

it("finds no limit on a system with no cgroups", () => expect(cgroupLimit(folderWith({}))).toBe(Infinity));
