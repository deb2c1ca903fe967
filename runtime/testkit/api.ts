// The shapes that `jobwright/testing` takes. They mirror a test file, key for key.
import { Refusal } from "../definitions/index.js";
import type { JobStatus, StepStatus } from "../pipeline/index.js";
import type { ValueMap } from "../runner/index.js";

type Scalar = string | number | bigint | boolean;

export interface Comparison {
  readonly equals?: Scalar | readonly Scalar[];
  readonly notEquals?: Scalar | readonly Scalar[];
  readonly gt?: Scalar;
  readonly gte?: Scalar;
  readonly lt?: Scalar;
  readonly lte?: Scalar;
  readonly between?: readonly [Scalar, Scalar];
  readonly contains?: string;
  readonly notContains?: string;
  readonly startsWith?: string;
  readonly endsWith?: string;
  readonly matches?: string;
  readonly exists?: boolean;
  readonly cdata?: string;
}

/** A list of values means one of them, and a list of comparisons all of them. */
export type Expected = Scalar | RegExp | Comparison | readonly Scalar[] | readonly (Comparison | RegExp)[];

type ExpectedByName = Readonly<Record<string, Expected>>;

interface AnyReply {
  /** The call gets no answer, for this cause. */
  readonly error?: string;
  readonly delivery?: "unsent" | "unknown" | "final";
  /** Virtual time, such as `"90s"`. */
  readonly delay?: string;
}

export interface RequestCall {
  /** A method and a URL. */
  readonly request: Expected;
  readonly headers?: ExpectedByName;
  readonly json?: unknown;
  readonly body?: Expected;
  readonly fields?: ExpectedByName;
  readonly reply?: AnyReply & {
    readonly status?: number;
    readonly headers?: Readonly<Record<string, Scalar | readonly Scalar[]>>;
    readonly json?: unknown;
    readonly text?: string;
    readonly soap?: string;
    readonly fault?: string;
  };
  readonly times?: number;
}

export interface CommandCall {
  /** The script, as it reads with its values filled in. */
  readonly command: Expected;
  readonly env?: ExpectedByName;
  readonly reply?: AnyReply & { readonly exit?: number; readonly stdout?: string; readonly stderr?: string };
  readonly times?: number;
}

export interface RepeatedCalls {
  readonly repeat: readonly (RequestCall | CommandCall)[];
  readonly times?: number;
}

export interface PluginTest {
  readonly name?: string;
  readonly connection?: ValueMap;
  readonly with?: ValueMap;
  readonly env?: Readonly<Record<string, string>>;
  readonly variables?: Readonly<Record<string, string>>;
  readonly now?: string | Date;
  readonly zone?: string;
  readonly locale?: string;
  readonly id?: string;
  readonly lastRun?: "succeeded" | "failed";
  readonly load?: string;
  readonly connectionTest?: boolean;
  readonly abortAfter?: string | readonly string[];
  readonly calls?: readonly (RequestCall | CommandCall | RepeatedCalls)[];
  /** Without it, the job's result is the caller's to judge. */
  readonly expect?: {
    readonly status?: JobStatus;
    readonly reason?: Expected;
    readonly parameters?: ExpectedByName;
    readonly steps?: Readonly<Record<string, StepStatus>>;
    readonly output?: Expected;
    readonly elapsed?: string;
    readonly files?: ExpectedByName;
    readonly values?: readonly Scalar[];
  };
}

/** A test as the JSON of a test file, so that one reader checks both. */
export function testAsJson(test: PluginTest): string {
  // No JSON.stringify of this Node can write a bigint, so each travels as a marked string first.
  const json = JSON.stringify(
    { name: "test", ...test },
    (key, value: unknown) => {
      if (typeof value === "bigint") return `\0${value}`;
      if (tagOf(value) === "RegExp") return { matches: patternOf(value as RegExp) };
      refuseLoss(key, value);
      return value;
    },
    2,
  );
  return json.replace(/"\\u0000(-?\d+)"/g, "$1");
}

/** Jest gives a test other built-in classes than Node's, so `instanceof` cannot tell. */
function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

const HAS_JSON = ["Object", "Array", "String", "Number", "Boolean", "Null", "Undefined"];
const CHECKS_BY_NAME = ["parameters", "steps", "files", "headers", "fields"];

/** A check that JSON would drop would pass. */
function refuseLoss(key: string, value: unknown): void {
  const tag = tagOf(value);
  if (!HAS_JSON.includes(tag)) {
    throw new Refusal(`"${key}" cannot be a ${tag}`, { fix: "Use text, a RegExp, a plain object or an array." });
  }
  if (tag !== "Object" || !CHECKS_BY_NAME.includes(key)) return;
  const unset = Object.entries(value as object).find(([, check]) => check === undefined);
  if (unset) throw new Refusal(`"${unset[0]}" in "${key}" is undefined`, { fix: "For none, write { exists: false }." });
}

function patternOf({ flags, source }: RegExp): string {
  const kept = flags.replace(/[^ims]/g, "");
  return kept ? `(?${kept})${source}` : source;
}
