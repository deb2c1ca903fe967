import { InvalidInput } from "../../definitions/index.js";
import type { Job } from "../../pipeline/index.js";
import { hasEnded } from "../../protocol/index.js";
import { lastStatusOf } from "../../store/index.js";
import { undispatched } from "../expectations/watched.js";
import { admit } from "../scheduling/admission.js";
import { waitsForEnabling } from "../scheduling/disabled.js";
import { visitFolderRun } from "../scheduling/folder-visit.js";
import { resolution } from "../scheduling/prepare.js";
import { NEVER_STARTED } from "./actions.js";
import type { Change, RunData } from "./change.js";
import { Drive } from "./drive.js";
import { ended } from "./endings.js";
import type { Engine } from "./engine.js";
import { heldUpBy } from "./holdups.js";
import { type Scene, jobOf } from "./jobs.js";
import { staysHere } from "./placement.js";
import type { RunRecord, Tenant } from "./record.js";
import { sceneOf } from "./scene.js";
import type { Need } from "./slots.js";
import { obstacle } from "./standing.js";
import { isAbortPending } from "./stored.js";

const AFTER_MISSING_VALUE = 10_000;

/** The host's look at a run that is due: it sees whether the run can go on, and if so drives it. */
export class Visit implements Tenant {
  readonly record: RunRecord;
  readonly #engine: Engine;
  drive: Drive | undefined;
  /** Its last commit is decided, so it will not see any later change. */
  leaving = false;
  /** The slot that the run is to wait for. */
  queueFor: Need | undefined;

  /** Settles if the run is taken from it. What it still waits for may then never come. */
  readonly evicted: Promise<void>;
  #onEviction: (() => void) | undefined;

  constructor(engine: Engine, record: RunRecord) {
    this.#engine = engine;
    this.record = record;
    this.evicted = new Promise((resolve) => (this.#onEviction = resolve));
  }

  evict(): void {
    this.leaving = true;
    this.queueFor = undefined;
    this.#onEviction?.();
  }

  async make(): Promise<void> {
    const { record } = this;
    const { clock, mode } = this.#engine;
    await record.settle();
    if (!record.admit(this)) return;
    const isOverdue = (): boolean => undispatched(record, clock.now()) !== undefined;
    if (record.progress.gate && !hasEnded(record.row) && !isOverdue() && !(await admit(this.#engine, this))) return;
    if (isOverdue()) return this.leave((run) => undispatched(run, clock.now()) ?? { row: { wakeAt: clock.now() } });
    if (record.row.folder !== null || record.input.terms?.everyMember) return visitFolderRun(this.#engine, this);
    if (hasEnded(record.row)) return this.leave(({ row }) => ({ row: { wakeAt: hasEnded(row) ? null : clock.now() } }));
    const held = (run: RunData): Change | undefined => {
      if (run.row.startedAt === null && isAbortPending(run.progress)) return ended(run, NEVER_STARTED, clock.now());
      // What became of a call is found out at once, whatever keeps the run from its next.
      const row = run.progress.intent ? undefined : obstacle(run, mode, clock.now());
      return row && { row };
    };
    if (held(record)) return this.leave((run) => held(run) ?? { row: { wakeAt: clock.now() } });
    if (await waitsForEnabling(this.#engine, this)) return;
    if (!(await staysHere(this.#engine, this))) return;
    let scene: Scene, job: Job;
    try {
      if ((record.progress.unresolved || record.progress.stale) && !(await this.#resolve())) return;
      scene = await sceneOf(this.#engine, record);
      job = { lastRun: await this.#lastRun(), ...jobOf(scene, record.input.values) };
    } catch (error) {
      if (!(error instanceof InvalidInput)) throw error;
      return this.leave((run) => this.#unprepared(run, error));
    }
    await (this.drive = new Drive(this.#engine, this, scene, job)).go();
  }

  /** The last commit. After `leaving` was set from outside, there is none. */
  leave(decide: (run: RunData) => Change): Promise<void> {
    let isDecided = false;
    return this.record.insist((run) => {
      if (this.leaving && !isDecided) return undefined;
      const change = decide(run);
      this.leaving = isDecided = true;
      return change;
    });
  }

  /** Tells whether it can go on. */
  async #resolve(): Promise<boolean> {
    await this.record.change(await resolution(this.#engine, this.record));
    return !hasEnded(this.record.row);
  }

  async #lastRun(): Promise<Job["lastRun"]> {
    const { row, progress } = this.record;
    const { job } = row;
    if (job === null || row.startedAt !== null) return progress.lastRun;
    const status = await this.#engine.store.read((db) => lastStatusOf(db, job));
    return status && (status === "ok" ? "succeeded" : "failed");
  }

  /** Its remote work may be going on, so it does not fail: it waits until somebody has mended the machine. */
  #unprepared(run: RunData, { problems: [problem] }: InvalidInput): Change {
    const [what, cause] = [problem?.path === "account" ? "account" : "connection", problem?.message ?? ""];
    const now = this.#engine.clock.now();
    if (!isAbortPending(run.progress)) {
      return {
        row: { status: "waiting", reason: `Waiting for its ${what}: ${cause}`, wakeAt: now + AFTER_MISSING_VALUE },
        ...heldUpBy("logon-failed", run),
      };
    }
    return ended(
      run,
      { status: "aborted", reason: `It was aborted, but its work may still be going on: ${cause}` },
      now,
    );
  }
}
