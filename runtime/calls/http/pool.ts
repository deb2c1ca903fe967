// Idle connections, kept for the next request on the same route.
//
// A server may close an idle connection just as a request sets out on it, and the sender cannot tell that from a
// crash halfway through the work. A request that only reads is then sent again. Any other must never be, so it avoids
// the race instead: it takes only a connection that the server has no reason to be closing.
import type { Socket } from "node:net";
import type { Route } from "./connect.js";

export const MOST_IDLE = 256;
const LONGEST_IDLE = 30_000;
/** No server's idle time-out is this short. */
const SURELY_OPEN_FOR = 500;
/** A server that hangs up after each reply, without saying so, has done it by now. */
const SETTLED_AFTER = 50;

export interface Connection {
  readonly socket: Socket;
  /** How many requests it has served. */
  readonly served: number;
}

interface Idle extends Connection {
  readonly key: string;
  readonly since: number;
  readonly close: () => void;
}

/** An idle connection has nothing to say: any of these is its end. */
const ENDINGS = ["data", "end", "close", "timeout"] as const;

/** Both hold the oldest first. */
const all = new Set<Idle>();
const byRoute = new Map<string, Idle[]>();

export function takeConnection(route: Route, resendable: boolean): Connection | undefined {
  const now = performance.now();
  const idle = byRoute.get(keyOf(route))?.findLast((it) => it.socket.writable && (resendable || isSurelyOpen(it, now)));
  if (!idle) return undefined;
  remove(idle);
  idle.socket.setTimeout(0).ref();
  return idle;
}

export function keepConnection(route: Route, { socket, served }: Connection): void {
  const close = (): void => {
    remove(idle);
    socket.destroy();
  };
  const idle: Idle = { socket, served, key: keyOf(route), since: performance.now(), close };
  for (const event of ENDINGS) socket.on(event, close);
  socket.setTimeout(LONGEST_IDLE).unref();
  all.add(idle);
  const siblings = byRoute.get(idle.key);
  if (siblings) siblings.push(idle);
  else byRoute.set(idle.key, [idle]);
  if (all.size > MOST_IDLE) all.values().next().value?.close();
}

function isSurelyOpen({ served, since }: Idle, now: number): boolean {
  return now - since < SURELY_OPEN_FOR && (served > 1 || now - since > SETTLED_AFTER);
}

function remove(idle: Idle): void {
  if (!all.delete(idle)) return;
  for (const event of ENDINGS) idle.socket.off(event, idle.close);
  const siblings = byRoute.get(idle.key) ?? [];
  siblings.splice(siblings.lastIndexOf(idle), 1);
  if (siblings.length === 0) byRoute.delete(idle.key);
}

function keyOf({ server, proxy, tls, folder }: Route): string {
  if (!proxy && !tls) return `${String(server.secure)} ${server.authority}`;
  const via = proxy && [proxy.secure, proxy.authority, proxy.login];
  return JSON.stringify([server.secure, server.authority, via, tls && [tls, folder]]);
}
