// Nothing here recurses, since a chain of jobs can be longer than the stack is deep.
export interface Edge {
  readonly from: string;
  readonly to: string;
}

function grouped<E extends Edge>(edges: readonly E[], end: keyof Edge): Map<string, E[]> {
  const groups = new Map<string, E[]>();
  for (const edge of edges) if (!groups.get(edge[end])?.push(edge)) groups.set(edge[end], [edge]);
  return groups;
}

/** The edges that wait for ever. A node waits for all that it points to; one in `either` waits for any of them. */
export function stuckAmong<E extends Edge>(edges: readonly E[], either: ReadonlySet<string>): E[] {
  const [into, lacking] = [grouped(edges, "to"), new Map<string, number>()];
  for (const { from } of edges) lacking.set(from, either.has(from) ? 1 : (lacking.get(from) ?? 0) + 1);
  const free = new Set([...into.keys()].filter((node) => !lacking.has(node)));
  for (const node of free) {
    for (const { from } of into.get(node) ?? []) {
      lacking.set(from, (lacking.get(from) ?? 0) - 1);
      if (lacking.get(from) === 0) free.add(from);
    }
  }
  return edges.filter(({ from, to }) => !free.has(from) && !free.has(to));
}

/** For each knot of nodes that all lead to one another, the shortest cycle that begins with its first `isAnchor` edge. */
export function cyclesAmong<E extends Edge>(edges: readonly E[], isAnchor: (edge: E) => boolean): E[][] {
  const knots = knotsOf(edges);
  const inner = edges.filter(({ from, to }) => knots.get(from) === knots.get(to));
  const out = grouped(inner, "from");
  const anchors = new Map<string | undefined, E>();
  for (const edge of inner)
    if (!anchors.has(knots.get(edge.from)) && isAnchor(edge)) anchors.set(knots.get(edge.from), edge);
  return Array.from(anchors.values(), (anchor) => {
    const reachedBy = new Map([[anchor.to, anchor]]);
    for (const node of reachedBy.keys())
      for (const edge of out.get(node) ?? []) if (!reachedBy.has(edge.to)) reachedBy.set(edge.to, edge);
    const cycle = [reachedBy.get(anchor.from) as E];
    for (let edge = cycle[0] as E; edge !== anchor;) cycle.push((edge = reachedBy.get(edge.from) as E));
    return cycle.reverse();
  });
}

/** Kosaraju's strongly connected components. Each node is given the first node of its own. */
function knotsOf(edges: readonly Edge[]): Map<string, string> {
  const [unwalked, into] = [grouped(edges, "from"), grouped(edges, "to")];
  const [seen, finished] = [new Set<string>(), [] as string[]];
  for (const root of unwalked.keys()) {
    const path = seen.has(root) ? [] : [root];
    for (let node; (node = path.at(-1)) !== undefined;) {
      seen.add(node);
      const next = unwalked.get(node)?.pop()?.to;
      if (next === undefined) finished.push(path.pop() as string);
      else if (!seen.has(next)) path.push(next);
    }
  }
  const knots = new Map<string, string>();
  for (const root of finished.reverse()) {
    const knot = new Set(knots.has(root) ? [] : [root]);
    for (const node of knot) {
      knots.set(node, root);
      for (const { from } of into.get(node) ?? []) if (!knots.has(from)) knot.add(from);
    }
  }
  return knots;
}
