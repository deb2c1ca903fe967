// What the host and a judging process say to each other. Each message is its length, then its structured clone.
import { serialize } from "node:v8";
import type { Alone, Job, Note, Room, RunEvent, RunState, StepResult } from "../../pipeline/index.js";
import type { Purpose } from "../../runner/index.js";

/** An event with all that it takes to handle it, as plain data. */
export interface Case {
  /** Stands for one compiled plug-in, for as long as the host runs. */
  readonly plugin: number;
  readonly purpose: Purpose;
  /** Set if the job runs just one of its steps. */
  readonly alone?: Alone;
  readonly job: Omit<Job, "plugin" | "steps" | "secrets" | "zone" | "run">;
  readonly run: Omit<Job["run"], "checkpointOf">;
  readonly checkpoints: readonly (string | undefined)[];
  readonly zone: string;
  readonly secrets: readonly string[];
  readonly room: Room;
  readonly state: RunState;
  /** Its outcome lacks the body. */
  readonly event: RunEvent;
  readonly body: { readonly size: number; readonly limit: number };
}

/** A note that names its step or its rule by number. */
export type PlainNote =
  | Exclude<Note, { kind: "step-started" | "step-ended" | "matched" }>
  | { readonly kind: "step-started"; readonly step: number }
  | { readonly kind: "step-ended"; readonly step: number; readonly result: StepResult }
  | { readonly kind: "matched"; readonly rule: number; readonly unfound?: readonly string[] };

/** Rules can read a body many times, and one reading can begin inside another. So each has a number. */
export type Question = { readonly ask: "plugin" } | { readonly ask: "text"; readonly reading: number };

export interface Piece {
  readonly chunks: readonly string[];
  readonly isLast: boolean;
  /** Why the text ends here. */
  readonly refusal?: { readonly message: string; readonly fix?: string };
}

export type Finding =
  | { readonly note: PlainNote }
  /** The last of a case. `secrets` are those that it learned. */
  | { readonly state: RunState; readonly secrets: readonly string[] }
  | { readonly bug: { readonly error: string; readonly stack: readonly string[] } };

export const LENGTH_BYTES = 4;

export function framed(message: unknown): Buffer[] {
  const [length, bytes] = [Buffer.alloc(LENGTH_BYTES), serialize(message)];
  length.writeUInt32LE(bytes.length);
  return [length, bytes];
}
