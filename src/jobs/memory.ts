import { readFileSync } from "node:fs";
import { totalmem } from "node:os";
import { join } from "node:path";

/** Empty if there is no such file, as on every system but Linux. */
function textOf(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

/**
 * The least memory limit of this process's cgroup and all above it, in version 1 or 2. Slurm limits a job and runs its
 * tasks in groups below that, whereas `process.constrainedMemory` reads only the process's own.
 */
export function cgroupLimit(root = "/"): number {
  const memberships = textOf(join(root, "proc/self/cgroup")).matchAll(/^\d+:([^:\n]*):(.*)$/gm);
  const files = [...memberships].flatMap(([, controllers, group]) => {
    const isVersion2 = controllers === "";
    if (!isVersion2 && !controllers.split(",").includes("memory")) return [];
    const names = isVersion2 ? ["memory.max", "memory.high"] : ["memory.limit_in_bytes"];
    const steps = group.split("/");
    // The top is read too: a container sees its own group there, whatever path it is told.
    const folders = steps.map((_, depth) => join(root, "sys/fs/cgroup", controllers, ...steps.slice(0, depth + 1)));
    return folders.flatMap((folder) => names.map((name) => join(folder, name)));
  });
  // No limit is written as "max".
  return Math.min(...files.map((file) => Number(textOf(file)) || Infinity));
}

/** In bytes: the machine's memory, or what its container or batch job allows. */
export function availableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity, cgroupLimit());
}
