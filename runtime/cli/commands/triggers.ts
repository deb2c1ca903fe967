import type { TriggerStatus } from "../../protocol/index.js";
import { type HostOptions, withHost } from "../support/host-client.js";
import { type Listing, localTime, printList } from "../support/table.js";

export interface TriggersOptions extends HostOptions {
  readonly job?: string;
  readonly folder?: string;
  readonly stalled?: boolean;
}

const TRIGGERS: Listing<TriggerStatus> = {
  none: "No triggers.",
  columns: {
    starts: ({ job, folder }) => job ?? `${folder}/`,
    trigger: ({ name, type, target }) => name ?? `${type} ${target}`,
    status: ({ status }) => (status === "stalled" ? ["error", status] : status),
    fired: ({ firedAt }) => (firedAt === null ? "" : localTime(firedAt)),
    reason: ({ reason }) => reason,
  },
};

export function triggers(options: TriggersOptions): Promise<number> {
  const { job, folder, stalled } = options;
  return withHost(options, (client) => printList(client.triggers({ job, folder, stalled }), TRIGGERS, options));
}
