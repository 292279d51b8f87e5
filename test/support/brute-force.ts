// Answers by the plainest means, for small graphs.
import { namesIn } from "./graphs.js";

export function matchingNumber(rows) {
  const edges = rows.filter(([u, v]) => u !== v);
  if (edges.length === 0) return 0;
  const without = (...names) => edges.filter(([u, v]) => !names.includes(u) && !names.includes(v));
  const [first] = edges[0];
  const partners = new Set(edges.flatMap(([u, v]) => (u === first ? [v] : v === first ? [u] : [])));
  return Math.max(
    matchingNumber(without(first)),
    ...[...partners].map((partner) => 1 + matchingNumber(without(first, partner))),
  );
}

export const sided = (rows) => rows.map(([u, v]) => [`left ${u}`, `right ${v}`]);

/** Bellman-Ford from some sources. Returns null if they reach a negative cycle. */
export function distancesFrom(rows, sources) {
  const distances = new Map(sources.map((source) => [source, 0]));
  for (let pass = 0; pass <= namesIn(rows).length + 1; pass++) {
    let changed = false;
    for (const [u, v, weight] of rows) {
      if (!distances.has(u) || distances.get(u) + weight >= (distances.get(v) ?? Infinity)) continue;
      distances.set(v, distances.get(u) + weight);
      changed = true;
    }
    if (!changed) return distances;
  }
  return null;
}

export const hasNegativeCycle = (rows) => distancesFrom(rows, namesIn(rows)) === null;

export const hasCycle = (rows) => hasNegativeCycle(rows.map(([u, v]) => [u, v, -1]));

/** Each component as its sorted names joined by spaces, all sorted. */
export function strongComponents(rows) {
  const free = rows.map(([u, v]) => [u, v, 0]);
  const names = namesIn(rows);
  const reach = new Map(names.map((name) => [name, distancesFrom(free, [name])]));
  const componentOf = (u) =>
    names
      .filter((v) => reach.get(u).has(v) && reach.get(v).has(u))
      .sort()
      .join(" ");
  return [...new Set(names.map(componentOf))].sort();
}
