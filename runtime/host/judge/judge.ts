// Applies a run's rules: on the spot where that is sure to be quick, and otherwise in a process of its own.
//
// - Both ways give the same transition.
// - A process that passes its limit on memory or time costs one call its reply, and nothing else.
// - Once closed, it gives no verdict on a heavy reply. The run stays as stored, as after a crash.
import { totalmem } from "node:os";
import { type Limits, Refusal, formatDuration } from "../../definitions/index.js";
import {
  type Action,
  type Job,
  type Outcome,
  type Room,
  type RunEvent,
  type RunState,
  type Transition,
  advance,
} from "../../pipeline/index.js";
import type { Deliberation } from "../../runner/index.js";
import { type Answered, caseOf, noteFrom } from "./case.js";
import type { Ruling } from "./chamber.js";
import { Lane, type LaneLimits } from "./lane.js";

export interface JudgeLimits {
  /** Large replies have a lane of their own, so that they keep no middling one waiting. */
  readonly small: LaneLimits;
  readonly large: LaneLimits;
  /** Milliseconds for a reply of this size. */
  readonly time: (size: number) => number;
}

const MB = 1024 * 1024;
const LARGE = MB / 2;

export function judgeLimits(): JudgeLimits {
  const machine = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const share = (part: number, most: number): number =>
    Math.min(Math.max(Math.floor(machine / part / MB), 128), most) * MB;
  return {
    small: { width: 3, memory: share(16, 512), idle: 60_000 },
    large: { width: 2, memory: share(4, 4096), idle: 2000 },
    time: (size) => 60_000 + Math.floor(size / MB) * 3000,
  };
}

/** A run's state is encrypted and written at every save, and each secret is spelt in many ways at every visit. */
export function roomFor({ response }: Limits): Room {
  return { parameters: Math.max(response / 16, 4 * MB), secrets: Math.max(response / 1024, MB / 16) };
}

export class Judge {
  readonly #limits: JudgeLimits;
  readonly #lanes: Readonly<Record<"small" | "large", Lane>>;
  readonly #underWay = new Set<AbortController>();
  #closed = false;

  constructor(limits = judgeLimits()) {
    this.#limits = limits;
    this.#lanes = { small: new Lane(limits.small), large: new Lane(limits.large) };
  }

  readonly advance = (job: Job, state: RunState, event: RunEvent): Transition | Deliberation => {
    const action = isAnswered(event) && actionOf(job, state, event);
    const size = action ? sizeRead(action, state, event) : 0;
    if (!action || size <= action.effort.lightUpTo) return advance(job, state, event, roomFor(job.limits));
    return this.deliberate(job, state, event, size);
  };

  /** In another process, however light it is. */
  deliberate(job: Job, state: RunState, event: Answered, size: number): Deliberation {
    const stop = new AbortController();
    const done = new Promise<Transition>((resolve) => {
      if (this.#closed) return;
      this.#underWay.add(stop);
      const judged = this.#hear(job, state, event, size, stop.signal)
        .then(
          (ruling) => adopted(job, event, ruling),
          (error: unknown) => {
            if (!(error instanceof Refusal)) throw error;
            return unjudged(job, state, event, error.message);
          },
        )
        .finally(() => this.#underWay.delete(stop));
      const settle = (): void => {
        if (!stop.signal.aborted) resolve(judged);
      };
      judged.then(settle, settle);
    });
    return { done, cancel: () => stop.abort() };
  }

  close(): void {
    this.#closed = true;
    for (const stop of this.#underWay) stop.abort();
    for (const lane of Object.values(this.#lanes)) lane.closeIdle();
  }

  #hear(job: Job, state: RunState, event: Answered, size: number, signal: AbortSignal): Promise<Ruling> {
    const { name, text } = job.plugin;
    const time = this.#limits.time(size);
    return this.#lanes[size > LARGE ? "large" : "small"].use(name, signal, (chamber) => {
      const given = caseOf(job, state, event, roomFor(job.limits));
      const late = (): void => chamber.close(new Refusal(`it takes longer than the limit of ${formatDuration(time)}`));
      const timer = setTimeout(late, time);
      return chamber.hear(given, text, event.outcome.body).finally(() => clearTimeout(timer));
    });
  }
}

function isAnswered(event: RunEvent): event is Answered {
  return "outcome" in event && event.outcome?.body !== undefined;
}

function actionOf({ steps }: Job, { steps: ended, current }: RunState, { kind }: RunEvent): Action | undefined {
  return steps[ended.length]?.[kind === "abort" ? "main" : (current?.agenda[0] ?? "main")];
}

function sizeRead({ effort }: Action, { parameters }: RunState, { outcome }: Answered): number {
  const kept = effort.readsParameters ? Object.values(parameters).reduce((sum, { length }) => sum + length, 0) : 0;
  return kept + (effort.readsBody ? outcome.body.size : 0);
}

/** A state says what is next, so going on from it at the same instant changes nothing and gives just that. */
function adopted(job: Job, { at }: RunEvent, { state, notes, secrets }: Ruling): Transition {
  for (const secret of secrets) job.secrets.add(secret);
  const resumed = advance(job, state, { kind: "resume", at });
  return { ...resumed, notes: [...notes.map((note) => noteFrom(note, job)), ...resumed.notes] };
}

/** As if the call had arrived and its reply were lost. */
function unjudged(job: Job, state: RunState, event: Answered, cause: string): Transition {
  const message = `the rules could not be applied to the reply: ${cause}`;
  // A command that was cut short has failed for a better reason.
  const outcome: Outcome =
    event.outcome.kind === "error"
      ? { ...event.outcome, body: undefined }
      : { kind: "error", message, delivery: "final", answered: true };
  const transition = advance(job, state, { ...event, outcome } as RunEvent);
  if (!actionOf(job, state, event)?.revealsSecrets) return transition;
  return { ...transition, notes: [{ kind: "withhold" }, ...transition.notes] };
}
