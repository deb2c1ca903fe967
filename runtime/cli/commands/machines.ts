import { Refusal } from "../../definitions/index.js";
import type { Fleet, MachineState, ManagedMachine } from "../../protocol/index.js";
import { type HostOptions, withHost } from "../support/host-client.js";
import { type Listing, type Style, localTime, printJson, printLine, printList } from "../support/table.js";
import { plural } from "../support/terminal.js";

const STYLES: Partial<Record<MachineState, Style>> = { running: "ok", draining: "warning", terminating: "warning" };

const LISTING: Listing<ManagedMachine> = {
  none: "There are no machines.",
  columns: {
    machine: ({ name }) => name,
    queue: ({ queue }) => queue,
    state: ({ state }) => (STYLES[state] ? [STYLES[state], state] : state),
    since: ({ since }) => localTime(since),
    jobs: ({ jobs }) => String(jobs),
    note: ({ cause, outdated, terminatesAt, address }) =>
      cause ?? (outdated ? "outdated" : terminatesAt ? `kept until ${localTime(terminatesAt)}` : (address ?? "")),
  },
};

async function printSummary({ queue, wanted, smart, requested, written, cause, retryAt }: Fleet): Promise<void> {
  const why = smart
    ? `, of ${smart.minimum} to ${smart.maximum}`
    : requested === written
      ? ""
      : `, in place of its document's ${written ?? 0}`;
  await printLine(`The queue "${queue}" wants ${plural(wanted, "machine")}${why}.`);
  if (cause !== null) await printLine(cause);
  if (retryAt !== null) await printLine(`The next try is at ${localTime(retryAt)}.`);
}

export function list(queue: string | undefined, options: HostOptions): Promise<number> {
  return withHost(options, async (client) => {
    if (queue === undefined) return printList(client.machines.list(), LISTING, options);
    const fleet = await client.machines.ofQueue(queue);
    if (options.json) return printJson(fleet);
    await printSummary(fleet);
    return printList(fleet.machines, LISTING, options);
  });
}

export function request(queue: string, number: string, options: HostOptions): Promise<number> {
  if (!/^(\d{1,9}|default)$/.test(number))
    throw new Refusal(`the number of machines must be a whole number or "default", but was "${number}"`);
  return withHost(options, async (client) => {
    const fleet = await client.machines.request(queue, number === "default" ? null : Number(number));
    await (options.json ? printJson(fleet) : printSummary(fleet));
  });
}

export function terminate(name: string, options: HostOptions): Promise<number> {
  return withHost(options, async (client) => {
    const machine = await client.machines.terminate(name);
    const when = machine.jobs > 0 ? " once its jobs have ended" : "";
    await (options.json ? printJson(machine) : printLine(`The machine "${name}" will be terminated${when}.`));
  });
}

export function forget(name: string, options: HostOptions): Promise<number> {
  return withHost(options, async (client) => {
    await client.machines.forget(name);
    if (!options.json)
      await printLine(`The machine "${name}" is forgotten. Remove what is left of it at its provider.`);
  });
}
