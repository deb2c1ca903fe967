import { createHash } from "node:crypto";
import type { CallContext, WireRequest } from "../world.js";
import { encodeText } from "./charset.js";
import { headerValue } from "./headers.js";
import { mediaTypeOf } from "./media-types.js";
import { openMultipart } from "./multipart.js";
import { inMemory, openSource, sourceName, type Content } from "./source.js";

/** A request's body, ready to send. Whoever opens one closes it. */
export interface Payload extends Content {
  readonly contentType: string | undefined;
}

export async function openPayload(request: WireRequest, context: CallContext): Promise<Payload | undefined> {
  const { body } = request;
  if (!body) return undefined;
  const contentType = headerValue(request.headers, "content-type");
  const open = (file: string): Promise<Content> => openSource(file, request, context);
  switch (body.kind) {
    case "text":
      return { contentType, ...inMemory(await encodeText(body.text, contentType)) };
    case "file":
      return { ...(await open(body.file)), contentType: contentType ?? mediaTypeOf(sourceName(body.file)) };
    case "multipart":
      return openMultipart(body.parts, contentType, open);
  }
}

export async function hashPayload(request: WireRequest, context: CallContext): Promise<string> {
  const hash = createHash("sha256");
  const payload = await openPayload(request, context);
  try {
    for await (const chunk of payload?.chunks() ?? []) hash.update(chunk);
    return hash.digest("hex");
  } finally {
    await payload?.close();
  }
}
