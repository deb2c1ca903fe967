import type { MachineState } from "../../scheduler/index.js";
import type { Database } from "../tables.js";

export interface MachineTables {
  fleets: FleetRow;
  machines: MachineRow;
}

/** The machines that one queue has had of one provider, with one set of values. It outlives the queue while it has any. */
export interface FleetRow {
  /** A hash of all that. */
  id: string;
  queue: string;
  /** What the names of its machines begin with. */
  prefix: string;
  /** JSON: that key of the queue, as it last was. It holds no secret. */
  managed: string;
  /** JSON: the revisions of the plug-in and the connection that last served. */
  pins: string | null;
  /** 1 if the queue is gone, or has another fleet. */
  retired: number;
  /** An operator's number of machines. It holds while the document's stays as `written`. */
  requested: number | null;
  written: number | null;
  wanted: number;
  /** Rounds of machines that have failed since one last connected, and why the last did. */
  failures: number;
  retryAt: number;
  cause: string | null;
  /** When it is next searched for strays. Null after a retired one's last time. */
  sweepAt: number | null;
}

export interface MachineRow {
  name: string;
  fleet: string;
  queue: string;
  /** Counts the changes of state and the actions, so that none follows from an outdated look. */
  version: number;
  state: MachineState;
  since: number;
  createdAt: number;
  /** 1 if it is a stray, or an operator wants it terminated. */
  doomed: number;
  /** JSON: the revisions with which it was made, or last seen. */
  pins: string | null;
  /** Set before `create` is sent, which is then never sent again. */
  sentAt: number | null;
  /** When its provider first had it. */
  seenAt: number | null;
  /** When an action last succeeded in this state. */
  answeredAt: number | null;
  /** When its last job left it. Null from when a run takes a seat on it until that is noticed. */
  usedAt: number | null;
  /** When its provider is next asked. */
  checkAt: number;
  /** Calls that have failed in a row. */
  failures: number;
  /** Why the last action failed. */
  refusal: string | null;
  cause: string | null;
  reference: string | null;
  address: string | null;
}

export function allFleets(db: Database): Promise<FleetRow[]> {
  return db.selectFrom("fleets").selectAll().orderBy("id").execute();
}

export function readFleet(db: Database, id: string): Promise<FleetRow | undefined> {
  return db.selectFrom("fleets").selectAll().where("id", "=", id).executeTakeFirst();
}

export function currentFleet(db: Database, queue: string): Promise<FleetRow | undefined> {
  return db.selectFrom("fleets").selectAll().where("queue", "=", queue).where("retired", "=", 0).executeTakeFirst();
}

export async function addFleet(tx: Database, row: FleetRow): Promise<void> {
  await tx.insertInto("fleets").values(row).execute();
}

export async function updateFleet(tx: Database, id: string, change: Partial<FleetRow>): Promise<void> {
  await tx.updateTable("fleets").set(change).where("id", "=", id).execute();
}

/** Only if it is retired, has been swept, and has no machines. */
export async function removeSpentFleet(tx: Database, id: string): Promise<void> {
  await tx
    .deleteFrom("fleets")
    .where("id", "=", id)
    .where("sweepAt", "is", null)
    .where("id", "not in", tx.selectFrom("machines").select("fleet"))
    .execute();
}

/** By name, with those that are terminated. */
export function allMachines(db: Database): Promise<MachineRow[]> {
  return db.selectFrom("machines").selectAll().orderBy("name").execute();
}

/** The oldest first, without those that are terminated. */
export function machinesOf(db: Database, queue: string): Promise<MachineRow[]> {
  return db
    .selectFrom("machines")
    .selectAll()
    .where("queue", "=", queue)
    .where("state", "!=", "terminated")
    .orderBy("createdAt")
    .orderBy("name")
    .execute();
}

export function everyMachineOf(db: Database, queue: string): Promise<MachineRow[]> {
  return db.selectFrom("machines").selectAll().where("queue", "=", queue).orderBy("name").execute();
}

/** How many runs wait for a seat of this queue, for each demand. */
export function lineLengths(db: Database, queue: string): Promise<{ demand: string; count: number }[]> {
  return db
    .selectFrom("queueLines")
    .innerJoin("waits", "waits.topic", "queueLines.topic")
    .select((eb) => ["demand", eb.fn.countAll<number>().as("count")])
    .where("queue", "=", queue)
    .groupBy("demand")
    .execute();
}

export function readMachine(db: Database, name: string): Promise<MachineRow | undefined> {
  return db.selectFrom("machines").selectAll().where("name", "=", name).executeTakeFirst();
}

export async function addMachine(tx: Database, row: MachineRow): Promise<void> {
  await tx.insertInto("machines").values(row).execute();
}

export async function updateMachine(tx: Database, name: string, change: Partial<MachineRow>): Promise<void> {
  await tx.updateTable("machines").set(change).where("name", "=", name).execute();
}

/** After a restore. The installation that was backed up may still have them, and may have made those that it had only named. */
export async function disclaimMachines(tx: Database, now: number): Promise<void> {
  await tx
    .updateTable("machines")
    .set({ state: "unclaimed", since: now, sentAt: now, checkAt: now, failures: 0, refusal: null, cause: null })
    .where("state", "not in", ["terminating", "terminated"])
    .execute();
}

export async function removeMachine(tx: Database, name: string): Promise<void> {
  await tx.deleteFrom("machines").where("name", "=", name).execute();
}
