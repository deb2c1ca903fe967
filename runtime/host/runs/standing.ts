// What a run that has not ended shows, and when it next needs the host.
import { MASK, type Secrets } from "../../expressions/index.js";
import type { CallRequest, Job, RunState } from "../../pipeline/index.js";
import type { Pinned } from "../catalog/index.js";
import type { HostLimits } from "../settings.js";
import { onHold } from "./actions.js";
import type { Change, RunData } from "./change.js";
import type { Mode } from "./engine.js";
import type { Need } from "./slots.js";
import { type Details, isAborting } from "./stored.js";

/** Of a parameter, in characters. Every list of runs carries them. */
const LONGEST_SHOWN = 64 * 1024;

export type Standing = NonNullable<Change["row"]>;

/** What keeps a run from its next call. Nothing keeps it from being aborted. */
export function obstacle({ row, progress }: RunData, { paused }: Mode, now: number): Standing | undefined {
  if (isAborting(progress) && row.startedAt !== null) return undefined;
  const waiting = (reason: string, wakeAt: number | null = null): Standing => ({ status: "waiting", reason, wakeAt });
  if (row.held !== null) return waiting(onHold(row.held));
  if (progress.unconfirmed) return waiting("Waiting for an operator's confirmation");
  if (paused !== undefined) return waiting(`The host is paused: ${paused}`);
  return progress.retry && now < progress.retry.at ? waiting(progress.retry.reason, progress.retry.at) : undefined;
}

export function activity({ steps }: Job, { current, steps: ended }: RunState): string {
  const step = `Step "${steps[ended.length]?.name ?? ""}"`;
  if (current?.ending?.status === "aborted") return `${step} is being aborted`;
  if (current?.retry) return `${step} is waiting to retry: ${current.retry.cause}`;
  if (!current?.polling) return `${step} is running`;
  return `${step} is polling${current.polling.cause === undefined ? "" : `. The last poll failed: ${current.polling.cause}`}`;
}

export function detailsOf(job: Job, state: RunState): Pick<Details, "parameters" | "steps"> {
  const steps: Details["steps"] = state.steps.map(({ name, status, reason }) => ({
    name,
    status,
    reason: job.secrets.mask(reason),
  }));
  const current = state.current && job.steps[steps.length];
  if (current) steps.push({ name: current.name, status: "running", reason: "" });
  return { parameters: shownParameters(state, job.secrets), steps };
}

function shownParameters({ parameters, secretNames }: RunState, secrets: Secrets): Details["parameters"] {
  const shown = (value: string): string => {
    if (value.length <= LONGEST_SHOWN) return secrets.mask(value);
    // A stream holds back an end that may be half a secret.
    const start = secrets.stream().write(value.slice(0, LONGEST_SHOWN).replace(/[\uD800-\uDBFF]$/, ""));
    return `${start}… [cut here: it has ${value.length} characters]`;
  };
  return Object.fromEntries(
    Object.entries(parameters).map(([name, value]) => [name, secretNames.includes(name) ? MASK : shown(value)]),
  );
}

/** Requests without a connection share a limit by their plug-in, so that one dead service cannot take every slot. */
export function needOf(kind: Need["kind"], { connection, plugin }: Pinned, limits: HostLimits): Need {
  if (connection)
    return { kind, lane: { name: `connection "${connection.name}"`, limit: connection.maxCalls ?? limits.connection } };
  return kind === "commands"
    ? { kind }
    : { kind, lane: { name: `plug-in "${plugin.name}"`, limit: limits.connection } };
}

export function describeShortage({ kind, lane }: Need, shortage: "lane" | "host", limits: HostLimits): string {
  const full =
    shortage === "lane" && lane
      ? `the ${lane.name} is at its limit of ${lane.limit} calls`
      : `the host is at its limit of ${limits[kind]} ${kind}`;
  return `Waiting for a slot: ${full}`;
}

/** Polls and what watches a step are made again after a crash, whatever their method. */
export function needsIntent({ action, call, repeatable }: CallRequest): boolean {
  return (action.slot === "main" || action.slot === "abort") && (call.kind === "command" || !repeatable);
}
