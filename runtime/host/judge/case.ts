// Between what the pipeline works with, which holds functions, and the plain data that can reach another process.
import { type StoredBody, limitOf } from "../../calls/index.js";
import { Secrets } from "../../expressions/index.js";
import type { Job, Note, Outcome, Plugin, Room, RunEvent, RunState } from "../../pipeline/index.js";
import type { Rule } from "../../rules/index.js";
import { type Purpose, stepsFor } from "../../runner/index.js";
import type { Case, PlainNote } from "./messages.js";

export type Answered = RunEvent & { readonly outcome: Outcome & { readonly body: StoredBody } };

const numbers = new WeakMap<Plugin, number>();
let lastNumber = 0;

export function caseOf(job: Job, state: RunState, event: Answered, room: Room): Case {
  const { plugin, steps, secrets, zone, run, ...plain } = job;
  const { body, ...outcome } = event.outcome;
  if (!numbers.has(plugin)) numbers.set(plugin, ++lastNumber);
  return {
    plugin: numbers.get(plugin) as number,
    purpose: purposeOf(job),
    job: plain,
    run: { id: run.id, scheduledFor: run.scheduledFor },
    checkpoints: steps.map((_, index) => run.checkpointOf?.(index)),
    zone: zone(),
    secrets: secrets.list(),
    room,
    state,
    event: { ...event, outcome } as RunEvent,
    body: { size: body.size, limit: limitOf(body) },
  };
}

function purposeOf({ plugin, steps }: Job): Purpose {
  const [load] = [...plugin.loads].find(([, each]) => each === steps) ?? [];
  if (load !== undefined) return { load };
  return steps === plugin.connectionTest ? "connectionTest" : "job";
}

export function jobIn({ job, run, checkpoints, zone, secrets: known, purpose }: Case, plugin: Plugin): Job {
  const secrets = new Secrets();
  for (const secret of known) secrets.add(secret);
  const steps = stepsFor(plugin, purpose);
  return { ...job, plugin, steps, secrets, zone: () => zone, run: { ...run, checkpointOf: (at) => checkpoints[at] } };
}

export function eventIn({ event }: Case, body: Outcome["body"]): RunEvent {
  const outcome = { ...(event as Answered).outcome, body } as Outcome;
  // A clone has a prototype, in which a rule would find a header called "constructor".
  if (outcome.kind === "response") Object.setPrototypeOf(outcome.headers, null);
  return { ...event, outcome } as RunEvent;
}

export function plainNote(note: Note, job: Job): PlainNote {
  if (note.kind === "matched") return { ...note, rule: rulesOf(job).indexOf(note.rule) };
  return "step" in note ? { ...note, step: job.steps.indexOf(note.step) } : note;
}

export function noteFrom(note: PlainNote, job: Job): Note {
  if (note.kind === "matched") return { ...note, rule: rulesOf(job)[note.rule] as Rule };
  return "step" in note ? ({ ...note, step: job.steps[note.step] } as Note) : note;
}

function rulesOf({ steps }: Job): Rule[] {
  return steps.flatMap(({ main, verify, capture, preRequest, output, abort }) =>
    [main, verify, capture, preRequest, output, abort].flatMap((action) => action?.rules ?? []),
  );
}
