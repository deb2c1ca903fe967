// The keys of a webhook, and what it makes of a delivery whose signature holds.
import * as z from "zod";
import { type Place, Refusal, field, toList } from "../../definitions/index.js";
import { type Element, checkJsonPath, readJson } from "../../rules/index.js";
import type { Subject } from "../subject.js";

const { keys, oneOrMany, optional, text, word } = field;

/** Each job of a folder run keeps a copy of its variables. */
const MOST_FOR_A_FOLDER = 65_536;

export const webhookField = keys({
  endpoint: text.describe("The last part of its address, /api/v1/webhooks/ENDPOINT."),
  account: text.min(1).describe("The account whose token is the signing key."),
  signature: optional(word("standard", "github"), "How the sender signs. Default: standard, as Standard Webhooks."),
  events: optional(oneOrMany(text.min(1)), "The types of event that fire it. Default: all."),
  keep: optional(
    z.record(field.name, text.min(1)),
    "For each NAME a JSONPath, whose value becomes Webhook.Field.NAME.",
  ),
});
export type WebhookDefinition = z.output<typeof webhookField>;

export interface Delivery {
  readonly id: string;
  /** If a header tells it. */
  readonly event?: string;
  readonly body: string;
}

export function isEndpoint(name: string): boolean {
  return /^[a-z\d][\w.-]{0,99}$/i.test(name);
}

export function checkWebhook({ endpoint, events, keep = {} }: WebhookDefinition, place: Place): void {
  if (!isEndpoint(endpoint))
    place.at("endpoint").error("an endpoint starts with a letter or digit, and has up to 100 of these and _ . -");
  if (events !== undefined && toList(events).length === 0)
    place.at("events").error('with an empty "events", nothing fires it', { fix: "Leave it out for all events." });
  for (const [name, path] of Object.entries(keep)) place.at("keep", name).attempt(() => checkJsonPath([path]));
}

export function topicOfWebhook(endpoint: string): string {
  return JSON.stringify(["webhook", endpoint]);
}

/** The variables of its run, unless the event is not wanted. Throws a Refusal if the body is of no use. */
export function readDelivery(
  { signature, events, keep = {} }: WebhookDefinition,
  delivery: Delivery,
  starts: Subject["kind"],
): { event: string; values?: Record<string, string> } {
  const { id, body } = delivery;
  const root = rootOf(body);
  const valueAt = (path: string): string | undefined => {
    if (root instanceof Refusal) throw root;
    return root.select([path])[0]?.text;
  };
  const event = delivery.event ?? (root instanceof Refusal ? undefined : valueAt("$.type")) ?? "";
  // GitHub sends a ping when a webhook is set up.
  const isWanted = events === undefined ? signature !== "github" || event !== "ping" : toList(events).includes(event);
  if (!isWanted) return { event };
  const values: Record<string, string> = { "Webhook.Id": id, "Webhook.Event": event };
  if (starts === "job" || Object.keys(keep).length === 0) values["Webhook.Body"] = body;
  for (const [name, path] of Object.entries(keep)) values[`Webhook.Field.${name}`] = valueAt(path) ?? "";
  if (starts === "folder" && Object.values(values).join("").length > MOST_FOR_A_FOLDER)
    throw new Refusal(`a folder takes at most ${MOST_FOR_A_FOLDER} characters of it, which "keep" can choose`);
  return { event, values };
}

function rootOf(body: string): Element | Refusal {
  try {
    return readJson(body);
  } catch (error) {
    if (error instanceof Refusal) return new Refusal('"keep" needs JSON, and the body is none');
    throw error;
  }
}
