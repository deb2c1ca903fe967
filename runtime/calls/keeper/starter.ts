import { fchownSync } from "node:fs";
import { type Pipes, closeAll, makePipes } from "../command/pipes.js";
import type { CommandPlan } from "../command/plan.js";
import { type RunningShell, spawnShell } from "../command/spawn.js";
import type { Account } from "./messages.js";
import type { CommandEnding } from "./record.js";

const PAIRS_AT_ONCE = 16;
const MOST_IDLE = 64;

export interface StartedShell extends RunningShell<CommandEnding> {
  /** To be called once its output has been read. */
  release(): void;
}

/** Starts shells, on pipes that are made in bulk and used again. */
export class Starter {
  readonly #account: Account | undefined;
  readonly #idle: Pipes[] = [];
  #making: Promise<boolean> | undefined;

  constructor(account: Account | undefined) {
    this.#account = account;
  }

  async start(plan: CommandPlan): Promise<StartedShell> {
    const pipes = await this.#takePipes();
    try {
      const shell = await this.#spawn(plan, pipes);
      // A pipe that has not ended is still held by a leftover process.
      const release = (): void => this.#putBack(pipes, shell.stdout.readableEnded && shell.stderr.readableEnded);
      return { ...shell, release };
    } catch (error) {
      this.#putBack(pipes, true);
      throw error;
    }
  }

  #spawn(plan: CommandPlan, pipes: Pipes | undefined): Promise<RunningShell> {
    const account = this.#account;
    if (!account) return spawnShell(plan, pipes);
    // Node.js would enter the folder before it switches user, and so past folders that are closed to that user.
    enterAs(account, plan.cwd);
    try {
      return spawnShell(plan, pipes, { cwd: undefined, uid: account.uid, gid: account.gid });
    } finally {
      process.chdir("/");
    }
  }

  async #takePipes(): Promise<Pipes | undefined> {
    while (this.#idle.length === 0 && (await (this.#making ??= this.#makePipes())));
    return this.#idle.pop();
  }

  async #makePipes(): Promise<boolean> {
    const made = await makePipes(PAIRS_AT_ONCE);
    this.#making = undefined;
    // Opening /dev/stderr takes the permission of the pipe itself.
    if (this.#account) for (const pipe of made.flat()) fchownSync(pipe, this.#account.uid, this.#account.gid);
    this.#idle.push(...made);
    return made.length > 0;
  }

  #putBack(pipes: Pipes | undefined, clean: boolean): void {
    if (pipes && clean && this.#idle.length < MOST_IDLE) this.#idle.push(pipes);
    else closeAll(pipes ?? []);
  }
}

function enterAs({ name, uid, gid, groups }: Account, folder: string): void {
  process.setgroups?.(groups);
  process.setegid?.(gid);
  process.seteuid?.(uid);
  try {
    process.chdir(folder);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new Error(`the working folder ${folder} cannot be entered by the user ${name} (${code})`, { cause: error });
  } finally {
    process.seteuid?.(0);
    process.setegid?.(process.getgid?.() ?? 0);
  }
}
