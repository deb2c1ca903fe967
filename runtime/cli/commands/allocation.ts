import type { Client } from "../../client/index.js";
import { Refusal, formatDuration } from "../../definitions/index.js";
import { type AllocationPlan, type PlanEntry, describeActor } from "../../protocol/index.js";
import { type HostOptions, badFlag, withHost } from "../support/host-client.js";
import { type Cell, type Listing, localTime, printJson, printLine, printList } from "../support/table.js";

export interface PlanOptions extends HostOptions {
  readonly date?: string;
  readonly queue?: string;
  readonly job?: string;
}

export interface OverrideOptions extends PlanOptions {
  readonly at?: string;
  readonly clear?: boolean;
}

export interface SettingsOptions extends HostOptions {
  readonly on?: boolean;
  readonly off?: boolean;
  readonly at?: string;
}

const DAY = 86_400_000;

function noteOn({ override, reason, fixed, basis }: PlanEntry): Cell {
  if (override) return ["warning", `chosen by ${describeActor(override.by)}`];
  if (reason !== null) return ["error", reason];
  return ["dim", fixed ? "fixed" : basis === "guess" ? "no past run" : ""];
}

const ENTRIES: Listing<PlanEntry> = {
  none: "The plan has no such starts.",
  columns: {
    due: ({ at }) => localTime(at),
    job: ({ job }) => job,
    queue: ({ queue }) => queue,
    member: ({ member }) => member ?? "",
    start: ({ member, start }) => (member === null ? "" : localTime(start)),
    takes: ({ start, end }) => formatDuration(Math.ceil((Date.parse(end) - Date.parse(start)) / 1000) * 1000),
    note: noteOn,
  },
};

async function dateFor(client: Client, date: string | undefined): Promise<string | undefined> {
  if (date !== "tomorrow") return date === "today" ? undefined : date;
  return new Date(Date.parse((await client.allocation.settings()).today) + DAY).toISOString().slice(0, 10);
}

async function entriesOf(client: Client, { date, queue, job }: PlanOptions): Promise<PlanEntry[]> {
  const entries: PlanEntry[] = [];
  for await (const entry of client.allocation.entries({ date, queue, job }, { pageSize: 1000 })) entries.push(entry);
  return entries;
}

async function printHead({ date, madeAt, madeBy, stale, queues }: AllocationPlan): Promise<void> {
  await printLine(
    `The plan of ${date} was made at ${localTime(madeAt)}${madeBy === null ? "" : ` by ${describeActor(madeBy)}`}.`,
  );
  if (stale !== null) return printLine(`It is stale, so the queues go by their algorithms: ${stale}.`);
  for (const queue of queues) {
    if (queue.stale !== null) await printLine(`For the queue "${queue.name}" it is stale: ${queue.stale}.`);
    for (const { name, leftOut } of queue.members)
      if (leftOut !== null) await printLine(`It leaves "${name}" out of the queue "${queue.name}": ${leftOut}.`);
  }
}

export function show(options: PlanOptions): Promise<number> {
  return withHost(options, async (client) => {
    const plan = await client.allocation.plan(await dateFor(client, options.date));
    const entries = await entriesOf(client, { ...options, date: plan.date });
    if (options.json) return printJson({ ...plan, entries });
    await printHead(plan);
    await printList(entries, ENTRIES, options);
  });
}

export function make(options: PlanOptions): Promise<number> {
  return withHost(options, async (client) => {
    const plan = await client.allocation.replan(await dateFor(client, options.date));
    await (options.json ? printJson(plan) : printHead(plan));
  });
}

export function override(job: string, member: string | undefined, options: OverrideOptions): Promise<number> {
  if ((member === undefined) !== (options.clear === true)) throw badFlag("give either a member or --clear");
  if (options.at !== undefined && !/^\d\d:\d\d(:\d\d)?$/.test(options.at))
    throw badFlag(`--at cannot be "${options.at}"`, "Write a time of day, such as 18:00.");
  return withHost(options, async (client) => {
    const { at } = chosenFrom(
      await entriesOf(client, { job, date: await dateFor(client, options.date) }),
      job,
      options,
    );
    const entry = await client.allocation.override({ job, at, member: member ?? null });
    await (options.json ? printJson(entry) : printList([entry], ENTRIES, options));
  });
}

function chosenFrom(entries: readonly PlanEntry[], job: string, { at }: OverrideOptions): PlanEntry {
  const timeOf = (entry: PlanEntry): string => new Date(entry.at).toTimeString().slice(0, 8);
  const [first, ...others] = entries.filter((entry) => at === undefined || timeOf(entry) === at.padEnd(8, ":00"));
  if (first && (others.length === 0 || at !== undefined)) return first;
  if (entries.length === 0) throw new Refusal(`the plan has no start of the job "${job}"`);
  const times = entries.slice(0, 5).map(timeOf).join(", ");
  throw new Refusal(
    `the plan has ${first ? entries.length : "no"} starts of the job "${job}"${at ? ` at ${at}` : ""}`,
    {
      fix: `Name one with --at: ${times}${entries.length > 5 ? ", …" : "."}`,
    },
  );
}

export function settings(options: SettingsOptions): Promise<number> {
  const { on, off, at } = options;
  if (on && off) throw badFlag("--on cannot go with --off");
  return withHost(options, async ({ allocation }) => {
    const change = { enabled: on ?? (off ? false : undefined), at: at === "default" ? null : at };
    const now = await ((on ?? off ?? at) === undefined ? allocation.settings() : allocation.configure(change));
    if (options.json) return printJson(now);
    if (!now.enabled) return printLine("Heuristic allocation is off, so every queue goes by its algorithm.");
    await printLine(`Heuristic allocation is on. The coming day is planned at ${now.at} (${now.zone}).`);
  });
}
