import { describe, expect, test } from "vitest";
import { service } from "../../support/service.js";
import { API, base64, failure, fakeNetwork, run } from "./support.js";

const basic = (overrides = {}) => ({ type: "basic", user: "zoë", password: "pä:ss€", preemptive: true, ...overrides });
const ENCODED = base64("zoë:pä:ss€");

test("a call without auth goes out as it is, with one deadline", async () => {
  const network = fakeNetwork(() => ({ status: 401 }));
  const reply = await run({ transport: network.transport, now: () => 1000 }).send(API, undefined, { timeout: 500 });
  expect(reply.status).toBe(401);
  expect(network.requests).toMatchObject([{ url: API, timeout: 500, deadline: 1500 }]);
  expect(network.requests[0].headers).toEqual({});
});

describe("basic", () => {
  test("sends UTF-8 at once, and conceals the password and its encoding", async () => {
    const api = await service(() => ({ status: 401 }));
    const { send, secrets } = run();
    expect((await send(api.url, basic())).status).toBe(401);
    expect(api.requests.map(({ headers }) => headers.authorization)).toEqual([`Basic ${ENCODED}`]);
    expect(secrets).toEqual(new Set(["pä:ss€", ENCODED]));
  });

  test("an empty password is sent, and is no secret", async () => {
    const network = fakeNetwork(() => ({}));
    const { send, secrets } = run({ transport: network.transport });
    await send(API, basic({ user: "api-key", password: "" }));
    expect(secrets).toEqual(new Set([base64("api-key:")]));
  });

  test.each([
    ['Basic realm="jobs"', 2],
    ['Negotiate, basic realm="jobs"', 2],
    [["NTLM", "Basic"], 2],
    [[], 2],
    ['Bearer realm="a, Basic b"', 1],
  ])("not preemptive, the challenge %j leads to %i requests", async (challenge, count) => {
    const api = await service(() => ({ status: 401, headers: { "www-authenticate": challenge } }));
    const body = { kind: "text", text: "pay" };
    const reply = await run().send(api.url, basic({ preemptive: false }), { method: "POST", body });
    expect(reply.status).toBe(401);
    const sent = api.requests.map((request) => [request.headers.authorization, request.body]);
    expect(sent).toEqual(
      [
        [undefined, "pay"],
        [`Basic ${ENCODED}`, "pay"],
      ].slice(0, count),
    );
  });

  test("a challenge from another origin is not answered", async () => {
    const other = await service(() => ({ status: 401, headers: { "www-authenticate": "Basic" } }));
    const api = await service(() => ({ status: 302, headers: { location: other.url } }));
    expect((await run().send(api.url, basic({ preemptive: false }))).status).toBe(401);
    expect([...api.requests, ...other.requests].map(({ headers }) => headers.authorization)).toEqual([
      undefined,
      undefined,
    ]);
  });

  test("a colon in the user is refused", async () => {
    expect(await run({ transport: fakeNetwork(() => ({})).transport }).send(API, basic({ user: "a:b" }))).toEqual(
      failure("final", "the user name holds a colon, which Basic authentication cannot carry"),
    );
  });
});

describe("bearer", () => {
  test("follows a redirect on its own origin only", async () => {
    const other = await service(() => ({}));
    const api = await service(({ url }) => ({ status: 302, headers: { location: url === "/" ? "/next" : other.url } }));
    const { send, secrets } = run();
    await send(api.url, { type: "bearer", token: "t0ken" });
    const sent = [...api.requests, ...other.requests].map(({ headers }) => headers.authorization);
    expect(sent).toEqual(["Bearer t0ken", "Bearer t0ken", undefined]);
    expect(secrets).toContain("t0ken");
  });

  test.each([
    ["", "the bearer token is empty"],
    ["  ", "the bearer token is empty"],
    ["t0ken\n", "the bearer token holds a line break"],
  ])("%j is refused", async (token, message) => {
    const network = fakeNetwork(() => ({}));
    expect(await run({ transport: network.transport }).send(API, { type: "bearer", token })).toEqual(
      failure("final", message),
    );
    expect(network.requests).toEqual([]);
  });
});

test.each([
  basic(),
  { type: "bearer", token: "" },
  { type: "aws", region: "eu-west-1", service: "s3" },
  { type: "google", token: "access", scopes: [] },
])("the author's Authorization header wins over $type", async (auth) => {
  const network = fakeNetwork(() => ({}));
  await run({ transport: network.transport }).send(API, auth, { headers: [["AUTHORIZATION", "Custom 1"]] });
  expect(network.requests.map(({ headers }) => headers)).toEqual([{ authorization: "Custom 1" }]);
});
