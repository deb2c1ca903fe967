import { Socket } from "node:net";
import pg from "pg";

export interface Config extends pg.ClientConfig {
  readonly pipeline?: boolean;
  /** Breaks every connection that was made with it. */
  readonly dropAll: () => void;
}

/** Every connection of a process bears this name, by which others see that it is there, and can cut it off. */
export function applicationName(session: string): string {
  return `jobwright ${session}`;
}

export function configFor(url: string, session: string): Config {
  const types = new pg.TypeOverrides();
  // Times and counts are far below 2^53.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const sockets = new Set<Socket>();
  return {
    connectionString: url.replace(/([?&])application_name=/g, "$1fallback_application_name="),
    application_name: applicationName(session),
    types,
    connectionTimeoutMillis: 10_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    stream() {
      const socket: Socket = new Socket().once("close", () => sockets.delete(socket));
      sockets.add(socket);
      return socket;
    },
    dropAll: () => sockets.forEach((socket) => socket.destroy()),
  };
}

export async function connect(config: Config): Promise<pg.Client> {
  const client = new pg.Client(config).on("error", () => undefined);
  await client.connect();
  return client;
}

/** A connection that breaks fails its query, if it has one, and is replaced. */
export function openPool(config: Config, max: number): pg.Pool {
  return new pg.Pool({ ...config, max })
    .on("error", () => undefined)
    .on("connect", (client) => client.on("error", () => undefined));
}
