import { Refusal, formatSize } from "../definitions/index.js";
import {
  type ExpressionContext,
  type Piece,
  type Placeholder,
  type Scope,
  type Value,
  plainText,
  resolvePieces,
  resolveVariable,
  resolvedText,
} from "../expressions/index.js";
import { jsonMembers } from "../rules/index.js";
import type { Job, Surroundings } from "./job.js";
import { formatValue } from "./values/format.js";

export const RUN_NAMES = ["id", "checkpoint", "scheduledFor", "callId", "date", "cycle"] as const;

type Parameters = Readonly<Record<string, string>>;
type Setting = Omit<Job, "steps" | "secrets">;

export function own<T>(record: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}

/** What an author wrote as a value, with its variables and functions resolved. */
export function resolveAuthored(text: string, surroundings: Surroundings): string {
  return plainText(authoredPieces(text, surroundings));
}

/** As `resolveAuthored`, with each value that arrived at run time as a piece of its own. */
export function authoredPieces(text: string, surroundings: Surroundings): readonly Piece[] {
  return /[$@%]/.test(text) ? resolvePieces(text, contextOf(surroundings)) : [text];
}

export function variableOf(name: string, surroundings: Surroundings): string | undefined {
  const value = resolveVariable(name, contextOf(surroundings));
  return value && resolvedText(value);
}

function contextOf({ run, zone, locale, variables, scheduler, env }: Surroundings): ExpressionContext {
  return {
    ...scheduler,
    now: run.scheduledFor,
    businessDate: run.date,
    // Most variables need none.
    get zone() {
      return zone();
    },
    locale,
    variables,
    env,
  };
}

/** What a placeholder stands for that names neither an attribute nor a runtime parameter, and is the same in each call. */
export function surroundingValue({ space, name }: Placeholder, surroundings: Surroundings): string | undefined {
  const { env, run, windows, account = {} } = surroundings;
  if (space === "var") return variableOf(name, surroundings);
  if (space === "account") return own<string | undefined>(account, name);
  if (space === "env") {
    const spelt = windows ? Object.keys(env).find((key) => key.toUpperCase() === name.toUpperCase()) : name;
    return own(env, spelt ?? name) ?? "";
  }
  if (name === "date") return run.date ?? resolveAuthored('@now("yyyy-MM-dd")', surroundings);
  if (name === "scheduledFor") return new Date(run.scheduledFor).toISOString();
  return name === "cycle" ? (run.cycle ?? run.id) : run.id;
}

/** What the names in a job's templates stand for at one moment. */
export class JobScope implements Scope {
  readonly job: Setting;
  readonly pastes: boolean;
  /** `{{run.callId}}`: the same for every repeat of the call that is being made. */
  callId: string;
  /** `{{run.checkpoint}}`: that of the current step. */
  checkpoint: string | undefined;
  #parameters: Parameters;
  #formatted: Map<string, Value> | undefined;

  constructor(job: Setting, parameters: Parameters = {}, callId = job.run.id) {
    this.job = job;
    this.pastes = job.plugin.pastes;
    this.#parameters = parameters;
    this.callId = callId;
  }

  get parameters(): Parameters {
    return this.#parameters;
  }

  /** Leaves the record that it was given as it was. */
  set(name: string, value: string): void {
    if (own(this.#parameters, name) === value) return;
    this.#parameters = Object.assign({}, this.#parameters, { [name]: value });
    this.#formatted = undefined;
  }

  with(name: string, value: string): JobScope {
    const scope = new JobScope(this.job, { ...this.#parameters, [name]: value }, this.callId);
    scope.checkpoint = this.checkpoint;
    return scope;
  }

  lookup(placeholder: Placeholder): Value | undefined {
    const { space, name, member } = placeholder;
    if (space === "job" && member === undefined) return this.valueOf(name) ?? this.#unset();
    const text = space === "job" ? this.#member(name, member ?? "") : this.#outside(placeholder);
    return text === undefined ? this.#unset() : { text };
  }

  /** A runtime parameter, else an attribute. */
  valueOf(name: string): Value | undefined {
    const text = own(this.#parameters, name);
    if (text !== undefined) return { text };
    const attribute = this.job.plugin.attributes.get(name);
    if (!attribute) return undefined;
    const value = this.#formatted?.get(name) ?? formatValue(attribute, own(this.job.values, name) ?? "", this);
    const { document } = this.job.limits;
    if (value.text.length > document)
      throw new Refusal(`"${name}" is longer than the limit of ${formatSize(document)}`);
    (this.#formatted ??= new Map()).set(name, value);
    return value;
  }

  #unset(): Value | undefined {
    return this.pastes ? { text: "" } : undefined;
  }

  #member(name: string, member: string): string | undefined {
    const text = this.valueOf(name)?.text;
    if (!text?.trim()) return undefined;
    const members = jsonMembers(text);
    if (!members) throw new Refusal(`"${name}" must hold a JSON object, such as {"${member}": "value"}`);
    return members.get(member);
  }

  #outside(placeholder: Placeholder): string | undefined {
    const { space, name } = placeholder;
    if (space === "run" && name === "callId") return this.callId;
    return space === "run" && name === "checkpoint" ? (this.checkpoint ?? "") : surroundingValue(placeholder, this.job);
  }
}
