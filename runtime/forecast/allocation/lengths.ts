// How long a job will take on a worker, from its past runs there and elsewhere, and from how that worker does with others.

/** A successful run. */
export interface Sample {
  readonly worker: string | null;
  readonly length: number;
}

export interface Length {
  readonly length: number;
  /** `member` if it differs on this worker, `job` if it is the same on all, `guess` if the job has never succeeded. */
  readonly basis: "member" | "job" | "guess";
}

/** Of each job. */
export const RUNS_REMEMBERED = 40;

/** For a job without a past, where no other has one either. */
const FIRST_GUESS = 60_000;
/** A smaller ratio between two workers is taken for noise. As a logarithm, like all else here. */
const NOISE = Math.log(1.25);
/** A job's own runs on a worker count as much as the worker's general pace once there are this many. */
const TRUST = 2;
const ROUNDS = 3;

/** The logarithms of one job's lengths, by worker. */
type Past = ReadonlyMap<string | null, readonly number[]>;

export class Lengths {
  readonly #pasts = new Map<string, Past>();
  readonly #paces = new Map<string | null, number>();
  readonly #usual = new Map<string, number>();
  readonly #guess: number;

  /** Medians throughout, so that one run that hung changes nothing. */
  constructor(samples: ReadonlyMap<string, readonly Sample[]>) {
    for (const [job, runs] of samples) {
      const logs = runs.map(({ worker, length }) => [worker, Math.log(Math.max(length, 1))] as const);
      if (logs.length > 0) this.#pasts.set(job, grouped(logs));
    }
    for (let round = 0; round < ROUNDS; round++) {
      this.#fitJobs();
      this.#fitWorkers();
    }
    this.#fitJobs();
    this.#guess = this.#usual.size > 0 ? median([...this.#usual.values()]) : Math.log(FIRST_GUESS);
  }

  /** One for each of the workers. */
  on(job: string, workers: readonly (string | null)[]): Length[] {
    const past = this.#pasts.get(job);
    const usual = this.#usual.get(job) ?? this.#guess;
    const logs = workers.map((worker) => {
      const [own, general] = [past?.get(worker) ?? [], usual + (this.#paces.get(worker) ?? 0)];
      return own.length === 0 ? general : general + ((median(own) - general) * own.length) / (own.length + TRUST);
    });
    const middle = median(logs);
    const differs = logs.some((log) => Math.abs(log - middle) > NOISE);
    const basis = past ? (differs ? "member" : "job") : "guess";
    return logs.map((log) => ({ length: Math.round(Math.exp(differs ? log : middle)), basis }));
  }

  /** Wherever it runs. */
  of(job: string): number {
    const logs = [...(this.#pasts.get(job)?.values() ?? [])].flat();
    return Math.round(Math.exp(logs.length > 0 ? median(logs) : this.#guess));
  }

  #fitJobs(): void {
    for (const [job, past] of this.#pasts) {
      const evened = [...past].flatMap(([worker, logs]) => logs.map((log) => log - (this.#paces.get(worker) ?? 0)));
      this.#usual.set(job, median(evened));
    }
  }

  /** A job that has only ever run on one worker says nothing about that worker. */
  #fitWorkers(): void {
    const gaps = [...this.#pasts].flatMap(([job, past]) =>
      past.size < 2
        ? []
        : [...past].map(([worker, logs]) => [worker, median(logs) - (this.#usual.get(job) ?? 0)] as const),
    );
    for (const [worker, each] of grouped(gaps)) this.#paces.set(worker, median(each));
  }
}

function grouped<Key>(pairs: readonly (readonly [Key, number])[]): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (const [key, value] of pairs) if (!groups.get(key)?.push(value)) groups.set(key, [value]);
  return groups;
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? 0) + (sorted[sorted.length >> 1] ?? 0)) / 2;
}
