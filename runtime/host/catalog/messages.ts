// What passes between a host and the process that checks its documents.
import type { Limits, Problem } from "../../definitions/index.js";
import type { Files, Key, Plan, Shelf } from "../../documents/index.js";

/** The body of a request: YAML or JSON documents, or a bundle. */
export interface ApplyInput {
  readonly bytes: Uint8Array;
  readonly isBundle?: boolean;
}

export interface Tasks {
  plan: { given: ApplyInput & { readonly expected?: Key }; result: Plan };
  draft: { given: { readonly text: string; readonly name: string; readonly files: Files }; result: undefined };
}

export type Task = {
  [Name in keyof Tasks]: { readonly task: Name; readonly given: Tasks[Name]["given"] };
}[keyof Tasks];

export type ToChecker =
  /** `scratch` is a folder that it may make, and that the host removes. */
  (Task & { readonly limits: Limits; readonly scratch: string }) | { readonly answer: unknown };

export type Question = {
  [Name in keyof Shelf]: { readonly ask: Name; readonly about: Parameters<Shelf[Name]>[0] };
}[keyof Shelf];

export type FromChecker = Question | { readonly result: unknown } | { readonly problems: readonly Problem[] };
