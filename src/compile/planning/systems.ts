import { Graph } from "../../model/graph";
import type { Node } from "../../model/node";
import { groupEquations } from "../../model/structure";
import { asExplicit, type Coupling, couplingOf, type Explicit, type Residual } from "./groups";
import { liftSolves } from "./lift-solves";

/** Equations that must be solved together. */
export interface GroupPlan {
  equations: Residual[];
  /** Present if one pass over the nodes gives the unknown. */
  explicit?: Explicit;
  coupling: Coupling;
  /** Whether the user typed one of them. The others stand for a `solve`. */
  isTyped: boolean;
}

/** Groups that are solved in turn, when the newest level is n + `lead`. */
export interface SystemPlan {
  lead: number;
  groups: GroupPlan[];
  /** The unknowns that stand for a `solve`. */
  lifted: { variable: number; complex: boolean }[];
}

/** A formula that only reads, once `system` has been solved. */
export interface FormulaPlan {
  node: Node;
  system: SystemPlan;
}

function systemOf(graph: Graph, typed: Residual[], added: Residual[], lead: number): SystemPlan {
  const groups = groupEquations([...typed, ...added]).map((equations) => ({
    equations,
    explicit: equations.length === 1 ? asExplicit(graph, equations[0]) : undefined,
    coupling: couplingOf(equations),
    isTyped: equations.some((equation) => typed.includes(equation)),
  }));
  const lifted = added.map(({ variable }) => ({ variable, complex: graph.variable(variable).kind === "complex" }));
  return { lead, groups, lifted };
}

/** The equations that find level n + 1. */
export function planStep(graph: Graph, equations: readonly Residual[]): SystemPlan {
  const { formulas, added } = liftSolves(graph, equations, 1);
  return systemOf(graph, formulas, added, 1);
}

/** `owner` is the variable to blame if a `solve` in the formula fails. */
export function planFormula(graph: Graph, node: Node, lead: number, owner = 0): FormulaPlan {
  const { formulas, added } = liftSolves(graph, [{ node, variable: -1, level: 0, owner }], lead);
  return { node: formulas[0].node, system: systemOf(graph, [], added, lead) };
}
