// Changes a run that has yet to start. The change is worked out and checked beforehand, and stored only while nothing
// drives the run and its input is still the same. So a run starts with all of an edit, or the edit is refused.
import { setTimeout as sleep } from "node:timers/promises";
import { type EditableRun, type Run, hasEnded } from "../../protocol/index.js";
import { removeHolds, wakeFirst } from "../../store/index.js";
import type { Principal } from "../principal.js";
import { Rejection } from "../rejection.js";
import { lines } from "../scheduling/topics.js";
import { refuse } from "./actions.js";
import type { RunData } from "./change.js";
import type { Dispatcher } from "./dispatcher.js";
import { type Edit, changeFor } from "./edit.js";
import { editableOf } from "./editable.js";
import type { Engine } from "./engine.js";
import type { Records } from "./records.js";

const [MOST_TRIES, BETWEEN_TRIES] = [100, 20];

export class RunEditor {
  readonly #engine: Engine;
  readonly #records: Records;
  readonly #dispatcher: Dispatcher;

  constructor(engine: Engine, records: Records, dispatcher: Dispatcher) {
    this.#engine = engine;
    this.#records = records;
    this.#dispatcher = dispatcher;
  }

  editable(id: string): Promise<EditableRun> {
    return this.#records.use(id, (record) => whileWaiting(record, () => editableOf(this.#engine, record)));
  }

  /** Throws InvalidInput, as a submission would. */
  edit(id: string, edit: Edit, principal: Principal): Promise<Run> {
    return this.#records.use(id, (record) =>
      whileWaiting(record, async () => {
        const { row, input, progress, details } = record;
        const change = await changeFor(this.#engine, { row, input, progress, details }, edit, principal);
        if (!change) return record.run;
        let isStored = false as boolean;
        await record.transact(async (tx, run) => {
          const isSame = run.input === input && run.progress.gate === progress.gate;
          isStored = isSame && isWaiting(run) && !this.#dispatcher.isDriving(record);
          if (!isStored) return undefined;
          // At its gate again, it takes its resources anew.
          const freed = change.progress?.gate && !progress.gate ? await removeHolds(tx, id) : [];
          for (const resource of freed) await wakeFirst(tx, lines.resource(resource));
          return { ...change, row: { ...change.row, wakeAt: this.#engine.clock.now() } };
        });
        return isStored ? record.run : undefined;
      }),
    );
  }
}

function isWaiting({ row }: RunData): boolean {
  return row.startedAt === null && !hasEnded(row);
}

/** `attempt` gives undefined to be made again. A visit of a run that goes on waiting is over in a moment. */
async function whileWaiting<T>(run: RunData, attempt: () => Promise<T | undefined>): Promise<T> {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    if (hasEnded(run.row)) throw refuse("edited", run.row.status);
    if (!isWaiting(run)) throw new Rejection("conflict", "The run has started, so it cannot be edited.");
    const result = run.progress.unprepared ? undefined : await attempt();
    if (result !== undefined) return result;
    await sleep(BETWEEN_TRIES);
  }
  throw new Rejection("conflict", "The run is about to start, so it cannot be edited.");
}
