import { getEventListeners } from "node:events";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { service } from "../../support/service.js";
import { callError, hostOf, httpServer, post, send, stoppedServer, tcpServer } from "./wire.js";

const DAY = 86_400_000;

test("a refused connection is unsent, and the message shows no query", async () => {
  const url = await stoppedServer();
  expect(await send(`${url}/a?key=k`, post("x"))).toEqual(
    callError("unsent", `cannot connect to ${hostOf(url)}: connection refused (ECONNREFUSED)`),
  );
});

test("a connection that closes after the request may have delivered it", async () => {
  const url = await tcpServer((socket) => socket.destroy());
  expect(await send(url, post("x"))).toEqual(
    callError("unknown", `no reply from ${hostOf(url)}: the connection was closed (ECONNRESET)`),
  );
});

test.each([
  ["another protocol", "220 mail service ready\r\n", "it is not valid HTTP"],
  ["an upgrade", "HTTP/1.1 101 Switching\r\nConnection: upgrade\r\nUpgrade: x\r\n\r\n", "the connection was closed"],
  ["endless headers", `HTTP/1.1 200 OK\r\nX: ${"a".repeat(300_000)}`, "its headers are too large"],
])("%s is no reply", async (_, answer, cause) => {
  const url = await tcpServer((socket) => socket.write(answer));
  expect(await send(url)).toEqual(callError("unknown", expect.stringContaining(cause)));
});

describe("the deadline", () => {
  function stopTheClock() {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"] });
    onTestFinished(() => vi.useRealTimers());
  }

  test("ends the wait for a reply", async () => {
    stopTheClock();
    const url = await httpServer(() => vi.advanceTimersByTime(90_000));
    expect(await send(url, { timeout: 90_000 })).toEqual(
      callError("unknown", `no reply from ${hostOf(url)}: timed out after 1m30s`),
    );
  });

  test("ends a handshake, with nothing sent", async () => {
    stopTheClock();
    const host = hostOf(await tcpServer(() => vi.advanceTimersByTime(5000)));
    expect(await send(`https://${host}`, { timeout: 5000 })).toEqual(
      callError("unsent", `the TLS handshake with ${host} failed: timed out after 5s`),
    );
  });

  test.each([
    ["plain", "Content-Length: 9999\r\n", Buffer.from("x")],
    ["open-ended", "", Buffer.from("x")],
    ["compressed", "Content-Encoding: gzip\r\n", gzipSync("x")],
  ])("ends a body that drips: %s", async (_, header, drop) => {
    stopTheClock();
    const url = await tcpServer((socket) => {
      socket.write(`HTTP/1.1 200 OK\r\n${header}\r\n`);
      const drip = setInterval(() => socket.write(drop, () => vi.advanceTimersByTime(1000)), 5);
      socket.on("close", () => clearInterval(drip));
    });
    expect(await send(url, { timeout: 5000 })).toEqual(
      callError("unknown", `cannot read the reply from ${hostOf(url)}: timed out after 5s`),
    );
  });

  test.each([
    [39, { status: 200 }],
    [40, { message: expect.stringContaining("timed out after 40d") }],
  ])("can be further off than one timer reaches: a reply after %i of 40 days", async (days, outcome) => {
    stopTheClock();
    const api = await service(() => vi.advanceTimersByTime(days * DAY) && {});
    expect(await send(api.url, { timeout: 40 * DAY })).toMatchObject(outcome);
  });

  test("that has passed sends nothing", async () => {
    const api = await service(() => ({}));
    expect(await send(api.url, { timeout: 1000, deadline: Date.now() - 1 })).toEqual(
      callError("unsent", `nothing was sent to ${hostOf(api.url)}: timed out after 1s`),
    );
  });
});

describe("the signal", () => {
  test("ends a call under way", async () => {
    const controller = new AbortController();
    const url = await httpServer(() => controller.abort());
    expect(await send(url, {}, { signal: controller.signal })).toEqual(
      callError("unknown", `no reply from ${hostOf(url)}: the call was aborted`),
    );
  });

  test("that came before sends nothing", async () => {
    const api = await service(() => ({}));
    expect(await send(api.url, {}, { signal: AbortSignal.abort() })).toEqual(
      callError("unsent", `nothing was sent to ${hostOf(api.url)}: the call was aborted`),
    );
  });

  test("is let go when the call ends", async () => {
    const { signal } = new AbortController();
    await send((await service(() => ({}))).url, {}, { signal });
    await send(await stoppedServer(), {}, { signal });
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });
});
