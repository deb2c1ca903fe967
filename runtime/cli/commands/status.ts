import type { Client } from "../../client/index.js";
import type { HostStatus } from "../../protocol/index.js";
import { type HostOptions, withHost } from "../support/host-client.js";
import { type Cell, localTime, printJson, tabulate } from "../support/table.js";
import { write } from "../support/terminal.js";

export interface ResumeOptions extends HostOptions {
  readonly releaseRestored?: boolean;
}

export function status(options: HostOptions): Promise<number> {
  return show(options, (client) => client.status());
}

export function pause(options: HostOptions): Promise<number> {
  return show(options, (client) => client.pause());
}

export function resume(options: ResumeOptions): Promise<number> {
  return show(options, (client) => client.resume({ releaseRestored: options.releaseRestored }));
}

function show(options: HostOptions, ask: (client: Client) => Promise<HostStatus>): Promise<number> {
  return withHost(options, async (client) => {
    const host = await ask(client);
    if (options.json) return printJson(host);
    const facts: Record<string, Cell> = {
      Host: client.server,
      State: host.paused === null ? ["ok", "working"] : ["warning", `paused: ${host.paused}`],
      Runs: `${host.runs.running} running, ${host.runs.waiting} waiting`,
      Started: localTime(host.startedAt),
      Version: host.version,
      Database: host.database,
      Commands: host.runAs === null ? "run as the host's own account, and are as trusted" : `run as ${host.runAs}`,
    };
    const rows = [
      ...Object.entries(facts),
      ...host.warnings.map(({ message }): [string, Cell] => ["Warning", ["warning", message]]),
    ];
    return write(process.stdout, tabulate(rows.map(([label, value]) => [["dim", label], value])));
  });
}
