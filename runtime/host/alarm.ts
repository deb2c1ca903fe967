import { Outage } from "../store/index.js";
import { describeBug } from "./bug.js";
import type { Services } from "./services.js";

const AFTER_FAILURE = 1000;

/** One timer for a task that says when it is next due. It never runs twice at once, and is tried again if it fails. */
export class Alarm {
  readonly #services: Services;
  readonly #task: () => Promise<number | undefined>;
  #due = Infinity;
  #cancel: (() => void) | undefined;
  #running: Promise<void> | undefined;
  #stopped = false;

  constructor(services: Services, task: () => Promise<number | undefined>) {
    this.#services = services;
    this.#task = task;
  }

  /** The task runs at `time`, or earlier if it is due earlier already. */
  set(time: number): void {
    if (time >= this.#due) return;
    this.#due = time;
    if (!this.#running) this.#arm();
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.#cancel?.();
    await this.#running;
  }

  #arm(): void {
    this.#cancel?.();
    if (this.#stopped || this.#due === Infinity) return;
    this.#cancel = this.#services.clock.at(this.#due, () => void (this.#running = this.#run()));
  }

  async #run(): Promise<void> {
    const { clock, log } = this.#services;
    this.#due = Infinity;
    const next = await this.#task().catch((error: unknown) => {
      if (!(error instanceof Outage)) log.error(describeBug(error), "A background task failed");
      return clock.now() + AFTER_FAILURE;
    });
    this.#due = Math.min(this.#due, next ?? Infinity);
    this.#running = undefined;
    this.#arm();
  }
}
