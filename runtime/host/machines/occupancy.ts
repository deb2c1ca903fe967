// What keeps a machine from being powered down.
import type { Demand } from "../../scheduler/index.js";
import { type Database, type MachineRow, lineLengths, seatCounts, unfinishedRunsOn } from "../../store/index.js";
import { openRow } from "../runs/record.js";
import { isBoundToMachine } from "../runs/stored.js";
import type { Vault } from "../vault.js";

/** The runs that have a seat on each of these machines of one queue, or wait for one just there. */
export async function seatsOn(
  db: Database,
  queue: string,
  machines: readonly MachineRow[],
): Promise<Map<string, number>> {
  const jobs = new Map(machines.map(({ name }) => [name, 0]));
  const add = (name = "", count: number): unknown => jobs.has(name) && jobs.set(name, (jobs.get(name) ?? 0) + count);
  for (const { member, count } of await seatCounts(db, [...jobs.keys()])) add(member, count);
  for (const { demand, count } of await lineLengths(db, queue)) {
    const { member, worker } = JSON.parse(demand) as Demand;
    add(member ?? worker, count);
  }
  return jobs;
}

/** Those without a seat that still need it, as for another attempt with their files. No index has them, so ask seldom. */
export async function runsBoundTo(db: Database, vault: Vault, machine: string): Promise<number> {
  const runs = await unfinishedRunsOn(db, machine);
  return runs.filter((row) => row.status === "running" || isBoundToMachine(openRow(row, vault).progress)).length;
}
