// Commands that outlive the host. A keeper process (calls/keeper) starts them and writes what becomes of them into the
// spool folder; this reads it from there, in the same way before and after a restart.
//
// - One host at a time uses a folder.
// - A command starts only after its claim is in the folder, and only while its keeper's lease is there too. A host
//   removes the leases of earlier keepers first of all, so a command without a claim will never start.
// - Nothing is synced. After a restart of the machine, or in another folder, a missing claim proves nothing.
import { chmodSync, closeSync, mkdirSync } from "node:fs";
import { resolve } from "node:path";
import {
  type Account,
  type CallContext,
  type CommandOutcome,
  type CommandState,
  type KeeperNotice,
  type OutputListener,
  type StartOrder,
  askToAbort,
  cpuTimesBySession,
  notStarted,
  partFile,
} from "../calls/index.js";
import type { CallError, CommandCall } from "../pipeline/index.js";
import { Bell } from "./bell.js";
import { bootId } from "./boot.js";
import { Follower } from "./follower.js";
import { KeeperProcess, revokeLeases } from "./keeper-process.js";
import { startOrder } from "./order.js";
import { type Lost, lost, outcomeOf } from "./outcome.js";
import { endRemains, keeperLives } from "./remains.js";
import { SpoolFolder } from "./spool-folder.js";
import { keptBody, openIfThere } from "./spool-reader.js";

/** Longer than it takes to end a process group. */
const LONGEST_ABORT = 20_000;

export interface KeeperOptions {
  /** The spool folder. It is made, and closed to other users. */
  readonly folder: string;
  /** For the commands that name no user of their own. */
  readonly runAs?: Account;
}

interface Wish {
  readonly id: string;
  readonly call: CommandCall;
  readonly context: CallContext;
  readonly listen: OutputListener;
  readonly account: Account | undefined;
}

export class Keeper {
  /** Names this folder. */
  readonly place: string;
  /** Names this folder, during this boot of the machine. */
  readonly epoch: string;
  readonly #spool: SpoolFolder;
  readonly #account: Account | undefined;
  /** What `close` has to undo. */
  readonly #undo = new Set<() => void>();
  /** Of the commands that are being followed: what ends the wait for each. */
  readonly #followed = new Set<(outcome: Lost) => void>();
  /** One for each user that commands run as, by the user's id. */
  readonly #processes = new Map<number | undefined, KeeperProcess>();
  #hasTakenOver = false;
  #closed = false;

  constructor({ folder, runAs }: KeeperOptions) {
    this.#spool = new SpoolFolder(resolve(folder));
    this.#account = runAs;
    mkdirSync(folder, { recursive: true });
    chmodSync(folder, 0o700);
    this.place = this.#spool.identity();
    this.epoch = `${bootId()} ${this.place}`;
  }

  /** Like a CommandRunner. `id` is unique, and safe as a file name. */
  run(
    id: string,
    call: CommandCall,
    context: CallContext,
    listen: OutputListener,
    account = this.#account,
  ): Promise<CommandOutcome | Lost> {
    return this.#following(async (bell) => {
      let order: StartOrder;
      try {
        order = startOrder(id, call, context, account);
      } catch (error) {
        return notStarted(error);
      }
      const wish = { id, call, context, listen, account };
      // The keeper may have died just now, without our knowing yet.
      const first = await this.#runOnce(order, wish, bell);
      const outcome = typeof first === "string" ? await this.#runOnce(order, wish, bell) : first;
      return typeof outcome === "string" ? unsent(`the process that keeps commands failed: ${outcome}`) : outcome;
    });
  }

  /** What became of a command that an earlier host meant to start. `epoch` is that of its keeper. */
  find(id: string, epoch: string): Promise<"unstarted" | "found" | "lost"> {
    return this.#waiting(async (bell) => {
      this.#takeOver();
      const isUndecided = (state: CommandState): boolean => !state.shell && !state.ending && keeperLives(state);
      while (isUndecided(this.#spool.state(id))) await bell.wait(10);
      if (this.#spool.state(id).claim) return "found";
      if (epoch !== this.epoch) return "lost";
      await this.#spool.remove(id);
      return "unstarted";
    });
  }

  /** Replays all the output of a command that was found, follows the rest, and gives its outcome. */
  rejoin(
    id: string,
    call: CommandCall,
    context: CallContext,
    listen: OutputListener,
    account = this.#account,
  ): Promise<CommandOutcome | Lost> {
    return this.#following(async (bell) => {
      const before = this.#spool.state(id);
      const outcome = await this.#follow({ id, call, context, listen, account }, bell);
      // What ended the host may well have ended the command, which then has not failed by itself.
      if (!before.ending || outcome.kind !== "exit" || outcome.signal === undefined) return outcome;
      await endRemains(before, account);
      await bell.pause();
      return lost(`the command was ended by ${outcome.signal} while no host was running`);
    });
  }

  /** Ends the command if it still runs, and removes its files. Never throws. */
  discard(id: string): Promise<void> {
    return this.#waiting(async (bell) => {
      try {
        this.#takeOver();
        let state = this.#spool.state(id);
        if (state.claim && !state.seal) {
          for (const own of this.#processes.values()) own.send({ abort: id });
          this.#spool.withRecord(id, askToAbort);
          const deadline = performance.now() + LONGEST_ABORT;
          for (; !state.seal && keeperLives(state) && performance.now() < deadline; state = this.#spool.state(id)) {
            await bell.wait(20);
          }
          if (!state.ending) await endRemains(state, this.#account);
        }
        await this.#spool.remove(id, state);
      } catch {
        // It stays among the `ids`, for the next host to discard.
      }
    });
  }

  /** In milliseconds, of those of these commands that are under way. Undefined if none is, or the system does not tell. */
  cpuTimeOf(ids: readonly string[]): number | undefined {
    const shells = ids.flatMap((id) => {
      const { claim, shell, ending } = this.#spool.state(id);
      return shell && !ending && claim?.boot === bootId() ? shell.pid : [];
    });
    if (shells.length === 0) return undefined;
    const times = cpuTimesBySession();
    return times.size === 0 ? undefined : shells.reduce((sum, pid) => sum + (times.get(pid) ?? 0), 0);
  }

  /** Every command that has files. */
  ids(): string[] {
    return this.#spool.ids();
  }

  /** Stops following. Commands go on, and what is pending never settles. */
  close(): void {
    this.#closed = true;
    this.#leave();
  }

  /** Is as after a restart of the host: commands go on, and can be found again. Who waits for one hears that it is lost. */
  reopen(): void {
    this.#leave();
    this.#processes.clear();
    this.#hasTakenOver = false;
    for (const end of this.#followed) end(lost("the host was silent for too long, and has let go of the command"));
    this.#followed.clear();
  }

  #leave(): void {
    for (const undo of this.#undo) undo();
    this.#undo.clear();
    for (const own of this.#processes.values()) own.leave();
  }

  /** Not in the constructor: a host that goes on to find the data folder in use must not have disturbed its user. */
  #takeOver(): void {
    if (!this.#hasTakenOver) revokeLeases(this.#spool.path);
    this.#hasTakenOver = true;
  }

  /** Gives the cause instead, if the keeper died and surely has not started the command. */
  async #runOnce(order: StartOrder, wish: Wish, bell: Bell): Promise<CommandOutcome | Lost | string> {
    const { id, context, account } = wish;
    if (context.signal.aborted) return { kind: "error", message: "was aborted", delivery: "final" };
    let own = this.#processes.get(account?.uid);
    try {
      this.#takeOver();
      if (!own || own.end !== undefined)
        this.#processes.set(account?.uid, (own = new KeeperProcess(this.#spool.path, account)));
    } catch (error) {
      return (error as Error).message;
    }
    const { send } = own;
    const abort = (): void => send({ abort: id });
    let heard: KeeperNotice | undefined;
    own.listen(id, (notice) => {
      heard ??= notice;
      bell.ring();
    });
    try {
      send(order);
      context.signal.addEventListener("abort", abort);
      while (!heard && own.end === undefined) await bell.wait();
      if (heard?.refused !== undefined) return unsent(`the command cannot be started for now: ${heard.refused}`);
      if (heard || this.#spool.state(id).claim) return await this.#follow(wish, bell, own);
      await this.#spool.remove(id);
      return own.end ?? "";
    } finally {
      context.signal.removeEventListener("abort", abort);
      own.forget(id);
    }
  }

  async #follow(
    { id, call, context, listen, account }: Wish,
    bell: Bell,
    own?: KeeperProcess,
  ): Promise<CommandOutcome | Lost> {
    const folder = this.#spool.path;
    const record = openIfThere(partFile(folder, id), "r+");
    if (record === undefined) return lost("the command's record is gone");
    const follower = new Follower({ folder, id, record, bell, own }, context, listen);
    const followed = await this.#undoing(
      () => follower.follow(),
      () => {
        follower.close();
        closeSync(record);
      },
    );
    if (!followed.state.ending) {
      await endRemains(followed.state, account);
      await bell.pause();
    }
    return outcomeOf(followed, call.use, (size) => keptBody(folder, id, size, context.limits.response));
  }

  #following(work: (bell: Bell) => Promise<CommandOutcome | Lost>): Promise<CommandOutcome | Lost> {
    return new Promise((resolve, reject) => {
      this.#followed.add(resolve);
      this.#waiting(work)
        .finally(() => this.#followed.delete(resolve))
        .then(resolve, reject);
    });
  }

  #waiting<T>(work: (bell: Bell) => Promise<T>): Promise<T> {
    const bell = new Bell();
    return this.#undoing(
      () => work(bell),
      () => bell.silence(),
    );
  }

  /** Calls `undo` once: when the work is done, or when the keeper is closed. */
  async #undoing<T>(work: () => Promise<T>, undo: () => void): Promise<T> {
    this.#undo.add(undo);
    try {
      return await (this.#closed ? new Promise<never>(() => undefined) : work());
    } finally {
      if (this.#undo.delete(undo)) undo();
    }
  }
}

function unsent(message: string): CallError {
  return { kind: "error", message, delivery: "unsent" };
}
