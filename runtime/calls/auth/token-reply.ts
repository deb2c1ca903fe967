// The reply of a token endpoint (RFC 6749, section 5).
import { Refusal } from "../../definitions/index.js";
import type { CallContext } from "../world.js";
import type { Answer } from "./ask.js";
import { usableToken } from "./bearer.js";
import { failureOfStatus } from "./failure.js";
import { describeStatus, jsonFields, textField, type Fields } from "./fields.js";
import { conceal } from "./scheme.js";

const TOKENS = ["access_token", "refresh_token", "id_token"];

/** Not for ever, since some services answer an expired token with another status than 401. */
export const ASSUMED_LIFETIME = 3_600_000;

export interface TokenReply {
  readonly status: number;
  readonly granted: boolean;
  readonly fields: Fields;
}

/** Reads JSON or a form, whatever type the server claims, and makes the tokens in it secret. */
export function readTokenReply({ ok, status, text }: Answer, context: CallContext): TokenReply {
  const fields = jsonFields(text) ?? Object.fromEntries(new URLSearchParams(text.trim()));
  const tokens = TOKENS.map((name) => textField(fields, name));
  conceal(context, tokens);
  // Some servers refuse with status 200.
  return { status, fields, granted: ok && (!fields.error || tokens.some(Boolean)) };
}

export function objection({ status, fields }: TokenReply): string {
  const description = textField(fields, "error_description") ?? textField(fields, "message");
  return describeStatus(status, textField(fields, "error"), description);
}

/** The token called `name`. Throws a Refusal with the server's own words if there is none. */
export function grantedToken(reply: TokenReply, name: "access_token" | "id_token"): string {
  if (!reply.granted) throw failureOfStatus(reply.status, `the server answered ${objection(reply)}`);
  const token = textField(reply.fields, name);
  if (token === undefined) throw new Refusal(`the server answered ${reply.status} with no ${name}`);
  return usableToken(token, `the server's ${name}`);
}

/** In milliseconds. */
export function lifetimeOf({ fields }: TokenReply): number {
  const { expires_in: written } = fields;
  const seconds = typeof written === "string" || typeof written === "number" ? Number(written) : NaN;
  return seconds > 0 ? seconds * 1000 : ASSUMED_LIFETIME;
}
