// A plug-in test as it runs: checked, with its comparisons compiled.
import type { Position, Problem } from "../definitions/index.js";
import type { CallError, Job } from "../pipeline/index.js";
import type { HttpReply } from "../rules/index.js";
import type { PluginFile } from "../runner/index.js";

/** Something that a text must be. Undefined stands for a text that is not there. */
export interface Expectation {
  /** For people, such as `contains "rows"`. */
  readonly wording: string;
  /** The one text that fits, if there is just one. */
  readonly exactly?: string;
  readonly position: Position;
  holds(text: string | undefined): boolean;
}

export type Expectations = ReadonlyMap<string, Expectation>;

export interface Answer {
  /** Milliseconds of virtual time. */
  readonly delay: number;
  readonly error?: CallError;
  /** The HTTP status or the exit code. */
  readonly code: number;
  readonly headers: HttpReply["headers"];
  /** The body, or standard output. */
  readonly text: string;
  /** The text goes into a SOAP envelope of the request's version. */
  readonly envelope?: "content" | "fault";
  readonly stderr: string;
}

export interface ExpectedCall {
  readonly kind: "request" | "command";
  readonly position: Position;
  /** The method and URL, or the script. */
  readonly line: Expectation;
  /** A request's headers by lower-case name, or a command's environment. */
  readonly named: Expectations;
  readonly json?: string;
  readonly body?: Expectation;
  readonly fields: Expectations;
  readonly answer: Answer;
}

/** Calls that come `times` times in turn. */
export interface CallGroup {
  readonly calls: readonly (ExpectedCall | CallGroup)[];
  readonly times: number;
}

export interface ExpectedOutcome {
  /** Of `status`, `reason`, `output`, `elapsed`, `values` and `refused`. */
  readonly overall: Expectations;
  readonly parameters: Expectations;
  readonly steps: Expectations;
  readonly files: Expectations;
}

export interface TestCase {
  readonly name: string;
  readonly position: Position;
  readonly plugin: PluginFile;
  /** A fresh job. It throws InvalidInput only in a test that expects `refused`. */
  readonly newJob: () => Job;
  /** Milliseconds after the start. */
  readonly aborts: readonly number[];
  readonly calls: CallGroup;
  readonly outcome: ExpectedOutcome;
}

export interface TestFile {
  readonly file: string;
  readonly plugin: PluginFile;
  readonly cases: readonly TestCase[];
  readonly warnings: readonly Problem[];
}
