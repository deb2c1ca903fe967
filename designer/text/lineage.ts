// A new text does not say where its parts came from, so they are recognised by what they hold.
import { type Data, isMap } from "../../runtime/definitions/index.js";

type Key = string | number;
type Member = readonly [Key, Data];

const MOST_COMPARISONS = 40_000;
const LEAST_LIKENESS = 0.5;

/** For each member of the map or list `after` that `before` had too, the key that it had there. */
export function originsOf(before: Data | undefined, after: Data | undefined): Map<Key, Key> {
  const origins = new Map<Key, Key>();
  if (Array.isArray(before) !== Array.isArray(after)) return origins;
  const [olds, news] = [new Map(membersOf(before)), new Map(membersOf(after))];
  function pair(old: Key, fresh: Key): void {
    if (!olds.has(old) || !news.has(fresh)) return;
    origins.set(fresh, old);
    olds.delete(old);
    news.delete(fresh);
  }
  function pairBy(mark: (member: Member) => unknown): void {
    const waiting = new Map<unknown, Key[]>();
    for (const member of olds) if (!waiting.get(mark(member))?.push(member[0])) waiting.set(mark(member), [member[0]]);
    waiting.delete(undefined);
    for (const member of news) {
      const old = waiting.get(mark(member))?.shift();
      if (old !== undefined) pair(old, member[0]);
    }
  }

  if (isMap(after)) pairBy(([key]) => key);
  else {
    pairBy(([, data]) => (typeof data === "object" ? data : undefined));
    // Of twins, the one that has kept its place goes first.
    pairBy((member) => JSON.stringify(member));
  }
  pairBy(([, data]) => JSON.stringify(data));
  if (Array.isArray(after)) pairBy(([, data]) => nameOf(data));
  const comparisons = olds.size * news.size;
  if (comparisons > 0 && comparisons <= MOST_COMPARISONS)
    for (const [old, fresh] of likePairs(olds, news, commonLeaves(before))) pair(old, fresh);
  return origins;
}

/** Whether two items of a list are one and the same, at two times. */
export function isSameItem(one: Data, other: Data): boolean {
  const name = nameOf(one);
  return name === undefined ? JSON.stringify(one) === JSON.stringify(other) : name === nameOf(other);
}

function nameOf(data: Data): string | undefined {
  return isMap(data) && typeof data.name === "string" ? data.name : undefined;
}

function membersOf(data: Data | undefined): Member[] {
  return Array.isArray(data) ? [...data.entries()] : isMap(data) ? Object.entries(data) : [];
}

/** The most alike first, and of those the nearest. Having only what is `common` does not show that a member has moved. */
function likePairs(olds: ReadonlyMap<Key, Data>, news: ReadonlyMap<Key, Data>, common: Set<string>): [Key, Key][] {
  const describe = ([key, data]: Member): { key: Key; name?: string; leaves: Set<string> } => ({
    key,
    name: nameOf(data),
    leaves: new Set(leavesOf(data)),
  });
  const others = Array.from(news, describe);
  return Array.from(olds, describe)
    .flatMap((old) =>
      others.flatMap((fresh) => {
        const shared = [...old.leaves].filter((leaf) => fresh.leaves.has(leaf));
        const size = Math.min(old.leaves.size, fresh.leaves.size);
        // Under another name, all else must be the same.
        const needed = Math.max(1, size * LEAST_LIKENESS, old.name && fresh.name ? size - 1 : 0);
        const isTelling = old.key === fresh.key || shared.some((leaf) => !common.has(leaf));
        return shared.length >= needed && isTelling ? [{ old: old.key, fresh: fresh.key, shared: shared.length }] : [];
      }),
    )
    .sort((a, b) => b.shared - a.shared || distanceOf(a) - distanceOf(b))
    .map(({ old, fresh }) => [old, fresh]);
}

/** Those that several members have. */
function commonLeaves(collection: Data | undefined): Set<string> {
  const [seen, common] = [new Set<string>(), new Set<string>()];
  for (const [, data] of membersOf(collection))
    for (const leaf of new Set(leavesOf(data))) (seen.has(leaf) ? common : seen).add(leaf);
  return common;
}

function distanceOf({ old, fresh }: { old: Key; fresh: Key }): number {
  return Math.abs(Number(old) - Number(fresh)) || 0;
}

function leavesOf(data: Data, path = ""): string[] {
  if (typeof data !== "object" || data === null) return [`${path}=${data}`];
  return membersOf(data).flatMap(([key, child]) => leavesOf(child, typeof key === "number" ? path : `${path}/${key}`));
}
