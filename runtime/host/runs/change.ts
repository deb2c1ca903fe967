import type { Hit } from "../../scheduler/index.js";
import type { RunRow, RunSetting } from "../../store/index.js";
import type { Details, RunInput, RunProgress } from "./stored.js";

type Columns = RunSetting &
  Pick<RunRow, "late" | "checkAt" | "cpuTime"> &
  Pick<
    RunRow,
    "status" | "reason" | "attempt" | "worker" | "startedAt" | "endedAt" | "wakeAt" | "held" | "aside" | "checkpoint"
  >;

/** A run as it is stored, opened. */
export interface RunData {
  readonly row: Readonly<RunRow>;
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
  readonly events?: readonly { readonly type: string; readonly actor?: string; readonly data?: object }[];
  /** It gives the run a result, of which its callback is told. */
  readonly ends?: boolean;
  /** It changes the columns of `RunSetting`. */
  readonly prepares?: boolean;
  /** The `on` actions that the attempt which it ends calls for. */
  readonly hits?: readonly Hit[];
  /** Its commit makes other runs due. */
  readonly stirs?: boolean;
  /** The process that is to have the run from now on. */
  readonly handsTo?: string;
}

// A spread that adds keys makes V8 build a new hidden class each time, which `npm run bench peers` shows.
function merged<T extends object>(first: T | undefined, second: Partial<T> | undefined): T {
  return Object.assign({}, first, second);
}

export function applied({ row, input, progress, details }: RunData, change: Change): RunData {
  return {
    row: merged<RunRow>(row, change.row),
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
    prepares: second.prepares ?? first.prepares,
    hits: second.hits ?? first.hits,
    stirs: second.stirs || first.stirs,
    handsTo: second.handsTo ?? first.handsTo,
  };
}
