import * as z from "zod";
import { MACHINE_STATES, MOST_MACHINES } from "../scheduler/index.js";

export { MACHINE_STATES, MOST_MACHINES, type MachineState } from "../scheduler/index.js";

const time = z.iso.datetime();

export const managedMachineSchema = z
  .object({
    name: z.string().describe("Also that of its worker, and its name at the provider."),
    queue: z.string(),
    plugin: z.string().describe("Its provider."),
    state: z.enum(MACHINE_STATES).describe("Only one that is running takes jobs."),
    since: time.describe("When it entered that state."),
    createdAt: time,
    connected: z.boolean().describe("Its worker is up."),
    jobs: z.int().describe("The runs that are on it."),
    outdated: z
      .boolean()
      .describe("It is on its way out: it was dismissed, is a stray, or its queue is gone or has changed."),
    reference: z.string().nullable().describe("The provider's own id."),
    address: z.string().nullable(),
    cause: z.string().nullable().describe("What is wrong with it."),
    terminatesAt: time.nullable().describe("When its retention ends."),
  })
  .meta({ id: "ManagedMachine" });
export type ManagedMachine = z.output<typeof managedMachineSchema>;

export const fleetSchema = z
  .object({
    queue: z.string(),
    plugin: z.string(),
    connection: z.string().nullable(),
    limit: z.int().describe("The most jobs on one machine."),
    requested: z.int().nullable().describe("How many machines are asked for. Null for a smart queue."),
    written: z.int().nullable().describe("What the document asks for. An operator's number holds until that changes."),
    smart: z.object({ minimum: z.int(), maximum: z.int() }).nullable(),
    wanted: z.int().describe("How many should be up now."),
    cause: z.string().nullable().describe("Why it gets no machines, or why the last one failed."),
    retryAt: time.nullable().describe("No machine is made or started before then."),
    machines: z.array(managedMachineSchema).describe("The oldest first, without those that are terminated."),
  })
  .meta({ id: "Fleet" });
export type Fleet = z.output<typeof fleetSchema>;

export const machineRequestSchema = z
  .strictObject({
    requested: z.int().min(0).max(MOST_MACHINES).nullable().describe("Null goes back to the document's number."),
  })
  .meta({ id: "MachineRequest" });
export type MachineRequest = z.output<typeof machineRequestSchema>;
