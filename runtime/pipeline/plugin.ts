// A plug-in as the engine runs it: checked, with its templates parsed and its presets merged.
import type { AttributeType, FieldState, Position, Problem } from "../definitions/index.js";
import type { Template } from "../expressions/index.js";
import type { Comparison, Extraction, Rule, Test } from "../rules/index.js";
import type { Call } from "./call.js";
import type { JobScope } from "./scope.js";

/** Something that is known once a job's values are. It throws a Refusal for a value that cannot be used. */
export type Fill<T> = (scope: JobScope) => T;

export interface Plugin {
  /** What it was compiled from, so that another process can do the same. Empty if that was no text. */
  readonly text: string;
  readonly name: string;
  readonly title: string;
  readonly description?: string;
  /** `substitution: text`. */
  readonly pastes: boolean;
  /** Connection and job attributes, in the order written. */
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly dependencies: readonly Dependency[];
  /** The runtime parameters that it can keep. */
  readonly parameters: ReadonlySet<string>;
  /** The label of each runtime parameter that a monitor displays. */
  readonly show: ReadonlyMap<string, string>;
  /** With `pre` and `post`. */
  readonly steps: readonly Step[];
  readonly connectionTest?: readonly Step[];
  /** The steps of each lookup's load operation, by the attribute's name. */
  readonly loads: ReadonlyMap<string, readonly Step[]>;
  readonly runsCommands: boolean;
  /** The names in its `{{var.name}}`, and the texts of a job's command, which can hold expressions. */
  readonly variableUses: { readonly names: ReadonlySet<string>; readonly texts: ReadonlySet<string> };
  readonly valueChecks: readonly ValueCheck[];
  readonly warnings: readonly Problem[];
}

/** A setting, such as a duration, that is made from attributes alone, and so can be checked before anything runs. */
export interface ValueCheck {
  readonly names: readonly string[];
  readonly check: Fill<unknown>;
}

export interface Attribute {
  readonly name: string;
  readonly group: "connection" | "job";
  readonly type: AttributeType;
  readonly label: string;
  readonly description?: string;
  readonly position: Position;
  /** One template, or one for each item of a list. */
  readonly default: readonly Template[];
  readonly required: boolean;
  readonly state: FieldState;
  readonly secret: boolean;
  readonly resolveOnRerun: boolean;
  readonly env?: string;
  readonly addToPath: boolean;
  readonly whenEmpty?: Template;
  readonly prefix?: Template;
  readonly suffix?: Template;
  readonly separator: string;
  readonly options: readonly { readonly value: string; readonly label: string }[];
  readonly hideOptions: boolean;
  readonly checked: Template;
  readonly unchecked: Template;
  readonly allow: "all" | "alphanumeric" | "numbers" | "letters";
  readonly exclude: string;
}

export interface Dependency {
  /** All must hold. */
  readonly when: readonly { readonly name: string; readonly values: readonly string[]; readonly equals: boolean }[];
  readonly set: ReadonlyMap<string, FieldState>;
}

/** Which of a step's calls: its own, or that of a sub-step. */
export type Slot = "main" | "verify" | "capture" | "preRequest" | "output" | "abort";

/** One call with its rules. */
export interface Action {
  readonly slot: Slot;
  readonly position: Position;
  readonly call: Fill<Call>;
  readonly rules: readonly Rule[];
  /** `unreadable: miss`. */
  readonly lenient: boolean;
  /** Unset: as the call's method implies. */
  readonly repeatable?: boolean;
  readonly retry?: Retry;
  /** The runtime parameter that receives the call's OAuth2 token. */
  readonly tokenName?: string;
  readonly append: Append;
  /** A rule may mark part of the reply as secret, so none of it can be shown before the rules have run. */
  readonly revealsSecrets: boolean;
  readonly effort: Effort;
}

/** What an action's rules read, and how much of that they are sure to get through in a moment. */
export interface Effort {
  readonly readsBody: boolean;
  readonly readsParameters: boolean;
  /** In bytes. */
  readonly lightUpTo: number;
}

export interface Retry {
  readonly max: number;
  readonly every: Fill<number>;
}

export interface Append {
  readonly request: boolean;
  readonly response: boolean;
  readonly stderr: boolean;
  /** Only the lines of the response that fit. */
  readonly filter?: Comparison;
}

export interface Verify extends Action {
  readonly every: Fill<number>;
  readonly timeout: Fill<number | undefined>;
  readonly retries: Fill<number>;
}

export interface Watcher extends Action {
  readonly every: Fill<number>;
}

export interface Step {
  readonly name: string;
  readonly role: "pre" | "step" | "post";
  readonly position: Position;
  readonly condition?: Test;
  readonly main: Action;
  readonly verify?: Verify;
  readonly capture?: Watcher;
  readonly preRequest?: Action;
  readonly output?: Watcher & { readonly from?: Extraction };
  readonly abort?: Action & { readonly continues: boolean };
}
