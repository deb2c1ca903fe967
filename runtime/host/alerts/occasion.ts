import { type About, type AlertType, type EventData, alertTypesOf } from "../../scheduler/index.js";
import type { EventRow } from "../../store/index.js";

/** Of a job that runs on every member, the whole tells all else. */
const OF_PARTS: readonly AlertType[] = ["pending", "undispatched", "logon-failed", "postponed", "notified"];

/** An event, as alerts see it. */
export interface Occasion {
  readonly event: EventRow;
  readonly data: EventData;
  readonly types: readonly AlertType[];
  readonly about: About;
  readonly runId: string | null;
}

export function textIn(data: EventData, ...keys: string[]): string | undefined {
  return keys.map((key) => data[key]).find((value) => typeof value === "string");
}

/** Undefined for the run of a plug-in without a job. */
export function occasionOf(event: EventRow): Occasion | undefined {
  const data = JSON.parse(event.data) as EventData;
  const types = alertTypesOf(event.type, data).filter((type) => data.part === undefined || OF_PARTS.includes(type));
  const common = { event, data, types };
  const [, kind, name = ""] = /^([a-z-]+)\/(.*)$/s.exec(event.subject) ?? /^(host)$/.exec(event.subject) ?? [];
  if (kind !== undefined) return { ...common, about: { kind, name }, runId: null };
  const [job, folder] = [textIn(data, "job"), textIn(data, "folder")];
  const about = job === undefined ? folder && { kind: "folder", name: folder } : { kind: "job", name: job };
  return about ? { ...common, about, runId: event.subject } : undefined;
}

export function reasonOf({ event, data }: Occasion): string {
  if (event.type === "document.deleted") return "It was deleted.";
  if (typeof data.revision === "number") return `It now has revision ${data.revision}.`;
  if (event.type.startsWith("queue.")) return reasonOfQueue(event.type, data);
  const reason = textIn(data, "reason", "message", "failure") ?? "";
  return event.type === "run.notified" ? reason : reason.charAt(0).toUpperCase() + reason.slice(1);
}

function reasonOfQueue(type: string, data: EventData): string {
  const [name, by] = [textIn(data, "worker"), textIn(data, "by")];
  const worker = name === undefined ? "its host" : `the worker "${name}"`;
  const cause = by === undefined ? "One of its daily windows has begun" : "An operator has ordered it";
  const reasons: Readonly<Record<string, string>> = {
    "queue.starting": `Its runs begin once ${worker} is up.`,
    "queue.started": "Its runs can begin.",
    "queue.stopped": `${cause}. Its runs wait until it is started.`,
    "queue.closed": `${cause}. It takes no new run until it is opened.`,
    "queue.opened": "It takes new runs again.",
    "queue.connected": `It is served by ${worker}.`,
    "queue.disconnected": `It can run nothing until ${worker} is up again.`,
  };
  return reasons[type] ?? "";
}
