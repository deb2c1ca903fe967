// Invariants:
// - A process has at most one record of a run, and all changes to the run go through it, one at a time.
// - It shows only what is on disk. A change that fails leaves it as it was.
// - A change is stored only on the version that it was decided on. If another has written, it is decided again.
// - A visit writes only while its claim stands. Nobody but the holder gives up a claim, unless the run ends or the holder is gone.
import type { Secrets } from "../../expressions/index.js";
import type { Run } from "../../protocol/index.js";
import { CLAIMED, type Database, Outage, type RunRow, readLaterRun } from "../../store/index.js";
import { watched } from "../expectations/watched.js";
import { despiteOutages } from "../outages.js";
import type { Vault } from "../vault.js";
import { type Change, type RunData, applied } from "./change.js";
import { noSuchRun } from "./no-such-run.js";
import { blotOutput } from "./output.js";
import { type Details, type RunInput, type RunProgress, toRun } from "./stored.js";
import { type Overtaken, type Registrar, type Written, writeChange } from "./write-change.js";

/** The visit that has a run's claim. */
export interface Tenant {
  readonly leaving: boolean;
  evict(): void;
}

/** Undefined changes nothing. It may throw to refuse, and can be called more than once. */
export type Decide = (run: RunData) => Change | undefined;

/** Hears of a commit. `before` is the progress that it replaced. */
export type Watcher = (record: RunRecord, change: Change, before: RunProgress) => void;

/** The run has been taken from the visit that had it, so this record writes no more. */
export class Superseded extends Error {}

export class RunRecord implements RunData {
  readonly id: string;
  row: RunRow;
  input: RunInput;
  progress: RunProgress;
  details: Details;
  /** Characters of output that wait for the next commit. */
  backlog = 0;
  isSuperseded = false;
  #tenancy: { readonly tenant: Tenant; readonly claim: number | null } | undefined;
  #unsaved: string[] = [];
  #turn: Promise<unknown> = Promise.resolve();
  /** Set while a change is waiting for the database to come back. */
  #outage: Outage | undefined;
  readonly #services: Registrar;
  readonly #onChange: Watcher;

  /** `opened` spares the decrypting of a row that was just made. */
  constructor(services: Registrar, row: RunRow, onChange: Watcher, opened?: RunData) {
    this.#services = services;
    this.#onChange = onChange;
    this.id = row.id;
    this.row = row;
    ({ input: this.input, progress: this.progress, details: this.details } = opened ?? openRow(row, services.vault));
  }

  get run(): Run {
    return toRun(this.row, this.details);
  }

  /** Another process has the run. */
  get isElsewhere(): boolean {
    return this.row.wakeAt === CLAIMED && this.row.holder !== this.#services.crew.name;
  }

  /** False if this process has no claim on the run. */
  admit(tenant: Tenant): boolean {
    const isOurs = this.row.wakeAt === CLAIMED && !this.isElsewhere;
    this.#tenancy = isOurs ? { tenant, claim: this.row.claim } : undefined;
    return isOurs;
  }

  supersede(): void {
    this.isSuperseded = true;
    this.#tenancy?.tenant.evict();
  }

  /** Takes in what others have written. */
  async refresh(): Promise<void> {
    const row = await this.#services.store.read((db) => readLaterRun(db, this.row));
    if (row) await this.#inTurn(() => Promise.resolve().then(() => this.#adopt(row)));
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
    return this.#unlessOut(() => this.#commit(decide, (write) => write()));
  }

  /** As `change`, for one that depends on other rows: it is decided within its own commit, and maybe more than once. */
  transact(decide: (tx: Database, run: RunData) => Promise<Change | undefined>): Promise<void> {
    return this.#unlessOut(async () => {
      const attempt = async (tx: Database): Promise<Written | Overtaken | undefined> => {
        // First, since `decide` may write.
        const stored = await readLaterRun(tx, this.row);
        if (stored) return { stored };
        const change = this.#watched(await decide(tx, this));
        return change && writeChange(tx, this.#services, this.row, this.#sealed(change), change);
      };
      for (;;) {
        if (this.isSuperseded) throw new Superseded();
        const outcome = await this.#services.store.write(attempt);
        if (!outcome) return;
        if ("run" in outcome) {
          this.#show(outcome);
          return;
        }
        this.#adopt(outcome.stored);
      }
    });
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

  #unlessOut(commit: () => Promise<void>): Promise<void> {
    if (this.#outage) return Promise.reject(this.#outage);
    const done = this.#inTurn(commit);
    // A commit can succeed although its answer is lost, so the next change waits until that is known.
    this.#turn = done
      .catch((error: unknown) =>
        error instanceof Outage && !error.full ? this.#despiteOutages(() => this.#reread()) : undefined,
      )
      .catch(() => undefined);
    return done;
  }

  async #reread(): Promise<void> {
    const row = await this.#services.store.read((db) => readLaterRun(db, this.row));
    if (row) this.#adopt(row, { ends: row.endedAt !== null && this.row.endedAt === null, stirs: true });
  }

  /** `change` is given if the commit was this record's own. */
  #adopt(row: RunRow | undefined, change: Change = {}): void {
    if (!row) throw noSuchRun();
    if (row.version <= this.row.version) return;
    const [before, isOnlyWoken] = [this.progress, row.progress.equals(this.row.progress)];
    this.row = row;
    if (!isOnlyWoken) Object.assign(this, openRow(row, this.#services.vault));
    if (this.#tenancy && this.#tenancy.claim !== row.claim) this.supersede();
    this.#onChange(this, change, before);
  }

  #inTurn(action: () => Promise<void>): Promise<void> {
    const done = this.#turn.then(action);
    this.#turn = done.catch(() => undefined);
    return done;
  }

  async #commit(decide: Decide, attempt: <T>(write: () => Promise<T>) => Promise<T>): Promise<void> {
    for (;;) {
      if (this.isSuperseded) throw new Superseded();
      const change = this.#watched(decide(this));
      if (!change) return;
      // Only the drive prints, and only it knows the state that goes with the output.
      const text = change.progress?.state ? this.#unsaved.splice(0).join("") : "";
      const output = Buffer.from(text);
      const next = this.#sealed(change, output.length);
      const outcome = await attempt(() =>
        this.#services.store.write((tx) => writeChange(tx, this.#services, this.row, next, change, output)),
      );
      if ("run" in outcome) {
        this.#show(outcome);
        return;
      }
      // A commit can succeed although its answer is lost. No two sealings are alike, so ours is known again.
      const { stored } = outcome;
      if (stored?.progress.equals(next.row.progress)) {
        this.#adopt(stored, { ...change, stirs: true });
        return;
      }
      if (stored?.outputSize === this.row.outputSize) this.#unsaved.unshift(text);
      this.#adopt(stored);
    }
  }

  #watched(change: Change | undefined): Change | undefined {
    return change && watched(this, change, this.#services.clock.now());
  }

  #sealed(change: Change, printed = 0): RunData {
    const { vault } = this.#services;
    const next = applied(this, change);
    const row: RunRow = next.row;
    row.version++;
    row.progress = vault.seal(next.progress, `progress ${this.id}`);
    if (change.input) row.input = vault.seal(next.input, `input ${this.id}`);
    if (change.details) row.details = JSON.stringify(next.details);
    row.outputSize += printed;
    this.#settleClaim(row, change);
    return next;
  }

  #settleClaim(row: RunRow, { handsTo, ends }: Change): void {
    // Its holder sees the change, and says when it is next due.
    if (!ends && (this.isElsewhere || this.#tenancy?.tenant.leaving === false)) row.wakeAt = CLAIMED;
    const holder = row.wakeAt === CLAIMED ? (handsTo ?? row.holder ?? this.#services.crew.name) : null;
    if (holder !== row.holder) [row.holder, row.claim] = [holder, holder === null ? null : row.version];
  }

  #show({ run, change, stirs }: Written): void {
    const before = this.progress;
    ({ row: this.row, input: this.input, progress: this.progress, details: this.details } = run);
    if (this.#tenancy?.claim !== run.row.claim) this.#tenancy = undefined;
    this.backlog = this.#unsaved.reduce((sum, text) => sum + text.length, 0);
    this.#onChange(this, stirs ? { ...change, stirs } : change, before);
  }

  async #despiteOutages<T>(write: () => Promise<T>): Promise<T> {
    try {
      return await despiteOutages(this.#services.clock, write, (outage) => {
        if (this.isSuperseded) throw new Superseded();
        this.#outage = outage;
      });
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
