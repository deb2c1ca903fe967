// From a submission to a run on disk. The database settles a race for an idempotency key.
import { Refusal } from "../../definitions/index.js";
import { INITIAL_STATE } from "../../pipeline/index.js";
import type { Permission, Run, Submission } from "../../protocol/index.js";
import {
  CLAIMED,
  type RunRow,
  type RunSummary,
  insertRun,
  readRunByKey,
  readRun,
  recordEvent,
} from "../../store/index.js";
import { type Rights, rightsOf } from "../access/rights.js";
import { checkCallback } from "../callbacks/message.js";
import type { Wanted } from "../catalog/index.js";
import { roomCheck } from "../disk.js";
import type { Principal } from "../principal.js";
import { refuseClosed, requireUse } from "../queues/entry.js";
import { resolveUnseated } from "../queues/variables.js";
import { Rejection, badValue } from "../rejection.js";
import { refuseDisabled } from "../scheduling/disabled.js";
import { sentTo, settle, usedBy } from "../scheduling/prepare.js";
import { checkSubmitted } from "../variables/settlement.js";
import type { RunData } from "./change.js";
import type { Dispatcher } from "./dispatcher.js";
import type { Engine } from "./engine.js";
import { newRunId } from "./id.js";
import { checkMaySet } from "./jobs.js";
import { obstacle } from "./standing.js";
import { type RunInput, type RunProgress, sealRun, toRun } from "./stored.js";

const MOST_NAMES_AUDITED = 50;

export interface Order extends Omit<Submission, "with"> {
  readonly with: RunInput["given"];
  /** For the rerun of a part: only this member of its queue may run it. */
  readonly member?: string;
}

export interface Acceptance {
  readonly run: Run;
  /** Its idempotency key had started the run before. */
  readonly replayed: boolean;
}

export class Intake {
  readonly #engine: Engine;
  readonly #dispatcher: Dispatcher;
  readonly #checkRoom: () => void;
  accepted = 0;

  constructor(engine: Engine, dispatcher: Dispatcher) {
    this.#engine = engine;
    this.#dispatcher = dispatcher;
    this.#checkRoom = roomCheck(engine);
  }

  async submit(order: Order, principal: Principal, key?: string): Promise<Acceptance> {
    const { store, vault, mode } = this.#engine;
    const requestHash = key === undefined ? null : vault.sign("submission", fingerprint(order));
    // First, so that a repeat is answered whatever has happened to the documents or the disk since.
    const earlier = key === undefined ? undefined : await store.read((db) => readRunByKey(db, key));
    const rights = await rightsOf(store, principal);
    if (earlier && rights.mayOnRun("read", earlier)) return replay(earlier, requestHash, rights);
    if (mode.draining) throw new Rejection("unavailable", "The host is stopping, and accepts no new run.", 1);
    this.#checkRoom();

    const run = await this.#prepare(order, principal, { idempotencyKey: key ?? null, requestHash });
    const { row } = run;
    const stored = await store
      .write(async (tx) => {
        if (!(await insertRun(tx, row))) return key === undefined ? readRun(tx, row.id) : readRunByKey(tx, key);
        await recordEvent(tx, {
          at: row.createdAt,
          type: "run.accepted",
          subject: row.id,
          actor: row.createdBy,
          data: acceptanceOf(row, order),
        });
        return row;
      })
      .catch((error: unknown) => {
        // A commit can succeed although its answer is lost. A repeat would then find a run that nobody drives.
        if (store.cluster) this.#dispatcher.lookAt();
        throw error;
      });
    if (!stored) throw new Rejection("conflict", "The run of this idempotency key has just been removed.");
    if (stored.id !== row.id) return replay(stored, requestHash, rights);
    this.accepted++;
    if (row.wakeAt === CLAIMED) this.#dispatcher.visit(row.id, run);
    return { run: toRun(row, run.details), replayed: false };
  }

  async #prepare(
    order: Order,
    principal: Principal,
    { idempotencyKey, requestHash }: Pick<RunRow, "idempotencyKey" | "requestHash">,
  ): Promise<RunData> {
    const { catalog, stage, vault, clock, mode, crew } = this.#engine;
    const { callback: url, callbackSecret: secret, queue, member, everyMember } = order;
    if (url !== undefined) checkCallback(url);
    else if (secret !== undefined) throw badValue("callbackSecret", 'it goes with "callback"');
    const pins = await catalog.pinFor(wantedBy(order), principal, ...permissionsFor(order));
    const pinned = await catalog.open(pins);
    await refuseDisabled(this.#engine, pinned);
    if (queue !== undefined) await requireUse(this.#engine, queue, principal);
    checkMaySet(pinned, order.with, principal);
    if (order.variables) checkSubmitted(order.variables, pinned.variables);
    const now = clock.now();
    const id = newRunId(clock);
    const isNamed = pinned.levels.length > 0;
    const asked = isNamed
      ? { cause: "manual" as const, date: order.date, values: order.variables, queue, member, everyMember }
      : undefined;
    const settled = asked
      ? await settle(this.#engine, pinned, { id, order: asked, scheduledFor: now, cycle: order.cycle ?? null }).catch(
          (error: unknown) => {
            throw error instanceof Refusal ? badValue("date", error.message) : error;
          },
        )
      : queue === undefined
        ? undefined
        : await sentTo(this.#engine, queue, now);
    const { date = order.date, cycle = order.cycle } = settled ?? {};
    const { terms, zone, expected } = settled?.input ?? {};
    if (terms?.queue !== undefined) await refuseClosed(this.#engine, terms.queue);
    if (everyMember && (!isNamed || (!pinned.isFolder && terms?.queue === undefined)))
      throw badValue("everyMember", "it needs a queue, and a job or a folder");
    // Also for a run that will resolve them again, so that a bad value is refused now.
    const resolved = pinned.isFolder
      ? undefined
      : await resolveUnseated(
          this.#engine,
          await stage.sceneFor(pinned, { id, scheduledFor: now, date, cycle }, { order: asked, zone }),
          {
            given: order.with,
            reactions: terms?.reactions,
          },
          terms?.queue,
        );
    const waits = order.hold || settled?.progress.unconfirmed || mode.paused !== undefined;
    const unresolved = settled?.progress.unresolved || (waits && resolved?.mayChange) || undefined;
    const input = {
      pins,
      given: order.with,
      values: resolved?.input.values ?? {},
      variables: unresolved ? undefined : resolved?.input.variables,
      credentials: resolved?.input.credentials,
      zone,
      scheduledFor: now,
      order: asked,
      terms,
      expected,
      callback: url === undefined ? undefined : { url, secret },
    };
    const progress: RunProgress = { state: INITIAL_STATE, ...settled?.progress, unresolved };
    const details = {
      parameters: {},
      steps: [],
      attempts: [],
      revisions: pinned.revisions,
      runNow: order.runNow || undefined,
    };
    const row = Object.assign(sealRun(id, { input, progress, details }, vault, now), usedBy(pinned), {
      job: pinned.job?.name ?? null,
      folder: pins.folder ?? null,
      date: date ?? null,
      cycle: cycle ?? null,
      queue: terms?.queue ?? null,
      createdBy: principal.name,
      idempotencyKey,
      requestHash,
      held: order.hold ? `held by ${principal.name}` : null,
    });
    const run = { row, input, progress, details };
    Object.assign(row, obstacle(run, mode, now));
    // A pause is left to the run's visit, which cannot miss its end.
    if (progress.gate ?? (row.held === null && !progress.unconfirmed))
      Object.assign(row, { wakeAt: CLAIMED, holder: crew.name, claim: row.version });
    return run;
  }
}

/** Only the names of what was given: a value can be a secret. */
function acceptanceOf({ job, folder, createdBy }: RunData["row"], order: Order): object {
  const namesOf = (values = {}): string[] | undefined => {
    const names = Object.keys(values);
    return names.length === 0 ? undefined : names.slice(0, MOST_NAMES_AUDITED);
  };
  const { plugin, connection, date, queue, hold, runNow } = order;
  return {
    job,
    folder: folder ?? undefined,
    by: createdBy,
    plugin,
    connection,
    date,
    queue,
    held: hold || undefined,
    runNow: runNow || undefined,
    everyMember: order.everyMember,
    with: namesOf(order.with),
    variables: namesOf(order.variables),
  };
}

function wantedBy({ job, folder, plugin, connection, with: values, variables }: Order): Wanted {
  if (folder !== undefined) {
    const stranger = Object.entries({ job, plugin, connection, with: Object.keys(values)[0] }).find(
      ([, value]) => value !== undefined,
    );
    if (stranger) throw badValue(stranger[0], 'it cannot go with "folder"');
    return { folder };
  }
  if (job === undefined && variables) throw badValue("variables", 'they go with "job" or "folder"');
  if (job === undefined && plugin !== undefined) return { plugin, connection };
  if (job === undefined) throw badValue("body", 'it needs "job", "folder" or "plugin"');
  if (plugin === undefined && connection === undefined) return { job };
  throw badValue(plugin === undefined ? "connection" : "plugin", "a job names its own plug-in and connection");
}

function permissionsFor({
  plugin,
  with: values,
  variables = {},
  date,
  cycle,
  queue,
  everyMember,
  runNow,
}: Order): Permission[] {
  if (plugin !== undefined) return ["use"];
  const hasValues =
    Object.keys(values).length + Object.keys(variables).length > 0 ||
    (date ?? cycle ?? queue ?? everyMember) !== undefined;
  const toStart = hasValues ? "trigger-with-parameters" : "trigger";
  return runNow ? [toStart, "manage"] : [toStart];
}

/** The same for the same request, in whatever order its keys were written. */
function fingerprint(order: Order): string {
  const { job, plugin, connection, with: values, hold = false, callback, callbackSecret } = order;
  const { folder, variables = {}, date, cycle, runNow = false } = order;
  const sorted = (map: object): unknown[] => Object.entries(map).sort(([a], [b]) => (a < b ? -1 : 1));
  const scheduling = [folder, sorted(variables), date, cycle, runNow];
  // Only if there is one, so that the keys of earlier releases still match.
  if ((order.queue ?? order.member) !== undefined) scheduling.push([order.queue, order.member]);
  if (order.everyMember !== undefined) scheduling.push(["everyMember", order.everyMember]);
  return JSON.stringify([job, plugin, connection, sorted(values), hold, callback, callbackSecret, ...scheduling]);
}

function replay(row: RunSummary, requestHash: string | null, rights: Rights): Acceptance {
  if (!rights.mayOnRun("read", row)) throw new Rejection("mismatch", "This Idempotency-Key is taken.");
  if (row.requestHash === requestHash) return { run: toRun(row), replayed: true };
  throw new Rejection("mismatch", `This Idempotency-Key has started run ${row.id}, with another request.`);
}
