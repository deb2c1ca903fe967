import { fchownSync } from "node:fs";
import { type Pipes, closeAll, makePipes } from "../command/pipes.js";
import type { CommandPlan } from "../command/plan.js";
import { type RunningShell, spawnShell } from "../command/spawn.js";
import { identify } from "./identify.js";
import { type LaunchedShell, Launcher, hasLaunchers, launchOrder } from "./launcher.js";
import type { Account } from "./messages.js";

const PAIRS_AT_ONCE = 16;
const MOST_IDLE = 64;

export interface StartedShell extends LaunchedShell {
  /** To be called once its output has been read. */
  release(): void;
}

/** What serves one command at a time. */
interface Berth {
  readonly pipes: Pipes;
  launcher?: Launcher;
}

/** Starts shells, through a launcher where that can be done. Pipes are made in bulk, and both are used again. */
export class Starter {
  readonly #account: Account | undefined;
  readonly #hasLaunchers: boolean;
  readonly #idle: Berth[] = [];
  #making: Promise<boolean> | undefined;

  constructor(account: Account | undefined) {
    this.#account = account;
    this.#hasLaunchers = hasLaunchers(account);
  }

  async start(plan: CommandPlan): Promise<StartedShell> {
    const berth = await this.#take();
    try {
      const shell = (berth && (await this.#launch(plan, berth))) ?? (await this.#spawn(plan, berth?.pipes));
      // A pipe that has not ended is still held by a leftover process.
      const putBack = (): void => this.#putBack(berth, shell.stdout.readableEnded && shell.stderr.readableEnded);
      return { ...shell, release: () => void shell.exited.then(putBack) };
    } catch (error) {
      this.#putBack(berth, true);
      throw error;
    }
  }

  #launch(plan: CommandPlan, berth: Berth): Promise<LaunchedShell | undefined> | undefined {
    const order = this.#hasLaunchers ? launchOrder(plan) : undefined;
    if (order === undefined) return undefined;
    if (!berth.launcher?.alive) berth.launcher = new Launcher(berth.pipes, this.#account);
    return berth.launcher.start(order);
  }

  async #spawn(plan: CommandPlan, pipes: Pipes | undefined): Promise<LaunchedShell> {
    const shell = await (this.#account ? spawnAs(this.#account, plan, pipes) : spawnShell(plan, pipes));
    return { ...shell, ...identify(shell.pid) };
  }

  async #take(): Promise<Berth | undefined> {
    while (this.#idle.length === 0 && (await (this.#making ??= this.#make())));
    return this.#idle.pop();
  }

  async #make(): Promise<boolean> {
    const made = await makePipes(PAIRS_AT_ONCE);
    this.#making = undefined;
    // Opening /dev/stderr takes the permission of the pipe itself.
    if (this.#account) for (const pipe of made.flat()) fchownSync(pipe, this.#account.uid, this.#account.gid);
    this.#idle.unshift(...made.map((pipes) => ({ pipes })));
    return made.length > 0;
  }

  #putBack(berth: Berth | undefined, clean: boolean): void {
    if (!berth) return;
    if (clean && this.#idle.length < MOST_IDLE) return void this.#idle.push(berth);
    berth.launcher?.retire();
    closeAll(berth.pipes);
  }
}

function spawnAs(account: Account, plan: CommandPlan, pipes: Pipes | undefined): Promise<RunningShell> {
  // Node.js would enter the folder before it switches user, and so past folders that are closed to that user.
  enterAs(account, plan.cwd);
  try {
    return spawnShell(plan, pipes, { cwd: undefined, uid: account.uid, gid: account.gid });
  } finally {
    process.chdir("/");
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
