// Finds the variables that override a locked one. A clash is reported in whichever of its documents is being written.
import type { Place } from "../definitions/index.js";
import { type VariablesValue, definitionOf } from "../scheduler/index.js";
import type { Member } from "./kind.js";
import { folderOf, foldersAround, idOf } from "./names.js";
import { textAt } from "./tree.js";
import { type Overlay, keyOf } from "./world.js";

const NESTED = ["job", "folder", "variables"];

interface Spot {
  readonly member: Member;
  readonly place: Place;
}
type Locks = ReadonlyMap<string, Spot>;

/** `affected` are the stored documents that refer to a written one. */
export async function checkLocks(
  written: readonly Member[],
  affected: readonly Member[],
  world: Overlay,
): Promise<void> {
  const named = written.filter(({ name }) => name !== "");
  const below: Member[] = [];
  for (const folder of new Set(named.filter((member) => locksAnew(member, world)).map(reachOf))) {
    for (const kind of NESTED) {
      const heads = await world.load({ kind, below: folder });
      for (const head of heads) below.push(world.find(head) as Member);
    }
    await world.loadNamed(folder === "" ? [] : [{ kind: "folder", name: folder }]);
    below.push(...[world.find({ kind: "folder", name: folder }) ?? []].flat());
  }
  const members = [...new Set([...named, ...affected, ...below])].filter(
    (member) => NESTED.includes(member.kind.name) && setsAny(member),
  );
  if (members.length === 0) return;

  const folders = [...new Set(members.flatMap((member) => foldersAround(`${reachOf(member)}/`)))];
  const stored = await world.load({ kind: "variables", folders });
  const keys = folders.filter(Boolean).map((name) => ({ kind: "folder", name }));
  await world.loadNamed(keys);
  const sets = [...stored.flatMap((head) => world.find(head) ?? []), ...named].filter(isSet);
  const levels = new Levels(sets, world);
  await world.loadNamed(members.flatMap((member) => levels.accountOf(member) ?? []));
  for (const member of members) levels.check(member);
}

class Levels {
  readonly #world: Overlay;
  readonly #sets = new Map<string, Set<Member>>();
  readonly #locks = new Map<string, Locks>();
  readonly #reported = new Set<string>();

  constructor(sets: readonly Member[], world: Overlay) {
    this.#world = world;
    for (const member of sets)
      this.#sets.set(reachOf(member), (this.#sets.get(reachOf(member)) ?? new Set()).add(member));
  }

  accountOf(member: Member): { kind: string; name: string } | undefined {
    const folders = foldersAround(member.name).map((name) => this.#world.find({ kind: "folder", name }));
    const names = [...folders, member].map((each) => each && textAt(each.place.node, "account"));
    const name = isSet(member) ? undefined : names.findLast(Boolean);
    return name === undefined ? undefined : { kind: "account", name };
  }

  check(member: Member): void {
    const { place } = member;
    const folder = reachOf(member);
    const outer =
      member.kind.name === "job" ? this.#within(folder) : isSet(member) ? this.#around(folder) : this.#ofSets(folder);
    const all = withLocks([member], outer);
    this.#refuse(member, sectionOf(member), outer);
    for (const trigger of child(place, "triggers")?.items() ?? [])
      this.#refuse(member, child(trigger, "variables"), all);
    for (const action of child(place, "on")?.items() ?? []) this.#refuse(member, child(action, "set"), outer);
    const key = this.accountOf(member);
    const account = key && this.#world.find(key);
    if (account) this.#refuse(account, sectionOf(account), all, { member, place: place.at("account") });
  }

  /** The locks of the folders around this one, and of the server. */
  #around(folder: string): Locks {
    return folder === "" ? new Map() : this.#within(folderOf(folder));
  }

  #ofSets(folder: string): Locks {
    return withLocks([...(this.#sets.get(folder) ?? [])], this.#around(folder));
  }

  #within(folder: string): Locks {
    let locks = this.#locks.get(folder);
    locks ??= withLocks([this.#world.find({ kind: "folder", name: folder }) ?? []].flat(), this.#ofSets(folder));
    this.#locks.set(folder, locks);
    return locks;
  }

  /** `link` is what brings the two together, if neither lies within the other. */
  #refuse(member: Member, section: Place | undefined, locks: Locks, link?: Spot): void {
    for (const [name, place] of section?.entries() ?? []) {
      const lock = locks.get(name);
      if (!lock) continue;
      const at = [{ member, place: place.key }, lock, link].find(
        (spot) => spot && this.#world.isWritten(keyOf(spot.member)),
      );
      const clash = JSON.stringify([name, idOf(keyOf(member)), idOf(keyOf(lock.member)), place.node.start]);
      if (this.#reported.has(clash)) continue;
      this.#reported.add(clash);
      at?.place.error(`"${name}" is locked by ${describe(lock.member)}, so ${describe(member)} cannot set it`, {
        fix: "Remove the one, or unlock the other.",
      });
    }
  }
}

/** The outermost lock is the one that holds. */
function withLocks(members: readonly Member[], outer: Locks): Locks {
  const own = members.flatMap((member) =>
    lockedIn(member).map((name): [string, Spot] => [
      name,
      { member, place: (sectionOf(member) as Place).at(name, "locked").key },
    ]),
  );
  return own.length === 0 ? outer : new Map([...own, ...outer]);
}

function lockedIn({ definition }: Member): string[] {
  const { variables, values } = (definition ?? {}) as Partial<Record<string, VariablesValue>>;
  return Object.entries(variables ?? values ?? {}).flatMap(([name, written]) =>
    definitionOf(written).locked ? name : [],
  );
}

/** Only then need the stored documents below it be read. */
function locksAnew(member: Member, world: Overlay): boolean {
  if (!isSet(member) && member.kind.name !== "folder") return false;
  const before = world.storedMember(keyOf(member));
  const known = new Set(before && lockedIn(before));
  return lockedIn(member).some((name) => !known.has(name));
}

function setsAny({ place }: Member): boolean {
  return ["variables", "values", "triggers", "on", "account"].some((key) => child(place, key));
}

function isSet({ kind }: Member): boolean {
  return kind.name === "variables";
}

/** The folder whose variables it has, or lies in. */
function reachOf({ kind, name }: Member): string {
  return kind.name === "folder" ? name : folderOf(name);
}

function sectionOf(member: Member): Place | undefined {
  return child(member.place, isSet(member) ? "values" : "variables");
}

function child(place: Place, key: string): Place | undefined {
  return place.entries().find(([name]) => name === key)?.[1];
}

function describe({ kind, name }: Member): string {
  return `the ${kind.noun} "${name}"`;
}
