// Puts what went wrong into a HostError, and decides whether the request can have had an effect.
import type { IncomingHttpHeaders } from "node:http";
import type { Failure } from "../protocol/index.js";
import { HostError } from "./errors.js";

const PASSING_CAUSES: Readonly<Record<string, string>> = {
  EADDRNOTAVAIL: "no local address is free",
  EAI_AGAIN: "the name server did not answer",
  ECONNABORTED: "the connection was closed",
  ECONNREFUSED: "connection refused",
  ECONNRESET: "the connection was closed",
  EHOSTDOWN: "its machine is down",
  EHOSTUNREACH: "its machine is unreachable",
  ENETDOWN: "the network is down",
  ENETUNREACH: "the network is unreachable",
  // A container's name is gone while it restarts.
  ENOTFOUND: "its name is not known",
  EPIPE: "the connection was closed",
  ETIMEDOUT: "the connection timed out",
};

const PASSING_STATUSES = [408, 429, 502, 503, 504];
const DISK_FULL = 507;

export function lostConnection(server: string, error: unknown, connected: boolean): HostError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  const passing = Object.hasOwn(PASSING_CAUSES, code);
  const cause =
    PASSING_CAUSES[code] ?? (/wrong version number/.test(message) ? "it does not speak TLS" : message.trim());
  const what = connected ? `No complete answer from ${server}` : `Cannot reach ${server}`;
  return new HostError(`${what}: ${cause}.`, { outcomeUnknown: connected, passing });
}

export function refusalOf(
  server: string,
  { status, headers }: { readonly status: number; readonly headers: IncomingHttpHeaders },
  body: string,
  token: string,
): HostError {
  // A gateway may quote the request's headers.
  const hide = (text: string): string => text.replaceAll(token, "****");
  const failure = parseFailure(body, hide);
  const redirect = status < 400 && headers.location;
  const other = redirect
    ? `redirects to ${hide(redirect)}, which is not followed`
    : `answers with the status ${status}`;
  const seconds = Number(headers["retry-after"]);
  return new HostError(failure?.detail ?? `${server} ${other}.`, {
    status,
    problems: Array.isArray(failure?.problems) ? failure.problems : [],
    // Even with a 503, the host may have lost its database just after the commit.
    outcomeUnknown: status >= 500 && status !== DISK_FULL,
    passing: PASSING_STATUSES.includes(status),
    retryAfter: seconds > 0 ? seconds * 1000 : undefined,
  });
}

function parseFailure(body: string, hide: (text: string) => string): Failure | undefined {
  try {
    const parsed = JSON.parse(body, (_, value: unknown) =>
      typeof value === "string" ? hide(value) : value,
    ) as Failure;
    return typeof parsed.detail === "string" ? parsed : undefined;
  } catch {
    return undefined;
  }
}
