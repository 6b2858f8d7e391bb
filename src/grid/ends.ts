// What each kind of boundary means. Everything else asks here, and spells no kind.
import type { ModeBasis } from "../numerics/modes";

/** One end of an axis, as one field has it. */
export interface End {
  kind: BoundaryKind | "condition";
  /** What the problem says of the field there. */
  prescribes: "value" | "slope" | "condition" | "periodicity" | "nothing";
  /** Whether the step finds the node nearest the end. */
  isUnknown: boolean;
  /** The steps from the end to that node. */
  gap: number;
  /** That node's share of a cell in a sum. */
  weight: number;
  /**
   * Ghosts take the boundary values, are images in the end or from the other end, or must not be read. A ghost that has
   * a rule or a closure of its own follows that instead.
   */
  ghosts: "given" | "reflected" | "wrapped" | "absent";
  /** The eigenvectors of the second difference between two such ends. */
  modes?: ModeBasis;
}

export type Ends = readonly [first: End, last: End];

export const BOUNDARY_KINDS = ["dirichlet", "dirichlet-odd", "neumann", "periodic", "pole"] as const;
export type BoundaryKind = (typeof BOUNDARY_KINDS)[number];
export const DEFAULT_BOUNDARY: BoundaryKind = "dirichlet";

const VALUE = { prescribes: "value", isUnknown: false, gap: 0, weight: 1, modes: "sine" } as const;
const PERIODICITY = { prescribes: "periodicity", isUnknown: true, weight: 1, modes: "fourier" } as const;
const DIRICHLET: End = { kind: "dirichlet", ...VALUE, ghosts: "given" };
const PERIODIC: End = { kind: "periodic", ...PERIODICITY, gap: 0, ghosts: "wrapped" };
const both = (end: End): Ends => [end, end];

const ENDS: Record<End["kind"], Ends> = {
  dirichlet: both(DIRICHLET),
  "dirichlet-odd": both({ kind: "dirichlet-odd", ...VALUE, ghosts: "reflected" }),
  neumann: both({
    kind: "neumann",
    prescribes: "slope",
    isUnknown: true,
    gap: 0,
    weight: 0.5,
    ghosts: "reflected",
    modes: "cosine",
  }),
  // Node J is node 0, so the last node lies a step before the end.
  periodic: [PERIODIC, { ...PERIODIC, gap: 1 }],
  pole: [{ kind: "pole", prescribes: "nothing", isUnknown: true, gap: 0.5, weight: 1, ghosts: "absent" }, DIRICHLET],
  condition: both({
    kind: "condition",
    prescribes: "condition",
    isUnknown: true,
    gap: 0,
    weight: 0.5,
    ghosts: "absent",
  }),
};

/** An axis, as far as its ends go. */
export interface Bounded {
  /** By field. A variable that is not listed has those of the first. */
  ends: readonly Ends[];
}

export const boundedBy = (kind: End["kind"]): Bounded => ({ ends: [ENDS[kind]] });

/** A field's ends from the kind at each. */
export const endsBetween = (first: End["kind"], last: End["kind"]): Ends => [ENDS[first][0], ENDS[last][1]];

/** An end near which the scheme has equations of its own. One on the end node makes that unknown. */
export function withClosure(end: End, isOnEndNode: boolean): End {
  const closed = { ...end, modes: undefined };
  return isOnEndNode && !end.isUnknown ? { ...closed, isUnknown: true, weight: 0.5 } : closed;
}

/** Whether a kind cannot be that of one end, or of one field, without being that of the others. */
export const spansAxis = (kind: End["kind"]): boolean => ENDS[kind][0].prescribes === "periodicity";
export const isPoleKind = (kind: End["kind"]): boolean => ENDS[kind][0].prescribes === "nothing";

export const endsOf = ({ ends }: Bounded, variable = 0): Ends => ends[variable] ?? ends[0];

/** The kind of an axis's first end, as the first field has it. */
export const kindOf = (axis: Bounded): End["kind"] => endsOf(axis)[0].kind;

export const isPeriodic = (axis: Bounded): boolean => endsOf(axis)[0].prescribes === "periodicity";

export const hasPole = (axis: Bounded): boolean => endsOf(axis)[0].prescribes === "nothing";

/** Whether `boundaryValues` has a meaning on this axis. */
export const takesValues = (axis: Bounded): boolean => axis.ends.flat().some((end) => end.prescribes === "value");

/** The periodic axis of a disc or a cylinder, whose ends are no edge of the domain. */
export const isAngle = (axis: Bounded, axes: readonly Bounded[]): boolean => isPeriodic(axis) && axes.some(hasPole);

/** The axis bent into a ring. One with a pole stays as it is. */
export function withEndsJoined<T extends Bounded>(axis: T): T {
  return hasPole(axis) ? axis : { ...axis, ...boundedBy("periodic") };
}

/** The axis with each ghost that takes a boundary value made an odd image instead. */
export function withGhostsReflected<T extends Bounded>(axis: T): T {
  const isGiven = (end: End) => end === DIRICHLET;
  if (hasPole(axis) || !axis.ends.flat().some(isGiven)) return axis;
  const reflected = (end: End) => (isGiven(end) ? ENDS["dirichlet-odd"][0] : end);
  return { ...axis, ends: axis.ends.map(([first, last]): Ends => [reflected(first), reflected(last)]) };
}

/** The ends that the grid is laid out for: a node is unknown, and has that weight, if it is for any field. */
export function gridEnds({ ends }: Bounded): Ends {
  if (ends.length === 1) return ends[0];
  const [first, last] = [0, 1].map((side) => (ends.find((own) => own[side].isUnknown) ?? ends[0])[side]);
  return [first, last];
}

/** The transform that diagonalises the second difference along an axis, if there is one. */
export function modesOf({ ends }: Bounded): ModeBasis | undefined {
  const [{ modes }] = ends[0];
  return ends.flat().every((end) => end.modes === modes) ? modes : undefined;
}

/** How far a stencil at the outermost unknown may reach and read no ghost. Wrapped ones are nodes like any other. */
export function reachWithin(axis: Bounded, variable?: number): number {
  return Math.min(
    ...endsOf(axis, variable).map((end) => (end.ghosts === "wrapped" ? Infinity : end.isUnknown ? 0 : 1)),
  );
}

/** A value beyond an end: w[image], or 2 w[oddAbout] − w[image]. */
export interface Image {
  image: number;
  oddAbout?: number;
}

/** The smooth continuation that an end's condition implies, at an index outside the nodes 0 … nodes − 1. */
export function continuationAt(ends: Ends, nodes: number, index: number): Image | undefined {
  const [end, node] = index < 0 ? [ends[0], 0] : [ends[1], nodes - 1];
  switch (end.prescribes) {
    case "periodicity":
      return { image: ((index % nodes) + nodes) % nodes };
    case "slope":
      return { image: 2 * node - index };
    case "value":
      return { image: 2 * node - index, oddAbout: node };
    case "condition":
    case "nothing":
      return undefined;
  }
}

/** What the ghost at an index is, if it follows from other nodes. */
export function ghostAt(ends: Ends, nodes: number, index: number): Image | undefined {
  const { ghosts } = ends[index < 0 ? 0 : 1];
  return ghosts === "reflected" || ghosts === "wrapped" ? continuationAt(ends, nodes, index) : undefined;
}
