import type { StoredLevels } from "../compile/kernels/archive";
import { scheduleRecall } from "../compile/kernels/recall";
import type { Archive, Recall } from "../compile/planning/sums";
import type { Buffer, Layout, Region } from "../compile/kernels/layout";
import { coverOf, interiorOf } from "../compile/kernels/regions";
import { type Frame, Schedule } from "../compile/kernels/schedule";
import { ChangeRate } from "../compile/kernels/shapes";
import { Workspace } from "../compile/kernels/workspace";
import type { Kernel, Use } from "../compile/loops/link";
import type { FormulaPlan, SystemPlan } from "../compile/planning/systems";
import type { Stopping } from "./defect-correction";
import { Equations } from "./equations";
import { explicitSolver } from "./explicit";
import { History } from "./history";
import { ImplicitSolver } from "./implicit";
import { type GroupSolver, type Unknown, Unsolved } from "./unknowns";

const TO_ROUND_OFF: Stopping = { tolerance: 0, maxIterations: 100 };

/** Where the variables are kept. */
export interface LevelStore {
  workspace: Workspace;
  /** A number buffer that holds the newest level. */
  clock: Buffer;
  histories: readonly History[];
  recalls: readonly Recall[];
  archives: ReadonlyMap<Archive, StoredLevels>;
}

function haveSameNodes(layout: Layout, ...histories: History[]): boolean {
  return (
    new Set(histories.map(({ form }) => JSON.stringify([form.axes, interiorOf(layout, form.variable)]))).size === 1
  );
}

/** The solvers of a plan's groups. */
export class System {
  readonly frame: Frame;
  private readonly lifted = new Map<number, History>();
  private readonly solvers: GroupSolver[];
  /** The sums of `memory` that its formulas read, by their first variable and their age. */
  private readonly recalled = new Map<string, { schedule: Schedule; buffers: Buffer[] }>();

  constructor(
    private readonly storage: LevelStore,
    { lead, groups, lifted }: SystemPlan,
    stopping = TO_ROUND_OFF,
    repeats = true,
  ) {
    const { workspace, clock, histories } = storage;
    const { layout } = workspace;
    for (const { variable, complex, ends } of lifted) {
      this.lifted.set(variable, new History(workspace, { axes: layout.allAxes, complex, variable: ends }, 1));
    }
    const historyOf = (variable: number) => this.lifted.get(variable) ?? histories[variable];
    const frame: Frame = (this.frame = {
      clock,
      lead,
      source: ({ variable, level }) => ({
        buffer: this.recall(variable, lead - level) ?? historyOf(variable).at(lead - level),
        changeRate: ChangeRate.perStep,
      }),
    });
    const temporaries: Buffer[] = [];
    this.solvers = groups.map(({ equations, explicit, coupling, isTyped }) => {
      const unknowns = equations.map((equation): Unknown => {
        const [history, age] = [historyOf(equation.variable), lead - equation.level];
        const cover = coverOf(
          layout,
          history.form.variable,
          equation.pieces.map(({ place }) => place),
        );
        // A constraint starts from the level that it replaces, and a stage from the first field.
        const likeness = !isTyped ? undefined : lead === 0 ? workspace.copyOf(history.at(0)) : histories[0].at(1);
        return { ...equation, history, age, buffer: history.at(age), cover, likeness };
      });
      const [{ heir, history }] = unknowns;
      const isInherited = heir !== undefined && haveSameNodes(layout, history, historyOf(heir));
      const direct = explicit && explicitSolver(workspace, frame, unknowns[0], explicit, isInherited, temporaries);
      if (direct) return direct;
      return new ImplicitSolver(new Equations(workspace, frame, unknowns, coupling, temporaries), {
        stopping: isTyped ? stopping : TO_ROUND_OFF,
        extrapolates: isTyped,
        repeats,
      });
    });
  }

  /** Gives the iterations of the group that took most. */
  solve(): number {
    for (const history of this.lifted.values()) history.rotate();
    for (const { schedule } of this.recalled.values()) schedule.run(ChangeRate.perStep);
    let iterations = 0;
    for (const solver of this.solvers) {
      try {
        iterations = Math.max(iterations, solver.solve());
      } catch (error) {
        const earlier = error instanceof Unsolved ? this.solvers.slice(0, this.solvers.indexOf(solver)) : [];
        for (const other of earlier) other.lookBack?.();
        throw error;
      }
    }
    return iterations;
  }

  private recall(variable: number, age: number): Buffer | undefined {
    const { workspace, clock, recalls, archives } = this.storage;
    const recall = recalls.find(({ variables }) => variables.includes(variable));
    if (!recall) return undefined;
    const key = `${recall.variables[0]} ${age}`;
    if (!this.recalled.has(key)) {
      const schedule = new Schedule(workspace, { ...this.frame, lead: age }, "hot");
      const last = () => workspace.arena.data[clock.address] - age;
      this.recalled.set(key, {
        schedule,
        buffers: scheduleRecall(schedule, recall, archives.get(recall.archive)!, last),
      });
    }
    return this.recalled.get(key)!.buffers[recall.variables.indexOf(variable)];
  }
}

/** A task that stores a formula in regions of a buffer. It throws `Unsolved` if a `solve` in it fails. */
export function storing(storage: LevelStore, formula: FormulaPlan, to: Buffer, regions: Region[], use: Use): Kernel {
  const system = new System(storage, formula.system);
  const schedule = new Schedule(storage.workspace, system.frame, use);
  for (const region of regions) {
    schedule.add(ChangeRate.perStep, schedule.store(formula.node, to, region, ChangeRate.perStep));
  }
  return () => {
    system.solve();
    schedule.run(ChangeRate.perStep);
  };
}
