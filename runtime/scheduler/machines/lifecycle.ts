// What to do for one machine, given what its provider has just said of it.
//
// `create` is sent once for a name. If nothing comes of it, the name is given up and another machine is made.
// A provider can be behind, and a request can arrive late. So a name is looked for until a day after its end.
import { formatDuration } from "../../definitions/index.js";

export const MACHINE_STATES = [
  "creating",
  "starting",
  "running",
  "draining",
  "stopping",
  "stopped",
  "terminating",
  "terminated",
  // It can be another installation's: a restored copy has the same rows and gives the same names.
  "unclaimed",
] as const;
export type MachineState = (typeof MACHINE_STATES)[number];

export const PROVIDED_STATES = ["missing", "starting", "running", "stopping", "stopped", "terminating"] as const;
export type ProvidedState = (typeof PROVIDED_STATES)[number];
export type MachineAction = "create" | "start" | "stop" | "terminate";

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];
/** For so long after `create`, `missing` proves nothing. */
const SETTLING = 2 * MINUTE;
/** An action that was accepted and has had no effect is repeated after this. */
const REPEAT_AFTER = MINUTE;
/** One that hangs in its shutdown would be billed, and hold its place, for ever. */
const STOPS_WITHIN = 30 * MINUTE;
export const REMEMBERED_FOR = 24 * HOUR;

export interface MachineCase {
  readonly state: MachineState;
  readonly since: number;
  /** When `create` began, and once it has ended, when that was. */
  readonly sentAt: number | null;
  /** When an action last succeeded in this state. */
  readonly answeredAt: number | null;
  /** Why `create` failed. */
  readonly refusal: string | null;
  readonly jobs: number;
  readonly isConnected: boolean;
  readonly connectWithin: number;
  /** Its worker could not have connected before this. */
  readonly watchedSince: number;
}

export interface MachineStep {
  readonly state: MachineState;
  readonly action?: MachineAction;
  /** Why it is given up. */
  readonly failure?: string;
  /** When to look again. */
  readonly checkAt: number;
}

export function stepMachine(machine: MachineCase, found: ProvidedState, now: number): MachineStep {
  const { state, since, answeredAt } = machine;
  const isGone = found === "missing" || found === "terminating";
  const turn = (to: MachineState): MachineStep => ({ state: to, checkAt: now });
  const wait = { state, checkAt: now + Math.min(Math.max(Math.round((now - since) / 4), SECOND), MINUTE) };
  const ask = (action: MachineAction): MachineStep =>
    answeredAt === null || now >= answeredAt + REPEAT_AFTER ? { ...wait, action } : wait;
  switch (state) {
    case "creating":
    case "starting": {
      if (machine.sentAt === null && found === "missing") return ask("create");
      const failure = failureOf(machine, found, now);
      if (failure !== undefined) return { ...turn("terminating"), failure };
      if (state === "creating") return isGone ? wait : turn("starting");
      return found === "stopped" ? ask("start") : wait;
    }
    case "running":
    case "draining":
    case "unclaimed":
      return { state, checkAt: now + HOUR };
    case "stopping":
      if (isGone) return isSettled(machine, now) ? turn("terminating") : wait;
      if (found === "stopped" && answeredAt !== null && !machine.isConnected)
        return { state: "stopped", checkAt: now + MINUTE };
      if (now >= Math.max(since, machine.watchedSince) + STOPS_WITHIN)
        return { ...turn("terminating"), failure: `it was not powered down within ${formatDuration(STOPS_WITHIN)}` };
      // One that has shut itself down can be billed until its provider is told.
      return found === "running" || (found === "stopped" && answeredAt === null) ? ask("stop") : wait;
    case "stopped":
      if (isGone) return isSettled(machine, now) ? turn("terminating") : wait;
      return found === "stopped"
        ? { state, checkAt: now + Math.min(Math.max(now - since, MINUTE), HOUR) }
        : turn("stopping");
    case "terminating":
      if (found === "missing" && answeredAt !== null) return { state: "terminated", checkAt: now + MINUTE };
      return found === "terminating" && answeredAt !== null ? wait : ask("terminate");
    case "terminated":
      return found === "missing" ? { state, checkAt: nextLookForGone(since, now) } : turn("terminating");
  }
}

export function nextLookForGone(since: number, now: number): number {
  return now + Math.min(Math.max(now - since, MINUTE), REMEMBERED_FOR / 4);
}

function isSettled({ sentAt, connectWithin }: MachineCase, now: number): boolean {
  return now >= (sentAt ?? 0) + Math.min(SETTLING, connectWithin);
}

function failureOf(machine: MachineCase, found: ProvidedState, now: number): string | undefined {
  const { state, since, sentAt, refusal, jobs, connectWithin, watchedSince } = machine;
  const isOverdue = now >= Math.max(since, sentAt ?? 0, watchedSince) + connectWithin;
  const time = formatDuration(connectWithin);
  if (found === "terminating") return refusal ?? "its provider is terminating it";
  if (found !== "missing") {
    // Runs that wait for its worker's return have a time limit of their own.
    if (state === "creating" || !isOverdue || jobs > 0) return undefined;
    return found === "stopped" ? `it was not powered up within ${time}` : `its worker did not connect within ${time}`;
  }
  if (!isSettled(machine, now)) return undefined;
  if (state === "starting") return "its provider no longer has it";
  return refusal ?? (isOverdue ? `it did not appear within ${time}` : undefined);
}

/** After so many failures in a row. */
export function backOff(failures: number, first: number, longest: number): number {
  return Math.min(first * 2 ** (failures - 1), longest);
}
