// Runs checks in processes, each with a limit on its memory and its time. Large inputs take turns in one process and small
// ones share two others, so a heavy apply never keeps a small one waiting for long.
import type { ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { InvalidInput, type Limits, formatDuration, formatSize } from "../../definitions/index.js";
import { Rejection } from "../rejection.js";
import { endProcess, restProcess, takeProcess } from "./check-processes.js";
import type { Answers, FromChecker, Question, Task, Tasks, ToChecker } from "./messages.js";
import { Turns } from "./turns.js";

export interface CheckLimits {
  /** Bytes, for each process. */
  readonly memory: number;
  /** Milliseconds, for each check. */
  readonly time: number;
  /** Milliseconds after which a process without work ends. */
  readonly idle: number;
}

/** Of an error that nothing caught. Node aborts when it runs out of memory. */
const BUG_EXIT_CODE = 1;
const MB = 1024 * 1024;
const LARGE = 256 * 1024;
/** Of inputs that wait for a process, as a multiple of the document limit. */
const BACKLOG = 8;

const ADVICE: Partial<Record<keyof Tasks, string>> = {
  plan: " Apply them in smaller parts.",
  forecast: " Ask for fewer days, or for one folder or job.",
};

export function checkLimitsFor({ document }: Limits): CheckLimits {
  const scale = Math.max(1, document / (16 * MB));
  return { memory: 1536 * MB * scale, time: 60_000 * scale, idle: 10_000 };
}

export class Checker {
  readonly #limits: Limits;
  readonly #checkLimits: CheckLimits;
  readonly #scratch: string;
  readonly #lanes = { small: new Turns(2), large: new Turns(1) };
  readonly #busy = new Set<ChildProcess>();
  #backlog = 0;
  #swept: Promise<void> | undefined;
  #closed = false;

  constructor(scratch: string, limits: Limits, checkLimits: CheckLimits) {
    this.#scratch = scratch;
    this.#limits = limits;
    this.#checkLimits = checkLimits;
  }

  /** Throws InvalidInput, or a Rejection past a limit or once `signal` says that nobody waits any more. */
  async run<Name extends keyof Tasks>(
    task: Task & { task: Name },
    size: number,
    answers: Partial<Answers>,
    signal?: AbortSignal,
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
        return this.#converse({ ...task, limits: this.#limits, scratch }, answers, !isLarge, signal).finally(() =>
          remove(scratch),
        );
      });
      return result;
    } finally {
      this.#backlog -= size;
    }
  }

  close(): void {
    this.#closed = true;
    for (const child of this.#busy) endProcess(child);
  }

  async #converse(
    task: ToChecker & Task,
    answers: Partial<Answers>,
    reuse: boolean,
    signal: AbortSignal | undefined,
  ): Promise<unknown> {
    if (this.#closed) throw stopping();
    if (signal?.aborted) throw givenUp();
    const { memory, time, idle } = this.#checkLimits;
    const child = takeProcess(memory);
    this.#busy.add(child);
    const done = new AbortController();
    const outcome = await new Promise<Exclude<FromChecker, Question>>((resolve, reject) => {
      const timer = setTimeout(() => reject(tooHeavy(task, `time than the limit of ${formatDuration(time)}`)), time);
      // A message that cannot be sent shows as the end of the process.
      const send = (message: ToChecker): unknown => child.send(message, () => undefined);
      const onMessage = (message: FromChecker): void => {
        if (!("ask" in message)) resolve(message);
        else (answers as Answers)[message.ask](message.about as never).then((answer) => send({ answer }), reject);
      };
      const onError = (): void => reject(new Rejection("unavailable", "No process could be started to check this.", 5));
      const onExit = (code: number | null): void => {
        if (this.#closed) reject(stopping());
        else if (code === BUG_EXIT_CODE) reject(new Error("The check of documents met a bug"));
        else reject(tooHeavy(task, `memory than the limit of ${formatSize(memory)}`));
      };
      child.on("message", onMessage).on("error", onError).on("exit", onExit);
      signal?.addEventListener("abort", () => reject(givenUp()), { signal: done.signal });
      send(task);
      done.signal.onabort = () => {
        clearTimeout(timer);
        child.off("message", onMessage).off("error", onError).off("exit", onExit);
      };
    })
      .finally(() => {
        done.abort();
        this.#busy.delete(child);
      })
      .catch((error: unknown) => {
        endProcess(child);
        throw error;
      });
    // A process that read much gives its memory back at once.
    if (reuse) restProcess(child, memory, idle);
    else endProcess(child);
    if ("problems" in outcome) throw new InvalidInput(outcome.problems);
    return outcome.result;
  }
}

function remove(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true }).catch(() => undefined);
}

function tooHeavy({ task }: Task, what: string): Rejection {
  const doing = {
    plan: "Checking these documents",
    forecast: "This forecast",
    allocation: "Planning this day",
    difference: "Comparing these revisions",
    draft: "Checking this draft",
    test: "Running these tests",
    record: "Writing the test",
    wsdl: "Reading this WSDL",
    envelope: "Writing this envelope",
    country: "Working out these holidays",
  }[task];
  const advice = ADVICE[task] ?? "";
  return new Rejection("too-large", `${doing} takes more ${what}.${advice}`);
}

function givenUp(): Rejection {
  return new Rejection("unavailable", "The request was given up.", 5);
}

function stopping(): Rejection {
  return new Rejection("unavailable", "The host is stopping.", 5);
}
