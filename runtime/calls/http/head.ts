// The request line and the headers, as they go on the wire.
import { Refusal } from "../../definitions/index.js";
import { isHttpToken } from "../../expressions/index.js";
import type { Pair } from "../../pipeline/index.js";
import type { WireRequest } from "../world.js";
import type { Route } from "./connect.js";
import { DEFAULT_HEADERS, headerValue, withoutHeaders } from "./headers.js";
import type { Payload } from "./payload.js";

export interface Head {
  readonly method: string;
  readonly path: string;
  /** Names and values in turn, which Node sends in this order and adds nothing to. */
  readonly headers: string[];
}

const BODILESS = new Set(["GET", "HEAD", "DELETE", "OPTIONS", "TRACE"]);

export function requestHead(request: WireRequest, { server, proxy }: Route, payload: Payload | undefined): Head {
  const { method } = request;
  if (!isHttpToken(method)) throw new Refusal(`${JSON.stringify(method)} is not an HTTP method`);
  const forwarder = server.secure ? undefined : proxy;
  const written = withoutHeaders(request.headers, /^(host|content-(type|length)|transfer-encoding)$/i);
  const unlessWritten = (name: string, value: string | undefined): readonly [string, string | undefined] => [
    name,
    headerValue(written, name.toLowerCase()) === undefined ? value : undefined,
  ];
  const lines = [
    ["Host", headerValue(request.headers, "host") ?? server.host],
    ...written,
    unlessWritten("Authorization", server.login),
    unlessWritten("Proxy-Authorization", forwarder?.login),
    ...DEFAULT_HEADERS.map(([name, value]) => unlessWritten(name, value)),
    ["Content-Type", payload?.contentType ?? headerValue(request.headers, "content-type")],
    ["Content-Length", payload?.length.toString() ?? (BODILESS.has(method) ? undefined : "0")],
  ] as const;
  const headers: string[] = [];
  for (const [name, value] of lines) if (value !== undefined) headers.push(...onTheWire(name, value));
  return { method, path: forwarder ? `http://${server.host}${server.path}` : server.path, headers };
}

/** Node writes one byte for each character, so a value beyond Latin-1 is spelled out as its UTF-8 bytes. */
function onTheWire(name: string, value: string): Pair {
  if (!isHttpToken(name)) throw new Refusal(`${JSON.stringify(name)} is not a valid header name`);
  const bytes = /[\u0100-\uffff]/.test(value) ? Buffer.from(value).toString("latin1") : value;
  if (/[^\t -~\x80-\xff]/.test(bytes))
    throw new Refusal(`the header ${name} holds a line break or a control character`);
  return [name, bytes];
}
