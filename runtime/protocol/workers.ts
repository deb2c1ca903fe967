import * as z from "zod";
import { instant } from "./common.js";
import { runSchema } from "./runs.js";

export const WORKER_STATES = ["up", "stopped", "lost"] as const;
export type WorkerState = (typeof WORKER_STATES)[number];

export const machineFactsSchema = z
  .object({
    hostname: z.string(),
    os: z.string().describe("Such as linux, windows or macos."),
    osVersion: z.string().describe("The release of its kernel."),
    architecture: z.string().describe("Such as x64 or arm64."),
    cores: z.int().describe("How many processors it may use."),
    cpuSpeed: z.int().describe("In MHz. 0 if the machine does not tell."),
    cpuModel: z.string(),
    memory: z.int().describe("In MiB. In a container with a limit, that limit."),
  })
  .meta({ id: "MachineFacts" });
export type MachineFacts = z.output<typeof machineFactsSchema>;

const calls = { commands: z.int(), requests: z.int() };

export const workerLoadSchema = z
  .object({
    cpu: z.int().describe("The percentage of the machine's processors that is in use."),
    memory: z.int().describe("The percentage of its memory that is in use."),
    ...calls,
    waiting: z.int().describe("The runs that wait there for room to make a call."),
    limits: z.object(calls).describe("How many commands and requests can be under way at once."),
  })
  .meta({ id: "WorkerLoad" });
export type WorkerLoad = z.output<typeof workerLoadSchema>;

export const workerSchema = z
  .object({
    name: z.string(),
    role: z.enum(["host", "worker"]).describe("A host runs jobs too."),
    state: z.enum(WORKER_STATES).describe("It has `stopped` if it said so, and is `lost` if it fell silent."),
    onDuty: z.boolean().describe("It is the host that does what only one may do, such as starting scheduled jobs."),
    queuedOnly: z.boolean().describe("It takes only the jobs of its queues."),
    version: z.string(),
    url: z.string().nullable().describe("Where a host is reached."),
    joinedAt: instant,
    seenAt: instant.describe("When it was last heard from."),
    leftAt: instant.nullable(),
    awaitedUntil: instant.nullable().describe("Once it has left: until when its commands wait for its return."),
    facts: machineFactsSchema.describe("As they were when it joined."),
    load: workerLoadSchema.nullable().describe("Null unless it is up."),
    queues: z.array(z.string()).describe("The execution queues that it serves, of those that you may read."),
    runs: z.object({ waiting: z.int(), running: z.int() }).describe("Its unfinished runs that you may read."),
  })
  .meta({ id: "Worker" });
export type WorkerStatus = z.output<typeof workerSchema>;

export const workerDetailSchema = workerSchema
  .extend({ activeRuns: z.array(runSchema).describe("The newest 100 of its unfinished runs.") })
  .meta({ id: "WorkerDetail" });
export type WorkerDetail = z.output<typeof workerDetailSchema>;

export const workerRemovalSchema = z
  .object({ interrupted: z.int().describe("How many runs waited for its return.") })
  .meta({ id: "WorkerRemoval" });
export type WorkerRemoval = z.output<typeof workerRemovalSchema>;
