import { toList } from "../../definitions/index.js";
import type { RunEdit } from "../../protocol/index.js";
import { type HostOptions, badFlag, withHost } from "../support/host-client.js";
import { pairs } from "../support/options.js";
import { printState } from "../support/run-view.js";

export interface EditOptions extends HostOptions {
  readonly set?: readonly string[];
  readonly unset?: readonly string[];
  readonly var?: readonly string[];
  readonly unsetVar?: readonly string[];
  readonly priority?: string;
  readonly queue?: string;
  readonly notBefore?: string;
  readonly latest?: boolean;
  readonly dropNeed?: string[];
}

export function editRun(id: string, options: EditOptions): Promise<number> {
  const edit = editFrom(options);
  if (Object.values<unknown>(edit).every((value) => value === undefined))
    throw badFlag("name something to change", 'See "jobwright edit-run --help".');
  return withHost(options, async (client) => printState(await client.runEdits.apply(id, edit), options));
}

function editFrom(options: EditOptions): RunEdit {
  const { unset = [], unsetVar = [], priority, notBefore, latest, dropNeed = [] } = options;
  const values = new Map<string, string | readonly string[] | null>(unset.map((name) => [name, null]));
  for (const [name, value] of pairs("--set", options.set)) {
    const earlier = values.get(name);
    values.set(name, earlier === undefined || earlier === null ? value : [...toList(earlier), value]);
  }
  const variables = [...unsetVar.map((name) => [name, null] as const), ...pairs("--var", options.var)];
  if (priority !== undefined && !/^[+-]?\d{1,4}$/.test(priority))
    throw badFlag(`--priority cannot be "${priority}"`, "Write a whole number from -1000 to 1000.");
  return {
    with: values.size > 0 ? Object.fromEntries(values) : undefined,
    variables: variables.length > 0 ? Object.fromEntries<string | null>(variables) : undefined,
    priority: priority === undefined ? undefined : Number(priority),
    notBefore: notBefore === undefined ? undefined : instantOf(notBefore),
    latest,
    queue: options.queue,
    dropNeeds: dropNeed.length > 0 ? dropNeed : undefined,
  };
}

function instantOf(written: string): string | null {
  if (written === "none") return null;
  const [, date = "", rest] = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d)?(?:Z|[+-]\d\d:\d\d)?)$/.exec(written) ?? [];
  const instant = new Date(`${date}T${rest}`);
  // Date would take 30 February for a day in March.
  if (!Number.isNaN(instant.getTime()) && new Date(date).toISOString().startsWith(date)) return instant.toISOString();
  throw badFlag(`--not-before cannot be "${written}"`, 'Write a date and a time, such as 2027-01-29T18:00, or "none".');
}
