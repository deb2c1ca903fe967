// Which process takes a run further. It stays with its worker for as long as that is up. After that it goes to another,
// unless it has a command or files on that machine: then it waits for the worker's return, and is never begun again.
import { formatDuration } from "../../definitions/index.js";
import { hasEnded } from "../../protocol/index.js";
import {
  CLAIMED,
  type Database,
  type WorkerRow,
  addWait,
  readWorker,
  removeWaits,
  workersUp,
} from "../../store/index.js";
import type { Choice } from "../crew/pool.js";
import { relocated } from "../queues/relocation.js";
import { topics } from "../scheduling/topics.js";
import { type Change, type RunData, followedBy } from "./change.js";
import { ended } from "./endings.js";
import type { Engine } from "./engine.js";
import { heldUpBy } from "./holdups.js";
import { commandOf, isAbortForced, isBoundToMachine } from "./stored.js";
import type { Visit } from "./visit.js";

/** Tells whether the run goes on in this process. If not, its visit is over. */
export async function staysHere(engine: Engine, visit: Visit): Promise<boolean> {
  const { crew, store } = engine;
  const { record } = visit;
  const isQueued = record.row.queue !== null;
  if (record.row.worker === crew.name || !(store.cluster ?? isQueued)) return true;
  const turn = isQueued ? () => undefined : await choiceFor(engine, record);
  if (record.row.worker === null && turn(crew.roster) === crew.name) return true;
  let stays = false as boolean;
  await record.transact(async (tx, run) => {
    const change = hasEnded(run.row) ? { row: { wakeAt: null } } : await placed(tx, engine, run, turn);
    stays = change.handsTo === crew.name;
    visit.leaving = !stays;
    return change;
  });
  return stays;
}

/** Slots are counted in one process, so the runs of a connection with a limit of its own all go to the same. */
export async function limitedConnectionOf({ catalog }: Engine, { row, input }: RunData): Promise<string | undefined> {
  const connection = row.connection === null ? undefined : (await catalog.open(input.pins)).connection;
  return connection?.maxCalls === undefined ? undefined : connection.name;
}

async function choiceFor(engine: Engine, run: RunData): Promise<Choice> {
  const limited = await limitedConnectionOf(engine, run);
  return limited === undefined ? engine.pool.nextTurn() : engine.pool.keeperOf(limited);
}

async function placed(tx: Database, { crew, clock, store }: Engine, run: RunData, turn: Choice): Promise<Change> {
  const { row, progress } = run;
  const own = row.worker === null ? undefined : await readWorker(tx, row.worker);
  if (own?.state === "up") return handedTo(own.name);
  if (isBoundToMachine(progress)) {
    if (!own || !store.cluster) return handedTo(crew.name);
    // It may only have changed its name.
    const heir = (await workersUp(tx)).find(({ place }) => place === own.place);
    return heir ? handedTo(heir.name) : awaitingReturn(tx, run, own, clock.now());
  }
  if (row.queue !== null) return relocated(run, clock.now());
  const next = turn(await workersUp(tx));
  if (next !== undefined) return handedTo(next);
  const reason = "Waiting for a worker: it names no queue, and all that are up take only the jobs of their queues";
  return { ...(await waitingForWorkers(tx, run, reason, null)), ...heldUpBy("pending", run) };
}

export function handedTo(worker: string): Change {
  return { row: { worker, wakeAt: CLAIMED }, handsTo: worker };
}

async function awaitingReturn(tx: Database, run: RunData, worker: WorkerRow, now: number): Promise<Change> {
  const hasCommand = commandOf(run.progress) !== undefined;
  const absence = `the worker "${worker.name}", which has ${hasCommand ? "its command" : "its files"}`;
  const until = (worker.leftAt ?? now) + worker.patience;
  if (now < until && !isAbortForced(run.progress) && worker.removedAt === null) {
    const reason = `Waiting up to ${formatDuration(worker.patience)} for the return of ${absence}`;
    return waitingForWorkers(tx, run, reason, until);
  }
  await removeWaits(tx, run.row.id);
  const unknown = hasCommand ? ". The command's outcome is unknown, and it may still be running" : "";
  const reason = `It was interrupted: ${absence}, ${worker.removedAt === null ? "has not come back" : "was removed"}${unknown}`;
  return followedBy(run, ended(run, { status: "interrupted", reason }, now), () => ({
    progress: { leftFiles: undefined },
  }));
}

async function waitingForWorkers(
  tx: Database,
  { row }: RunData,
  reason: string,
  wakeAt: number | null,
): Promise<Change> {
  await removeWaits(tx, row.id);
  await addWait(tx, { runId: row.id, topic: topics.workers, rank: 0 });
  return { row: { status: "waiting", reason, wakeAt } };
}
