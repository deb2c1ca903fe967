import { describe, expect, test, vi } from "vitest";
import { textBody } from "../../../runtime/calls/body.js";
import { secretSet } from "../../support/call-context.js";
import { service } from "../../support/service.js";
import { callError, follow, hostOf, post, stoppedServer } from "./wire.js";

const moved = (location, status = 302, headers = {}) => ({ status, headers: { location, ...headers } });
const sign = (request) => ({
  ...request,
  headers: [...request.headers, ["X-Signature", new URL(request.url).pathname]],
});

/** A service that answers by `routes`, which a test may add to later, and otherwise with 200. */
async function site(routes = {}) {
  const api = await service(({ url }) => routes[url] ?? { body: "arrived" });
  return { ...api, routes, seen: (name) => api.requests.map(({ headers }) => headers[name]) };
}

/** A transport that gives `answers` in turn, and opens no connection. */
function scripted(...answers) {
  const replies = answers.map(([status, headers]) => ({
    kind: "response",
    status,
    headers,
    body: { ...textBody(""), dispose: vi.fn() },
  }));
  const transport = vi.fn(async () => replies[transport.mock.calls.length - 1]);
  return { transport, replies };
}

test.each([
  [301, "POST", "GET"],
  [302, "POST", "GET"],
  [302, "PUT", "PUT"],
  [303, "PUT", "GET"],
  [307, "POST", "POST"],
  [308, "POST", "POST"],
])("%i turns a %s into a %s", async (status, method, next) => {
  const api = await site({ "/a": moved("/b", status) });
  const reply = await follow(`${api.url}/a`, { ...post("pay", [["Content-Type", "text/plain"]]), method });
  const { line, body, headers } = api.requests[1];
  expect([reply.body.text(), line]).toEqual(["arrived", `${next} /b`]);
  expect([body, headers["content-type"]]).toEqual(next === "GET" ? ["", undefined] : ["pay", "text/plain"]);
});

test("303 leaves a HEAD as it is", async () => {
  const api = await site({ "/a": moved("/b", 303) });
  await follow(`${api.url}/a`, { method: "HEAD" });
  expect(api.requests[1].line).toBe("HEAD /b");
});

test.each([
  ["../c?x=%2F#top", "/c?x=%2F"],
  ["?page=2", "/a/b?page=2"],
  [Buffer.from("/März pay").toString("latin1"), "/M%C3%A4rz%20pay"],
])("the Location %j leads to %s", async (location, path) => {
  const api = await site({ "/a/b": moved(location) });
  await follow(`${api.url}/a/b`);
  expect(api.requests[1].url).toBe(path);
});

test.each([{ status: 302 }, moved("/b", 201), moved("/b", 304)])("%j is a reply", async (answer) => {
  expect((await follow((await site({ "/": answer })).url)).status).toBe(answer.status);
});

test.each(["file:///pay.csv", "data:text/plain,x", "http://"])("the Location %s is refused", async (location) => {
  const api = await site({ "/": moved(location) });
  expect(await follow(api.url)).toEqual(
    callError("final", `${api.url} redirects to "${location}", which is not a valid http or https URL`),
  );
});

test("twenty redirects are followed, and no more", async () => {
  const api = await site({ "/loop?k=1": moved("/loop?k=1") });
  expect(await follow(`${api.url}/loop?k=1`)).toEqual(
    callError("final", `more than 20 redirects, the last from ${api.url}/loop`),
  );
  expect(api.requests).toHaveLength(21);
});

test("after one answer, no error is unsent", async () => {
  const stopped = await stoppedServer();
  expect((await follow(stopped, post("pay"))).delivery).toBe("unsent");
  const api = await service(() => moved(`https://${hostOf(stopped)}`, 303));
  expect((await follow(api.url, post("pay"))).delivery).toBe("unknown");
});

test("the body of each hop is disposed of, and the last one is not", async () => {
  const { transport, replies } = scripted([302, { location: ["/b"] }], [200, {}]);
  expect(await follow("http://localhost/a", {}, { transport })).toBe(replies[1]);
  expect(replies.map(({ body }) => body.dispose.mock.calls.length)).toEqual([1, 0]);
});

describe("credentials", () => {
  const secrets = secretSet("k3y");
  const credentials = { authorization: "Basic abc", "proxy-authorization": "x", cookie: "a=1", "x-key": "my k3y" };
  const headers = Object.entries({ ...credentials, host: "localhost", "x-tenant": "7" });

  test("stay on their origin, where each hop is authorized afresh", async () => {
    const api = await site({ "/a": moved("/b") });
    await follow(`${api.url}/a`, { headers }, { secrets }, async (request) => sign(request));
    expect(api.requests[1].headers).toMatchObject(credentials);
    expect(api.seen("x-signature")).toEqual(["/a", "/b"]);
  });

  test("are dropped at another origin, and do not return", async () => {
    const api = await site();
    const other = await site({ "/b": moved(`${api.url}/c`) });
    api.routes["/a"] = moved(`${other.url}/b`);
    await follow(`${api.url}/a`, { headers }, { secrets }, sign);
    for (const hop of [other.requests[0], api.requests[1]]) {
      expect(Object.keys(hop.headers).sort()).toEqual([
        "accept",
        "accept-encoding",
        "connection",
        "host",
        "user-agent",
        "x-tenant",
      ]);
    }
    expect(other.seen("host")).toEqual([hostOf(other.url)]);
  });

  test("in the URL go as far as its origin", async () => {
    const other = await site();
    const api = await site({ "/b": moved(`//${hostOf(other.url)}/c`) });
    api.routes["/a"] = moved(`${api.url}/b`);
    await follow(`http://me:pw@${hostOf(api.url)}/a`);
    expect([...api.seen("authorization"), ...other.seen("authorization")]).toEqual([
      "Basic bWU6cHc=",
      "Basic bWU6cHc=",
      undefined,
    ]);
  });

  test.each([
    { kind: "text", text: "password=k3y" },
    { kind: "multipart", parts: [{ name: "password", text: "k3y" }] },
  ])("in a $kind body are not forwarded to another origin", async (body) => {
    const other = await site();
    const api = await site({ "/keep": moved(other.url, 307), "/drop": moved(other.url, 303) });
    const refusal = `${api.url} redirects to ${other.url}, but the request's body holds a secret`;
    expect(await follow(`${api.url}/keep`, { method: "POST", body }, { secrets })).toEqual(
      callError("final", `${refusal}. If that server may have it, call it directly.`),
    );
    await follow(`${api.url}/drop`, { method: "POST", body }, { secrets });
    await follow(`${api.url}/keep`, post("nothing to hide"), { secrets });
    expect(other.requests.map((request) => request.body)).toEqual(["", "nothing to hide"]);
  });
});

describe("cookies", () => {
  test("go to later hops by their rules, beside the author's", async () => {
    const api = await site({
      "/login": moved("/app/a", 302, {
        "set-cookie": ["sid=new", "app=1; Path=/app", "nonsense", "x=1; Domain=localhost"],
      }),
      "/app/a": moved("/b", 302, { "set-cookie": "late=2; Path=/" }),
      "/b": moved("/c", 302, { "set-cookie": "late=; Path=/; Max-Age=0" }),
    });
    await follow(`${api.url}/login`, { headers: [["Cookie", "sid=old; lang=de"]] });
    expect(api.seen("cookie")).toEqual([
      "sid=old; lang=de",
      "lang=de; app=1; sid=new",
      "lang=de; sid=new; late=2",
      "lang=de; sid=new",
    ]);
  });

  test("stay with the origin that set them", async () => {
    const api = await site();
    const other = await site({ "/b": moved(`${api.url}/c`, 302, { "set-cookie": "theirs=1" }) });
    api.routes["/a"] = moved(`${other.url}/b`, 302, { "set-cookie": "ours=1" });
    await follow(`${api.url}/a`);
    expect([other.seen("cookie"), api.seen("cookie")]).toEqual([[undefined], [undefined, "ours=1"]]);
  });

  test("stay with their origin even if they name a Domain", async () => {
    const setCookie = ["wide=1; Domain=pay.localhost", "narrow=1"];
    const { transport } = scripted([302, { location: ["//app.pay.localhost"], "set-cookie": setCookie }], [200, {}]);
    await follow("https://login.pay.localhost", {}, { transport });
    expect(transport.mock.calls[1][0].headers).toEqual([]);
  });

  test("do not outlive the call", async () => {
    const api = await site({ "/a": moved("/b", 302, { "set-cookie": "sid=1" }) });
    await follow(`${api.url}/a`);
    await follow(`${api.url}/b`);
    expect(api.seen("cookie")).toEqual([undefined, "sid=1", undefined]);
  });
});
