import type { DatedEvent } from "../../protocol/index.js";
import { type HostOptions, withHost } from "../support/host-client.js";
import { type Listing, localTime, printJson, printLine, printList } from "../support/table.js";

export interface DatedEventOptions extends HostOptions {
  readonly date?: string;
}

const EVENTS: Listing<DatedEvent> = {
  none: "No events.",
  columns: {
    event: ({ event }) => event,
    date: ({ date }) => date,
    added: ({ addedAt }) => localTime(addedAt),
    by: ({ addedBy }) => addedBy,
  },
};

export function list(event: string | undefined, options: DatedEventOptions): Promise<number> {
  return withHost(options, (client) => printList(client.datedEvents({ event, date: options.date }), EVENTS, options));
}

export function add(event: string, options: DatedEventOptions): Promise<number> {
  return withHost(options, async (client) => {
    const added = await client.addDatedEvent(event, { date: options.date });
    await (options.json ? printJson(added) : printLine(`Added ${event}, with the date ${added.date}.`));
  });
}

export function remove(event: string, options: DatedEventOptions): Promise<number> {
  return withHost(options, async (client) => {
    await client.removeDatedEvent(event, { date: options.date });
    await printLine(`Removed ${event}.`);
  });
}
