// Signature Version 4. The request that comes back has the very URL and headers that were signed.
import { Refusal } from "../../../definitions/index.js";
import type { Pair } from "../../../pipeline/index.js";
import { hashBody, type Authorize } from "../../http/index.js";
import type { CallContext, WireRequest } from "../../world.js";
import { httpUrl } from "../ask.js";
import { failureOfCall } from "../failure.js";
import type { Keys } from "./keys.js";

const PAYLOAD_HASH = "x-amz-content-sha256";

export interface Audience {
  readonly region: string;
  readonly service: string;
}

export function signer({ region, service }: Audience, keys: Keys, context: CallContext): Authorize {
  return async (request) => {
    const { default: aws4 } = await import("aws4");
    const url = httpUrl(request.url, "the URL");
    const headers = mergedHeaders(request.headers);
    headers.host ??= url.host;
    headers[PAYLOAD_HASH] ??= await payloadHash(request, service, context);
    headers["x-amz-date"] = new Date(context.now()).toISOString().replace(/[-:]|\.\d+/g, "");

    const path = (service === "s3" ? canonicalObjectPath(url.pathname) : url.pathname) + url.search;
    // The transport has the last word on these.
    const extraHeadersToIgnore = { "content-length": true, "content-type": request.body?.kind === "multipart" };
    const { method } = request;
    const unsigned = { method, path: escapeOddities(path), headers, region, service, extraHeadersToIgnore };
    const signed = aws4.sign(unsigned, keys);

    const pairs = Object.entries(signed.headers ?? {}).map<Pair>(([name, value]) => [
      name.toLowerCase(),
      String(value),
    ]);
    return { ...request, url: url.origin + (signed.path ?? ""), headers: pairs };
  };
}

/** A header that is written twice is signed, and so sent, as one list. */
function mergedHeaders(pairs: readonly Pair[]): Record<string, string | undefined> {
  const merged = new Map<string, string>();
  for (const [written, value] of pairs) {
    const name = written.toLowerCase();
    const earlier = merged.get(name);
    merged.set(name, earlier === undefined ? value.trim() : `${earlier},${value.trim()}`);
  }
  return Object.fromEntries(merged);
}

async function payloadHash(request: WireRequest, service: string, context: CallContext): Promise<string> {
  const isUpload = request.body !== undefined && request.body.kind !== "text";
  // S3 alone spares us reading an upload twice.
  if (service === "s3" && isUpload) return "UNSIGNED-PAYLOAD";
  const hash = isUpload && context.hashUpload ? context.hashUpload(request) : await hashBody(request, context);
  if (typeof hash === "string") return hash;
  throw failureOfCall({ ...hash, message: `cannot sign the body for AWS: ${hash.message}` });
}

/** Escapes all that is reserved in a key. A bare `+`, for one, is a space to S3 and a plus to its imitators. */
function canonicalObjectPath(path: string): string {
  try {
    decodeURIComponent(path);
  } catch {
    throw new Refusal("the S3 path is not percent-encoded UTF-8", { fix: "Write a percent sign as %25." });
  }
  return path.replace(/[^\w.~/%-]/g, percentEncode);
}

/** On meeting one of these, aws4 encodes the whole path anew, and turns each `%2F` into `%252F`. */
function escapeOddities(path: string): string {
  return path.replace(/[^\w;,/?:@&=+$.!~*'()%-]/g, percentEncode);
}

/** A parsed URL holds only printable ASCII. */
function percentEncode(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}
