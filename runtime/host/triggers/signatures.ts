// The ways in which a sender proves that a delivery is theirs.
import { createHash, createHmac, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { Refusal, formatDuration } from "../../definitions/index.js";
import type { WebhookDefinition } from "../../scheduler/index.js";
import { signingKey } from "../callbacks/message.js";

const TOLERANCE = 5 * 60_000;
const SHORTEST_KEY = 16;
const LONGEST_HEADER = 1000;

export interface Signed {
  readonly id: string;
  readonly event?: string;
  /** The same for every repeat. It is made only of what the signature covers. */
  readonly identity: string;
}

type Scheme = (headers: IncomingHttpHeaders, body: Buffer, key: Buffer, now: number) => Signed;

const standard: Scheme = (headers, body, key, now) => {
  const [id, timestamp] = [header(headers, "webhook-id"), header(headers, "webhook-timestamp")];
  const signature = createHmac("sha256", key).update(`${id}.${timestamp}.`, "latin1").update(body).digest("base64");
  // A sender that is changing its key signs with both.
  checkAmong(header(headers, "webhook-signature").split(" "), `v1,${signature}`);
  if (!/^\d+$/.test(timestamp) || Math.abs(now - Number(timestamp) * 1000) > TOLERANCE)
    throw new Refusal(`its timestamp is more than ${formatDuration(TOLERANCE)} from the host's clock`);
  return { id, identity: id };
};

/** GitHub signs neither a time nor its delivery id, so only the body can tell a replay. */
const github: Scheme = (headers, body, key) => {
  const signature = createHmac("sha256", key).update(body).digest("hex");
  checkAmong([header(headers, "x-hub-signature-256")], `sha256=${signature}`);
  const identity = createHash("sha256").update(body).digest("hex");
  return { id: header(headers, "x-github-delivery"), event: header(headers, "x-github-event"), identity };
};

/** Throws a Refusal, which is for the trigger's owner and not for the sender. */
export function keyOf({ signature, account }: WebhookDefinition, token = ""): Buffer {
  const key = signature === "github" ? Buffer.from(token) : signingKey(token);
  if (key.length >= SHORTEST_KEY) return key;
  throw new Refusal(`the account "${account}" needs a token of at least ${SHORTEST_KEY} bytes`);
}

/** Throws a Refusal, as `keyOf` does. */
export const SCHEMES = { standard, github };

function header(headers: IncomingHttpHeaders, name: string): string {
  const value = headers[name];
  if (typeof value !== "string" || value === "") throw new Refusal(`it has no header "${name}"`);
  if (value.length > LONGEST_HEADER) throw new Refusal(`its header "${name}" is too long`);
  return value;
}

function checkAmong(given: readonly string[], signature: string): void {
  const wanted = Buffer.from(signature);
  const isRight = (each: Buffer): boolean => each.length === wanted.length && timingSafeEqual(each, wanted);
  if (!given.some((each) => isRight(Buffer.from(each))))
    throw new Refusal("its signature does not fit the account's token");
}
