// A trigger as its owner sees it.
import { type Page, type TriggerQuery, type TriggerStatus, toPage } from "../../protocol/index.js";
import { type TriggerDefinition, describeSubject, sourceOf, subjectIn } from "../../scheduler/index.js";
import { type TriggerId, type TriggerSummary, listTriggers } from "../../store/index.js";
import { badValue } from "../rejection.js";
import { toInstant } from "../runs/stored.js";
import type { Services } from "../services.js";

export async function triggerStatuses({ store }: Services, query: TriggerQuery): Promise<Page<TriggerStatus>> {
  const { job, folder, stalled, limit } = query;
  if (job !== undefined && folder !== undefined) throw badValue("query.folder", 'it cannot go with "job"');
  const filter = {
    subject: subjectIn(query),
    stalled,
    after: query.after === undefined ? undefined : idIn(query.after),
  };
  const rows = await store.read((db) => listTriggers(db, filter, limit + 1));
  const { items, next } = toPage(rows, limit, cursorOf);
  return { items: items.map(toStatus), next };
}

function cursorOf({ kind, name, key }: TriggerId): string {
  return Buffer.from([kind, name, key].join("\n")).toString("base64url");
}

function idIn(cursor: string): TriggerId {
  const [kind, name, key] = Buffer.from(cursor, "base64url").toString().split("\n");
  if ((kind !== "job" && kind !== "folder") || !name || !key || `${name}${key}`.includes("\0"))
    throw badValue("query.after", 'it is not the "next" of a page');
  return { kind, name, key };
}

function toStatus(row: TriggerSummary): TriggerStatus {
  const definition = JSON.parse(row.definition) as TriggerDefinition;
  return {
    job: row.kind === "job" ? row.name : null,
    folder: row.kind === "folder" ? row.name : null,
    name: definition.name ?? null,
    ...sourceOf(definition),
    status: row.topic === null ? "off" : row.stalled ? "stalled" : "on",
    reason: reasonOf(row, definition),
    firedAt: toInstant(row.firedAt),
    checkedAt: toInstant(row.checkedAt),
    nextCheckAt: toInstant(row.dueAt),
  };
}

function reasonOf({ kind, topic, reason }: TriggerSummary, definition: TriggerDefinition): string {
  const { enabled, webhook, server, on = "succeeded" } = definition;
  const subject = subjectIn(definition);
  if (topic === null) return enabled === false ? "It is disabled" : `The ${kind} is paused`;
  if (reason !== null) return reason;
  if (subject) return `It fires when ${describeSubject(subject)}${server ? ` on "${server}"` : ""} has ${on}`;
  return webhook ? "No delivery has come" : "It has yet to check";
}
