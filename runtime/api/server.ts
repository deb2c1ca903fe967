import { once } from "node:events";
import { type Server, createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { Refusal } from "../definitions/index.js";
import type { Host } from "../host/index.js";
import { type AppOptions, appFor } from "./app.js";

export interface ServerOptions extends AppOptions {
  readonly address: string;
  readonly port: number;
  /** PEM text. */
  readonly tls?: { readonly cert: string; readonly key: string; readonly passphrase?: string };
}

export interface ApiServer {
  /** As this machine reaches it. */
  readonly url: string;
  readonly port: number;
  /** Answers those who wait with what there is, and closes. */
  close(): Promise<void>;
}

/** Longer than the idle time of common load balancers, so that they and not we close a connection. */
const KEEP_ALIVE = 75_000;
const LAST_ANSWERS = { within: 2000, poll: 10 };

/** Throws a Refusal if it cannot listen. */
export async function serveApi(host: Host, options: ServerOptions): Promise<ApiServer> {
  const { address, tls } = options;
  const { app, patience } = appFor(host, options);
  const server = (tls ? await secureServer(tls) : createServer()).on("request", app);
  server.keepAliveTimeout = KEEP_ALIVE;
  try {
    await once(server.listen({ port: options.port, host: address, backlog: 4096 }), "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Refusal(
      `cannot listen on port ${options.port} of ${address}: ${code === "EADDRINUSE" ? "it is in use" : message}`,
    );
  }
  // Such as running out of file descriptors, which passes.
  server.on("error", ({ code }: NodeJS.ErrnoException) =>
    host.services.log.error({ code }, "A connection could not be accepted"),
  );
  const { port } = server.address() as AddressInfo;
  const name =
    address === "0.0.0.0" || address === "::" ? "127.0.0.1" : address.includes(":") ? `[${address}]` : address;
  return {
    url: `${tls ? "https" : "http"}://${name}:${port}`,
    port,
    async close() {
      patience.end();
      const closed = new Promise((resolve) => server.close(resolve));
      const closeIdle = setInterval(() => server.closeIdleConnections(), LAST_ANSWERS.poll);
      await Promise.race([closed, sleep(LAST_ANSWERS.within, undefined, { ref: false })]);
      clearInterval(closeIdle);
      server.closeAllConnections();
    },
  };
}

async function secureServer(tls: NonNullable<ServerOptions["tls"]>): Promise<Server> {
  const https = await import("node:https");
  try {
    return https.createServer(tls);
  } catch (error) {
    const { reason, message } = error as Error & { reason?: string };
    throw new Refusal(`the certificate and its key cannot be used: ${reason ?? message}`, {
      fix: "Give both in PEM. An encrypted key needs JOBWRIGHT_TLS_PASSPHRASE.",
    });
  }
}
