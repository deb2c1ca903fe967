// The jobs and folders that a check looks at, and how it gets from the written ones to the stored ones.
import type { Place } from "../../definitions/index.js";
import { type Scheduled, type Subject, describeSubject } from "../../scheduler/index.js";
import type { Member } from "../kind.js";
import { type Key, faultInName, foldersAround, idOf } from "../names.js";
import type { Overlay } from "../world.js";
import type { Edge } from "./graph.js";

export interface Runnable extends Subject {
  readonly own: Scheduled;
  readonly place: Place;
  readonly isWritten: boolean;
}

/** One step of a cycle, as it is told. */
export interface Step extends Edge {
  /** Such as `needs the job "a"`. A step without them is not told. */
  readonly words?: string;
  /** Whom the words are about, if that is not the document that has it. */
  readonly first?: Subject;
  /** The document that has it, and where. */
  readonly source?: { readonly of: Runnable; readonly path: readonly PropertyKey[] };
}

export function isSubject(key: Key): key is Subject {
  return key.kind === "job" || key.kind === "folder";
}

export function runnableOf({ kind, name, definition, place }: Member, world: Overlay): Runnable | undefined {
  const key = { kind: kind.name, name };
  if (!isSubject(key) || definition === undefined || name === "") return undefined;
  return { ...key, own: definition as Scheduled, place, isWritten: world.isWritten(key) };
}

/** From the outside in, also those that have no document. */
export function foldersOf({ name }: Key): Subject[] {
  return foldersAround(name)
    .slice(1)
    .map((folder) => ({ kind: "folder", name: folder }));
}

/** After this many rounds it is a chain, which the shelf follows much faster by itself. */
const SHORT_WALK = 8;

/** `first`, all that `next` leads to from them, and maybe a few more. It asks once for each distance. */
export async function reachedFrom(
  first: readonly Runnable[],
  world: Overlay,
  chains: readonly ("named" | "starters")[],
  next: (round: readonly Runnable[]) => Promise<Key[]>,
): Promise<Runnable[]> {
  const seen = new Set(first.map(idOf));
  const rounds = [first];
  for (const round of rounds) {
    const unseen = (found: readonly Key[]): Key[] => found.filter((key) => !seen.has(idOf(key)) && seen.add(idOf(key)));
    let keys = unseen(await next(round));
    const from = keys.filter((key) => !world.isWritten(key) && !faultInName(key.name));
    for (const chain of rounds.length > SHORT_WALK && from.length > 0 ? chains : [])
      keys = [...keys, ...unseen(await world.load({ chain, from }))];
    await world.loadNamed(keys.filter((key) => !world.isWritten(key) && !faultInName(key.name)));
    const members = keys.flatMap((key) => world.find(key) ?? []);
    if (members.length > 0) rounds.push(members.flatMap((member) => runnableOf(member, world) ?? []));
  }
  return rounds.flat();
}

export function isWrittenStep({ source }: Step): boolean {
  return source?.of.isWritten === true;
}

const MOST_TOLD = 12;

/** The cycle in words, and the place of its first step, which must have one. */
export function told(cycle: readonly Step[]): { at: Place; story: string } {
  const { of, path } = (cycle[0] as Step).source as NonNullable<Step["source"]>;
  const steps = cycle.flatMap(({ words }) => words ?? []);
  const left = steps.length - MOST_TOLD + 1;
  if (left > 1) steps.splice(MOST_TOLD - 3, left, `leads through ${left} more steps to one`);
  return { at: of.place.at(...path), story: `${describeSubject(cycle[0]?.first ?? of)} ${steps.join(", which ")}` };
}
