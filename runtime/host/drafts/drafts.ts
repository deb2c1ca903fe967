import { rm } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Transport } from "../../calls/index.js";
import type { Draft, EnvelopeRequest, TestReport, WsdlOutline, WsdlRequest } from "../../protocol/index.js";
import { recordTrial } from "../audit/trials.js";
import { Checker, type DraftSource, checkLimitsFor, sizeOf } from "../catalog/index.js";
import type { Errand } from "../crew/errands.js";
import type { Principal } from "../principal.js";
import { Rejection } from "../rejection.js";
import type { Engine } from "../runs/engine.js";
import { refuseDisabled } from "../scheduling/disabled.js";
import { newRunId } from "../runs/id.js";
import { downloads } from "./downloads.js";
import { draftJob } from "./draft-job.js";
import type { Audience } from "./narrator.js";
import { type TryOrder, checkOrder, safeFiles } from "./order.js";
import { type Scribe, Try } from "./try.js";

const MOST_TRIES = 50;
const LONGEST_STOP = 5000;
/** It tells whether that host has the try. */
const ABORT_TRY: Errand<{ id: string; force?: boolean }, boolean> = { name: "abort-try", patience: 5000 };

/** Starts the answer, and ends it once `perform` is done. */
export type Stream = (perform: (audience: Audience) => Promise<void>) => Promise<void>;

/** What authors do with plug-ins that are not stored. Each method throws InvalidInput, or a Rejection. */
export class Drafts {
  readonly #engine: Engine;
  readonly #transport: Transport;
  /** Holds the files of each try while it runs. Jobs may read what is under `plugins`. */
  readonly #folder: string;
  /** Not the catalog's, so that a slow test keeps no apply waiting. */
  readonly #checker: Checker;
  readonly #tries = new Map<string, { attempt: Try; done: Promise<unknown> }>();
  #swept: Promise<void> | undefined;
  #stopping = false;

  constructor(engine: Engine, transport: Transport) {
    const { folder, limits } = engine.settings;
    this.#engine = engine;
    this.#transport = transport;
    this.#folder = join(folder, "plugins", "trying");
    this.#checker = new Checker(join(folder, "plugins", "testing"), limits, checkLimitsFor(limits));
    engine.errands.serve(ABORT_TRY, ({ id, force }) => {
      this.#tries.get(id)?.attempt.abort(force);
      return this.#tries.has(id);
    });
  }

  /** All that can be refused is refused before `stream` is called. `signal` says that the caller has gone. */
  async try(order: TryOrder, principal: Principal, signal: AbortSignal, stream: Stream): Promise<void> {
    const { catalog, clock } = this.#engine;
    checkOrder(order);
    const source = sourceOf(order.draft);
    const id = newRunId(clock);
    const folder = join(this.#folder, id);
    // What a host that was killed left behind.
    await (this.#swept ??= remove(this.#folder));
    try {
      const pinned = await catalog.pinDraft(source, folder, order.connection, principal);
      if (order.connection !== undefined) await refuseDisabled(this.#engine, pinned);
      const attempt = new Try(this.#engine, await draftJob(this.#engine, id, pinned, order, principal), order);
      if (this.#stopping || signal.aborted) throw new Rejection("unavailable", "The host is stopping.", 5);
      if (this.#tries.size >= MOST_TRIES)
        throw new Rejection("busy", `The host is at its limit of ${MOST_TRIES} tries.`, 5);
      const scribe: Scribe = (run, into) =>
        this.#checker.run({ task: "record", given: { ...source, run, into } }, sizeOf(source), {}, signal);
      const note = { id, plugin: pinned.plugin.name, connection: order.connection, purpose: "draft" } as const;
      const done = recordTrial(this.#engine, principal, note).then(() =>
        stream((audience) => attempt.perform(audience, signal, scribe)),
      );
      this.#tries.set(id, { attempt, done });
      await done;
    } finally {
      this.#tries.delete(id);
      await remove(folder);
    }
  }

  async abort(id: string, force?: boolean): Promise<void> {
    const { crew, errands } = this.#engine;
    const hosts = this.#tries.has(id) ? [crew] : crew.roster.filter(({ role }) => role === "host");
    const answers = await Promise.all(hosts.map(({ name }) => errands.ask(name, ABORT_TRY, { id, force })));
    if (!answers.includes(true)) throw new Rejection("missing", "There is no such try. It may have ended.");
  }

  test(draft: Draft, signal: AbortSignal): Promise<TestReport> {
    const given = sourceOf(draft);
    return this.#checker.run({ task: "test", given }, sizeOf(given), {}, signal);
  }

  outline(request: WsdlRequest, signal: AbortSignal): Promise<WsdlOutline> {
    const given = { ...request, files: safeFiles(request.files, "files") };
    return this.#checker.run(
      { task: "wsdl", given },
      sizeOf(given),
      downloads(this.#engine, this.#transport, signal),
      signal,
    );
  }

  envelope(request: EnvelopeRequest, signal: AbortSignal): Promise<string> {
    const given = { ...request, files: safeFiles(request.files, "files") };
    return this.#checker.run(
      { task: "envelope", given },
      sizeOf(given),
      downloads(this.#engine, this.#transport, signal),
      signal,
    );
  }

  /** No later host goes on with a try, so each is aborted, and has a moment to cancel its work. */
  async stop(patience: number): Promise<void> {
    const tries = [...this.#tries.values()];
    this.#stopping = true;
    this.#checker.close();
    for (const { attempt } of tries) attempt.abort();
    await Promise.race([
      Promise.allSettled(tries.map(({ done }) => done)),
      sleep(Math.min(patience, LONGEST_STOP), undefined, { ref: false }),
    ]);
  }
}

function sourceOf({ text, files }: Draft): DraftSource {
  return { text, files: safeFiles(files, "draft.files") };
}

function remove(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true }).catch(() => undefined);
}
