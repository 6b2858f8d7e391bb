/** The vertices that paths from `start` lead to, itself included. */
export function closureOf<T>(start: Iterable<T>, successors: (vertex: T) => Iterable<T>): Set<T> {
  const reached = new Set(start);
  for (const vertex of reached) for (const next of successors(vertex)) reached.add(next);
  return reached;
}

/**
 * The strongly connected components of a small directed graph: the smallest groups of equations that must be solved
 * together, say. Each comes after those that it depends on, and lists its vertices in the given order.
 */
export function componentsOf<T>(vertices: readonly T[], dependsOn: (vertex: T, other: T) => boolean): T[][] {
  const direct = vertices.map((vertex) => [...vertices.keys()].filter((other) => dependsOn(vertex, vertices[other])));
  const needs = vertices.map((_, own) => closureOf([own], (index) => direct[index]));
  const groups = needs.map((needed, own) => [...needed].filter((index) => needs[index].has(own)).sort((a, b) => a - b));
  // A group needs all that its predecessors need, and itself besides.
  return groups
    .filter((group, own) => group[0] === own)
    .sort(([a], [b]) => needs[a].size - needs[b].size)
    .map((group) => group.map((index) => vertices[index]));
}
