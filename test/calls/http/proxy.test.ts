import { describe, expect, onTestFinished, test, vi } from "vitest";
import { parseAddress } from "../../../runtime/calls/http/address.js";
import { proxyFor } from "../../../runtime/calls/http/proxy.js";
import { secretSet } from "../../support/call-context.js";
import { folder } from "../../support/folder.js";
import { proxyServer } from "../../support/proxy.js";
import { service } from "../../support/service.js";
import { authority, tlsService } from "../../support/tls.js";
import { callError, hostOf, post, send, stoppedServer, tcpServer } from "./wire.js";

const ca = authority();
const server = ca.issue("127.0.0.1");
const client = ca.issue("payroll");
const trusting = { tls: { verify: true, ca: ca.cert } };

describe("plain HTTP", () => {
  test.each(["HTTP_PROXY", "http_proxy"])("goes through %s, with its login", async (variable) => {
    const [api, proxy] = [await service(() => ({ body: "ok" })), await proxyServer({ login: "me:p@ss" })];
    const context = { env: { [variable]: `me:p%40ss@${proxy.host}` }, secrets: secretSet() };
    expect((await send(`${api.url}/a?b=1`, post("x"), context)).body.text()).toBe("ok");
    expect(proxy.seen).toEqual([`POST ${api.url}/a?b=1`]);
    expect(api.requests[0]).toMatchObject({ body: "x", headers: { host: hostOf(api.url) } });
    expect(context.secrets.known).toContain("p@ss");
  });

  test("reports the proxy's demand for a login as the proxy's", async () => {
    const [api, proxy] = [await service(() => ({})), await proxyServer({ login: "me:pw" })];
    expect(await send(api.url, {}, { env: { HTTP_PROXY: proxy.url } })).toEqual(
      callError(
        "final",
        `the proxy ${proxy.host} refused to connect to ${hostOf(api.url)} with status 407: it wants a login`,
      ),
    );
  });

  test("goes directly despite HTTPS_PROXY, the process's own variables, or with NO_PROXY", async () => {
    const [api, proxy] = [await service(() => ({})), await proxyServer()];
    vi.stubEnv("HTTP_PROXY", proxy.url);
    onTestFinished(() => vi.unstubAllEnvs());
    await send(api.url, {}, { env: { HTTPS_PROXY: proxy.url } });
    await send(api.url, {}, { env: { HTTP_PROXY: proxy.url, no_proxy: "127.0.0.1" } });
    expect([api.requests.length, proxy.seen]).toEqual([2, []]);
  });
});

describe("HTTPS", () => {
  test.each([
    ["plain", undefined],
    ["TLS", server],
  ])("is tunnelled through a %s proxy, with certificates, and the tunnel is kept", async (_, tls) => {
    const api = await tlsService({ ...server, ca: ca.cert, requestCert: true });
    const proxy = await proxyServer({ login: "me:pw", tls });
    const context = { env: { HTTPS_PROXY: proxy.url.replace("//", "//me:pw@") }, pluginFolder: folder() };
    const request = { tls: { ...trusting.tls, ...client } };
    expect((await send(api.url, request, context)).body.text()).toBe("payroll");
    expect((await send(api.url, request, context)).body.text()).toBe("payroll");
    expect(proxy.seen).toEqual([`CONNECT ${hostOf(api.url)}`]);
    expect(api.requests[0].headers).not.toHaveProperty("proxy-authorization");
  });

  test("still checks the server's certificate", async () => {
    const [api, proxy] = [await tlsService(server), await proxyServer()];
    const outcome = await send(api.url, {}, { env: { https_proxy: proxy.url } });
    expect(outcome).toEqual(callError("final", expect.stringContaining(`handshake with ${hostOf(api.url)} failed`)));
  });

  test("checks the proxy's certificate even with verify: false", async () => {
    const [api, proxy] = [await tlsService(server), await proxyServer({ tls: server })];
    const outcome = await send(api.url, { tls: { verify: false } }, { env: { https_proxy: proxy.url } });
    expect(outcome).toEqual(callError("final", expect.stringContaining(`handshake with the proxy ${proxy.host}`)));
  });

  test("a wrong login is the proxy's refusal", async () => {
    const [api, proxy] = [await tlsService(server), await proxyServer({ login: "me:pw" })];
    const refusal = `the proxy ${proxy.host} refused to connect to ${hostOf(api.url)} with status 407`;
    expect(await send(api.url, trusting, { env: { HTTPS_PROXY: `http://me:no@${proxy.host}` } })).toEqual(
      callError("final", `${refusal}: it rejected the login`),
    );
  });

  test("a server that the proxy cannot reach is unsent", async () => {
    const proxy = await proxyServer();
    const host = hostOf(await stoppedServer());
    expect(await send(`https://${host}`, post("x"), { env: { HTTPS_PROXY: proxy.url } })).toEqual(
      callError("unsent", `the proxy ${proxy.host} refused to connect to ${host} with status 500`),
    );
  });

  test("a proxy that is down, hangs up or stays silent is named", async () => {
    const api = await tlsService(server);
    const controller = new AbortController();
    for (const [url, cause] of [
      [await tcpServer((socket) => socket.destroy()), "the connection was closed (ECONNRESET)"],
      [await stoppedServer(), "connection refused (ECONNREFUSED)"],
      [await tcpServer(() => controller.abort()), "the call was aborted"],
    ]) {
      expect(await send(api.url, trusting, { env: { HTTPS_PROXY: url }, signal: controller.signal })).toEqual(
        callError("unsent", `cannot connect to the proxy ${hostOf(url)}: ${cause}`),
      );
    }
  });
});

test("a proxy of another kind is refused, and not shown", async () => {
  const api = await service(() => ({}));
  expect(await send(api.url, {}, { env: { HTTP_PROXY: "socks5://me:pw@127.0.0.1:1" } })).toEqual(
    callError("final", "HTTP_PROXY is not a valid http or https URL"),
  );
});

test.each([
  ["*", "localhost", true],
  ["", "localhost", false],
  ["a.localhost, LOCALHOST", "localhost", true],
  ["localhost", "api.localhost", true],
  [".localhost", "api.localhost.", true],
  ["*.localhost", "api.localhost", true],
  ["pi.localhost", "api.localhost", false],
  ["localhost:80", "localhost", true],
  ["localhost:80", "localhost:8080", false],
  ["127.0.0.1", "127.0.0.1:81", true],
  ["0.0.1", "127.0.0.1", false],
  ["127.0.0.0/24", "127.0.0.9", true],
  ["127.0.0.0/24", "127.0.1.9", false],
  ["127.0.0.0/99 127.0.0.0/", "127.0.0.9", false],
  ["::1", "[::1]", true],
  ["[0:0::1]:81", "[::1]:81", true],
  ["::/127", "[::1]", true],
])("NO_PROXY=%j exempts %s: %s", (list, host, exempt) => {
  const context = { env: { HTTP_PROXY: "127.0.0.1:3128", NO_PROXY: list }, secrets: secretSet() };
  expect(proxyFor(parseAddress(`http://${host}`, context.secrets), context) === undefined).toBe(exempt);
});
