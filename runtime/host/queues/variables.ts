// The variables of a run's queue. Which of them hold is known only once a member has taken the run.
import { InvalidInput } from "../../definitions/index.js";
import type { Level, QueueDefinition } from "../../scheduler/index.js";
import { type Database, documentsNamed, readQueue } from "../../store/index.js";
import { type Pins, factsOf } from "../catalog/index.js";
import type { RunData } from "../runs/change.js";
import type { Engine } from "../runs/engine.js";
import type { Scene } from "../runs/jobs.js";
import { type Resolved, type Wish, resolveRun } from "../variables/resolve.js";

/** The current revisions of those queues that have variables, in the order given. */
export async function pinQueues({ store }: Engine, names: readonly (string | undefined)[]): Promise<number[]> {
  const keys = [...new Set(names)].flatMap((name) => (name === undefined ? [] : { kind: "queue", name }));
  const heads = keys.length === 0 ? [] : await store.read((db) => documentsNamed(db, keys));
  const ids = new Map(heads.flatMap((head) => (factsOf(head).hasVariables ? [[head.name, head.id] as const] : [])));
  return keys.flatMap(({ name }) => ids.get(name) ?? []);
}

export async function levelsOfQueues(
  engine: Engine,
  names: readonly (string | undefined)[],
): Promise<readonly Level[]> {
  return levelsAt(engine, await pinQueues(engine, names));
}

async function levelsAt({ catalog }: Engine, queues: number[] = []): Promise<readonly Level[]> {
  return queues.length === 0 ? [] : (await catalog.open({ variables: [], queues })).variables;
}

/** For a run that has its seat. Undefined if it keeps its pins, as for a further attempt among the same variables. */
export async function pinsOnMember(
  engine: Engine,
  { row, input, progress, details }: RunData,
): Promise<Pins | undefined> {
  if (row.queue === null) return undefined;
  const [before = [], queues] = [input.pins.queues, await pinQueues(engine, [details.member, row.queue])];
  if (before.join() === queues.join()) return undefined;
  const namesAt = async (ids: number[]): Promise<string> =>
    JSON.stringify((await levelsAt(engine, ids)).map(({ origin }) => origin.name));
  const stays = !progress.unresolved && (await namesAt(before)) === (await namesAt(queues));
  return stays ? undefined : { ...input.pins, queues };
}

/** As `resolveRun`, for a run that has no member yet. What any member could give it is no fault. */
export async function resolveUnseated(
  engine: Engine,
  scene: Scene,
  wish: Wish,
  queue: string | undefined,
): Promise<Resolved> {
  const { store } = engine;
  try {
    return await resolveRun(store, scene, wish);
  } catch (error) {
    if (queue === undefined || !(error instanceof InvalidInput)) throw error;
    const levels = await levelsOfQueues(engine, await store.read((db) => withMembers(db, queue)));
    if (levels.length === 0) throw error;
    return resolveRun(store, { ...scene, levels: [...levels, ...scene.levels] }, wish);
  }
}

/** The members that have documents, and then the queue itself. */
export async function withMembers(db: Database, queue: string | undefined): Promise<string[]> {
  if (queue === undefined) return [];
  const { members = [] } = JSON.parse((await readQueue(db, queue))?.definition ?? "{}") as Partial<QueueDefinition>;
  return [...members, queue];
}
