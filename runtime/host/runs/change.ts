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

export function applied({ row, input, progress, details }: RunData, change: Change): RunData {
  return {
    row: { ...row, ...change.row },
    input: change.input ?? input,
    progress: { ...progress, ...change.progress },
    details: { ...details, ...change.details },
  };
}

/** Both in one commit. The second is decided on the run as the first leaves it. */
export function followedBy(run: RunData, first: Change, decide: (run: RunData) => Change): Change {
  const second = decide(applied(run, first));
  return {
    row: { ...first.row, ...second.row },
    input: second.input ?? first.input,
    progress: { ...first.progress, ...second.progress },
    details: { ...first.details, ...second.details },
    events: [...(first.events ?? []), ...(second.events ?? [])],
    ends: second.ends ?? first.ends,
  };
}
