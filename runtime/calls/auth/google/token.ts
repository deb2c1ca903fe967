import { jsonFields } from "../fields.js";
import type { Lease } from "../token-cache.js";
import { ASSUMED_LIFETIME, grantedToken, lifetimeOf, type TokenReply } from "../token-reply.js";

export type Wanted =
  | { readonly token: "access"; readonly scopes: readonly string[] }
  | { readonly token: "identity"; readonly audience: string };

export interface GoogleToken {
  readonly token: string;
  readonly quotaProject?: string;
}

export function accessLease(reply: TokenReply, askedAt: number, quotaProject?: string): Lease<GoogleToken> {
  return {
    value: { token: grantedToken(reply, "access_token"), quotaProject },
    expiresAt: askedAt + lifetimeOf(reply),
  };
}

/** An identity token comes with no lifetime beside it, but states its own end. */
export function identityLease(token: string, askedAt: number): Lease<GoogleToken> {
  const [, claims = ""] = token.split(".");
  const end = jsonFields(Buffer.from(claims, "base64url").toString())?.exp;
  return { value: { token }, expiresAt: typeof end === "number" ? end * 1000 : askedAt + ASSUMED_LIFETIME };
}
