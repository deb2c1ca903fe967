// The door to the network. What lies behind it is loaded on first use, so a job of commands never pays for it.
import type { CallError } from "../../pipeline/index.js";
import type { CallContext, Transport, WireRequest } from "../world.js";
import { asCallError } from "./failure.js";

let loaded: Transport | undefined;

export const networkTransport: Transport = async (request, context) => {
  if (loaded) return loaded(request, context);
  const began = context.now();
  loaded = (await import("./client.js")).callWithAxios;
  // Loading can outlast a short time-out, and is no fault of the server's.
  return loaded({ ...request, deadline: request.deadline + context.now() - began }, context);
};

/** The SHA-256, in hexadecimal, of the bytes that `networkTransport` sends as the body of `request`, of any kind. */
export async function hashBody(request: WireRequest, context: CallContext): Promise<string | CallError> {
  const { hashPayload } = await import("./payload.js");
  return hashPayload(request, context).catch(asCallError);
}
