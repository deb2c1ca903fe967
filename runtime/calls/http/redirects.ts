import type { CallError } from "../../pipeline/index.js";
import type { HttpReply } from "../../rules/index.js";
import type { CallContext, Stored, WireRequest } from "../world.js";

export type Authorize = (request: WireRequest) => WireRequest | Promise<WireRequest>;

export async function followRedirects(
  request: WireRequest,
  context: CallContext,
  authorize?: Authorize,
): Promise<Stored<HttpReply> | CallError> {
  return context.transport(authorize ? await authorize(request) : request, context);
}
