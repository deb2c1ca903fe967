// Tells what happens in a try.
//
// - A reply is told once its rules have run, so a secret that they find in it is masked in it.
// - The run never waits for its reader. One who is behind, or has been told much, gets less of each body and no output;
//   one who is too far behind is given up.
import type { Secrets } from "../../expressions/index.js";
import { LOADED_VALUES, type RunState, type Transition } from "../../pipeline/index.js";
import type { TryEvent } from "../../protocol/index.js";
import { type Clock, type JobEvent, maskedParameters } from "../../runner/index.js";
import type { Attendance } from "../attended-run.js";
import { CallReport, LARGEST_BODY, type Newsroom } from "./call-report.js";

/** Whoever reads the events. */
export interface Audience {
  /** Takes an event's JSON. */
  tell(json: string): void;
  /** Bytes that it was told, and has not read yet. */
  backlog(): number;
  /** Drops the reader, and so aborts the try. */
  giveUp(): void;
}

const MB = 1024 * 1024;
const [BEHIND, LOST] = [8 * MB, 32 * MB];
const [MUCH, MOST_OUTPUT] = [64 * MB, 4 * MB];
const SHORT_BODY = 2048;
const NO_MORE_OUTPUT = "\n[There is too much to show here. The result has the start and the end of the output.]\n";

export class Narrator implements Newsroom {
  readonly secrets: Secrets;
  readonly #audience: Audience;
  readonly #clock: Clock;
  #state: RunState;
  #step = "";
  #calls = 0;
  #told = 0;
  #output = 0;

  constructor(audience: Audience, secrets: Secrets, start: RunState, clock: Clock) {
    this.#clock = clock;
    this.#audience = audience;
    this.secrets = secrets;
    this.#state = start;
  }

  readonly watchers = {
    follow: (request) => new CallReport(++this.#calls, request, this),
    onTransition: ({ state, next }) => {
      this.#state = state;
      if (next.kind === "call") this.#step = next.step.name;
    },
    onEvent: (event) => this.tell(this.#retold(event)),
    onOutput: (text): undefined => {
      this.#tellOutput(text);
    },
    onQueued: (why) => this.tell({ type: "waiting", step: this.#step, ms: 0, why: why.replace(/^Waiting /, "") }),
  } satisfies Attendance;

  tell(event: TryEvent): void {
    if (this.#audience.backlog() > LOST) return this.#audience.giveUp();
    const json = JSON.stringify(event);
    this.#told += json.length;
    this.#audience.tell(json);
  }

  room(): number {
    return this.#told > MUCH || this.#audience.backlog() > BEHIND ? SHORT_BODY : LARGEST_BODY;
  }

  parameters(transition: Transition | undefined): Record<string, string> {
    const all = Object.entries(maskedParameters(transition?.state ?? this.#state, this.secrets));
    return Object.fromEntries(all.filter(([name]) => name !== LOADED_VALUES));
  }

  #retold(event: JobEvent): TryEvent {
    if (event.type === "step-started") return event;
    if (event.type === "step-ended") return { ...event, reason: this.secrets.mask(event.reason) };
    const { type, step, until, why } = event;
    return { type, step, ms: Math.max(0, until - this.#clock.now()), why: this.secrets.mask(why) };
  }

  #tellOutput(text: string): void {
    if (this.#output > MOST_OUTPUT) return;
    this.#output += this.#audience.backlog() > BEHIND ? Infinity : text.length;
    this.tell({ type: "output", text: this.#output > MOST_OUTPUT ? NO_MORE_OUTPUT : text });
  }
}
