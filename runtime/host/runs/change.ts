import type { RunStanding } from "../../store/index.js";
import type { Details, RunInput, RunProgress } from "./stored.js";

type Columns = Pick<
  RunStanding,
  "status" | "reason" | "attempt" | "worker" | "startedAt" | "endedAt" | "wakeAt" | "held" | "checkpoint"
>;

/** A run as it is stored, opened. */
export interface RunData {
  readonly row: Readonly<Columns>;
  readonly input: RunInput;
  readonly progress: RunProgress;
  readonly details: Details;
}

/** What one commit does to a run. What it does not name stays. */
export interface Change {
  readonly row?: Partial<Columns>;
  readonly input?: RunInput;
  readonly progress?: Partial<RunProgress>;
  readonly details?: Partial<Details>;
  readonly events?: readonly { readonly type: string; readonly actor?: string }[];
  /** It gives the run a result, of which its callback is told. */
  readonly ends?: boolean;
}

// A spread that adds keys makes V8 build a new hidden class each time, which `npm run bench peers` shows.
function merged<T extends object>(first: T | undefined, second: Partial<T> | undefined): T {
  return Object.assign({}, first, second);
}

export function applied<Run extends RunData>(
  { row, input, progress, details }: Run,
  change: Change,
): RunData & Pick<Run, "row"> {
  return {
    row: merged(row, change.row),
    input: change.input ?? input,
    progress: merged(progress, change.progress),
    details: merged(details, change.details),
  };
}

/** Both in one commit. The second is decided on the run as the first leaves it. */
export function followedBy(run: RunData, first: Change, decide: (run: RunData) => Change): Change {
  const second = decide(applied(run, first));
  return {
    row: merged(first.row, second.row),
    input: second.input ?? first.input,
    progress: merged(first.progress, second.progress),
    details: merged(first.details, second.details),
    events: [...(first.events ?? []), ...(second.events ?? [])],
    ends: second.ends ?? first.ends,
  };
}
