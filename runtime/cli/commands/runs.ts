import type { Client } from "../../client/index.js";
import type { Run } from "../../protocol/index.js";
import { type HostOptions, badFlag, note, oneOf, withHost } from "../support/host-client.js";
import { RUN_STATUSES, describeRun, statusCell, timeTaken } from "../support/run-view.js";
import { type Listing, localTime, printJson, printList } from "../support/table.js";
import { write } from "../support/terminal.js";

export interface RunsOptions extends HostOptions {
  readonly job?: string;
  readonly folder?: string;
  readonly folderRun?: string;
  readonly date?: string;
  readonly cycle?: string;
  readonly plugin?: string;
  readonly worker?: string;
  readonly queue?: string;
  readonly status?: readonly string[];
  readonly limit?: string;
}

const LARGEST_PAGE = 1000;

const RUNS: Listing<Run> = {
  none: "No runs.",
  columns: {
    id: ({ id }) => id,
    job: ({ job, folder, plugin, everyMember, member }) =>
      everyMember === "part"
        ? `${job ?? ""} on ${member ?? ""}`
        : (job ?? (folder === null ? `(${plugin ?? ""})` : `${folder}/`)),
    date: ({ date }) => date ?? "",
    status: statusCell,
    submitted: ({ createdAt }) => localTime(createdAt),
    took: timeTaken,
    reason: ({ reason }) => reason,
  },
};

export function runs(id: string | undefined, options: RunsOptions): Promise<number> {
  const { job, folder, folderRun, date, cycle, plugin, status, limit, json } = options;
  if (id === undefined) return withHost(options, (client) => list(client, options));
  if (
    (job ?? folder ?? folderRun ?? date ?? cycle ?? plugin ?? options.worker ?? options.queue ?? status ?? limit) !==
    undefined
  )
    throw badFlag("give either a run's id or filters");
  return withHost(options, async (client) => {
    const run = await client.getRun(id);
    await (json ? printJson(run) : write(process.stdout, describeRun(run)));
    if (json || (!run.folder && run.everyMember !== "whole")) return;
    await write(process.stdout, "\n");
    await list(client, { folderRun: id, limit: String(LARGEST_PAGE) });
  });
}

async function list(client: Client, options: RunsOptions): Promise<void> {
  const { job, folder, folderRun, date, cycle, plugin, limit: written = "20" } = options;
  if (!/^[1-9]\d*$/.test(written)) throw badFlag(`--limit must be a whole number from 1, not "${written}"`);
  const limit = Number(written);
  const status = options.status?.flatMap((use) => use.split(",")).map((word) => oneOf("status", word, RUN_STATUSES));
  // One more than is shown tells whether the list is complete.
  const found: Run[] = [];
  const filter = { job, folder, folderRun, date, cycle, plugin, worker: options.worker, queue: options.queue, status };
  for await (const run of client.runs(filter, { pageSize: Math.min(limit + 1, LARGEST_PAGE) }))
    if (found.push(run) > limit) break;
  await printList(found.slice(0, limit), RUNS, options);
  if (found.length > limit && !options.json) note("There are older runs. --limit lists more.");
}
