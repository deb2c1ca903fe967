import { DEFAULT_LIMITS, type Limits } from "../definitions/index.js";
import type { ExpressionContext, Secrets } from "../expressions/index.js";
import type { Plugin, Step } from "./plugin.js";

/** Each attribute's value as a user would type it: a list's items, a toggle's `true` or `false`, or text. */
export type Values = Readonly<Record<string, string | readonly string[]>>;

/** Where and when a job runs. */
export interface Surroundings {
  readonly env: Readonly<Record<string, string | undefined>>;
  /** The scheduler's variables, as their authors wrote them. */
  readonly variables: Readonly<Record<string, string>>;
  readonly scheduler?: Pick<ExpressionContext, "source" | "facts" | "isWorkingDay">;
  /** The credentials of the job's account. */
  readonly account?: Readonly<Partial<Record<"user" | "password" | "token", string>>>;
  readonly run: {
    readonly id: string;
    /** Milliseconds since 1970. Expressions count from here. */
    readonly scheduledFor: number;
    /** Its business date, as YYYY-MM-DD. By default the date of `scheduledFor`. */
    readonly date?: string;
    readonly cycle?: string;
    /** The last checkpoint of the step with this index. */
    readonly checkpointOf?: (step: number) => string | undefined;
  };
  /** Unset on a job's first run. */
  readonly lastRun?: "succeeded" | "failed";
  /** An IANA time zone. It is a function because finding the machine's own is slow, and few jobs need it. */
  readonly zone: () => string;
  readonly locale?: string;
  /** The run's folder, as an absolute path. */
  readonly folder: string;
  readonly windows: boolean;
  readonly limits: Limits;
}

/** For checking values before there is a run. */
export const NO_RUN: Surroundings = {
  env: {},
  variables: {},
  run: { id: "", scheduledFor: 0 },
  zone: () => "UTC",
  folder: "/",
  windows: false,
  limits: DEFAULT_LIMITS,
};

/** All that stays the same while a job runs. What changes is in its RunState. */
export interface Job extends Surroundings {
  readonly plugin: Plugin;
  /** The plug-in's steps, or those of its connection test or of a load operation. */
  readonly steps: readonly Step[];
  readonly values: Values;
  /** The pipeline adds each secret that a rule keeps, and masks what it quotes in a reason. */
  readonly secrets: Secrets;
}
