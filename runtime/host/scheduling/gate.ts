// Decides whether a run may start. It reads what the run depends on, and stores what it then waits for or holds, in one
// commit. So no change can slip in between, and no resource is given twice.
import { formatDay, formatInstant } from "../../calendar/index.js";
import { listWords } from "../../definitions/index.js";
import type { Key } from "../../documents/index.js";
import { hasEnded } from "../../protocol/index.js";
import {
  type Candidate,
  type Edits,
  type Need,
  type Prospect,
  type Subject,
  type Terms,
  editedOrder,
  editedTerms,
  endOfRounds,
  expiryOf,
  inheritedEdits,
  leavesOf,
  nextOpening,
  outlookOf,
  runsAround,
  shortageOf,
} from "../../scheduler/index.js";
import {
  CLAIMED,
  type Database,
  addHold,
  addWait,
  firstInLine,
  readRun,
  removeWaits,
  resourcesHeldBy,
  runInTheWay,
  stockOf,
  wakeFirst,
} from "../../store/index.js";
import { Lines } from "../queues/lines.js";
import { missedIn, seekSeat } from "../queues/seating.js";
import { NEVER_STARTED } from "../runs/actions.js";
import { type Change, type RunData, followedBy } from "../runs/change.js";
import { type Ending, ended } from "../runs/endings.js";
import type { Mode } from "../runs/engine.js";
import { heldUpBy } from "../runs/holdups.js";
import { openRow } from "../runs/record.js";
import { obstacle } from "../runs/standing.js";
import {
  type Details,
  type Holdup,
  type RunInput,
  isAbortForced,
  isAbortPending,
  isUnderWay,
  priorityOf,
} from "../runs/stored.js";
import type { Vault } from "../vault.js";
import { subjectOf } from "./bare-run.js";
import { awaited } from "./disabled.js";
import { type Lead, leadOn } from "./findings.js";
import { isLeftOver } from "./leftovers.js";
import { isLine, lines, topics } from "./topics.js";

/** For how long a run without `keepActive` waits for a failure in its folder run to be mended. */
const TIME_TO_MEND = 7 * 86_400_000;
/** A variable can also change with a document, or with the time. */
const VARIABLE_POLL = 60_000;
const MOST_NAMED = 20;

export interface Circumstances {
  readonly now: number;
  readonly mode: Mode;
  readonly vault: Vault;
  /** The values of the variables that its needs name. */
  readonly variables: ReadonlyMap<string, string | undefined>;
  /** The documents that it needs, and that were disabled a moment ago. */
  readonly disabled: readonly Key[];
  /** It has not been looked at before. */
  readonly isNew: boolean;
}

export class Gate {
  readonly #tx: Database;
  readonly #run: RunData;
  readonly #terms: Terms;
  readonly #subject: Subject;
  readonly #around: Circumstances;
  readonly #lacking: string[] = [];
  /** Each topic with its rank. */
  readonly #waits = new Map<string, number>();
  /** Of the folder runs around it. */
  readonly #edits: Edits[] = [];
  #wakeAt = Infinity;
  #prospect: Prospect = "holds";
  #holdup: Holdup | undefined;
  #ignoresTimes: boolean;
  /** The member that has given it a seat. */
  #member: Candidate | undefined;
  /** The queue whose seats have been dealt in this commit. */
  #dealt: string | undefined;
  #stirs = false;

  constructor(tx: Database, run: RunData, terms: Terms, around: Circumstances) {
    this.#tx = tx;
    this.#run = run;
    this.#terms = terms;
    this.#subject = subjectOf(run.row) as Subject;
    this.#around = around;
    this.#ignoresTimes = run.details.runNow === true;
  }

  /** The run may start if the change leaves it neither ended nor at the gate. */
  async decide(): Promise<Change> {
    const [tx, run] = [this.#tx, this.#run];
    const { now, mode } = this.#around;
    const left = await removeWaits(tx, run.row.id);
    let ending = this.#aborted() ?? (await this.#look());
    const [blocked, isPaused] = [obstacle(run, mode, now), mode.paused !== undefined];
    if (!ending && !blocked && this.#lacking.length === 0) ending = await this.#take();
    if (!ending) for (const [topic, rank] of this.#waits) await addWait(tx, { runId: run.row.id, topic, rank });
    const linesLeft = left.filter((topic) => ending ?? !this.#waits.has(topic));
    let stirs = (await Lines.left(tx, linesLeft, now, this.#dealt)) || this.#stirs;
    for (const line of linesLeft.filter(isLine)) stirs = (await wakeFirst(tx, line)) || stirs;

    if (ending) {
      const aside = ending.unneeded ? "unneeded" : null;
      // The worker that has its files has been given up.
      const progress = ending.status === "interrupted" ? { leftFiles: undefined } : undefined;
      return followedBy(run, ended(run, ending, now), () => ({ row: { aside }, progress, stirs }));
    }
    if (!blocked && this.#lacking.length === 0) {
      const member = this.#member;
      return {
        row: { reason: "About to start", wakeAt: CLAIMED, aside: null, ...(member && { worker: member.worker }) },
        handsTo: member?.worker,
        input: this.#inherited(),
        // Its values may have been resolved for another member, which it lost before its start.
        progress: {
          gate: undefined,
          holdup: undefined,
          inLineSince: undefined,
          ...(member && run.row.startedAt === null && { unresolved: true }),
        },
        details: { waitingFor: undefined, member: member?.name },
        stirs,
      };
    }
    const reason = [blocked?.reason, this.#lacking.length > 0 && `Waiting for ${this.#listed()}`]
      .filter(Boolean)
      .join(". ");
    // The end of a pause wakes only the runs that have no time of their own.
    const wakeAt = isPaused ? Infinity : Math.min(this.#wakeAt, blocked?.wakeAt ?? Infinity);
    const { progress, events } = heldUpBy(this.#holdup, run);
    return {
      row: {
        status: "waiting",
        reason,
        wakeAt: wakeAt === Infinity ? null : wakeAt,
        aside: this.#prospect === "stalled" ? "stalled" : null,
      },
      input: this.#inherited(),
      details: { waitingFor: this.#lacking },
      progress: { ...progress, inLineSince: this.#dealt === undefined ? undefined : (run.progress.inLineSince ?? now) },
      events,
      stirs,
    };
  }

  /** Its input with what was edited in the folder runs around it, if anything was. */
  #inherited(): RunInput | undefined {
    const { input } = this.#run;
    if (this.#edits.length === 0 || !input.order) return undefined;
    const { postponedTo, ...edits } = inheritedEdits(this.#edits, input.edits);
    return { ...input, postponedTo, order: editedOrder(input.order, edits), terms: editedTerms(this.#terms, edits) };
  }

  get #isLaterRound(): boolean {
    return (this.#run.input.order?.round ?? 1) > 1 && this.#run.row.part === null;
  }

  #aborted(): Ending | undefined {
    const { row, progress } = this.#run;
    if (!isAbortPending(progress)) return undefined;
    if (row.startedAt === null) return NEVER_STARTED;
    if (progress.gate !== "seat" || !isUnderWay(this.#run)) return { status: "aborted", reason: "It was aborted" };
    // It has lost its worker, and needs another to stop what it has begun. Only force ends it without.
    return isAbortForced(progress)
      ? { status: "aborted", reason: "It was aborted, but its work may still be going on" }
      : undefined;
  }

  async #look(): Promise<Ending | undefined> {
    const off = await awaited(this.#tx, this.#around.disabled);
    if (off) {
      this.#lacking.push(off.phrase);
      this.#waits.set(off.topic, 0);
    }
    // Another attempt has met its terms before, and only takes its resources and its seat again.
    if (this.#run.progress.gate !== "all") return undefined;
    const ending = await this.#lookAtFolders();
    if (ending || this.#run.details.runNow) return ending;
    if (!this.#ignoresTimes) this.#lookAtClock();
    return (await this.#lookAtOverlap()) ?? (await this.#lookAtNeeds()) ?? this.#lookAtExpiry();
  }

  async #lookAtFolders(): Promise<Ending | undefined> {
    const within = runsAround(this.#run.input.order);
    for (const [depth, { id, name }] of within.entries()) {
      const folder = await readRun(this.#tx, id);
      const its = name === undefined ? "its job as a whole" : `its folder "${name}"`;
      // One that has failed goes on when its jobs do.
      if (!folder || (hasEnded(folder) && (folder.status !== "failed" || folder.startedAt === null))) {
        const status = folder?.status === "aborted" ? "aborted" : "skipped";
        return { status, reason: `The run of ${its} ended without it`, unneeded: folder?.aside === "unneeded" };
      }
      const { runNow, aborting, edited } = JSON.parse(folder.details) as Details;
      if (edited) this.#edits.push(openRow(folder, this.#around.vault).input.edits ?? {});
      if (aborting) return { status: "aborted", reason: `The run of ${its} was aborted` };
      if (folder.held !== null) this.#lacking.push(`the release of ${its} (${folder.held})`);
      else if (folder.startedAt === null && depth === within.length - 1) this.#lacking.push(`${its} to start`);
      if (folder.startedAt === null && folder.aside === "stalled") this.#prospect = "stalled";
      // Rounds that ignored their times would follow one another without a break.
      this.#ignoresTimes ||= runNow === true && !this.#isLaterRound;
    }
    return undefined;
  }

  #lookAtClock(): void {
    const { window, notBefore = 0 } = this.#terms;
    const { now } = this.#around;
    const opens = nextOpening(window, Math.max(now, notBefore));
    if (opens <= now) return;
    const shown = formatInstant(opens, window.zone);
    this.#lacking.push(opens === notBefore ? `its time, ${shown}` : `its window, which opens at ${shown}`);
    this.#wakeAt = opens;
  }

  async #lookAtOverlap(): Promise<Ending | undefined> {
    const { overlap } = this.#terms;
    const other = overlap && (await runInTheWay(this.#tx, this.#subject, this.#run.row.id));
    if (!other) return undefined;
    const { isNew, vault, now } = this.#around;
    const skips = overlap === "skip" && isNew && other.cause !== "catch-up";
    if (skips && !(await isLeftOver(this.#tx, vault, other.id, now)))
      return { status: "skipped", reason: `The run ${other.id} was still going`, why: "overlap" };
    this.#lacking.push(`an earlier run of this ${this.#subject.kind} to end`);
    this.#waits.set(lines.turn(this.#subject), 0);
    return undefined;
  }

  async #lookAtNeeds(): Promise<Ending | undefined> {
    const { needs } = this.#terms;
    const { now, variables } = this.#around;
    if (!needs) return undefined;
    const leads = new Map<Need, Lead>();
    for (const leaf of leavesOf(needs)) leads.set(leaf, await leadOn(this.#tx, leaf, this.#run, variables, now));
    const { prospect, lacking } = outlookOf(needs, (leaf) => leads.get(leaf) as Lead);
    if (prospect === "holds") return undefined;
    if (prospect !== "waits") this.#prospect = prospect;
    // Before its time, it is not its needs that it waits for.
    if (prospect === "stalled") this.#holdup = "blocked";
    else if (this.#lacking.length === 0) this.#holdup = "waiting";
    for (const phrase of lacking) this.#lacking.push(phrase);
    if (prospect === "unneeded")
      return { status: "skipped", reason: `It is not needed: it was waiting for ${this.#listed()}`, unneeded: true };
    for (const lead of leads.values())
      if (lead.prospect !== "holds") for (const topic of lead.topics) this.#waits.set(topic, 0);
    if (variables.size > 0) this.#wakeAt = Math.min(this.#wakeAt, now + VARIABLE_POLL);
    return undefined;
  }

  /** A run on hold is in a person's hands, and stays until it is released. */
  #lookAtExpiry(): Ending | undefined {
    const { window } = this.#terms;
    const { row } = this.#run;
    const { now } = this.#around;
    let expiry = this.#ignoresTimes ? Infinity : this.#isLaterRound ? endOfRounds(window) : expiryOf(window);
    if (this.#prospect === "stalled" && window.keepActive === undefined)
      expiry = Math.min(expiry, row.createdAt + TIME_TO_MEND);
    if (row.held !== null) return undefined;
    this.#wakeAt = Math.min(this.#wakeAt, expiry);
    if (now < expiry) return undefined;
    const { waitingFor = [] } = this.#run.details;
    const lacked = this.#run.progress.unconfirmed ? ["an operator's confirmation", ...waitingFor] : waitingFor;
    const what = lacked.length > 0 ? `. It was waiting for ${listed(lacked)}` : "";
    const limit = formatInstant(expiry - 1, window.zone);
    const reason = `It did not start by ${limit}, the last moment for a run of ${formatDay(window.day)}${what}`;
    return { status: "skipped", reason, unneeded: this.#isLaterRound, why: this.#isLaterRound ? undefined : "expired" };
  }

  /** All or none. It stands in the line of the first that it lacks, and holds up nobody in the others. */
  async #take(): Promise<Ending | undefined> {
    const [tx, { id }] = [this.#tx, this.#run.row];
    const refusal = await this.#refusedByQueue();
    if (refusal) return refusal;
    const holdsThem = this.#run.progress.gate === "seat";
    const uses = holdsThem ? [] : [...(await this.#unheldShares()), ...Object.entries(this.#terms.uses ?? {})];
    const rank = 0 - priorityOf({ input: this.#inherited() ?? this.#run.input, details: this.#run.details });
    for (const [name, wanted] of uses) {
      const first = await firstInLine(tx, lines.resource(name));
      const isAhead = first && (first.rank < rank || (first.rank === rank && first.runId < id));
      const shortage = shortageOf(name, wanted, await stockOf(tx, name), isAhead ? first.runId : undefined);
      if (!shortage) continue;
      if (this.#lacking.push(shortage.phrase) === 1)
        this.#waits.set(shortage.isHopeless ? topics.size(name) : lines.resource(name), rank);
    }
    if (this.#lacking.length > 0) return void (this.#holdup = "waiting");
    const ending = await this.#takeSeat(0 - rank);
    if (ending ?? this.#lacking.length > 0) return ending;
    for (const [resource, wanted] of uses)
      await addHold(tx, { runId: id, resource, amount: wanted === "exclusive" ? null : wanted });
    return undefined;
  }

  /** Only a start of its own is missed, and only at once. A run that has waited for anything waits for the opening too. */
  async #refusedByQueue(): Promise<Ending | undefined> {
    const [{ queue, requires }, { row }] = [this.#terms, this.#run];
    if (queue === undefined) {
      const reason = 'It cannot start: it has "requires", but no queue';
      return requires && row.folder === null ? { status: "failed", reason, why: "unstartable" } : undefined;
    }
    const isOwnStart = row.cause !== "manual" && row.within === null && !this.#isLaterRound && row.attempt === 1;
    return isOwnStart && this.#around.isNew ? missedIn(this.#tx, queue, this.#around.now) : undefined;
  }

  async #takeSeat(priority: number): Promise<Ending | undefined> {
    const { queue } = this.#terms;
    if (queue === undefined || this.#run.row.folder !== null || this.#terms.everyMember) return undefined;
    const seating = await seekSeat(this.#tx, this.#run, queue, priority, this.#around.now);
    [this.#dealt, this.#stirs] = [queue, seating.stirs];
    if ("ending" in seating) return seating.ending;
    if ("member" in seating) return void (this.#member = seating.member);
    this.#lacking.push(seating.phrase);
    this.#waits.set(seating.topic, seating.rank);
    this.#wakeAt = Math.min(this.#wakeAt, seating.until);
    return void (this.#holdup = "pending");
  }

  async #unheldShares(): Promise<[string, number | "exclusive"][]> {
    const { shares } = this.#terms;
    if (!shares || this.#subject.kind === "folder") return [];
    const folderRuns = runsAround(this.#run.input.order).map(({ id }) => id);
    const held = await resourcesHeldBy(this.#tx, folderRuns);
    return Object.entries(shares).filter(([name]) => !held.includes(name));
  }

  #listed(): string {
    return listed(this.#lacking);
  }
}

function listed(phrases: readonly string[]): string {
  const more = phrases.length - MOST_NAMED;
  return listWords(more > 0 ? [...phrases.slice(0, MOST_NAMED), `${more} more`] : phrases, "and");
}
