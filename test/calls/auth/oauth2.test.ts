import { describe, expect, test } from "vitest";
import { Refusal } from "../../../runtime/definitions/index.js";
import { service } from "../../support/service.js";
import { API, TOKEN_URL, base64, clock, failure, fakeNetwork, oauth2, run, tokenNetwork } from "./support.js";

const CANNOT = `cannot get a token from ${TOKEN_URL}: `;
const CLIENT = { client_id: "payroll", client_secret: "client-s3cret" };

async function tokenRequestOf(auth, rest = {}) {
  const network = tokenNetwork();
  const { send, secrets } = run({ transport: network.transport });
  expect((await send(API, oauth2(auth), rest)).status).toBe(200);
  return { ...network.requests[0], secrets };
}

describe("the token request", () => {
  test("is a form with the client in it", async () => {
    const { method, form, headers } = await tokenRequestOf({ scope: "read write" });
    expect([method, form]).toEqual(["POST", { grant_type: "client_credentials", scope: "read write", ...CLIENT }]);
    expect(headers).toEqual({ accept: "application/json", "content-type": "application/x-www-form-urlencoded" });
  });

  test("can name the client as Basic, form-encoded", async () => {
    const { form, headers, secrets } = await tokenRequestOf({
      clientAuth: "basic",
      clientId: "a:b",
      clientSecret: "c+d~",
    });
    expect([form, headers.authorization]).toEqual([
      { grant_type: "client_credentials" },
      `Basic ${base64("a%3Ab:c%2Bd~")}`,
    ]);
    expect(secrets).toContain(base64("a%3Ab:c%2Bd~"));
  });

  test("can carry another login beside the client", async () => {
    const { form, headers, secrets } = await tokenRequestOf({ basic: { user: "gateway", password: "p+w" } });
    expect([form, headers.authorization]).toMatchObject([CLIENT, `Basic ${base64("gateway:p+w")}`]);
    expect(secrets).toContain("p+w");
  });

  test("takes the author's type, fields and headers over ours", async () => {
    const { body, headers, secrets } = await tokenRequestOf({
      contentType: "application/vnd.login+json; charset=utf-8",
      fields: [
        ["grant_type", "custom"],
        ["client_assertion", "signed-elsewhere"],
      ],
      headers: [["Accept", "*/*"]],
    });
    expect(JSON.parse(body.text)).toEqual({ grant_type: "custom", client_assertion: "signed-elsewhere", ...CLIENT });
    expect(headers).toEqual({ accept: "*/*", "content-type": "application/vnd.login+json; charset=utf-8" });
    expect(secrets).toContain("signed-elsewhere");
  });

  test("has the call's time-out and TLS settings, but not the name of another server", async () => {
    const tls = { ca: "ca.pem", cert: "me.pem", key: "me.key", serverName: "api.internal", verify: true };
    const request = await tokenRequestOf({}, { tls, timeout: 7000 });
    expect([request.tls, request.timeout]).toEqual([{ ...tls, serverName: undefined }, 7000]);
  });

  test("does not take the secret along to another origin", async () => {
    const other = await service(() => ({ json: { access_token: "token-1" } }));
    const login = await service(() => ({ status: 307, headers: { location: other.url } }));
    await run().send(login.url, oauth2({ tokenUrl: login.url }));
    expect(login.requests[0].body).toContain("client-s3cret");
    expect(other.requests.map(({ body }) => body).join()).not.toContain("client-s3cret");
  });

  test("uses the newest refresh token", async () => {
    const network = fakeNetwork(({ url }, count) => {
      const replacement = count === 1 ? { refresh_token: "second" } : {};
      return url === TOKEN_URL ? { json: { access_token: "token", expires_in: 1, ...replacement } } : {};
    });
    const time = clock();
    const { send } = run({ transport: network.transport, now: time.now });
    for (let round = 0; round < 3; round++, time.advance(1000)) {
      await send(API, oauth2({ grant: "refresh_token", refreshToken: "first" }));
    }
    expect(network.to(TOKEN_URL).map(({ form }) => form.refresh_token)).toEqual(["first", "second", "second"]);
  });

  test.each([
    [{ tokenUrl: "" }, "auth.tokenUrl is empty"],
    [{ tokenUrl: "login.test/token" }, "auth.tokenUrl is not an http or https URL"],
    [{ grant: "password", user: "ada" }, `${CANNOT}the password grant needs auth.password, which is empty`],
    [{ grant: "refresh_token" }, `${CANNOT}the refresh_token grant needs auth.refreshToken, which is empty`],
  ])("is not made with %j", async (auth, message) => {
    const network = tokenNetwork();
    expect(await run({ transport: network.transport }).send(API, oauth2(auth))).toEqual(failure("final", message));
    expect(network.requests).toEqual([]);
  });
});

describe("the token reply", () => {
  test("can be a form", async () => {
    const network = fakeNetwork(() => ({ body: "access_token=a%2Fb&token_type=bearer\n" }));
    await run({ transport: network.transport }).send(API, oauth2());
    expect(network.to(API)[0].headers.authorization).toBe("Bearer a/b");
  });

  test.each([
    [
      { status: 400, json: { error: "invalid_scope", error_description: "no\nsuch" } },
      "final",
      "the server answered 400 invalid_scope (no such)",
    ],
    [{ body: "error=bad_code" }, "final", "the server answered 200 bad_code"],
    [{ body: "<html>Sign in</html>" }, "final", "the server answered 200 with no access_token"],
    [{ body: "null" }, "final", "the server answered 200 with no access_token"],
    [{ json: { access_token: "a\r\nb" } }, "final", "the server's access_token holds a line break"],
    [{ status: 502, body: "<html>" }, "unsent", "the server answered 502"],
    [{ status: 429, json: { message: "slow down" } }, "unsent", "the server answered 429 (slow down)"],
    [failure("unknown", "the connection broke"), "unsent", "the connection broke"],
    [failure("final", "the certificate has expired"), "final", "the certificate has expired"],
  ])("%j is %s", async (reply, delivery, cause) => {
    const network = fakeNetwork(() => reply);
    expect(await run({ transport: network.transport }).send(API, oauth2())).toEqual(failure(delivery, CANNOT + cause));
    expect(network.requests).toHaveLength(1);
  });
});

describe("a rejected client", () => {
  const rejection = { status: 400, json: { error: "invalid_client" } };

  test("tries Basic, and remembers it", async () => {
    const network = fakeNetwork(({ form }) => (form.client_secret ? rejection : { json: { access_token: "token" } }));
    const time = clock();
    const { send } = run({ transport: network.transport, now: time.now });
    await send(API, oauth2());
    time.advance(3_600_000);
    await send(API, oauth2());
    expect(network.to(TOKEN_URL).map(({ headers }) => "authorization" in headers)).toEqual([false, true, true]);
  });

  test("hears both answers if they differ", async () => {
    const network = fakeNetwork((_, count) => (count === 1 ? rejection : { status: 401 }));
    expect(await run({ transport: network.transport }).send(API, oauth2())).toEqual(
      failure("final", `${CANNOT}the server answered 400 invalid_client, and to Basic 401`),
    );
  });

  test.each([
    [{ clientAuth: "body" }, rejection],
    [{ basic: { user: "gateway", password: "pw" } }, rejection],
    [{ clientSecret: undefined }, rejection],
    [
      { grant: "password", user: "ada", password: "wrong" },
      { status: 401, json: { error: "invalid_grant" } },
    ],
  ])("does not try again with %j", async (auth, reply) => {
    const network = fakeNetwork(() => reply);
    expect((await run({ transport: network.transport }).send(API, oauth2(auth))).delivery).toBe("final");
    expect(network.requests).toHaveLength(1);
  });
});

describe("a 401 from the API", () => {
  test("renews the token once", async () => {
    const network = tokenNetwork({ api: () => ({ status: 401 }) });
    expect((await run({ transport: network.transport }).send(API, oauth2())).status).toBe(401);
    expect(network.requests.map(({ url }) => url)).toEqual([TOKEN_URL, API, TOKEN_URL, API]);
  });

  test("does not repeat a POST that has been carried out", async () => {
    const receipt = `${API}/7`;
    const network = tokenNetwork({
      api: ({ url }) => (url === API ? { status: 303, headers: { location: receipt } } : { status: 401 }),
    });
    expect((await run({ transport: network.transport }).send(API, oauth2(), { method: "POST" })).status).toBe(401);
    expect(network.requests.map(({ url }) => url)).toEqual([TOKEN_URL, API, receipt]);
  });
});

describe("keep", () => {
  const auth = oauth2({ keep: "token" });

  test("puts each token where the author wrote it, and on the reply", async () => {
    const network = tokenNetwork({ api: (_, count) => ({ status: count === 1 ? 401 : 200 }) });
    const { send, call } = run({ transport: network.transport });
    const withToken = (token) => call(API, auth, { headers: [["Authorization", `Token ${token}`]] });
    const reply = await send(API, auth, { ...withToken(""), withToken });
    expect(reply).toMatchObject({ status: 200, token: "token-2" });
    expect(network.to(API).map(({ headers }) => headers.authorization)).toEqual(["Token token-1", "Token token-2"]);
  });

  test("is the only way for a token to reach the reply", async () => {
    expect(await run({ transport: tokenNetwork().transport }).send(API, oauth2())).not.toHaveProperty("token");
  });

  test("a token that the call refuses fails it", async () => {
    const withToken = () => {
      throw new Refusal("the value cannot be a path segment");
    };
    expect(await run({ transport: tokenNetwork().transport }).send(API, auth, { withToken })).toEqual(
      failure("final", "the value cannot be a path segment"),
    );
  });
});
