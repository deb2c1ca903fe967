// What jobs touch of this machine: their folders, their commands and the files that the host opens for them.
import { chmodSync, existsSync, mkdirSync, readdirSync, rmdirSync, statSync } from "node:fs";
import { readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { Caller, type Transport, systemCause } from "../calls/index.js";
import { Refusal } from "../definitions/index.js";
import { CheckpointFiles, Keeper, findAccount, installCommand } from "../keeper/index.js";
import { Desk, type Shared } from "./desk.js";
import { Judge } from "./judge/judge.js";
import type { Services } from "./services.js";
import { COMMANDS_FOLDER, type HostSettings } from "./settings.js";

const RUN_ID = /^[\da-f]{8}-[\da-f]{4}-7[\da-f]{3}-[\da-f]{4}-[\da-f]{12}$/;

export class Workplace {
  readonly keeper: Keeper;
  readonly checkpoints: CheckpointFiles;
  /** The runs under way that are not stored, such as tries. */
  readonly attended = new Set<string>();
  readonly #settings: HostSettings;
  readonly #judge = new Judge();
  readonly #shared: Shared;
  readonly #usual: Desk;
  readonly #desks = new Map<string, Desk>();

  /** Throws a Refusal. */
  constructor({ settings, clock }: Services, transport: Transport) {
    const { folder, work, runAs } = settings;
    const account = runAs === undefined ? undefined : findAccount(runAs);
    const world = { clock, transport, caller: new Caller(), advance: this.#judge.advance };
    try {
      mkdirSync(work, { recursive: true, mode: 0o700 });
      if (account) chmodSync(work, 0o711);
      const bin = installCommand(join(work, "bin"));
      this.checkpoints = new CheckpointFiles(join(work, "checkpoints"), account);
      this.keeper = new Keeper({ folder: join(folder, COMMANDS_FOLDER), runAs: account });
      this.#shared = { settings, keeper: this.keeper, bin, world };
    } catch (error) {
      throw new Refusal(`cannot prepare the folders ${folder} and ${work}: ${systemCause(error)}`);
    }
    this.#settings = settings;
    this.#usual = new Desk(this.#shared, this.checkpoints, account);
  }

  /** That of the user whom a job's account names, or else the usual one. If the host cannot be that user, it refuses all work. */
  deskOf(user?: string): Desk {
    if (user === undefined || user === this.#settings.runAs) return this.#usual;
    try {
      const desk = this.#desks.get(user) ?? this.#newDesk(user);
      this.#desks.set(user, desk);
      return desk;
    } catch (error) {
      const cause = error instanceof Refusal ? error.message : systemCause(error);
      const refusal = new Refusal(`its account runs as the user "${user}", but ${cause}`);
      return new Desk(this.#shared, this.checkpoints, undefined, refusal);
    }
  }

  #newDesk(user: string): Desk {
    const { folder, runAs } = this.#settings;
    // Only then is the data folder closed, and are the runs' folders outside it.
    if (runAs === undefined) throw new Refusal("the host was started without --run-as");
    const account = findAccount(user);
    if (statSync(folder).uid === account.uid) throw new Refusal("that user owns the data folder");
    return new Desk(this.#shared, this.checkpoints.beside(account), account);
  }

  holdsFiles(runId: string): boolean {
    const folder = join(this.#settings.work, runId);
    try {
      return existsSync(folder) && readdirSync(folder).length > 0;
    } catch {
      return true;
    }
  }

  /** Most runs leave nothing in their folders. */
  removeIfEmpty(runId: string): void {
    try {
      rmdirSync(join(this.#settings.work, runId));
    } catch {
      // It stays for as long as the run does.
    }
  }

  /** The runs with a lower id that have a folder, but for those that are attended. */
  async foldersBefore(runId: string): Promise<string[]> {
    const names = await readdir(this.#settings.work).catch(() => []);
    return names.filter((name) => name < runId && RUN_ID.test(name) && !this.attended.has(name));
  }

  async remove(runId: string): Promise<void> {
    await rm(join(this.#settings.work, runId), { recursive: true, force: true }).catch(() => undefined);
  }

  /** Commands go on. */
  close(): void {
    this.keeper.close();
    this.checkpoints.close();
    this.#judge.close();
  }
}
