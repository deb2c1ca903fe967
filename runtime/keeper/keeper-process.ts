import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { readdirSync, rm, rmSync, writeFileSync } from "node:fs";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join, parse } from "node:path";
import {
  type Account,
  type KeeperNotice,
  type KeeperOrder,
  type KeeperSettings,
  messageWriter,
  readLines,
} from "../calls/index.js";
import { programFile } from "../runner/index.js";
import { bootId } from "./boot.js";

const LEASE = ".lease";

/** From now on, no keeper that an earlier host started begins another command in `folder`. */
export function revokeLeases(folder: string): void {
  for (const name of readdirSync(folder)) if (name.endsWith(LEASE)) rmSync(join(folder, name), { force: true });
}

/** The keeper that this host started. It holds the event loop only while someone listens to it. */
export class KeeperProcess {
  readonly send: (order: KeeperOrder) => void;
  /** Why it is gone. Undefined while it lives. */
  end: string | undefined;
  readonly #child: ChildProcess;
  readonly #listeners = new Map<string, (notice?: KeeperNotice) => void>();

  /** Throws the system's error if there is no room for it. */
  constructor(folder: string, account: Account | undefined) {
    const lease = join(folder, randomUUID() + LEASE);
    writeFileSync(lease, "", { mode: 0o600 });
    const settings: KeeperSettings = { folder, lease, boot: bootId(), account };
    const args = ["--max-semi-space-size=1", programFile("keeper"), JSON.stringify(settings)];
    const child = (this.#child = spawn(process.execPath, args, {
      cwd: parse(folder).root,
      env: { TMPDIR: tmpdir(), TEMP: tmpdir(), SystemRoot: process.env.SystemRoot },
      stdio: ["pipe", "pipe", "ignore"],
      detached: true,
      windowsHide: true,
    }) as ChildProcess);
    const gone = (why: string): void => {
      this.end ??= why;
      rm(lease, () => undefined);
      for (const listener of this.#listeners.values()) listener();
    };
    child.on("error", ({ message }) => gone(message));
    child.on("exit", (code, signal) => gone(`it ended with ${signal ?? `exit code ${code}`}`));
    if (!child.stdin || !child.stdout) throw new Error("too many files are open");
    this.send = messageWriter(child.stdin);
    child.stdout.on("error", () => undefined);
    readLines(child.stdout, (line) => {
      const notice = JSON.parse(line) as KeeperNotice;
      this.#listeners.get(notice.id)?.(notice);
    });
    for (const socket of [child.stdin, child.stdout]) (socket as Socket).unref();
  }

  /** `listener` is called without a notice when the keeper is gone. */
  listen(id: string, listener: (notice?: KeeperNotice) => void): void {
    this.#listeners.set(id, listener);
    this.#child.ref();
  }

  forget(id: string): void {
    this.#listeners.delete(id);
    if (this.#listeners.size === 0) this.#child.unref();
  }

  /** It takes this for the end of its host. */
  leave(): void {
    this.#listeners.clear();
    this.#child.stdin?.destroy();
    this.#child.stdout?.destroy();
    this.#child.unref();
  }
}
