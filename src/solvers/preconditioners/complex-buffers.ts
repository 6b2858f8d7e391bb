import type { Buffer } from "../../compile/kernels/layout";
import type { Kernel } from "../../compile/loops/link";
import type { Workspace } from "../../compile/kernels/workspace";

/** Lets a solver that needs complex buffers work on a block of real ones too. */
export function onComplexBuffers(workspace: Workspace, given: Buffer[], make: (buffers: Buffer[]) => Kernel): Kernel {
  if (given[0].complex) return make(given);
  // The even scratch buffers are the substitutions'.
  const copies = given.map((_, index) => workspace.scratch(2 * index + 1, true));
  const solve = make(copies);
  return () => {
    given.forEach((buffer, index) => workspace.view(copies[index]).fill(0).set(workspace.view(buffer)));
    solve();
    given.forEach((buffer, index) => workspace.view(buffer).set(workspace.view({ ...copies[index], complex: false })));
  };
}
