import { type HostOptions, type PatienceOptions, patiently, withHost } from "../support/host-client.js";
import { write } from "../support/terminal.js";

export interface LogsOptions extends HostOptions, PatienceOptions {
  readonly follow?: boolean;
}

export function logs(id: string, options: LogsOptions): Promise<number> {
  const patience = patiently(options);
  return withHost(options, async (client) => {
    // Unlike a job's own output, there is no point in going on once its reader has gone, as `head` does.
    const readerGone = new AbortController();
    process.stdout.once("error", () => readerGone.abort());
    const { signal } = readerGone;
    try {
      if (options.follow) {
        for await (const event of client.follow(id, { ...patience, signal }))
          if (event.type === "output") await write(process.stdout, event.text);
      } else {
        for await (const text of client.streamOutput(id, { signal })) await write(process.stdout, text);
      }
    } catch (error) {
      if (error !== signal.reason) throw error;
    }
  });
}
