// Invariants:
// - A process has at most one record of a run, and all changes to the run go through it, one at a time.
// - It shows only what is on disk. A change that fails leaves it as it was.
// - The output so far, a change and its events share one commit, so a crash never sets them apart.
import type { Secrets } from "../../expressions/index.js";
import type { Run } from "../../protocol/index.js";
import {
  type Database,
  Outage,
  type RunRow,
  insertCallback,
  readRun,
  recordEvent,
  setGap,
  updateRun,
} from "../../store/index.js";
import { newCallback } from "../callbacks/message.js";
import { despiteOutages } from "../outages.js";
import type { Services } from "../services.js";
import type { Vault } from "../vault.js";
import { type Change, type RunData, applied } from "./change.js";
import { appendOutput, blotOutput } from "./output.js";
import { type Details, type RunInput, type RunProgress, toRun } from "./stored.js";

/** Undefined changes nothing. It may throw to refuse. */
export type Decide = (run: RunData) => Change | undefined;

/** Hears of a commit. `before` is the progress that it replaced. */
export type Watcher = (record: RunRecord, change: Change, before: RunProgress) => void;

/** Someone else has written the row, so this record is of no more use. */
export class Superseded extends Error {}

export class RunRecord implements RunData {
  readonly id: string;
  row: RunRow;
  input: RunInput;
  progress: RunProgress;
  details: Details;
  /** Characters of output that wait for the next commit. */
  backlog = 0;
  #unsaved: string[] = [];
  #turn: Promise<unknown> = Promise.resolve();
  /** Set while a change is waiting for the database to come back. */
  #outage: Outage | undefined;
  readonly #services: Services;
  readonly #onChange: Watcher;

  /** `opened` spares the decrypting of a row that was just made. */
  constructor(services: Services, row: RunRow, onChange: Watcher, opened?: RunData) {
    this.#services = services;
    this.#onChange = onChange;
    this.id = row.id;
    this.row = row;
    ({ input: this.input, progress: this.progress, details: this.details } = opened ?? openRow(row, services.vault));
  }

  get run(): Run {
    return toRun(this.row, this.details);
  }

  /** Masked text, for the next commit. */
  print(text: string): void {
    this.#unsaved.push(text);
    this.backlog += text.length;
  }

  /** Waits for the changes under way, and drops what an earlier drive printed but did not keep. */
  settle(): Promise<void> {
    return this.#inTurn(() => {
      [this.#unsaved, this.backlog] = [[], 0];
      return Promise.resolve();
    });
  }

  /** For a change that somebody waits for. It fails if the database is out. */
  change(decide: Decide): Promise<void> {
    if (this.#outage) return Promise.reject(this.#outage);
    const done = this.#inTurn(() => this.#commit(decide, (write) => write()));
    // A commit can succeed although its answer is lost, so the next change waits until that is known.
    this.#turn = done
      .catch((error: unknown) =>
        error instanceof Outage && !error.full ? this.#despiteOutages(() => this.#reread()) : undefined,
      )
      .catch(() => undefined);
    return done;
  }

  /** For what has happened already, and must not be lost. It waits for as long as the database is out. */
  insist(decide: Decide): Promise<void> {
    return this.#inTurn(() => this.#commit(decide, (write) => this.#despiteOutages(write)));
  }

  /** Masks the output again, with secrets that have become known since. */
  blot(secrets: Secrets): Promise<void> {
    this.#unsaved = [secrets.mask(this.#unsaved.join(""))];
    return this.#inTurn(() =>
      this.#despiteOutages(() => blotOutput(this.#services.store, this.id, this.row.outputSize, secrets)),
    );
  }

  async #reread(): Promise<void> {
    const { store, vault } = this.#services;
    const row = await store.read((db) => readRun(db, this.id));
    if (!row || row.version === this.row.version) return;
    const [before, ends] = [this.progress, row.endedAt !== null];
    this.row = row;
    ({ input: this.input, progress: this.progress, details: this.details } = openRow(row, vault));
    this.#onChange(this, { ends }, before);
  }

  #inTurn(action: () => Promise<void>): Promise<void> {
    const done = this.#turn.then(action);
    this.#turn = done.catch(() => undefined);
    return done;
  }

  async #commit(decide: Decide, attempt: (write: () => Promise<RunRow>) => Promise<RunRow>): Promise<void> {
    const change = decide(this);
    if (!change) return;
    const { store, vault } = this.#services;
    const next = applied(this, change);
    const { row, input, progress, details } = next;
    row.version++;
    row.progress = vault.seal(progress, `progress ${this.id}`);
    if (change.input) row.input = vault.seal(input, `input ${this.id}`);
    if (change.details) row.details = JSON.stringify(details);
    // Only the drive prints, and only it knows the state that goes with the output.
    const printed = change.progress?.state ? this.#unsaved.splice(0).join("") : "";
    const output = Buffer.from(printed);
    row.outputSize += output.length;
    this.row = await attempt(() => store.write((tx) => this.#write(tx, next, output, change)));
    const before = this.progress;
    [this.input, this.progress, this.details] = [input, progress, details];
    this.backlog = this.#unsaved.reduce((sum, text) => sum + text.length, 0);
    this.#onChange(this, change, before);
  }

  async #write(tx: Database, next: RunData & { row: RunRow }, output: Buffer, change: Change): Promise<RunRow> {
    const { settings, clock, vault } = this.#services;
    const { limits } = settings;
    let { row } = next;
    if (!(await updateRun(tx, row))) return this.#alreadyWritten(tx, row);
    const extent = await appendOutput(tx, this.id, this.row, output, limits.output);
    if (extent.gapEnd !== row.gapEnd) await setGap(tx, (row = { ...row, ...extent }));
    const { status, reason, attempt, job } = row;
    for (const { type, actor } of change.events ?? []) {
      await recordEvent(tx, { type, actor, at: clock.now(), subject: this.id, data: { job, status, reason, attempt } });
    }
    const { callback } = next.input;
    if (change.ends && callback) {
      await insertCallback(
        tx,
        newCallback(callback, toRun(row, next.details), next.progress.endings ?? 1, clock.now(), vault),
      );
    }
    return row;
  }

  /** A commit can succeed although its answer is lost. No two sealings are alike, so ours is known again. */
  async #alreadyWritten(tx: Database, ours: RunRow): Promise<RunRow> {
    const stored = await readRun(tx, this.id);
    if (!stored?.progress.equals(ours.progress)) throw new Superseded();
    return stored;
  }

  async #despiteOutages<T>(write: () => Promise<T>): Promise<T> {
    try {
      return await despiteOutages(this.#services.clock, write, (outage) => (this.#outage = outage));
    } finally {
      this.#outage = undefined;
    }
  }
}

export function openRow(row: RunRow, vault: Vault): Omit<RunData, "row"> {
  return {
    input: vault.open(row.input, `input ${row.id}`) as RunInput,
    progress: vault.open(row.progress, `progress ${row.id}`) as RunProgress,
    details: JSON.parse(row.details) as Details,
  };
}
