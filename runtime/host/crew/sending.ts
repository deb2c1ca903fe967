// A host that has lost duty may be in the middle of sending something. So where another host could take over, a try
// first puts its row's due time off. A sender that was only paused has until then to store how the try went.
import { setTimeout as sleep } from "node:timers/promises";
import type { Database } from "../../store/index.js";
import type { Staff } from "./duty-alarm.js";

const RESERVED_FOR = 30_000;
const LONGEST_FAREWELL = 5000;

/** Compares and sets a row's due time. */
export type Move = (tx: Database, from: number, to: number) => Promise<boolean>;

export interface Reservation {
  /** For a try that was stopped: it is due again at once. */
  readonly giveBack: () => Promise<void>;
}

/** Just before sending. Undefined if another host has, or may have, come in between. */
export async function reserve(
  { store, clock, crew }: Staff,
  dueAt: number,
  move: Move,
): Promise<Reservation | undefined> {
  if (crew.isOnDuty && !crew.hasStandby) return { giveBack: () => Promise.resolve() };
  const until = clock.now() + RESERVED_FOR;
  const isOurs = await store.write((tx) => move(tx, dueAt, until));
  // It can have been paused since the commit.
  if (!isOurs || clock.now() > until - RESERVED_FOR / 2) return undefined;
  return { giveBack: () => store.write((tx) => move(tx, until, dueAt)).then(() => undefined) };
}

/** Before a stop cuts tries off, which the next host on duty would then make again. */
export async function letFinish({ crew }: Staff, tries: readonly Promise<void>[]): Promise<void> {
  if (crew.hasStandby) await Promise.race([Promise.all(tries), sleep(LONGEST_FAREWELL, undefined, { ref: false })]);
}
