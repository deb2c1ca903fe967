import { formatDuration } from "../../definitions/index.js";
import type { CharacteristicValue, QueueAction, QueueStatus, QueueSummary } from "../../protocol/index.js";
import { type HostOptions, withHost } from "../support/host-client.js";
import { type Cell, type Listing, localTime, printJson, printLine, printList, tabulate } from "../support/table.js";
import { write } from "../support/terminal.js";

type Columns<Item> = Listing<Item>["columns"];

function describeState({ state, stopped, closed, disabled }: QueueSummary): string {
  const shut = Object.entries({ closed, stopped }).flatMap(([word, how]) => {
    if (!how) return [];
    return how.by === null
      ? `${word} until ${how.until === null ? "further notice" : localTime(how.until)}`
      : `${word} by ${how.by}`;
  });
  const words = [...(disabled ? ["disabled"] : []), ...shut];
  return words.join(", and ") || (state === "starting" ? "starting: its worker is not up" : state);
}

function stateCell(queue: QueueSummary): Cell {
  return [queue.state === "started" && !queue.disabled ? "ok" : "warning", describeState(queue)];
}

function seats({ running, limit }: Pick<QueueSummary, "running" | "limit">): string {
  return limit === null ? String(running) : `${running} of ${limit}`;
}

function runsOn({ worker, algorithm, memberCount }: QueueSummary): string {
  return algorithm === null ? (worker ?? "") : `${memberCount} member${memberCount === 1 ? "" : "s"}, ${algorithm}`;
}

const QUEUES: Listing<QueueSummary> = {
  none: "No queues.",
  columns: {
    name: ({ name }) => name,
    "runs on": runsOn,
    running: seats,
    waiting: ({ waiting }) => String(waiting),
    state: stateCell,
  },
};

const VALUES: Columns<CharacteristicValue> = {
  characteristic: ({ name }) => name,
  from: ({ source, queue }) => (queue === null ? source : `${queue}${source === "dynamic" ? ", measured" : ""}`),
  value: ({ value, failure }) => value ?? ["warning", failure ?? "not measured yet"],
};

const jobOf = ({ job, plugin }: { job: string | null; plugin: string | null }): string => job ?? `(${plugin ?? ""})`;

export function list(options: HostOptions): Promise<number> {
  return withHost(options, (client) => printList(client.queues.list(), QUEUES, options));
}

export function act(action: QueueAction, name: string, options: HostOptions): Promise<number> {
  return withHost(options, async (client) => {
    const queue = await client.queues[action](name);
    if (options.json) return printJson(queue);
    await printLine(
      action === "reset"
        ? `The counters of the queue "${name}" are reset.`
        : `The queue "${name}" is ${describeState(queue)}.`,
    );
  });
}

export function show(name: string, options: HostOptions): Promise<number> {
  return withHost(options, async (client) => {
    const queue = await client.queues.get(name);
    if (options.json) return printJson(queue);
    await write(process.stdout, tabulate(factsOf(queue)));
    await printPart(queue.members, {
      member: (member) => member.name,
      worker: ({ worker }) => worker ?? "",
      running: seats,
      state: ({ obstacle }) => (obstacle === null ? ["ok", "has room"] : ["warning", obstacle]),
    });
    await printPart(queue.values, VALUES);
    const ofMembers = queue.members.flatMap((member) =>
      member.values.map((value) => ({ ...value, member: member.name })),
    );
    await printPart(ofMembers, { member: ({ member }) => member, ...VALUES });
    await printPart(queue.runningRuns, {
      running: ({ run }) => run,
      job: jobOf,
      member: ({ member }) => member,
      since: ({ since }) => localTime(since),
    });
    await printPart(queue.waitingRuns, {
      waiting: ({ run }) => run,
      job: jobOf,
      priority: ({ priority }) => String(priority),
      reason: ({ reason }) => reason,
    });
  });
}

function factsOf(queue: QueueStatus): Cell[][] {
  const { since, averageWait, averageTime, ...counts } = queue.counters;
  const time = (length: number | null): string =>
    length === null ? "" : formatDuration(length < 1000 ? length : length - (length % 1000));
  const counted = Object.entries(counts).map(([what, count]) => `${count} ${what}`);
  const facts: Record<string, Cell> = {
    Queue: queue.name,
    Description: queue.description ?? "",
    State: stateCell(queue),
    "Runs on": runsOn(queue),
    "Member of": queue.memberOf.join(", "),
    "Priority fence": queue.fence === 0 ? "" : String(queue.fence),
    Running: seats(queue),
    Waiting: String(queue.waiting),
    Counted: `${counted.join(", ")}, since ${localTime(since)}`,
    "Average wait": time(averageWait),
    "Average time": time(averageTime),
  };
  return Object.entries(facts).flatMap(([label, value]): Cell[][] => (value === "" ? [] : [[["dim", label], value]]));
}

async function printPart<Item>(items: readonly Item[], columns: Columns<Item>): Promise<void> {
  if (items.length === 0) return;
  await printLine("");
  await printList(items, { none: "", columns }, {});
}
