import { randomUUID } from "node:crypto";
import { devNull } from "node:os";
import { resolve } from "node:path";
import { DEFAULT_LIMITS, InvalidInput, type Limits, Refusal, suggest, toList } from "../definitions/index.js";
import { Secrets, checkLocale, checkZone } from "../expressions/index.js";
import {
  type GivenValue,
  type Job,
  type Plugin,
  type Step,
  type Surroundings,
  type Values,
  resolveValues,
} from "../pipeline/index.js";

export interface JobSettings {
  /** The environment of commands, of `{{env.NAME}}` and of proxies. Default: this process's. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** The run's folder. Default: the current one. */
  readonly cwd?: string;
  /** For `{{var.NAME}}` and `${NAME}`. Their values can hold expressions. */
  readonly variables?: Readonly<Record<string, string>>;
  /** How the job's last run ended, for `if: { lastRun }`. */
  readonly lastRun?: "succeeded" | "failed";
  /** The instant that expressions count from. Default: the start of the run. */
  readonly now?: Date;
  /** An IANA time zone. Default: the machine's. */
  readonly zone?: string;
  /** Of date formats. Default: en-US. */
  readonly locale?: string;
  /** `{{run.id}}`. Default: a random UUID. */
  readonly id?: string;
  /** For `{{run.checkpoint}}` and JOBWRIGHT_CHECKPOINT. One that a command sets is not kept. */
  readonly checkpoint?: string;
  readonly limits?: Partial<Limits>;
}

type Scalar = string | number | bigint | boolean;

/** Attribute values as a program gives them. One that is undefined is not given. */
export type ValueMap = Readonly<Record<string, Scalar | readonly Scalar[] | undefined>>;

export function givenValues(values: ValueMap | undefined, group: GivenValue["group"]): GivenValue[] {
  // A caller without types can hand in anything. An object means its JSON, never "[object Object]".
  const asText = (value: unknown): string =>
    typeof value === "string" ? value : typeof value === "bigint" ? value.toString() : JSON.stringify(value);
  return Object.entries<unknown>(values ?? {})
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([name, value]) => ({ name, group, value: Array.isArray(value) ? value.map(asText) : asText(value) }));
}

/** Which of a plug-in's pipelines to run. */
export type Purpose = "job" | "connectionTest" | { readonly load: string };

export function machineZone(): string {
  // ICU has no name for a TZ that it does not know.
  const { timeZone = "UTC" } = new Intl.DateTimeFormat().resolvedOptions() as { timeZone?: string };
  return timeZone === "Etc/Unknown" ? "UTC" : timeZone;
}

/** A job that is ready to run. Throws InvalidInput with all that is wrong with its values. */
export function prepareJob(
  plugin: Plugin,
  given: readonly GivenValue[],
  settings: JobSettings,
  purpose: Purpose = "job",
): Job {
  const { env = process.env, variables = {}, lastRun, zone, locale, now = new Date(), id = randomUUID() } = settings;
  const { checkpoint } = settings;
  const steps = asInput(() => {
    if (zone !== undefined) checkZone(zone);
    if (locale !== undefined) checkLocale(locale);
    return stepsFor(plugin, purpose);
  });
  const surroundings: Surroundings = {
    // Within a host's job, the checkpoints are that job's.
    env: {
      JOBWRIGHT_CHECKPOINT_FILE: devNull,
      ...env,
      ...(checkpoint !== undefined && { JOBWRIGHT_CHECKPOINT: checkpoint }),
    },
    variables,
    run: { id, scheduledFor: now.getTime(), checkpointOf: () => checkpoint },
    lastRun,
    zone: () => zone ?? machineZone(),
    locale,
    folder: resolve(settings.cwd ?? "."),
    windows: process.platform === "win32",
    limits: { ...DEFAULT_LIMITS, ...settings.limits },
  };
  const values = resolveValues(plugin, given, surroundings, purpose === "job" ? "all" : "connection");
  return { ...surroundings, plugin, steps, values, secrets: secretsOf(plugin, values) };
}

export function secretsOf(plugin: Plugin, values: Values): Secrets {
  const secrets = new Secrets();
  for (const { name, secret, whenEmpty = [] } of plugin.attributes.values()) {
    const standIn = whenEmpty.filter((part) => typeof part === "string");
    if (secret) for (const text of [...toList(values[name]), ...standIn]) secrets.add(text);
  }
  return secrets;
}

/** The result of `action`, whose Refusal is bad input that belongs to no file. */
export function asInput<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new InvalidInput([{ severity: "error", message: error.message, fix: error.fix }]);
  }
}

export function stepsFor({ name, steps, connectionTest, loads }: Plugin, purpose: Purpose): readonly Step[] {
  if (purpose === "job") return steps;
  const found = purpose === "connectionTest" ? connectionTest : loads.get(purpose.load);
  if (found) return found;
  if (purpose === "connectionTest") throw new Refusal(`${name} has no "connectionTest"`);
  throw new Refusal(`${name} has no lookup called "${purpose.load}"`, { fix: suggest(purpose.load, loads.keys()) });
}
