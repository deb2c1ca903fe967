import { randomUUID } from "node:crypto";
import { type CallOptions, HostError } from "../../client/index.js";
import { DEFAULT_LIMITS, toList } from "../../definitions/index.js";
import type { Run, Submission } from "../../protocol/index.js";
import { readText } from "../../runner/index.js";
import { attend } from "../support/attend.js";
import { EXIT } from "../support/exit.js";
import {
  type HostOptions,
  type PatienceOptions,
  badFlag,
  note,
  patiently,
  reportHostError,
  withHost,
} from "../support/host-client.js";
import { pairs } from "../support/options.js";
import { printJson, printLine } from "../support/table.js";

export interface SubmitOptions extends HostOptions, PatienceOptions {
  readonly folder?: string;
  readonly plugin?: string;
  readonly connection?: string;
  readonly set?: readonly string[];
  readonly file?: readonly string[];
  readonly var?: readonly string[];
  readonly date?: string;
  readonly cycle?: string;
  readonly queue?: string;
  readonly runNow?: boolean;
  readonly everyMember?: boolean;
  readonly available?: boolean;
  readonly key?: string;
  readonly callback?: string;
  readonly hold?: boolean;
  readonly wait?: boolean;
}

export async function submit(job: string | undefined, options: SubmitOptions): Promise<number> {
  const { key = randomUUID(), wait, json } = options;
  const submission = await submissionFrom(job, options);
  const patience = wait ? patiently(options) : patiently(options, "30s");
  const ifUnknown = `The run may have been accepted. With --key ${key}, the same command cannot start it twice.`;
  return withHost(options, async (client) => {
    const start = (how: CallOptions): Promise<Run> => client.submit(submission, { ...how, key });
    if (wait) return attend(client, { start, ifUnknown, patiently: patience, json });
    try {
      const run = await start(patience);
      await (json ? printJson(run) : printLine(run.id));
      return EXIT.ok;
    } catch (error) {
      if (!(error instanceof HostError && error.outcomeUnknown)) throw error;
      reportHostError(error);
      note(ifUnknown);
      return EXIT.failed;
    }
  });
}

async function submissionFrom(job: string | undefined, options: SubmitOptions): Promise<Submission> {
  const { folder, plugin, connection, callback, hold, date, cycle, queue, runNow } = options;
  if ([job, folder, plugin].filter((name) => name !== undefined).length !== 1)
    throw badFlag("name either a job, a folder with --folder, or a plug-in with --plugin");
  if (plugin === undefined && connection !== undefined)
    throw badFlag("--connection goes with --plugin", "A job names its own connection.");
  if (options.available && !options.everyMember) throw badFlag("--available goes with --every-member");
  const values = new Map<string, string | readonly string[]>();
  for (const [name, value] of pairs("--set", options.set))
    values.set(name, values.has(name) ? [...toList(values.get(name)), value] : value);
  for (const [name, path] of pairs("--file", options.file))
    values.set(name, await readText(path, DEFAULT_LIMITS.document));
  const variables = pairs("--var", options.var);
  return {
    ...{ job, folder, plugin, connection, callback, hold, date, cycle, queue, runNow },
    everyMember: options.available ? "available" : options.everyMember,
    with: values.size > 0 ? Object.fromEntries(values) : undefined,
    variables: variables.length > 0 ? Object.fromEntries(variables) : undefined,
  };
}
