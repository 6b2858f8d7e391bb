import { Layout } from "../compile/kernels/layout";
import { Workspace } from "../compile/kernels/workspace";
import { Arena, WEBASSEMBLY_CAPACITY } from "../compile/loops/arena";
import type { Plan } from "../compile/plan";
import type { SimulationOptions } from "./simulation-types";

/** Nodes × steps from which WebAssembly's quicker kernels make up for its slower start. */
const WORTH_WEBASSEMBLY = 3e5;
/** A first guess at the arena's doubles for each node, and at those that do not grow with the grid. It can grow. */
const [DOUBLES_PER_UNKNOWN, DOUBLES_PER_RUN, FIXED_DOUBLES] = [32, 16, 4096];

export function createWorkspace(options: SimulationOptions, plan: Plan): Workspace {
  const { model, grid, time, backEnd, poll = () => {}, beyondPole = 0 } = options;
  const unknowns = model.variables.filter(({ type }) => type !== "scalar").length;
  const capacity = grid.nodes * (unknowns * DOUBLES_PER_UNKNOWN + DOUBLES_PER_RUN) + FIXED_DOUBLES;
  const isLong = grid.nodes * time.steps >= WORTH_WEBASSEMBLY && 2 * capacity < WEBASSEMBLY_CAPACITY;
  const arena = new Arena(capacity, backEnd ? backEnd === "webassembly" : isLong);
  return new Workspace(plan.graph, new Layout(grid, plan.halo), arena, time, poll, beyondPole);
}
