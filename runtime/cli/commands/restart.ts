import type { CallOptions } from "../../client/index.js";
import type { Run } from "../../protocol/index.js";
import { attend } from "../support/attend.js";
import { EXIT } from "../support/exit.js";
import { type HostOptions, type PatienceOptions, patiently, withHost } from "../support/host-client.js";
import { printState } from "../support/run-view.js";

export interface RestartOptions extends HostOptions, PatienceOptions {
  readonly from?: string;
  readonly latestConnection?: boolean;
  readonly wait?: boolean;
}

export function restart(id: string, options: RestartOptions): Promise<number> {
  const { from, latestConnection, wait, json } = options;
  const patience = patiently(options);
  return withHost(options, async (client) => {
    const start = (how?: CallOptions): Promise<Run> => client.restart(id, { from, latestConnection }, how);
    if (!wait) {
      await printState(await start(), options);
      return EXIT.ok;
    }
    // The output of the earlier attempts is not printed again.
    const { outputSize } = await client.getRun(id, patience);
    const ifUnknown = `The run may have been restarted. "jobwright runs ${id}" shows how it stands.`;
    return attend(client, { start, ifUnknown, patiently: patience, json, from: outputSize });
  });
}
