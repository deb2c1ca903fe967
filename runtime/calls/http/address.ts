import { unescape } from "node:querystring";
import { Refusal } from "../../definitions/index.js";
import type { CallContext } from "../world.js";

/** An http or https URL, taken apart for sending. */
export interface Address {
  readonly secure: boolean;
  /** An IPv6 address has no brackets here. */
  readonly hostname: string;
  readonly port: number;
  /** As a Host header has it: without a default port. */
  readonly host: string;
  /** Always with the port, for messages and for CONNECT. */
  readonly authority: string;
  /** With the query. */
  readonly path: string;
  /** The URL's user and password, as the value of an Authorization header. */
  readonly login: string | undefined;
}

const ORIGIN_AND_PATH = /^(https?:\/\/[^/\\?#]+)([^#]*)/i;

/** Undefined if `url` is no http or https URL. A password in it becomes a known secret. */
export function parseAddress(url: string, secrets: CallContext["secrets"]): Address | undefined {
  // The URL class gets only the origin: it would resolve dot segments and re-encode the query.
  const [, origin = "", path = ""] = ORIGIN_AND_PATH.exec(url) ?? [];
  const parsed = URL.parse(origin);
  if (!parsed) return undefined;
  const secure = parsed.protocol === "https:";
  const port = Number(parsed.port || (secure ? 443 : 80));
  return {
    secure,
    hostname: parsed.hostname.replace(/^\[|\]$/g, ""),
    port,
    host: parsed.host,
    authority: `${parsed.hostname}:${port}`,
    path: (path.startsWith("/") ? path : `/${path}`).replace(/[^!-~]+/g, (text) => encodeBytes(Buffer.from(text))),
    login: basicLogin(parsed, secrets),
  };
}

export function requireAddress(url: string, secrets: CallContext["secrets"]): Address {
  const address = parseAddress(url, secrets);
  if (!address) throw new Refusal(`"${displayUrl(url)}" is not a valid http or https URL`);
  return address;
}

/** `url` without the parts that tend to hold credentials: its login and its query. */
export function displayUrl(url: string): string {
  return url.replace(/\/\/[^/]*@/, "//").replace(/[?#].*/s, "");
}

export function encodeBytes(bytes: Buffer): string {
  return bytes.toString("hex").toUpperCase().replace(/../g, "%$&");
}

function basicLogin({ username, password }: URL, secrets: CallContext["secrets"]): string | undefined {
  if (username === "" && password === "") return undefined;
  const credentials = Buffer.from(`${unescape(username)}:${unescape(password)}`).toString("base64");
  for (const secret of [password, unescape(password), credentials]) if (secret !== "") secrets.add(secret);
  return `Basic ${credentials}`;
}
