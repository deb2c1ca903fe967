import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { createProxy } from "proxy";
import { onTestFinished } from "vitest";
import { listen } from "./service.js";

/**
 * A forward proxy that records each request line in `seen`. With `login` ("user:password") it demands that login,
 * and with `tls` ({ cert, key }) it is itself reached over TLS.
 */
export async function proxyServer({ login, tls } = {}) {
  const seen = [];
  const server = createProxy(tls ? createTlsServer(tls) : createServer());
  server.authenticate = ({ method, url, headers }) => {
    seen.push(`${method} ${url}`);
    return !login || headers["proxy-authorization"] === `Basic ${Buffer.from(login).toString("base64")}`;
  };
  // A tunnel is no longer the server's connection to close.
  const tunnels = [];
  server.on("connect", (_, socket) => tunnels.push(socket));
  onTestFinished(() => tunnels.forEach((socket) => socket.destroy()));
  const host = `127.0.0.1:${await listen(server)}`;
  return { url: `${tls ? "https" : "http"}://${host}`, host, seen };
}
