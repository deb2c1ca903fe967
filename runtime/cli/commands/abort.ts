import { HostError } from "../../client/index.js";
import { mayBeRunning } from "../support/attend.js";
import { EXIT } from "../support/exit.js";
import {
  type HostOptions,
  type PatienceOptions,
  note,
  patiently,
  reportHostError,
  withHost,
} from "../support/host-client.js";
import { printState } from "../support/run-view.js";

export interface AbortOptions extends HostOptions, PatienceOptions {
  readonly force?: boolean;
  readonly wait?: boolean;
}

export function abort(id: string, options: AbortOptions): Promise<number> {
  const { force, wait } = options;
  const patience = patiently(options);
  return withHost(options, async (client) => {
    const run = await client.abort(id, { ...(wait && patience), force });
    try {
      await printState(wait ? await client.wait(id, patience) : run, options);
      return EXIT.ok;
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      reportHostError(error);
      note(mayBeRunning(id));
      return EXIT.failed;
    }
  });
}
