// Listens to a live run. It keeps only answers: the calls of the test are what the plug-in asks when they are replayed.
import type { CallContext, Environment, StoredBody } from "../../calls/index.js";
import { Refusal } from "../../definitions/index.js";
import type { Action, Job, Outcome, Transition } from "../../pipeline/index.js";
import type { World } from "../../runner/index.js";
import type { Answer, ExpectedCall } from "../test-case.js";
import { SHORTEST_CREDENTIAL } from "./credentials.js";

/** One call's answer, with its secrets still in it. */
export interface Take {
  readonly kind: ExpectedCall["kind"];
  readonly action: Action;
  answer: Answer;
  /** An abort cut it short. */
  interrupted: boolean;
}

// Of text that no rule reads, a taste is enough. What rules read must fit in a test file.
const UNREAD_TEXT = 4096;
const READ_TEXT = 4 * 1024 * 1024;

const SECRET_NAME = /secret|token|passw|credential|authorization|(?<!idempotency.)key/i;
const NO_ANSWER: Answer = { delay: 0, code: 0, headers: {}, text: "", stderr: "" };

/** What a test is made from. */
export interface Recording extends Pick<Tape, "takes" | "aborts" | "env" | "zone"> {
  readonly job: Pick<Job, "secrets" | "run" | "variables" | "values" | "locale" | "lastRun">;
}

/** Characters that a take counts for, besides its text. */
const TAKE_OVERHEAD = 2000;

export class Tape {
  /** The job and the world to run it in. Both note what is asked of them. */
  readonly job: Job;
  readonly world: World;
  readonly takes: Take[] = [];
  /** Milliseconds after the start. */
  readonly aborts: number[] = [];
  /** The environment variables and the zone that the plug-in read. */
  readonly env = new Map<string, string>();
  zone: string | undefined;

  readonly #real: World;
  readonly #start: number;
  /** Where a virtual clock would stand. The engine's own slowness is charged to the next call, so that none is lost. */
  #mark: number;
  #action: Action | undefined;
  #room: number;

  /** Past `room` characters it is full, and keeps nothing. */
  constructor(job: Job, real: World, room = Infinity) {
    this.#room = room;
    this.#real = real;
    this.#mark = this.#start = real.clock.now();
    this.job = { ...job, env: this.#noting(job), zone: () => (this.zone ??= job.zone()) };
    const unobserved = (context: CallContext): CallContext => ({ ...context, env: job.env });
    this.world = {
      ...real,
      clock: {
        now: real.clock.now,
        at: (time, action) =>
          real.clock.at(time, () => {
            this.#mark = Math.max(this.#mark, time);
            action();
          }),
      },
      transport: (request, context) => {
        for (const [name, value] of request.headers) markCredential(name, value.replace(/^[A-Za-z-]+ +/, ""), job);
        return this.#take("request", context, request.use !== "none", real.transport(request, unobserved(context)));
      },
      runCommand: (call, context, listen) => {
        // A script can print any variable.
        for (const [name, value = ""] of Object.entries({ ...job.env, ...call.env })) markCredential(name, value, job);
        const printed = { stdout: "", stderr: "" };
        const running = real.runCommand(call, unobserved(context), (stream, text) => {
          if (printed[stream].length <= UNREAD_TEXT) printed[stream] += text;
          return listen(stream, text);
        });
        return this.#take("command", context, call.use !== "none", running, printed);
      },
    };
  }

  readonly onTransition = ({ next }: Transition): void => {
    if (next.kind === "call") this.#action = next.action;
  };

  get isFull(): boolean {
    return this.#room < 0;
  }

  noteAbort(): void {
    this.#mark = this.#real.clock.now();
    this.aborts.push(this.#mark - this.#start);
  }

  #noting(job: Job): Environment {
    const { env } = job;
    return new Proxy(env, {
      get: (_, name) => {
        const value = typeof name === "string" ? env[name] : undefined;
        if (typeof name === "string" && typeof value === "string") {
          this.env.set(name, value);
          markCredential(name, value, job);
        }
        return value;
      },
    });
  }

  async #take<T extends Outcome & { readonly body?: StoredBody }>(
    kind: Take["kind"],
    { signal }: CallContext,
    isRead: boolean,
    pending: Promise<T>,
    printed?: { stdout: string; stderr: string },
  ): Promise<T> {
    if (this.isFull) return pending;
    const take: Take = { kind, action: this.#action as Action, answer: NO_ANSWER, interrupted: false };
    const began = this.#mark;
    this.takes.push(take);
    const outcome: Outcome & { readonly body?: StoredBody } = await pending;
    take.interrupted = outcome.kind === "error" && signal.aborted;
    const ended = this.#real.clock.now();
    if (!take.interrupted) this.#mark = ended;
    // A SOAP reply and a token are read though no rule asks for them.
    const most = isRead || kind === "request" ? READ_TEXT : UNREAD_TEXT;
    take.answer = {
      delay: ended - began,
      error:
        outcome.kind === "error" ? { kind: "error", message: outcome.message, delivery: outcome.delivery } : undefined,
      code: outcome.kind === "response" ? outcome.status : outcome.kind === "exit" ? (outcome.exit ?? 0) : 0,
      headers: outcome.kind === "response" ? outcome.headers : {},
      text: startOf(printed && !isRead ? [printed.stdout] : outcome.body?.chunks(), most),
      stderr: startOf([printed?.stderr ?? ""], UNREAD_TEXT),
    };
    this.#room -= take.answer.text.length + JSON.stringify(take.answer.headers).length + TAKE_OVERHEAD;
    if (this.#room < 0) this.takes.length = 0;
    return outcome as T;
  }
}

/** A recording gets shared, so it also hides what only looks like a secret. */
function markCredential(name: string, value: string, { secrets }: Job): void {
  if (value.length >= SHORTEST_CREDENTIAL && SECRET_NAME.test(name)) secrets.add(value);
}

/** Whole lines only: a secret that is cut in two would no longer be recognised. */
function startOf(chunks: Iterable<string> | undefined, most: number): string {
  let text = "";
  try {
    for (const chunk of chunks ?? []) if ((text += chunk).length > most) break;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  return text.length > most ? text.slice(0, text.lastIndexOf("\n", most) + 1) : text;
}
