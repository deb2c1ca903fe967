import { type Job, LOADED_VALUES, type RunState, type Transition } from "../pipeline/index.js";
import { jsonItems } from "../rules/index.js";
import { type JobEvent, eventsOf } from "./events.js";
import type { Sink } from "./output/job-output.js";
import { StoredOutput } from "./output/stored-output.js";
import type { JobSummary } from "./result.js";
import { type Journal, Run } from "./run.js";
import { type World, realWorld } from "./world.js";

export interface Watchers extends Pick<Journal, "drawsSteps" | "follow"> {
  readonly onEvent?: (event: JobEvent) => void;
  readonly onOutput?: Sink;
  /** Sees the machine itself, with nothing masked. */
  readonly onTransition?: (transition: Transition) => void;
  /** Comes after the other watchers, and can hold back what is next. */
  readonly admit?: (transition: Transition) => Promise<undefined> | undefined;
}

/** A run in this process, which tells watchers what happens and can keep its output. */
export class Execution {
  readonly #job: Job;
  readonly #run: Run;
  readonly #stored: StoredOutput | undefined;

  constructor(
    job: Job,
    pluginFolder: string,
    watchers: Watchers & { keepOutput: boolean },
    world: World = realWorld(),
  ) {
    const { onEvent, onOutput, onTransition, keepOutput } = watchers;
    const stored = keepOutput ? new StoredOutput(job.limits.output) : undefined;
    this.#job = job;
    this.#stored = stored;
    this.#run = new Run(job, pluginFolder, world, {
      drawsSteps: watchers.drawsSteps,
      follow: watchers.follow,
      output(text) {
        stored?.write(text);
        return onOutput?.(text);
      },
      transition(transition) {
        onTransition?.(transition);
        if (onEvent) for (const event of eventsOf(transition, job)) onEvent(event);
        return watchers.admit?.(transition);
      },
    });
  }

  abort(): void {
    this.#run.abort();
  }

  async finish(from?: RunState): Promise<JobSummary> {
    try {
      return await this.#run.finish(from);
    } catch (error) {
      this.#stored?.dispose();
      throw error;
    }
  }

  /** The kept output, once. It is masked again, for a value that became a secret only after it had been printed. */
  *takeOutput(): Generator<string> {
    const masked = this.#job.secrets.stream();
    try {
      for (const text of this.#stored?.read() ?? []) yield masked.write(text);
      yield masked.end();
    } finally {
      this.#stored?.dispose();
    }
  }
}

/** The result of a load operation, with its choices taken out of the parameters. */
export function withLoadedValues<Summary extends JobSummary>(summary: Summary): Summary & { values: string[] } {
  const { [LOADED_VALUES]: loaded = "[]", ...parameters } = summary.parameters;
  const values = summary.status === "ok" ? (jsonItems(loaded) ?? []).filter((value) => value !== "") : [];
  return { ...summary, parameters, values: [...new Set(values)] };
}
