// What passes between a host and the process that checks its documents.
import type { Country } from "../../calendar/index.js";
import type { Limits, Problem } from "../../definitions/index.js";
import type { Claim, Comparison, Files, Head, Key, Plan, Rework, Shelf } from "../../documents/index.js";
import type { PlannedStart, Sample } from "../../forecast/index.js";
import type {
  EnvelopeRequest,
  RevisionDifference,
  TestReport,
  WsdlOutline,
  WsdlRequest,
} from "../../protocol/index.js";
import type { PlainRun, RecordedItem } from "../../testkit/index.js";
import type { AllocationTask } from "../allocation/task.js";
import type { ForecastTask } from "../forecast/task.js";

/** The body of a request: YAML or JSON documents, or a bundle. */
export interface ApplyInput {
  readonly bytes: Uint8Array;
  readonly isBundle?: boolean;
  /** In place of the bytes: a change to be made from the stored documents. */
  readonly rework?: Rework;
  /** There are access lists, so the check must ask what to conceal. */
  readonly isGuarded?: boolean;
}

/** What problems call a draft's text. */
export const DRAFT_FILE = "plugin.yaml";

/** The paths of its files have been checked. */
export interface DraftSource {
  readonly text: string;
  readonly files: Files;
}

export function sizeOf({ text = "", files }: { readonly text?: string; readonly files: Files }): number {
  return Object.values(files).reduce((sum, { length }) => sum + length, text.length);
}

export interface Tasks {
  test: { given: DraftSource; result: TestReport };
  /** `into` is the test file that the test is to join. */
  record: { given: DraftSource & { readonly into: string; readonly run: PlainRun }; result: RecordedItem };
  wsdl: { given: WsdlRequest & { readonly files: Files }; result: WsdlOutline };
  envelope: { given: EnvelopeRequest & { readonly files: Files }; result: string };
  plan: { given: ApplyInput & { readonly expected?: Key; readonly now: number }; result: Plan };
  difference: { given: Comparison; result: Pick<RevisionDifference, "diff" | "parts"> };
  country: { given: Country; result: string | undefined };
  forecast: { given: ForecastTask; result: unknown };
  allocation: { given: AllocationTask; result: PlannedStart[] };
  draft: { given: { readonly text: string; readonly name: string; readonly files: Files }; result: undefined };
}

export type Task = {
  [Name in keyof Tasks]: { readonly task: Name; readonly given: Tasks[Name]["given"] };
}[keyof Tasks];

export type ToChecker =
  /** `scratch` is a folder that it may make, and that the host removes. */
  (Task & { readonly limits: Limits; readonly scratch: string }) | { readonly answer: unknown };

/** What the process can ask of the host. */
export interface Answers extends Shelf {
  conceal(claims: readonly Claim[]): Promise<Key[]>;
  /** The next few documents of a kind, by name. */
  list(where: { kind: string; folder?: string; after?: string }): Promise<(Head & { hidden?: boolean })[]>;
  /** How long the last runs of these jobs took. */
  pasts(jobs: readonly string[]): Promise<[job: string, Sample[]][]>;
  download(url: string): Promise<{ text: string; from: string } | { refusal: string }>;
}

export type Question = {
  [Name in keyof Answers]: { readonly ask: Name; readonly about: Parameters<Answers[Name]>[0] };
}[keyof Answers];

export type FromChecker = Question | { readonly result: unknown } | { readonly problems: readonly Problem[] };
