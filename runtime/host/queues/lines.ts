// Runs that ask the same of a queue stand in one line, so one that cannot go holds up only its like.
//
// - Seats are dealt to the heads of a family's lines, by priority and then by age. Only those who get one are woken.
// - A deal stores nothing. A run takes its seat at its own gate, which deals again and so leaves those before it theirs.
// - Whatever frees a seat, ends a wait or changes a member deals again in the same commit, so no wake-up is lost.
import { createHash } from "node:crypto";
import {
  type Candidate,
  type Demand,
  HIGHEST_PRIORITY,
  chooseMember,
  describeWait,
  eligibleMembers,
  roomOf,
} from "../../scheduler/index.js";
import {
  type Database,
  type LineRow,
  addLine,
  familyOfQueue,
  headsOfLine,
  linesOfQueues,
  rewordLine,
  tidyLine,
  wakeAll,
  wakeRuns,
} from "../../store/index.js";
import { type Family, occupancyOf, surveyFamily } from "./family.js";

/** Each of them deals again at its gate. */
const MOST_WOKEN = 32;

interface Line extends LineRow {
  readonly asks: Demand;
}

export interface Applicant {
  readonly runId: string;
  readonly demand: Demand;
  readonly preferred?: string;
}

export interface Deal {
  /** The one that the applicant gets. */
  readonly member?: Candidate;
  /** Other runs became due. */
  readonly stirs: boolean;
}

export function isSeatLine(topic: string): boolean {
  return topic.startsWith("seat ");
}

/** A run that was under way comes before all that have yet to begin. */
export function rankOf({ priority, resumes }: Demand): number {
  return 0 - (resumes === undefined ? priority : HIGHEST_PRIORITY + 1);
}

export class Lines {
  readonly family: Family;
  readonly #tx: Database;
  readonly #lines: readonly Line[];

  private constructor(tx: Database, family: Family, lines: readonly Line[]) {
    this.#tx = tx;
    this.family = family;
    this.#lines = lines;
  }

  /** Those of the family that a run asks a seat of. */
  static async facing(tx: Database, demand: Demand, now: number): Promise<Lines> {
    return (await Lines.#read(tx, demand.queue, now, demand)) as Lines;
  }

  /** After a change to a queue's family. Tells whether a run became due. */
  static async advance(tx: Database, queue: string, now: number): Promise<boolean> {
    const lines = await Lines.#read(tx, queue, now);
    return lines !== undefined && (await lines.deal()).stirs;
  }

  /** After runs' waits for these topics were removed. */
  static async left(tx: Database, topics: readonly string[], now: number, dealt?: string): Promise<boolean> {
    let stirs = false;
    for (const topic of topics.filter(isSeatLine)) {
      const queue = await tidyLine(tx, topic);
      if (queue !== undefined && queue !== dealt) stirs = (await Lines.advance(tx, queue, now)) || stirs;
    }
    return stirs;
  }

  static async #read(tx: Database, queue: string, now: number, demand?: Demand): Promise<Lines | undefined> {
    const rows = await familyOfQueue(tx, queue);
    const stored = await linesOfQueues(tx, [...new Set([queue, ...rows.map(({ name }) => name)])]);
    if (!demand && stored.length === 0) return undefined;
    const lines = stored.map((line) => ({ ...line, asks: JSON.parse(line.demand) as Demand }));
    const withValues = demand?.requires !== undefined || lines.some(({ asks }) => asks.requires);
    return new Lines(tx, await surveyFamily(tx, rows, now, withValues), lines);
  }

  async deal(applicant?: Applicant): Promise<Deal> {
    const reworded = await this.#reword();
    const { views } = this.family;
    const occupancy = occupancyOf(this.family);
    const turns = new Map<string, string>();
    const woken: string[] = [];
    let member: Candidate | undefined;
    const demands = [...this.#lines.map(({ asks }) => asks), ...(applicant ? [applicant.demand] : [])];
    for (const rank of [...new Set(demands.map(rankOf))].sort((a, b) => a - b)) {
      const heads = await this.#headsAt(rank, occupancy, MOST_WOKEN - woken.length);
      if (applicant && rankOf(applicant.demand) === rank) heads.push(applicant);
      for (const head of heads.sort((a, b) => (a.runId < b.runId ? -1 : 1))) {
        const { runId, demand, preferred } = head;
        const view = views.get(demand.queue);
        if (!view || woken.length === MOST_WOKEN) continue;
        const turn = turns.get(view.name) ?? view.turn;
        const chosen = chooseMember({ ...view, turn }, eligibleMembers(view, demand), occupancy, preferred);
        if (!chosen) continue;
        occupancy.set(chosen.name, (occupancy.get(chosen.name) ?? 0) + 1);
        turns.set(view.name, chosen.name);
        if (head === applicant) member = chosen;
        else woken.push(runId);
      }
    }
    return { member, stirs: (await wakeRuns(this.#tx, woken)) || reworded };
  }

  /** The line for a run that has got no seat. It adds its own wait. */
  async lineFor(demand: Demand): Promise<LineRow> {
    const text = JSON.stringify(demand);
    const topic = `seat ${createHash("sha256").update(text).digest("base64url")}`;
    const phrase = describeWait(this.family.views.get(demand.queue), demand);
    const line = { topic, queue: demand.queue, demand: text, phrase };
    if (!this.#lines.some((each) => each.topic === topic)) await addLine(this.#tx, line);
    return line;
  }

  /** Of each line, as many as could get a seat. */
  async #headsAt(rank: number, occupancy: ReadonlyMap<string, number>, most: number): Promise<Applicant[]> {
    const heads: Applicant[] = [];
    for (const { topic, asks: demand } of this.#lines) {
      if (rankOf(demand) !== rank) continue;
      const eligible = eligibleMembers(this.family.views.get(demand.queue), demand);
      const room = eligible.reduce((sum, member) => sum + roomOf(member, occupancy), 0);
      if (Math.min(room, most) === 0) continue;
      for (const runId of await headsOfLine(this.#tx, topic, Math.min(room, most))) heads.push({ runId, demand });
    }
    return heads;
  }

  async #reword(): Promise<boolean> {
    let stirs = false;
    for (const line of this.#lines) {
      const phrase = describeWait(this.family.views.get(line.queue), line.asks);
      if (phrase === line.phrase) continue;
      await rewordLine(this.#tx, line, phrase);
      // They wait for an absent worker only for so long, and each keeps that time itself.
      // Nor do they hold out for a planned member that has stopped, or for their own once that has left the queue.
      const { worker, among, member } = line.asks;
      if ((worker ?? among ?? member) !== undefined) stirs = (await wakeAll(this.#tx, line.topic)) || stirs;
    }
    return stirs;
  }
}
