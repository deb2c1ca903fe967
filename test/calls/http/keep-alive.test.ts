import { once } from "node:events";
import { beforeEach, expect, test, vi } from "vitest";
import { MOST_IDLE } from "../../../runtime/calls/http/pool.js";
import { callError, httpServer, post, send, tcpServer } from "./wire.js";

beforeEach(() => {
  vi.useFakeTimers({ toFake: ["performance"] });
  return () => vi.useRealTimers();
});

/** `log` has each request with the number of its connection. `hangsUp(n)` speaks of a connection's nth request. */
async function keepAliveServer(hangsUp = () => false) {
  const log = [];
  const sockets = [];
  const url = await httpServer(({ method, socket }, response) => {
    if (!sockets.includes(socket)) sockets.push(socket);
    const connection = sockets.indexOf(socket) + 1;
    log.push(`${method} ${connection}`);
    if (hangsUp(log.filter((line) => line.endsWith(` ${connection}`)).length)) socket.destroy();
    else response.end("ok");
  });
  return { url, log, sockets };
}

test("requests in quick succession share a connection, and pile no listeners on it", async () => {
  const warn = vi.spyOn(process, "emitWarning");
  const { url, sockets } = await keepAliveServer();
  for (let round = 0; round < 15; round++) {
    await send(url);
    await send(url);
    await send(url, post("a"));
  }
  expect(sockets).toHaveLength(1);
  expect(warn).not.toHaveBeenCalled();
});

test("a GET that meets a closed connection is sent again on a new one", async () => {
  const { url, log } = await keepAliveServer((n) => n === 2);
  await send(url);
  expect((await send(url)).status).toBe(200);
  expect(log).toEqual(["GET 1", "GET 1", "GET 2"]);
});

test("a GET on a new connection is not sent again", async () => {
  const { url, log } = await keepAliveServer(() => true);
  expect([(await send(url)).delivery, log]).toEqual(["unknown", ["GET 1"]]);
});

test.each(["POST", "PUT", "PATCH", "DELETE"])("a %s is never sent again", async (method) => {
  const { url, log } = await keepAliveServer((n) => n === 3);
  await send(url);
  await send(url);
  expect(await send(url, { ...post("pay"), method })).toEqual(callError("unknown", expect.stringContaining("closed")));
  expect(log).toEqual(["GET 1", "GET 1", `${method} 1`]);
});

test("a POST avoids a connection that has been idle for a while", async () => {
  const { url, log } = await keepAliveServer((n) => n === 3);
  await send(url);
  await send(url);
  vi.advanceTimersByTime(900);
  expect((await send(url, post("pay"))).status).toBe(200);
  expect(log).toEqual(["GET 1", "GET 1", "POST 2"]);
});

test("a POST takes a connection once the server has shown that it keeps it", async () => {
  const { url, log } = await keepAliveServer();
  await send(url, post("a"));
  vi.advanceTimersByTime(100);
  await send(url, post("b"));
  await send(url, post("c"));
  expect(log).toEqual(["POST 1", "POST 1", "POST 1"]);
});

test("POSTs get through to a server that hangs up after each reply without saying so", async () => {
  const url = await tcpServer((socket) => socket.end("HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n"));
  for (let round = 0; round < 20; round++) expect((await send(url, post("pay"))).status).toBe(200);
});

test("what a server says on an idle connection is not taken for the next reply", async () => {
  const { url, sockets } = await keepAliveServer();
  await send(url);
  sockets[0].write("HTTP/1.1 408 Request Timeout\r\nContent-Length: 0\r\n\r\n");
  await once(sockets[0], "close");
  expect((await send(url)).status).toBe(200);
});

test("the signal of a finished call does not reach its connection", async () => {
  const { url, log } = await keepAliveServer();
  const controller = new AbortController();
  await send(url, {}, { signal: controller.signal });
  controller.abort();
  await send(url);
  expect(log).toEqual(["GET 1", "GET 1"]);
});

test("an idle connection does not keep the process alive", async () => {
  const { url, sockets } = await keepAliveServer();
  const holding = () => process.getActiveResourcesInfo().filter((kind) => kind === "TCPSocketWrap").length;
  await vi.waitFor(() => expect(holding()).toBe(0), 10_000);
  await send(url);
  sockets[0].unref();
  expect([holding(), sockets[0].destroyed]).toEqual([0, false]);
});

test("the pool closes its oldest connection when it is full", async () => {
  const { url, sockets } = await keepAliveServer();
  for (let n = 0; n <= MOST_IDLE; n++) await send(url, post("each takes a new connection"));
  await vi.waitFor(() => expect(sockets[0].destroyed).toBe(true), 10_000);
  expect(sockets).toHaveLength(MOST_IDLE + 1);
});
