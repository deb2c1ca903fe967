// A run as it is shown. An event replaces only the step and the row that it changes, so the others are not drawn again.
import type { TryEvent } from "../../runtime/protocol/index.js";
import { isSame } from "./follow.js";

type EventOf<Type> = Extract<TryEvent, { type: Type }>;
export type CallEvent = EventOf<"call">;
export type ReplyEvent = EventOf<"reply">;

export interface Row {
  readonly call: CallEvent;
  readonly reply?: ReplyEvent;
  /** The parameters to which its rules gave a new value. */
  readonly changed: readonly (readonly [string, string])[];
  /** How many equal calls with equal replies it stands for. */
  readonly times: number;
  /** All waits that followed it, and the last one's cause. */
  readonly waited?: { readonly ms: number; readonly why: string };
}

export interface StepLog {
  readonly name: string;
  readonly rows: readonly Row[];
  /** How many rows after the first few were given up, to save memory. */
  readonly dropped: number;
  /** Polls that are out, and will fold into an earlier row if their reply is the same. */
  readonly repeats: readonly CallEvent[];
  /** The number of the call whose row was answered last. */
  readonly answered?: number;
  readonly waiting?: EventOf<"waiting">;
  readonly ending?: EventOf<"step-ended">;
}

export interface Timeline {
  readonly id?: string;
  readonly steps: readonly StepLog[];
  readonly parameters: Readonly<Record<string, string>>;
  /** The end of the output so far. */
  readonly output: string;
  readonly ending?: EventOf<"ended">;
  /** It comes a while after the ending. */
  readonly recording?: EventOf<"recorded">;
}

export const FIRST_ROWS = 5;
const MOST_ROWS = 500;
const MOST_TEXT = 30_000_000;
const MOST_OUTPUT = 200_000;

export function startTimeline(parameters: Timeline["parameters"] = {}): Timeline {
  return { steps: [], parameters, output: "" };
}

export function withEvent(timeline: Timeline, event: TryEvent): Timeline {
  const inStep = (name: string, change: (step: StepLog) => Partial<StepLog>): Timeline => {
    const step = timeline.steps.findLast((each) => each.name === name);
    const before = step ?? { name, rows: [], dropped: 0, repeats: [] };
    const after = { ...before, ...change(before) };
    const steps = step ? timeline.steps.with(timeline.steps.lastIndexOf(step), after) : [...timeline.steps, after];
    return { ...timeline, steps };
  };
  switch (event.type) {
    case "started":
      return { ...timeline, id: event.id };
    case "step-started":
      return inStep(event.step, () => ({}));
    case "call":
      return inStep(event.step, (step) => ({ waiting: undefined, ...withCall(step, event) }));
    case "reply": {
      const step = timeline.steps.findLast((each) => openCall(each, event.call));
      const known = new Map(Object.entries(timeline.parameters));
      const changed = Object.entries(event.parameters).filter(([name, value]) => known.get(name) !== value);
      const answered = step ? inStep(step.name, () => withReply(step, event, changed)) : timeline;
      return { ...answered, parameters: event.parameters };
    }
    case "waiting":
      return inStep(event.step, ({ rows, answered }) => ({
        waiting: event,
        rows: rows.map((row) =>
          row.call.call === answered
            ? { ...row, waited: { ms: (row.waited?.ms ?? 0) + event.ms, why: event.why } }
            : row,
        ),
      }));
    case "output": {
      const output = timeline.output + event.text;
      return { ...timeline, output: output.length > 2 * MOST_OUTPUT ? output.slice(-MOST_OUTPUT) : output };
    }
    case "step-ended":
      return inStep(event.step, () => ({ ending: event, waiting: undefined }));
    case "ended":
      return { ...timeline, ending: event, parameters: event.result.parameters, output: event.result.output };
    case "recorded":
      return { ...timeline, recording: event };
  }
}

function openCall({ rows, repeats }: StepLog, number: number): CallEvent | undefined {
  return repeats.find(({ call }) => call === number) ?? rows.findLast(({ call }) => call.call === number)?.call;
}

/** Polls, captures and logs take turns, so each is compared with the last of its own kind. */
function earlierRow(rows: readonly Row[], call: CallEvent): Row | undefined {
  const row = rows.findLast((each) => each.call.slot === call.slot);
  return row?.reply && row.call.line === call.line && row.call.body?.text === call.body?.text ? row : undefined;
}

function withCall({ rows, repeats }: StepLog, call: CallEvent): Partial<StepLog> {
  return earlierRow(rows, call)
    ? { repeats: [...repeats, call] }
    : { rows: [...rows, { call, changed: [], times: 1 }] };
}

function withReply(step: StepLog, reply: ReplyEvent, changed: Row["changed"]): Partial<StepLog> {
  const call = step.repeats.find((each) => each.call === reply.call);
  const repeats = step.repeats.filter((each) => each !== call);
  const earlier = call && earlierRow(step.rows, call);
  if (earlier?.reply && changed.length === 0 && isSame(gistOf(earlier.reply), gistOf(reply))) {
    const rows = step.rows.map((row) => (row === earlier ? { ...row, times: row.times + 1 } : row));
    return { rows, repeats, answered: earlier.call.call };
  }
  const rows = call
    ? [...step.rows, { call, reply, changed, times: 1 }]
    : step.rows.map((row) => (row.call.call === reply.call ? { ...row, reply, changed } : row));
  let { dropped } = step;
  for (; rows.length > MOST_ROWS || (rows.length > 3 * FIRST_ROWS && sizeOf(rows) > MOST_TEXT); dropped++)
    rows.splice(FIRST_ROWS, 1);
  return { rows, repeats, dropped, answered: reply.call };
}

/** Headers are left out, since a date or a request id differs each time. */
function gistOf({ code, error, body, stderr, matched }: ReplyEvent): string[] {
  return [String(code), error ?? "", body?.text ?? "", stderr?.text ?? "", JSON.stringify(matched)];
}

function sizeOf(rows: readonly Row[]): number {
  return rows.reduce((sum, { reply }) => sum + (reply?.body?.text.length ?? 0) + (reply?.stderr?.text.length ?? 0), 0);
}
