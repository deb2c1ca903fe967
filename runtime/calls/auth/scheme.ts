// What a kind of authentication must provide, and what it may use.
import type { Auth, RestCall } from "../../pipeline/index.js";
import type { HttpReply } from "../../rules/index.js";
import { headerValue } from "../http/headers.js";
import type { Authorize } from "../http/index.js";
import type { CallContext, WireRequest } from "../world.js";
import type { TokenCache } from "./token-cache.js";

/** The call on whose behalf credentials are fetched. */
export interface Errand {
  readonly call: RestCall;
  readonly context: CallContext;
  readonly tokens: TokenCache;
  readonly deadline: number;
}

/** How one attempt at a call proves who is calling. */
export interface Proof {
  /** Applied to each hop on the call's own origin. */
  readonly authorize?: Authorize;
  /** The token, where `auth.keep` asks for it. */
  readonly kept?: string;
  /** Hears of a 401, and tells whether there is something else to try. */
  readonly rejected?: (reply: HttpReply) => (() => Proof | Promise<Proof>) | undefined;
}

export interface Scheme<A extends Auth> {
  /** The settings that must never show. */
  secrets(auth: A): readonly (string | undefined)[];
  /** Throws a Refusal if it cannot. */
  prove(auth: A, errand: Errand): Proof | Promise<Proof>;
}

export function conceal(context: CallContext, secrets: Iterable<string | undefined>): void {
  for (const secret of secrets) if (secret) context.secrets.add(secret);
}

/** Adds a header, unless the author has written one of that name, which is in lower case. */
export function withHeader(request: WireRequest, name: string, value: string): WireRequest {
  if (headerValue(request.headers, name) !== undefined) return request;
  return { ...request, headers: [...request.headers, [name, value]] };
}
