import { Graph } from "../model/graph";
import { atStart } from "../model/jets";
import type { Equation, Model } from "../model/model";
import { NO_SHIFT, type Node } from "../model/node";
import { shifted } from "../model/shift";
import { variablesRead } from "../model/structure";
import { bottomUp } from "../model/traverse";
import type { Residual } from "./planning/groups";
import { haloOf, leadOf } from "./planning/reads";
import { asSeparatedWave } from "./planning/separate";
import { type FormulaPlan, planFormula, planStep, type SystemPlan } from "./planning/systems";

export interface VariablePlan {
  isNumber: boolean;
  complex: boolean;
  staggered: boolean;
  boundary: Node;
  initial?: FormulaPlan;
  /** The first level that it has. A total has all: it is 0 before level 0. */
  firstLevel: number;
  /** How many levels must be kept. */
  depth: number;
}

/** A formula that a run may be asked for. It is computed `system.lead` levels behind the newest. */
export interface ObservedPlan extends FormulaPlan {
  /** The first n at which all the levels that it reads exist. */
  firstN: number;
}

/** An `accumulate`: two number variables, its real and imaginary parts, that grow by `addend` at each level. */
export interface Total {
  variables: [number, number];
  addend: ObservedPlan;
}

/** All that a simulation will compute, as data. It does not depend on the grid, the steps or the back end. */
export interface Plan {
  /** A graph of its own, so that what the compiler adds does not stay with the model. */
  graph: Graph;
  variables: VariablePlan[];
  /** Inner totals come first. */
  totals: Total[];
  /** Entry m − 1 gives level m. */
  start: SystemPlan[];
  /** Absent if the caller supplies each level. */
  step?: SystemPlan;
  /** By the formula in the model's graph. */
  observed: Map<Node, ObservedPlan>;
  /** The ghost nodes on each side of each axis. */
  halo: number[];
}

export interface PlanOptions {
  /** Every formula that will be measured or sampled: they decide the levels and ghosts that are kept. */
  observed: readonly Node[];
  /**
   * How many extra complex variables the caller fills. They are numbered on from the model's, have level n only, and
   * obey the boundary conditions with value 0.
   */
  inputs?: number;
  /** The caller supplies each level, and no equation is solved. */
  passive?: boolean;
}

export function planSimulation(model: Model, options: PlanOptions): Plan {
  return new Planner(model).plan(options);
}

const NUMBER = { isNumber: true, complex: false, staggered: false, depth: 2 };

class Planner {
  private readonly graph = new Graph();
  private readonly variables: VariablePlan[] = [];
  private readonly totals = new Map<Node, Total>();
  private readonly roots: Node[] = [];

  constructor(private readonly model: Model) {}

  plan({ observed, inputs = 0, passive = false }: PlanOptions): Plan {
    const { model, graph, variables } = this;
    const blank = { isNumber: false, complex: true, staggered: false, boundary: graph.zero, firstLevel: 0, depth: 1 };
    for (const { type, staggered, initial, role } of model.variables) {
      graph.declare(type);
      const firstLevel = initial || role === "coarse" ? 0 : 1;
      variables.push({ ...blank, isNumber: type === "scalar", complex: type === "complex", staggered, firstLevel });
    }
    for (let input = 0; input < inputs; input++) variables[graph.declare("complex")] = { ...blank };
    model.variables.forEach(({ boundary, initial, type }, index) => {
      if (type !== "scalar") variables[index].boundary = this.copy(boundary);
      if (initial)
        variables[index].initial = planFormula(graph, this.use(this.copy(atStart(model, initial))), 0, index);
    });
    const systemOf = (equations: Equation[], isStart: boolean) =>
      planStep(
        graph,
        equations.map((equation) => this.residual(equation, isStart)),
      );
    const start = passive ? [] : model.start.map((entry) => systemOf(entry, true));
    const step = passive ? undefined : systemOf(model.step, false);
    // The first field's last level is the guess for a stage.
    if (step) variables[0].depth = Math.max(variables[0].depth, 2);
    const plans = new Map(observed.map((formula) => [formula, this.observe(this.copy(formula))]));
    return {
      graph,
      variables,
      totals: [...this.totals.values()],
      start,
      step,
      observed: plans,
      halo: haloOf(this.roots),
    };
  }

  private observe(formula: Node): ObservedPlan {
    const firsts = variablesRead([formula]).map(({ variable, level }) => this.variables[variable].firstLevel - level);
    return { ...planFormula(this.graph, this.use(formula), leadOf(formula)), firstN: Math.max(0, ...firsts) };
  }

  private residual({ node, variable, level }: Equation, isStart: boolean): Residual {
    const copied = this.use(this.copy(isStart ? atStart(this.model, node) : node, true), 1);
    this.variables[variable].depth = Math.max(this.variables[variable].depth, 2 - level);
    return { node: copied, variable, level, owner: variable };
  }

  /** Notes what a formula reads when the newest level is n + lead. */
  private use(formula: Node, lead = leadOf(formula)): Node {
    this.roots.push(formula);
    for (const { variable, level } of variablesRead([formula])) {
      this.variables[variable].depth = Math.max(this.variables[variable].depth, lead - level + 1);
    }
    return formula;
  }

  private copy(root: Node, inStep = false): Node {
    const copyNode = (node: Node, args: Node[]) =>
      node.op === "accumulate"
        ? this.total(this.copy(node.args[0]), node.level, inStep)
        : asSeparatedWave(this.graph, this.graph.make(node, args));
    return bottomUp([root], copyNode, (node) => node.op !== "accumulate")[0];
  }

  /** Level m of a total holds the addends that levels up to m allow. A step's new level is not yet in it. */
  private total(addend: Node, upTo: number, inStep: boolean): Node {
    const { graph } = this;
    let total = this.totals.get(addend);
    if (!total) {
      total = { variables: [graph.declare("scalar"), graph.declare("scalar")], addend: this.observe(addend) };
      for (const variable of total.variables) {
        this.variables[variable] = { ...NUMBER, boundary: graph.zero, firstLevel: -Infinity };
      }
      this.totals.set(addend, total);
    }
    const [re, im] = total.variables;
    const at = (level: number) =>
      addend.kind === "complex"
        ? graph.add(graph.variable(re, level), graph.mul(graph.constant(0, 1), graph.variable(im, level)))
        : graph.variable(re, level);
    const level = upTo + leadOf(addend);
    return inStep && level > 0 ? graph.add(at(0), shifted(graph, addend, NO_SHIFT, upTo)) : at(level);
  }
}
