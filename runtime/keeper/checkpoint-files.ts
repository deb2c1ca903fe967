import { type FSWatcher, chmodSync, chownSync, mkdirSync, readdirSync, unlinkSync, watch } from "node:fs";
import { join, resolve } from "node:path";
import type { Account } from "../calls/index.js";
import { readCheckpointFile } from "./checkpoint-file.js";

const SUFFIX = ".checkpoint";
const POLL_EVERY = 1000;

/** The files in which commands leave their checkpoints. An account must be able to enter the folders above `folder`. */
export class CheckpointFiles {
  readonly #folder: string;
  readonly #account: Account | undefined;
  readonly #watchers: FSWatcher[] = [];
  readonly #timers: NodeJS.Timeout[] = [];
  readonly #others: CheckpointFiles[] = [];
  #onChange: ((key: string) => void) | undefined;

  constructor(folder: string, account?: Account) {
    this.#folder = resolve(folder);
    this.#account = account;
    mkdirSync(folder, { recursive: true });
    chmodSync(folder, 0o700);
    if (account) chownSync(folder, account.uid, account.gid);
  }

  /** Those of another user, in a folder beside this one. They are watched and closed with these. */
  beside(account: Account): CheckpointFiles {
    const other = new CheckpointFiles(`${this.#folder}-${account.uid}`, account);
    this.#others.push(other);
    if (this.#onChange) other.watch(this.#onChange);
    return other;
  }

  pathOf(key: string): string {
    return join(this.#folder, encodeURIComponent(key) + SUFFIX);
  }

  /** Undefined if none was set, or if what lies there cannot be one. */
  read(key: string): string | undefined {
    return readCheckpointFile(this.pathOf(key), this.#account?.uid);
  }

  remove(key: string): void {
    try {
      unlinkSync(this.pathOf(key));
    } catch {
      // Most commands set none. A folder in its place reads as none, and is not safe to empty.
    }
  }

  /** `onChange` can also be called when nothing has changed. This does not keep the process alive. */
  watch(onChange: (key: string) => void): void {
    this.#onChange = onChange;
    for (const other of this.#others) other.watch(onChange);
    function tell(name: string | null): void {
      const key = name?.endsWith(SUFFIX) ? decode(name.slice(0, -SUFFIX.length)) : undefined;
      if (key !== undefined) onChange(key);
    }
    // The system has only so many watches to give.
    const poll = (): void => void this.#timers.push(setInterval(() => this.#names().forEach(tell), POLL_EVERY).unref());
    try {
      this.#watchers.push(watch(this.#folder, { persistent: false }, (_, name) => tell(name)).once("error", poll));
    } catch {
      poll();
    }
  }

  close(): void {
    for (const other of this.#others.splice(0)) other.close();
    for (const watcher of this.#watchers.splice(0)) watcher.close();
    for (const timer of this.#timers.splice(0)) clearInterval(timer);
  }

  #names(): string[] {
    try {
      return readdirSync(this.#folder);
    } catch {
      return [];
    }
  }
}

function decode(name: string): string | undefined {
  try {
    return decodeURIComponent(name);
  } catch {
    return undefined;
  }
}
