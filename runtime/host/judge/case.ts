// Between what the pipeline works with, which holds functions, and the plain data that can reach another process.
import { types } from "node:util";
import { type Environment, type StoredBody, limitOf } from "../../calls/index.js";
import { Secrets } from "../../expressions/index.js";
import {
  type Alone,
  type Job,
  type Note,
  type Outcome,
  type Plugin,
  type Room,
  type RunEvent,
  type RunState,
  actionsOf,
  stepAlone,
} from "../../pipeline/index.js";
import type { Rule } from "../../rules/index.js";
import { type Purpose, stepsFor } from "../../runner/index.js";
import type { Case, PlainNote } from "./messages.js";

export type Answered = RunEvent & { readonly outcome: Outcome & { readonly body: StoredBody } };

const numbers = new WeakMap<Plugin, number>();
let lastNumber = 0;

export function caseOf(job: Job, state: RunState, event: Answered, room: Room): Case {
  const { plugin, steps, secrets, zone, run, env, ...plain } = job;
  const { body, ...outcome } = event.outcome;
  if (!numbers.has(plugin)) numbers.set(plugin, ++lastNumber);
  return {
    plugin: numbers.get(plugin) as number,
    purpose: purposeOf(job),
    alone: aloneOf(job),
    // The variables that need the scheduler have been settled.
    job: { ...plain, scheduler: undefined, env: types.isProxy(env) ? unwatched(env) : env },
    run: { id: run.id, scheduledFor: run.scheduledFor, date: run.date, cycle: run.cycle },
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

function aloneOf(job: Job): Alone | undefined {
  const { plugin, steps } = job;
  if (steps === plugin.steps || purposeOf(job) !== "job") return undefined;
  return { index: plugin.steps.findIndex(({ main }) => main === steps.at(-1)?.main), pre: steps.length > 1 };
}

/** A recording watches which variables are read. Its proxy cannot be cloned, and a copy must not count as reading them. */
function unwatched(env: Environment): Environment {
  return Object.defineProperties({}, Object.getOwnPropertyDescriptors(env));
}

export function jobIn({ job, run, checkpoints, zone, secrets: known, purpose, alone }: Case, plugin: Plugin): Job {
  const secrets = new Secrets();
  for (const secret of known) secrets.add(secret);
  const steps = alone ? stepAlone(plugin, alone) : stepsFor(plugin, purpose);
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
  return steps.flatMap(actionsOf).flatMap(({ rules }) => rules);
}
