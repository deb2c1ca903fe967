// What jobs touch of this machine: their folders, their commands and the files that the host opens for them.
import { chmodSync, chownSync, mkdirSync, rmdirSync } from "node:fs";
import { rm } from "node:fs/promises";
import { delimiter, join } from "node:path";
import {
  type CallContext,
  Caller,
  type CommandOutcome,
  type CommandRunner,
  type OutputListener,
  STANDARD_PATH,
  type Transport,
  saveBody,
  systemCause,
} from "../calls/index.js";
import { Refusal } from "../definitions/index.js";
import {
  type Account,
  CheckpointFiles,
  Keeper,
  type Lost,
  fileGuard,
  findAccount,
  installCommand,
  saveAs,
} from "../keeper/index.js";
import type { CommandCall } from "../pipeline/index.js";
import type { World } from "../runner/index.js";
import { Judge } from "./judge/judge.js";
import type { Services } from "./services.js";
import { COMMANDS_FOLDER } from "./settings.js";

export class Workplace {
  readonly keeper: Keeper;
  readonly checkpoints: CheckpointFiles;
  readonly #work: string;
  readonly #account: Account | undefined;
  /** The folder of the `jobwright` that commands call. */
  readonly #bin: string;
  readonly #judge = new Judge();
  readonly #world: Omit<World, "runCommand">;

  /** Throws a Refusal. */
  constructor({ settings, clock }: Services, transport: Transport) {
    const { folder, work, runAs } = settings;
    const account = runAs === undefined ? undefined : findAccount(runAs);
    try {
      mkdirSync(work, { recursive: true, mode: 0o700 });
      if (account) chmodSync(work, 0o711);
      this.#bin = installCommand(join(work, "bin"));
      this.checkpoints = new CheckpointFiles(join(work, "checkpoints"), account);
      this.keeper = new Keeper({ folder: join(folder, COMMANDS_FOLDER), runAs: account });
    } catch (error) {
      throw new Refusal(`cannot prepare the folders ${folder} and ${work}: ${systemCause(error)}`);
    }
    const save = account ? saveAs(account) : saveBody;
    this.#work = work;
    this.#account = account;
    this.#world = {
      clock,
      transport,
      caller: new Caller(),
      advance: this.#judge.advance,
      guardFile: fileGuard({ forbidden: [folder], allowed: [work], trusted: [join(folder, "plugins")], account }),
      save: async (body, path, runFolder) => save(body, path, this.#make(runFolder)),
    };
  }

  worldWith(runCommand: CommandRunner): World {
    return { runCommand, ...this.#world };
  }

  /** Starts a command in the run's folder, with `jobwright` on its PATH and with `env` added. */
  async start(
    id: string,
    call: CommandCall,
    env: CommandCall["env"],
    context: CallContext,
    listen: OutputListener,
  ): Promise<CommandOutcome | Lost> {
    try {
      this.#make(context.folder);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { kind: "error", message: error.message, delivery: "unsent" };
    }
    // Ours comes before any other version on the machine. A script that sets its own PATH still finds it last.
    const inherited = {
      ...context.env,
      PATH: [this.#bin, context.env.PATH ?? STANDARD_PATH].join(delimiter),
    };
    const path = "PATH" in call.env ? [...call.path, this.#bin] : call.path;
    return this.keeper.run(id, { ...call, path, env: { ...call.env, ...env } }, { ...context, env: inherited }, listen);
  }

  /** Most runs leave nothing in their folders. */
  removeIfEmpty(runId: string): void {
    try {
      rmdirSync(join(this.#work, runId));
    } catch {
      // It stays for as long as the run does.
    }
  }

  async remove(runId: string): Promise<void> {
    await rm(join(this.#work, runId), { recursive: true, force: true }).catch(() => undefined);
  }

  /** Commands go on. */
  close(): void {
    this.keeper.close();
    this.checkpoints.close();
    this.#judge.close();
  }

  #make(folder: string): string {
    try {
      const made = mkdirSync(folder, { recursive: true, mode: 0o700 });
      if (made !== undefined && this.#account) chownSync(folder, this.#account.uid, this.#account.gid);
      return folder;
    } catch (error) {
      throw new Refusal(`the run's folder cannot be made: ${systemCause(error)}`);
    }
  }
}
