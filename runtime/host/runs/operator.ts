import { Refusal } from "../../definitions/index.js";
import { checkCheckpoint } from "../../keeper/index.js";
import { risksRepeat } from "../../pipeline/index.js";
import { type RestartRequest, type Run, hasEnded } from "../../protocol/index.js";
import { type RunRow, membersOf } from "../../store/index.js";
import type { Errand } from "../crew/errands.js";
import type { Principal } from "../principal.js";
import { Rejection, badValue } from "../rejection.js";
import { pathInto } from "../scheduling/bare-run.js";
import { refuseDisabled } from "../scheduling/disabled.js";
import { reviewFolderRun } from "../scheduling/folder-run.js";
import { resolveRun } from "../variables/resolve.js";
import { type Action, checkpointed, refuse, startAnew } from "./actions.js";
import { type RunData, applied } from "./change.js";
import { checkpointKey, checkpointToken } from "./commands.js";
import type { Dispatcher } from "./dispatcher.js";
import { type Result, nextAttempt, stateToRestart } from "./endings.js";
import type { Engine } from "./engine.js";
import { jobOf } from "./jobs.js";
import type { RunRecord } from "./record.js";
import type { Records } from "./records.js";
import { sceneOf } from "./scene.js";
import { hasMembers } from "./stored.js";

const DROP_CHECKPOINT_FILE: Errand<{ id: string; runAs?: string }, void> = { name: "drop-checkpoint", patience: 5000 };

/** Carries out what people and commands ask of a run. Each answer comes once the change is on disk. */
export class Operator {
  readonly #engine: Engine;
  readonly #records: Records;
  readonly #dispatcher: Dispatcher;

  constructor(engine: Engine, records: Records, dispatcher: Dispatcher) {
    this.#engine = engine;
    this.#records = records;
    this.#dispatcher = dispatcher;
    // It takes its turn after the storing of what was read from the file.
    engine.errands.serve(DROP_CHECKPOINT_FILE, ({ id, runAs }) =>
      records.use(id, (record) => record.change((run) => (this.#dropCheckpointFile(run, runAs), undefined))),
    );
  }

  act(id: string, action: Action, { name }: Pick<Principal, "name">): Promise<Run> {
    return this.#records.use(id, async (record) => {
      await record.change((run) =>
        action(run, { actor: name, now: this.#engine.clock.now(), driven: this.#dispatcher.isDriving(record) }),
      );
      return record.run;
    });
  }

  restart(id: string, request: RestartRequest, principal: Principal): Promise<Run> {
    const { catalog, store, clock } = this.#engine;
    const [{ from, latestConnection }, { name }] = [request, principal];
    return this.#records.use(id, async (record) => {
      // The jobs of a folder run are restarted together, so one of them waits instead.
      if (!record.progress.unprepared && record.row.within === null)
        await refuseDisabled(this.#engine, await catalog.open(record.input.pins));
      if (hasMembers(record)) return this.#restartFolder(record, request, principal);
      const { unprepared, unresolved } = record.progress;
      if (record.row.job !== null && (unprepared || unresolved)) return this.act(id, startAnew, principal);
      const { plugin, connection, attempt } = record.row;
      const check = (): void => {
        const { status } = record.row;
        if (!hasEnded({ status })) throw refuse("restarted", status);
        if (record.row.attempt !== attempt) throw new Rejection("conflict", "The run has just been restarted.");
        if (status === "ok" && from === undefined)
          throw new Rejection("conflict", 'The run has ended as ok. To run it again, name a step in "from".');
      };
      check();
      let { pins } = record.input;
      if (latestConnection && plugin !== null && connection !== null)
        pins = { ...pins, connection: (await catalog.pin({ plugin, connection })).connection };
      const now = clock.now();
      const next = applied(record, { row: { attempt: attempt + 1 }, input: { ...record.input, pins } });
      const scene = await sceneOf(this.#engine, next, now);
      // The attempt resolves them again as it begins, but by then nobody is there to be told of a fault.
      const { given, terms } = record.input;
      const resolved = await resolveRun(store, scene, { given, reactions: terms?.reactions, last: record.input });
      await record.change((run) => {
        check();
        const state = atPath("from", () => stateToRestart(run.progress.state, scene.pinned.plugin.steps, now, from));
        const last = { status: run.row.status as Result["status"], reason: run.row.reason };
        const progress = from === undefined ? run.progress : { ...run.progress, checkpoints: {} };
        const change = nextAttempt({ ...run, progress }, last, now, {
          state,
          at: now,
          reason: `Restarted by ${name}`,
          actor: name,
          asked: { from, latestConnection: latestConnection || undefined },
        });
        const checkpoint = change.progress?.checkpoints?.[state.steps.length] === undefined ? null : run.row.checkpoint;
        return {
          ...change,
          input: { ...run.input, ...resolved.input, pins },
          row: { ...change.row, checkpoint },
          details: { ...change.details, revisions: scene.pinned.revisions },
        };
      });
      return record.run;
    });
  }

  /** Restarts the jobs in it that have failed, but none whose outcome is unknown. It then goes on by itself. */
  async #restartFolder(record: RunRecord, request: RestartRequest, principal: Principal): Promise<Run> {
    if (request.from !== undefined)
      throw badValue("from", `${record.row.folder === null ? "a run on every member" : "a folder run"} has no steps`);
    if (record.row.status !== "failed") throw refuse("restarted", record.row.status);
    if ((await this.#restartMembers(record.row, request, principal)) === 0) {
      const message =
        record.row.folder === null
          ? "It has failed on no member in a way that is safe to repeat. Restart its parts one by one."
          : "No job in this folder run has failed in a way that is safe to repeat. Restart its jobs one by one.";
      throw new Rejection("conflict", message);
    }
    await record.transact((tx, run) =>
      hasEnded(run.row) ? reviewFolderRun(tx, run, this.#engine.clock.now()) : Promise.resolve(undefined),
    );
    return record.run;
  }

  async #restartMembers(
    folder: Pick<RunRow, "id" | "within">,
    request: RestartRequest,
    principal: Principal,
  ): Promise<number> {
    const within = pathInto(folder);
    let count = 0;
    for (const member of await this.#engine.store.read((db) => membersOf(db, within))) {
      if (member.status !== "failed") continue;
      if (member.folder !== null) count += await this.#restartMembers({ id: member.id, within }, request, principal);
      else if (await this.#records.use(member.id, ({ progress }) => Promise.resolve(!risksRepeat(progress.state)))) {
        await this.restart(member.id, request, principal);
        count++;
      }
    }
    return count;
  }

  /** The token that the commands of the run's current attempt hold. */
  checkpointToken(id: string): Promise<string> {
    return this.#records.use(id, ({ row }) => Promise.resolve(checkpointToken(this.#engine.vault, id, row.attempt)));
  }

  /** Without an actor, it is the run's own command that sets it. */
  setCheckpoint(id: string, value: string, actor?: string): Promise<void> {
    atPath("value", () => checkCheckpoint(value));
    return this.#records.use(id, async (record) => {
      const scene = await sceneOf(this.#engine, record);
      const { secrets } = jobOf(scene, record.input.values);
      const [{ errands, store, crew }, { worker }, runAs] = [this.#engine, record.row, scene.account?.runAs];
      if (store.cluster && worker !== null && worker !== crew.name && !hasEnded(record.row))
        await errands.ask(worker, DROP_CHECKPOINT_FILE, { id, runAs });
      await record.change((run) => {
        if (hasEnded(run.row)) throw refuse("given a checkpoint", run.row.status);
        const { steps, secretNames, parameters } = run.progress.state;
        for (const name of secretNames) secrets.add(parameters[name] ?? "");
        this.#dropCheckpointFile(run, runAs);
        const change = checkpointed(run, steps.length, value, secrets.mask(value));
        return change && actor !== undefined ? { ...change, events: [{ type: "run.checkpoint-set", actor }] } : change;
      });
    });
  }

  /** What a command wrote there earlier must not come back. */
  #dropCheckpointFile({ row, progress }: RunData, runAs: string | undefined): void {
    this.#engine.workplace.deskOf(runAs).checkpoints.remove(checkpointKey(row.id, progress.state.steps.length));
  }
}

function atPath<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof Refusal ? badValue(path, error.message, error.fix) : error;
  }
}
