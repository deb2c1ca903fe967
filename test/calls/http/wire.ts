import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTcpServer } from "node:net";
import { onTestFinished } from "vitest";
import { followRedirects, networkTransport } from "../../../runtime/calls/http/index.js";
import { callContext, wireRequest } from "../../support/call-context.js";
import { listen } from "../../support/service.js";

export const MB = 1024 * 1024;

/** One exchange. */
export async function send(url, request = {}, context = {}) {
  return disposedLater(await networkTransport(wireRequest(url, request), callContext(context)));
}

/** An exchange with its redirects. */
export async function follow(url, request = {}, context = {}, authorize = undefined) {
  return disposedLater(await followRedirects(wireRequest(url, request), callContext(context), authorize));
}

export function post(text, headers = []) {
  return { method: "POST", headers, body: { kind: "text", text } };
}

export function callError(delivery, message) {
  return { kind: "error", delivery, message };
}

export function hostOf(url) {
  return new URL(url).host;
}

/** The URL of a server whose `handle` gets each request before its body has been read. */
export async function httpServer(handle) {
  return `http://127.0.0.1:${await listen(createServer(handle))}`;
}

/** The URL of a server that calls `handle(socket, bytes)` whenever bytes arrive. */
export async function tcpServer(handle) {
  const sockets = [];
  const server = createTcpServer((socket) => {
    sockets.push(socket);
    socket.on("data", (bytes) => handle(socket, bytes)).on("error", () => undefined);
  });
  onTestFinished(() => sockets.forEach((socket) => socket.destroy()));
  return `http://127.0.0.1:${await listen(server)}`;
}

/** The URL of a server that has just stopped. */
export async function stoppedServer() {
  const server = createTcpServer();
  const port = await listen(server);
  await once(server.close(), "close");
  return `http://127.0.0.1:${port}`;
}

function disposedLater(outcome) {
  onTestFinished(() => outcome.body?.dispose());
  return outcome;
}
