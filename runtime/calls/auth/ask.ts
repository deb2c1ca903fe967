// Requests that are made for a call's sake: for a token, or for temporary credentials.
import { Refusal } from "../../definitions/index.js";
import type { Pair, Tls } from "../../pipeline/index.js";
import { followRedirects, type Authorize } from "../http/index.js";
import type { CallContext, WireRequest } from "../world.js";
import { failureOfCall } from "./failure.js";
import type { Errand } from "./scheme.js";

export const FORM = "application/x-www-form-urlencoded";

/** A machine that has no metadata service often stays silent, rather than refuse the connection. */
const METADATA_TIMEOUT = 2000;

export interface Question {
  readonly method: string;
  readonly url: URL;
  readonly headers: readonly Pair[];
  readonly text?: string;
  readonly tls?: Tls;
  readonly authorize?: Authorize;
}

export interface Answer {
  readonly ok: boolean;
  readonly status: number;
  readonly text: string;
}

/** Throws a Refusal if no answer comes. */
export function ask(question: Question, { call, context, deadline }: Errand): Promise<Answer> {
  return exchange(question, context, { timeout: call.timeout, deadline });
}

/** Asks a service of this machine or container: briefly, and never through a proxy. */
export function askMetadata(question: Question, { call, context, deadline }: Errand): Promise<Answer> {
  const env = Object.fromEntries(Object.entries(context.env).filter(([name]) => !/_proxy$/i.test(name)));
  const soon = context.now() + METADATA_TIMEOUT;
  const limit = soon < deadline ? { timeout: METADATA_TIMEOUT, deadline: soon } : { timeout: call.timeout, deadline };
  return exchange(question, { ...context, env }, limit);
}

async function exchange(
  { method, url, headers, text, tls, authorize }: Question,
  context: CallContext,
  limit: Pick<WireRequest, "timeout" | "deadline">,
): Promise<Answer> {
  const body = text === undefined ? undefined : ({ kind: "text", text } as const);
  const request: WireRequest = { method, url: url.href, headers, body, tls, use: "whole", ...limit };
  const reply = await followRedirects(request, context, authorize);
  if (reply.kind === "error") throw failureOfCall(reply);
  try {
    return { ok: reply.status >= 200 && reply.status < 300, status: reply.status, text: reply.body.text() };
  } finally {
    reply.body.dispose();
  }
}

/**
 * The call's TLS settings as they hold for `url`. A server name belongs to the call's own host. The author's token
 * server gets the rest. A cloud's gets only the CA, which an inspecting proxy needs, and is always verified.
 */
export function tlsFor(url: URL, { call }: Errand, server: "author's" | "cloud's"): Tls | undefined {
  const { tls } = call;
  if (!tls || url.hostname === httpUrl(call.url, "the URL").hostname) return tls;
  return server === "author's" ? { ...tls, serverName: undefined } : { ca: tls.ca, verify: true };
}

export function httpUrl(text: string, what: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new Refusal(text === "" ? `${what} is empty` : `${what} is not an http or https URL`);
}
