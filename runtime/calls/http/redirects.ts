import type { CallError } from "../../pipeline/index.js";
import type { HttpReply } from "../../rules/index.js";
import type { CallContext, Stored, WireRequest } from "../world.js";
import { asCallError } from "./failure.js";
import { Trail } from "./trail.js";

/** Adds credentials or a signature. What it throws reaches the caller of `followRedirects`. */
export type Authorize = (request: WireRequest) => WireRequest | Promise<WireRequest>;

const REDIRECTS = new Set([301, 302, 303, 307, 308]);

/**
 * Sends `request` and follows its redirects. `authorize` sees each hop until one leaves the first origin.
 * Without a redirect this is one call of the transport and nothing else: a plug-in test makes 100,000 of them.
 */
export async function followRedirects(
  request: WireRequest,
  context: CallContext,
  authorize?: Authorize,
): Promise<Stored<HttpReply> | CallError> {
  let trail: Trail | undefined;
  for (let hop = request; ;) {
    const reply = await context.transport(authorize && !trail?.leftOrigin ? await authorize(hop) : hop, context);
    // The first server has answered, so it may have acted.
    if (reply.kind === "error") return trail && reply.delivery === "unsent" ? { ...reply, delivery: "unknown" } : reply;
    const location = REDIRECTS.has(reply.status) ? reply.headers.location?.[0] : undefined;
    if (location === undefined) return hop.method === request.method ? reply : { ...reply, carriedOut: true };
    reply.body.dispose();
    trail ??= new Trail(request, context.secrets);
    try {
      hop = await trail.follow(reply, location);
    } catch (error) {
      return asCallError(error);
    }
  }
}
