// Runs checks in threads, each with a limit on its memory and its time. Large inputs take turns in one thread and small
// ones share two others, so a heavy apply never keeps a small one waiting for long.
import { randomUUID } from "node:crypto";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { InvalidInput, type Limits, formatDuration, formatSize } from "../../definitions/index.js";
import type { Shelf } from "../../documents/index.js";
import { programFile } from "../../runner/index.js";
import { Rejection } from "../rejection.js";
import type { FromThread, Question, Task, Tasks, ToThread } from "./messages.js";
import { Turns } from "./turns.js";

export interface CheckLimits {
  /** Bytes, for each thread. */
  readonly memory: number;
  /** Milliseconds, for each check. */
  readonly time: number;
  /** Milliseconds after which a thread without work ends. */
  readonly idle: number;
}

const MB = 1024 * 1024;
const LARGE = 256 * 1024;
/** Of inputs that wait for a thread, as a multiple of the document limit. */
const BACKLOG = 8;

export function checkLimitsFor({ document }: Limits): CheckLimits {
  const scale = Math.max(1, document / (16 * MB));
  return { memory: 1536 * MB * scale, time: 60_000 * scale, idle: 10_000 };
}

export class Checker {
  readonly #limits: Limits;
  readonly #checkLimits: CheckLimits;
  readonly #scratch: string;
  readonly #lanes = { small: new Turns(2), large: new Turns(1) };
  readonly #threads = new Set<Worker>();
  readonly #idle = new Map<Worker, NodeJS.Timeout>();
  #backlog = 0;
  #swept: Promise<void> | undefined;
  #closed = false;

  constructor(scratch: string, limits: Limits, checkLimits: CheckLimits) {
    this.#scratch = scratch;
    this.#limits = limits;
    this.#checkLimits = checkLimits;
  }

  /** Throws InvalidInput, or a Rejection past a limit. */
  async run<Name extends keyof Tasks>(
    task: Task & { task: Name },
    size: number,
    shelf: Shelf,
  ): Promise<Tasks[Name]["result"]> {
    const isLarge = size > LARGE;
    if (isLarge && this.#backlog + size > BACKLOG * Math.max(this.#limits.document, size)) {
      throw new Rejection("busy", "Too many large documents are waiting to be checked.", 5);
    }
    this.#backlog += size;
    try {
      const result = await this.#lanes[isLarge ? "large" : "small"].take(async () => {
        // What a host that was killed left behind.
        await (this.#swept ??= remove(this.#scratch));
        const scratch = join(this.#scratch, randomUUID());
        return this.#converse({ ...task, limits: this.#limits, scratch }, shelf, !isLarge).finally(() =>
          remove(scratch),
        );
      });
      return result as Tasks[Name]["result"];
    } finally {
      this.#backlog -= size;
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(Array.from(this.#threads, (thread) => this.#end(thread)));
  }

  async #converse(task: ToThread, shelf: Shelf, reuse: boolean): Promise<unknown> {
    if (this.#closed) throw stopping();
    const thread = this.#take();
    const { memory, time } = this.#checkLimits;
    const done = new AbortController();
    const outcome = await new Promise<Exclude<FromThread, Question>>((resolve, reject) => {
      const timer = setTimeout(() => reject(tooHeavy(`time than the limit of ${formatDuration(time)}`)), time);
      const onMessage = (message: FromThread): void => {
        if (!("ask" in message)) resolve(message);
        else shelf[message.ask](message.about as never).then((answer) => thread.postMessage({ answer }), reject);
      };
      const onError = (error: NodeJS.ErrnoException): void =>
        reject(
          error.code === "ERR_WORKER_OUT_OF_MEMORY"
            ? tooHeavy(`memory than the limit of ${formatSize(memory)}`)
            : error,
        );
      const onExit = (): void => reject(stopping());
      thread.on("message", onMessage).on("error", onError).on("exit", onExit).postMessage(task);
      done.signal.onabort = () => {
        clearTimeout(timer);
        thread.off("message", onMessage).off("error", onError).off("exit", onExit);
      };
    })
      .finally(() => done.abort())
      .catch(async (error: unknown) => {
        await this.#end(thread);
        throw error;
      });
    // A thread that read much gives its memory back at once.
    if (reuse) this.#rest(thread);
    else void this.#end(thread);
    if ("problems" in outcome) throw new InvalidInput(outcome.problems);
    return outcome.result;
  }

  #take(): Worker {
    for (const [thread, timer] of this.#idle) {
      clearTimeout(timer);
      this.#idle.delete(thread);
      thread.ref();
      return thread;
    }
    const resourceLimits = { maxOldGenerationSizeMb: this.#checkLimits.memory / MB };
    const thread = new Worker(programFile("check-documents"), { resourceLimits, env: {}, execArgv: [] });
    this.#threads.add(thread.on("error", () => void this.#end(thread)));
    return thread;
  }

  #rest(thread: Worker): void {
    thread.unref();
    this.#idle.set(thread, setTimeout(() => void this.#end(thread), this.#checkLimits.idle).unref());
  }

  async #end(thread: Worker): Promise<void> {
    clearTimeout(this.#idle.get(thread));
    this.#idle.delete(thread);
    await thread.terminate();
    this.#threads.delete(thread);
  }
}

function remove(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true }).catch(() => undefined);
}

function tooHeavy(what: string): Rejection {
  return new Rejection("too-large", `Checking these documents takes more ${what}. Apply them in smaller parts.`);
}

function stopping(): Rejection {
  return new Rejection("unavailable", "The host is stopping.", 5);
}
