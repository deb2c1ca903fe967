// Callbacks are signed as standardwebhooks.com describes, so a receiver can check them with a stock library.
import { createHmac } from "node:crypto";
import type { Pair } from "../../pipeline/index.js";
import type { Callback, Run } from "../../protocol/index.js";
import type { CallbackRow } from "../../store/index.js";
import { badValue } from "../rejection.js";
import { type RunInput, toInstant } from "../runs/stored.js";
import type { Vault } from "../vault.js";

type Target = NonNullable<RunInput["callback"]>;

const KEY_PREFIX = "whsec_";
const METADATA_HOST =
  /^(169\.254\.\d+\.\d+|100\.100\.100\.200|\[(fe[89ab].:.*|fd00:ec2::.*|::ffff:a9fe:.*)\]|metadata\.google\.internal\.?)$/;

export function checkCallback(url: string): void {
  if (METADATA_HOST.test(new URL(url).hostname))
    throw badValue("callback", "it cannot be a link-local or a cloud metadata address");
}

/** For a submission that brings no secret of its own. */
export function callbackKey(vault: Vault): string {
  return KEY_PREFIX + Buffer.from(vault.sign("callbacks"), "base64url").toString("base64");
}

export function signingKey(secret: string): Buffer {
  return secret.startsWith(KEY_PREFIX) ? Buffer.from(secret.slice(KEY_PREFIX.length), "base64") : Buffer.from(secret);
}

export function callbackId({ runId, number }: Pick<CallbackRow, "runId" | "number">): string {
  return `${runId}-${number}`;
}

export function newCallback(target: Target, run: Run, number: number, now: number, vault: Vault): CallbackRow {
  const body = JSON.stringify({ type: "run.ended", timestamp: new Date(now).toISOString(), data: run });
  const message = vault.seal({ ...target, body, since: now }, `callback ${callbackId({ runId: run.id, number })}`);
  return { runId: run.id, number, message, tries: 0, dueAt: now, deliveredAt: null, failure: null };
}

export function signedRequest(
  row: CallbackRow,
  now: number,
  vault: Vault,
): { url: string; headers: Pair[]; body: string; since: number } {
  const id = callbackId(row);
  const {
    url,
    secret = callbackKey(vault),
    body,
    since,
  } = vault.open(row.message, `callback ${id}`) as Target & { body: string; since: number };
  const timestamp = String(Math.floor(now / 1000));
  const signature = createHmac("sha256", signingKey(secret)).update(`${id}.${timestamp}.${body}`).digest("base64");
  const headers: Pair[] = [
    ["Content-Type", "application/json"],
    ["webhook-id", id],
    ["webhook-timestamp", timestamp],
    ["webhook-signature", `v1,${signature}`],
  ];
  return { url, headers, body, since };
}

export function toCallback(row: CallbackRow): Callback {
  const { tries, failure, dueAt, deliveredAt } = row;
  const status = deliveredAt !== null ? "delivered" : dueAt === null ? "abandoned" : "pending";
  return {
    id: callbackId(row),
    status,
    tries,
    failure,
    nextTryAt: toInstant(dueAt),
    deliveredAt: toInstant(deliveredAt),
  };
}
