// MTOM, and SOAP with attachments, wrap the envelope in a multipart/related body.
import iconv from "iconv-lite";
import { DEFAULT_LIMITS, Refusal, byteOrderMark } from "../../definitions/index.js";
import type { HttpReply } from "../../rules/index.js";
import { textBody } from "../body.js";
import type { Stored, StoredBody } from "../world.js";

interface MimePart {
  readonly headers: string;
  readonly bytes: Buffer;
}

/** `reply` itself, or if it is multipart, a reply of its root part. The caller still owns the body of `reply`. */
export function unwrapped(reply: Stored<HttpReply>): Stored<HttpReply> {
  const type = reply.headers["content-type"]?.[0] ?? "";
  if (!/^\s*multipart\//i.test(type)) return reply;
  const boundary = parameter(type, "boundary");
  if (!boundary) throw new Refusal("it is multipart, but names no boundary");
  const { headers, bytes } = rootPart(partsOf(head(reply.body), boundary), parameter(type, "start"));
  return { ...reply, body: textBody(decode(bytes, headers)) };
}

/** Attachments can be of any size, but the envelope comes before them in practice. */
function head(body: StoredBody): Buffer {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (const chunk of body.bytes()) {
    chunks.push(chunk);
    if ((size += chunk.length) > DEFAULT_LIMITS.response) break;
  }
  return Buffer.concat(chunks);
}

function* partsOf(bytes: Buffer, boundary: string): Generator<MimePart> {
  const delimiter = `--${boundary}`;
  for (let start = bytes.indexOf(delimiter); start >= 0;) {
    const end = bytes.indexOf(`\n${delimiter}`, start + delimiter.length);
    if (end < 0) return;
    const part = bytes.subarray(start + delimiter.length, bytes[end - 1] === 0x0d ? end - 1 : end);
    const headers = /^[^]*?\n\r?\n/.exec(part.toString("latin1", 0, 16_384))?.[0];
    if (headers) yield { headers: headers.replace(/\r?\n[ \t]+/g, " "), bytes: part.subarray(headers.length) };
    start = end + 1;
  }
}

/** The part that `start` names, else the first. */
function rootPart(parts: Iterable<MimePart>, start: string | undefined): MimePart {
  const bare = (id = ""): string => id.replace(/^<|>$/g, "");
  let first: MimePart | undefined;
  for (const part of parts) {
    if (start === undefined || bare(header(part.headers, "content-id")) === bare(start)) return part;
    first ??= part;
  }
  if (!first) throw new Refusal("it is multipart, but has no complete part");
  return first;
}

function decode(bytes: Buffer, headers: string): string {
  const isBase64 = header(headers, "content-transfer-encoding")?.toLowerCase() === "base64";
  const content = isBase64 ? Buffer.from(bytes.toString("latin1"), "base64") : bytes;
  const charset = parameter(header(headers, "content-type") ?? "", "charset") ?? "utf-8";
  const encoding = byteOrderMark(content) ?? charset;
  if (!iconv.encodingExists(encoding)) throw new Refusal(`its charset ${charset} is not known`);
  return iconv.decode(content, encoding);
}

function header(headers: string, name: string): string | undefined {
  return new RegExp(`^${name}:(.*)`, "im").exec(headers)?.[1]?.trim();
}

function parameter(contentType: string, name: string): string | undefined {
  for (const [, key, quoted, plain] of contentType.matchAll(/;\s*([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;\s]*))/g)) {
    if (key?.toLowerCase() === name) return quoted ?? plain;
  }
  return undefined;
}
