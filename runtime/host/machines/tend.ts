// One look at one machine: find it by name, store what is to be done, and only then do it.
//
// The commit goes ahead only if the machine is as it was before the look. So of two hosts that both take themselves to
// be on duty, one acts; and a host that dies at any point leaves a row from which the next look goes on.
import { shortened } from "../../expressions/index.js";
import {
  type MachineAction,
  PROVIDED_STATES,
  type ProvidedState,
  backOff,
  capacityOf,
  nextLookForGone,
  stepMachine,
} from "../../scheduler/index.js";
import {
  type Database,
  type FleetRow,
  type MachineRow,
  readFact,
  readMachine,
  readWorker,
  removeMachine,
  updateMachine,
} from "../../store/index.js";
import type { Pins } from "../catalog/index.js";
import { Lines } from "../queues/lines.js";
import type { Services } from "../services.js";
import { fail, managedOf, move, tell } from "./moves.js";
import { seatsOn } from "./occupancy.js";
import type { Answer, Order, Provider } from "./provider.js";

const AFTER_FAILURE = { first: 2000, longest: 5 * 60_000 };
const LONGEST_NOTE = 500;

export interface Errand {
  readonly machine: MachineRow;
  readonly fleet: FleetRow;
  /** Since when this host has been looking after machines without a break. */
  readonly watchedSince: number;
}

type Look = { readonly cause: string } | Seen;

interface Seen {
  readonly cause?: undefined;
  readonly found: ProvidedState;
  readonly pins: string;
  readonly notes: Partial<Pick<MachineRow, "reference" | "address">>;
}

export async function tend({ store, clock }: Services, provider: Provider, errand: Errand): Promise<void> {
  const look = await find(provider, errand);
  if (!provider.mayAct) return;
  const intent = await store.write(async (tx) => {
    const machine = await readMachine(tx, errand.machine.name);
    if (machine?.version !== errand.machine.version || (await readFact(tx, "paused")) !== undefined) return undefined;
    if (look.cause !== undefined) await noteFailure(tx, machine, look.cause, clock.now());
    // As "terminated", it would be terminated if it were seen again.
    else if (machine.state === "unclaimed" && look.found === "missing") await removeMachine(tx, machine.name);
    else return decide(tx, { ...errand, machine }, look, clock.now());
    return undefined;
  });
  if (!intent) return;
  const { action, machine, pins } = intent;
  const answer = await provider.ask(pins, managedOf(errand.fleet), orderOf({ ...errand, machine }, action));
  await store.write((tx) => noteAnswer(tx, machine, action, answer, clock.now()));
}

function orderOf({ machine, fleet }: Errand, action: Order["action"]): Order {
  const { name, reference } = machine;
  return { action, queue: fleet.queue, prefix: fleet.prefix, machine: name, reference: reference ?? undefined };
}

/** A connection can have been changed to lead elsewhere. So what it does not find is sought as it was last found. */
async function find(provider: Provider, errand: Errand): Promise<Look> {
  const { machine, fleet } = errand;
  const managed = managedOf(fleet);
  const lookWith = async (pins: string): Promise<Look> =>
    lookIn(await provider.ask(pins, managed, orderOf(errand, "find")), pins);
  const current = (await provider.pinsOf(managed)) ?? machine.pins ?? fleet.pins;
  if (current === null) return { cause: "its plug-in or its connection is gone" };
  const look = await lookWith(current);
  if (machine.pins === null || machine.pins === current) return look;
  const connectionIn = (pins: string): number | undefined => (JSON.parse(pins) as Pins).connection;
  if (look.cause === undefined && (look.found !== "missing" || connectionIn(current) === connectionIn(machine.pins)))
    return look;
  const earlier = await lookWith(machine.pins);
  if (earlier.cause === undefined) return earlier;
  if (look.cause !== undefined || machine.seenAt === null) return look;
  return { cause: `its connection has changed and no longer finds it; with the earlier values, ${earlier.cause}` };
}

function lookIn(answer: Answer, pins: string): Look {
  if (answer.cause !== undefined) return answer;
  const [word = ""] = (answer.kept.state ?? "").trim().split(/\s/, 1);
  const found = PROVIDED_STATES.find((each) => each === word);
  if (found) return { found, pins, notes: notesIn(answer) };
  return {
    cause: `"find" must keep one of ${PROVIDED_STATES.join(", ")} as "state", but kept "${shortened(word, 40)}"`,
  };
}

function notesIn({ kept }: Answer): Seen["notes"] {
  const given = (["reference", "address"] as const).flatMap((key) => {
    const value = kept?.[key];
    return value && value.length <= LONGEST_NOTE && !/\p{Cc}/u.test(value) ? [[key, value]] : [];
  });
  return Object.fromEntries(given) as Seen["notes"];
}

async function decide(
  tx: Database,
  { machine, fleet, watchedSince }: Errand,
  { found, pins, notes }: Seen,
  now: number,
): Promise<{ action: MachineAction; machine: MachineRow; pins: string } | undefined> {
  const jobs = (await seatsOn(tx, machine.queue, [machine])).get(machine.name) ?? 0;
  const { connectWithin } = capacityOf(managedOf(fleet));
  const isConnected = (await readWorker(tx, machine.name))?.state === "up";
  const wasBlind = machine.failures > 0 && machine.refusal === null;
  // The time in which its provider could not be asked does not count against it.
  const since = wasBlind && (machine.state === "starting" || machine.state === "stopping") ? now : machine.since;
  const step = stepMachine({ ...machine, since, jobs, isConnected, connectWithin, watchedSince }, found, now);
  const { action, state, failure, checkAt } = step;
  const known = {
    checkAt,
    ...(found !== "missing" && { ...notes, pins, seenAt: machine.seenAt ?? now, sentAt: machine.sentAt ?? now }),
    ...(action === "create" && { pins, sentAt: now }),
  };
  if (state !== machine.state) {
    const { refusal } = machine;
    const cause = failure !== undefined && refusal !== null && refusal !== failure ? `${failure}; ${refusal}` : failure;
    if (cause !== undefined) await fail(tx, machine, cause, now);
    if (machine.state === "terminated") await tell(tx, machine, "strayed", now);
    await move(tx, machine, state, now, { ...known, cause: cause ?? null });
    await Lines.advance(tx, machine.queue, now);
    return undefined;
  }
  const change = {
    ...known,
    ...(action && { version: machine.version + 1 }),
    ...(wasBlind && { since, failures: 0, cause: null }),
  };
  await updateMachine(tx, machine.name, change);
  if ("cause" in change) await Lines.advance(tx, machine.queue, now);
  return action && { action, machine: { ...machine, ...change }, pins };
}

async function noteAnswer(
  tx: Database,
  asked: MachineRow,
  action: MachineAction,
  answer: Answer,
  now: number,
): Promise<void> {
  const machine = await readMachine(tx, asked.name);
  if (!machine) return;
  const made = action === "create" ? { ...notesIn(answer), sentAt: now } : {};
  // It has moved on meanwhile, and this action may have undone what was seen of it.
  if (machine.version !== asked.version) return updateMachine(tx, machine.name, { ...made, checkAt: now });
  if (answer.cause !== undefined) {
    await updateMachine(tx, machine.name, { ...made, refusal: answer.cause });
    return noteFailure(tx, machine, answer.cause, now);
  }
  const mended = machine.failures > 0 && { failures: 0, refusal: null, cause: null };
  await updateMachine(tx, machine.name, { ...made, ...mended, answeredAt: now, checkAt: now });
}

async function noteFailure(tx: Database, machine: MachineRow, cause: string, now: number): Promise<void> {
  if (machine.state === "terminated")
    return updateMachine(tx, machine.name, { checkAt: nextLookForGone(machine.since, now) });
  const failures = machine.failures + 1;
  const checkAt = now + backOff(failures, AFTER_FAILURE.first, AFTER_FAILURE.longest);
  await updateMachine(tx, machine.name, { failures, checkAt, cause });
  if (failures === 1) await tell(tx, machine, "troubled", now, { cause });
  if (cause !== machine.cause) await Lines.advance(tx, machine.queue, now);
}
