// What an edit does to a run that waits.
import { isDeepStrictEqual } from "node:util";
import { formatInstant } from "../../calendar/index.js";
import { InvalidInput, Refusal, listWords, suggest } from "../../definitions/index.js";
import type { RunEdit } from "../../protocol/index.js";
import {
  type Edits,
  type Terms,
  editedOrder,
  editedTerms,
  expiryOf,
  leavesOf,
  nameOfNeed,
  nextOpening,
  patched,
} from "../../scheduler/index.js";
import type { Principal } from "../principal.js";
import { refuseClosed, requireUse } from "../queues/entry.js";
import { badValue } from "../rejection.js";
import { plainTerms, renewedInput, settle, usedBy } from "../scheduling/prepare.js";
import { checkSubmitted } from "../variables/settlement.js";
import { type Change, type RunData, applied, followedBy } from "./change.js";
import { differences, newestPins, tryValues } from "./editable.js";
import type { Engine } from "./engine.js";
import { checkMaySet } from "./jobs.js";

const LONGEST_NAME = 200;

export interface Edit extends Omit<RunEdit, "with"> {
  readonly with: Readonly<Record<string, string | null>>;
}

/** Undefined if it changes nothing. Throws InvalidInput. */
export async function changeFor(
  engine: Engine,
  run: RunData,
  edit: Edit,
  principal: Principal,
): Promise<Change | undefined> {
  const renewal = edit.latest ? await withNewestDocuments(engine, run) : {};
  const renewed = applied(run, renewal);
  const { input } = renewed;
  const pinned = await engine.catalog.open(input.pins);
  const edits = mergedEdits(input.edits, edit, engine.clock.now());
  if (pinned.isFolder && Object.keys(edit.with).length > 0) throw badValue("with", "a folder run has no values");
  if (edit.variables && !input.order) throw badValue("variables", "they go with the run of a job or a folder");
  if (edit.queue !== undefined) await checkMove(engine, run, edit.queue, principal);
  checkMaySet(pinned, patched({}, edit.with), principal);
  if (edit.variables) checkSubmitted(patched({}, edits.variables ?? {}), pinned.variables);

  const terms = input.terms ?? (await plainTerms(engine, run.input));
  checkTerms(terms, edit, input.edits);
  const isRegated = edit.notBefore !== undefined || edit.queue !== undefined || renewal.input !== undefined;
  const edited = editedTerms(terms, edits);
  const next = followedBy(run, renewal, () => ({
    // At its gate again, it is allocated anew.
    row:
      isRegated && run.row.queue !== null
        ? { worker: null, queue: edited.queue ?? null }
        : { queue: edited.queue ?? null },
    prepares: (edited.queue ?? null) !== run.row.queue || undefined,
    input: {
      ...input,
      edits,
      given: patched(input.given, edit.with),
      order: input.order && editedOrder(input.order, edit as Edits),
      terms: edited,
    },
    progress: isRegated ? { gate: "all", unresolved: true } : {},
    details: { edited: true, ...(edit.notBefore && { runNow: undefined }) },
  }));

  const [before, after] = [await tryValues(engine, run), await tryValues(engine, applied(run, next))];
  // What an earlier job has yet to set is no fault of the edit.
  const problems = after.problems.filter(({ message }) => !before.problems.some((old) => old.message === message));
  if (problems.length > 0) throw new InvalidInput(problems);
  const changes = differences(run, applied(run, next), before, after);
  if (changes.length === 0) return undefined;
  const names = changes.slice(0, 10).map(({ what }) => what);
  const reason = `${principal.name} changed ${listWords(changes.length > 10 ? [...names, "more"] : names, "and")}`;
  return followedBy(run, next, ({ input, progress }) => ({
    input: { ...input, ...(!progress.unresolved && after.resolved?.input) },
    progress: after.resolved?.mayChange === false ? {} : { unresolved: true },
    events: [{ type: "run.edited", actor: principal.name, data: { reason, changes } }],
  }));
}

function mergedEdits(
  old: Edits = {},
  { priority, notBefore, dropNeeds = [], variables, queue }: Edit,
  now: number,
): Edits {
  return {
    priority: priority ?? old.priority,
    queue: queue ?? old.queue,
    notBefore: notBefore === undefined ? old.notBefore : notBefore === null ? null : Date.parse(notBefore),
    retimedAt: notBefore === undefined ? old.retimedAt : now,
    dropped: [...new Set([...(old.dropped ?? []), ...dropNeeds])],
    variables: variables ? { ...old.variables, ...variables } : old.variables,
  };
}

async function checkMove(engine: Engine, { row }: RunData, queue: string, principal: Principal): Promise<void> {
  if (row.folder !== null) throw badValue("queue", "a folder run has no seat", "Edit the runs of its jobs.");
  if (row.part !== null) throw badValue("queue", "a part of a run on every member cannot leave its member");
  await requireUse(engine, queue, principal);
  if (queue !== row.queue) await refuseClosed(engine, queue);
}

function checkTerms({ needs, window }: Terms, { dropNeeds = [], notBefore }: Edit, { dropped = [] }: Edits = {}): void {
  const names = leavesOf(needs).flatMap((need) => nameOfNeed(need) ?? []);
  const stranger = dropNeeds.find((name) => !names.includes(name) && !dropped.includes(name))?.slice(0, LONGEST_NAME);
  if (stranger !== undefined)
    throw badValue("dropNeeds", `the run has no need on "${stranger}"`, suggest(stranger, names));
  const expiry = expiryOf(window);
  if (notBefore && nextOpening(window, Date.parse(notBefore)) >= expiry)
    throw badValue("notBefore", `the run must start by ${formatInstant(expiry - 1, window.zone)}, as its window says`);
}

async function withNewestDocuments(engine: Engine, run: RunData): Promise<Change> {
  const { row, input, progress } = run;
  const pins = await newestPins(engine, run);
  if (isDeepStrictEqual(pins, input.pins)) return {};
  const pinned = await engine.catalog.open(pins);
  const order = input.order && { ...input.order, date: row.date ?? undefined, day: input.terms?.window.day };
  const settled =
    order &&
    (await settle(engine, pinned, { id: row.id, order, scheduledFor: input.scheduledFor, cycle: row.cycle }).catch(
      (error: unknown) => {
        throw error instanceof Refusal ? badValue("latest", error.message) : error;
      },
    ));
  return {
    row: usedBy(pinned),
    input: renewedInput(input, settled, pins),
    // A confirmation that was given stays.
    progress: { unconfirmed: progress.unconfirmed === false ? false : settled?.progress.unconfirmed },
    details: { revisions: pinned.revisions },
    prepares: true,
  };
}
