// Which member of a queue takes a run.
import type { Characteristic, Declarer } from "./characteristics.js";
import type { Requires } from "./requires.js";
import type { Algorithm } from "./schema.js";

/** What a queue and its members have alike. */
export interface Entrance {
  readonly name: string;
  readonly fence: number;
  /** Why it takes no run, as it reads after its name: "is stopped". */
  readonly bar?: string;
}

/** An execution queue, or a machine of a managed queue. */
export interface QueueMember extends Entrance, Declarer {
  readonly kind: "queue" | "machine";
  /** Unset for the most senior host that takes any job. */
  readonly worker?: string;
  readonly limit: number | null;
}

/** A member, with how it stands now. */
export interface Candidate extends QueueMember {
  readonly presence: "up" | "stopped" | "lost" | "unknown";
  /** The shares of its machine's CPU and memory that are in use, added up. */
  readonly load: number;
  readonly values: ReadonlyMap<string, Characteristic>;
}

export interface QueueView extends Entrance {
  /** Unset for an execution queue, which is its own only member. */
  readonly algorithm?: Algorithm;
  /** The member that took its last run. */
  readonly turn: string | null;
  readonly members: readonly Candidate[];
  /** Why it has no members, as it reads after its name. */
  readonly vacancy?: string;
}

/** All that decides where a run can go. Lines keep it as JSON: a key that is added here must be optional. */
export interface Demand {
  readonly queue: string;
  readonly priority: number;
  readonly requires?: Requires;
  /** Only this member will do. */
  readonly member?: string;
  /** For now only these will do, because of the plan. */
  readonly among?: readonly string[];
  /** Only a member with this worker, which has its files. */
  readonly worker?: string;
  /** It was under way on this member. A stop does not hold up what has begun, and no fence does. */
  readonly resumes?: string;
}

/** How many runs each member has. */
export type Occupancy = ReadonlyMap<string, number>;

/** Weighs the runs of a member without a limit against its load. */
const NOMINAL_LIMIT = 10;

export function roomOf({ name, limit }: QueueMember, occupancy: Occupancy): number {
  return Math.max(0, (limit ?? Infinity) - (occupancy.get(name) ?? 0));
}

/** One of those in `eligible` that have room. */
export function chooseMember(
  { algorithm, turn, members }: QueueView,
  eligible: readonly Candidate[],
  occupancy: Occupancy,
  preferred?: string,
): Candidate | undefined {
  const free = eligible.filter((member) => roomOf(member, occupancy) > 0);
  const wished = free.find(({ name }) => name === preferred);
  if (wished ?? algorithm === "sequential") return wished ?? free[0];
  const passed = new Set(members.slice(0, members.findIndex(({ name }) => name === turn) + 1));
  const inTurn = [...free.filter((member) => !passed.has(member)), ...free.filter((member) => passed.has(member))];
  if (algorithm !== "workload") return inTurn[0];
  // Its runs count too, or all that come between two measurements would go to the same member.
  const burden = ({ name, limit, load }: Candidate): number =>
    load + (occupancy.get(name) ?? 0) / (limit ?? NOMINAL_LIMIT);
  return inTurn.sort((a, b) => burden(a) - burden(b))[0];
}
