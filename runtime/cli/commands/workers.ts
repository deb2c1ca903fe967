import type { MachineFacts, Run, WorkerDetail, WorkerStatus } from "../../protocol/index.js";
import { type HostOptions, badFlag, withHost } from "../support/host-client.js";
import { statusCell } from "../support/run-view.js";
import { type Cell, type Listing, localTime, printJson, printLine, printList, tabulate } from "../support/table.js";
import { write } from "../support/terminal.js";

export interface WorkersOptions extends HostOptions {
  readonly remove?: boolean;
}

const STYLES = { up: "ok", stopped: "dim", lost: "error" } as const;

const roleOf = ({ role, onDuty }: WorkerStatus): string => (onDuty ? `${role}, on duty` : role);
const stateOf = ({ state }: WorkerStatus): Cell => [STYLES[state], state];

const WORKERS: Listing<WorkerStatus> = {
  none: "No workers.",
  columns: {
    name: ({ name }) => name,
    role: roleOf,
    state: stateOf,
    since: ({ leftAt, joinedAt }) => localTime(leftAt ?? joinedAt),
    cpu: ({ load }) => (load ? `${load.cpu}%` : ""),
    memory: ({ load }) => (load ? `${load.memory}%` : ""),
    running: ({ runs }) => String(runs.running),
    waiting: ({ runs }) => String(runs.waiting),
    queues: ({ queues }) => queues.join(", "),
  },
};

const RUNS: Listing<Run> = {
  none: "It has no unfinished runs.",
  columns: {
    run: ({ id }) => id,
    job: ({ job, plugin }) => job ?? `(${plugin ?? ""})`,
    status: statusCell,
    reason: ({ reason }) => reason,
  },
};

export function workers(name: string | undefined, options: WorkersOptions): Promise<number> {
  const { remove, json } = options;
  if (name === undefined && remove) throw badFlag("--remove needs the name of a worker");
  return withHost(options, async (client) => {
    if (name === undefined) return printList(client.workers.list(), WORKERS, options);
    if (remove) {
      const removal = await client.workers.remove(name);
      const { interrupted: count } = removal;
      const runs = count === 0 ? "" : ` ${count === 1 ? "1 run was" : `${count} runs were`} interrupted.`;
      return json ? printJson(removal) : printLine(`Removed the worker "${name}".${runs}`);
    }
    const worker = await client.workers.get(name);
    if (json) return printJson(worker);
    await write(process.stdout, `${tabulate(rowsOf(worker))}\n`);
    await printList(worker.activeRuns, RUNS, options);
  });
}

function rowsOf(worker: WorkerDetail): Cell[][] {
  const { name, version, url, joinedAt, leftAt, awaitedUntil, facts, load, queues, queuedOnly } = worker;
  const rows: Record<string, Cell | null> = {
    Name: name,
    Role: roleOf(worker),
    State: stateOf(worker),
    Version: version,
    URL: url,
    Joined: localTime(joinedAt),
    Left: leftAt && localTime(leftAt),
    "Awaited until": awaitedUntil && localTime(awaitedUntil),
    Machine: `${facts.hostname}, ${facts.os} ${facts.osVersion}, ${facts.architecture}`,
    CPU: `${describeCores(facts)}${load ? `, ${load.cpu}% in use` : ""}`,
    Memory: `${facts.memory} MiB${load ? `, ${load.memory}% in use` : ""}`,
    Commands: load && `${load.commands} of ${load.limits.commands}`,
    Requests: load && `${load.requests} of ${load.limits.requests}`,
    Takes: queuedOnly ? "only the jobs of its queues" : "also jobs without a queue",
    Queues: queues.join(", "),
  };
  return Object.entries(rows).flatMap(([label, cell]): Cell[][] => (cell ? [[["dim", label], cell]] : []));
}

function describeCores({ cores, cpuSpeed }: MachineFacts): string {
  return `${cores} ${cores === 1 ? "core" : "cores"}${cpuSpeed > 0 ? ` at ${cpuSpeed} MHz` : ""}`;
}
