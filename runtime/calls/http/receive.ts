import type { IncomingMessage } from "node:http";
import type { HttpReply } from "../../rules/index.js";
import { spooledBody, tooLarge } from "../body.js";
import { Spool } from "../spool.js";
import type { Stored, WireRequest } from "../world.js";
import { decoderFor } from "./charset.js";
import type { Cutoff } from "./cutoff.js";
import { decompress } from "./decompress.js";

/** Reads a reply to its end, and keeps as much of it as the request's `use` asks for. */
export async function receive(
  response: IncomingMessage,
  { method, use }: WireRequest,
  limit: number,
  cutoff: Cutoff,
): Promise<Stored<HttpReply>> {
  const status = response.statusCode ?? 0;
  const headers = byName(response.rawHeaders);
  const codings = headers["content-encoding"];
  const lengthIsOfBody = !codings && method !== "HEAD" && status !== 204 && status !== 304;
  const announced = lengthIsOfBody ? Number(headers["content-length"]?.[0] ?? 0) : 0;
  if (use === "whole" && announced > limit) throw tooLarge("the reply", limit);

  const spool = new Spool();
  try {
    for await (const chunk of decompress(response, codings)) {
      // A small reply can take long to unpack, when there is no connection left to cut.
      if (cutoff.cause) throw cutoff.cause;
      const room = use === "stream" ? Infinity : limit - spool.size;
      if (chunk.length <= room) spool.write(chunk);
      else if (use === "whole") throw tooLarge("the reply", limit);
      else if (room > 0) spool.write(chunk.subarray(0, room));
    }
    // A reply that runs until the connection closes looks complete when it was we who closed it.
    if (cutoff.cause) throw cutoff.cause;
    const [start] = spool.read();
    const newDecoder = start && (await decoderFor(start, headers["content-type"]?.at(-1)));
    return { kind: "response", status, headers, body: spooledBody(spool, limit, newDecoder) };
  } catch (error) {
    spool.dispose();
    throw error;
  }
}

function byName(rawHeaders: readonly string[]): Record<string, string[]> {
  const headers = Object.create(null) as Record<string, string[]>;
  for (let at = 0; at < rawHeaders.length; at += 2) {
    (headers[(rawHeaders[at] ?? "").toLowerCase()] ??= []).push(rawHeaders[at + 1] ?? "");
  }
  return headers;
}
