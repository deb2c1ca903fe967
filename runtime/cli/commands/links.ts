import type { Link } from "../../protocol/index.js";
import { type HostOptions, withHost } from "../support/host-client.js";
import { type Listing, localTime, printJson, printLine, printList } from "../support/table.js";

const LINKS: Listing<Link> = {
  none: "No linked servers.",
  columns: {
    server: ({ server }) => server,
    status: ({ status }) => status,
    heard: ({ currentAt }) => (currentAt === null ? "" : localTime(currentAt)),
    failure: ({ failure }) => failure ?? "",
  },
};

export function list(options: HostOptions): Promise<number> {
  return withHost(options, (client) => printList(client.links(), LINKS, options));
}

export function test(server: string, options: HostOptions): Promise<number> {
  return withHost(options, async (client) => {
    const result = await client.testLink(server);
    const { ok, failure, missing } = result;
    const lines = [
      `The server "${server}" ${failure === null ? "answers" : `cannot be reached: ${failure}`}.`,
      ...missing.map(({ kind, name }) => `It has no ${kind} "${name}".`),
    ];
    if (options.json) await printJson(result);
    else for (const line of lines) await printLine(line);
    return ok ? 0 : 1;
  });
}
