import { generateKeyPairSync, verify } from "node:crypto";
import { describe, expect, test } from "vitest";
import { folder } from "../../support/folder.js";
import { service } from "../../support/service.js";
import { API, OFFLINE, clock, failure, fakeNetwork, run } from "./support.js";

const pem = ({ privateKey }) => privateKey.export({ type: "pkcs8", format: "pem" });
const rsa = () => generateKeyPairSync("rsa", { modulusLength: 2048 });
const PAIR = rsa();
const ACCOUNT = { type: "service_account", client_email: "payroll@project.test", private_key: pem(PAIR) };
const USER = { type: "authorized_user", client_id: "cli", client_secret: "cli-secret", refresh_token: "refresh-me" };

const google = (overrides = {}) => ({ type: "google", token: "access", scopes: ["read", "write"], ...overrides });
const jwt = (claims) => `head.${Buffer.from(JSON.stringify(claims)).toString("base64url")}.signature`;

/** An API and a token endpoint that verifies assertions. Identity tokens last ten minutes. */
async function cloud(answer = () => ({})) {
  const time = clock();
  const grants = [];
  const login = await service(({ body }, count) => {
    const form = Object.fromEntries(new URLSearchParams(body));
    let claims = form;
    if (form.grant_type === "urn:ietf:params:oauth:grant-type:jwt-bearer") {
      const [head, payload, signature] = form.assertion.split(".");
      if (!verify("sha256", Buffer.from(`${head}.${payload}`), PAIR.publicKey, Buffer.from(signature, "base64url"))) {
        return { status: 400, json: { error: "invalid_grant", error_description: "Invalid JWT Signature." } };
      }
      claims = JSON.parse(Buffer.from(payload, "base64url"));
    }
    grants.push({ claims, assertion: form.assertion });
    if (claims.target_audience) return { json: { id_token: jwt({ count, exp: time.now() / 1000 + 600 }) } };
    return { json: { access_token: `access-${count}`, expires_in: 3599 } };
  });
  const api = await service(answer);
  const keyOf = (fields) => JSON.stringify({ ...fields, token_uri: `${login.url}/token` });
  const bearers = () => api.requests.map(({ headers }) => headers.authorization.replace("Bearer ", ""));
  return { time, grants, login, api, keyOf, bearers };
}

describe("a service account", () => {
  test("signs an assertion by the run's clock, and shares the token until it runs out", async () => {
    const { time, grants, api, keyOf, bearers } = await cloud();
    const { send, secrets } = run({ now: time.now });
    const iat = time.now() / 1000;
    for (const wait of [0, 3_000_000, 599_000]) {
      time.advance(wait);
      await send(api.url, google({ key: keyOf(ACCOUNT) }));
    }
    expect(bearers()).toEqual(["access-1", "access-1", "access-2"]);
    const aud = "https://oauth2.googleapis.com/token";
    expect(grants[0].claims).toEqual({ iss: ACCOUNT.client_email, scope: "read write", aud, iat, exp: iat + 3600 });
    expect([...secrets]).toEqual(expect.arrayContaining([ACCOUNT.private_key, grants[0].assertion, "access-1"]));
  });

  test("gets an identity token for each audience, until the token's own end", async () => {
    const { time, grants, api, keyOf, bearers } = await cloud();
    const { send, secrets } = run({ now: time.now });
    const auth = google({ key: keyOf(ACCOUNT), token: "identity" });
    await send(`${api.url}/a`, auth);
    await send(`${api.url}/b`, auth);
    await send(api.url, { ...auth, audience: "hr" });
    time.advance(600_000);
    await send(api.url, auth);
    expect(grants.map(({ claims }) => claims.target_audience)).toEqual([api.url, "hr", api.url]);
    expect(grants[0].claims).not.toHaveProperty("scope");
    expect(secrets).toContain(bearers()[0]);
  });

  test("renews on a 401", async () => {
    const { api, keyOf, bearers } = await cloud((_, count) => ({ status: count === 1 ? 401 : 200 }));
    expect((await run().send(api.url, google({ key: keyOf(ACCOUNT) }))).status).toBe(200);
    expect(bearers()).toEqual(["access-1", "access-2"]);
  });

  test("hears why its key was rejected", async () => {
    const { api, login, keyOf } = await cloud();
    const cause = "the server answered 400 invalid_grant (Invalid JWT Signature.)";
    expect(await run().send(api.url, google({ key: keyOf({ ...ACCOUNT, private_key: pem(rsa()) }) }))).toEqual(
      failure("final", `cannot get a Google token from ${login.url}/token: ${cause}`),
    );
  });

  test("asks Google's own endpoint by default, and only once in an outage", async () => {
    const network = fakeNetwork(() => ({ status: 503 }));
    const reply = await run({ transport: network.transport }).send(API, google({ key: JSON.stringify(ACCOUNT) }));
    expect(reply.delivery).toBe("unsent");
    expect(network.requests.map(({ url }) => url)).toEqual(["https://oauth2.googleapis.com/token"]);
  });
});

test("a user's key gives both kinds of token, and names its quota project", async () => {
  const { api, grants, keyOf, bearers } = await cloud();
  const { send, secrets } = run();
  const key = keyOf({ ...USER, quota_project_id: "billing" });
  await send(api.url, google({ key }));
  await send(api.url, google({ key, token: "identity", audience: "hr" }));
  const form = {
    grant_type: "refresh_token",
    client_id: "cli",
    client_secret: "cli-secret",
    refresh_token: "refresh-me",
  };
  expect(grants.map(({ claims }) => claims)).toEqual([form, { ...form, target_audience: "hr" }]);
  expect(bearers()).toEqual(["access-1", expect.stringMatching(/^head\./)]);
  expect(api.requests[0].headers["x-goog-user-project"]).toBe("billing");
  expect([...secrets]).toEqual(expect.arrayContaining(["cli-secret", "refresh-me"]));
});

const NOT_RSA =
  "the Google key's private_key is not an RSA key in PEM form. Check that it is whole, and that its line breaks are written as \\n.";

test.each([
  [
    "cut off",
    JSON.stringify(ACCOUNT).slice(0, 300),
    "the Google key is not a JSON object. Give the whole text of the key's JSON file.",
  ],
  ["without an address", { ...ACCOUNT, client_email: 7 }, "the Google key has no client_email"],
  ["damaged", { ...ACCOUNT, private_key: ACCOUNT.private_key.slice(0, 300) }, NOT_RSA],
  ["elliptic", { ...ACCOUNT, private_key: pem(generateKeyPairSync("ed25519")) }, NOT_RSA],
  ["without a refresh token", { ...USER, refresh_token: "" }, "the Google key has no refresh_token"],
  ["federated", { type: "external_account" }, "the Google key's type is neither service_account nor authorized_user"],
])("a key that is %s is refused", async (_, written, message) => {
  const key = typeof written === "string" ? written : JSON.stringify(written);
  const { send } = run({ transport: fakeNetwork(() => ({})).transport });
  expect(await send(API, google({ key }))).toEqual(failure("final", message));
});

describe("with no key", () => {
  test("GOOGLE_APPLICATION_CREDENTIALS names one, for that run alone", async () => {
    const { api, keyOf, bearers } = await cloud();
    const env = { ...OFFLINE, GOOGLE_APPLICATION_CREDENTIALS: `${folder({ "key.json": keyOf(ACCOUNT) })}/key.json` };
    const { send, tokens } = run({ env });
    await send(api.url, google());
    expect(await run({ tokens }).send(api.url, google())).toEqual(
      failure("final", expect.stringMatching(/^found no Google credentials .* switches the server off$/)),
    );
    expect(bearers()).toEqual(["access-1"]);
  });

  test.each([
    [JSON.stringify(USER), "cannot read the file that GOOGLE_APPLICATION_CREDENTIALS names: ENOENT"],
    [".", "GOOGLE_APPLICATION_CREDENTIALS names something other than a small file"],
  ])("a variable that names no file is not quoted", async (value, message) => {
    const env = { ...OFFLINE, GOOGLE_APPLICATION_CREDENTIALS: value };
    expect(await run({ env, transport: fakeNetwork(() => ({})).transport }).send(API, google())).toEqual(
      failure("final", message),
    );
  });

  test("the metadata server gives both kinds of token", async () => {
    const { api, bearers } = await cloud();
    const metadata = await service(({ url, headers }) => {
      if (headers["metadata-flavor"] !== "Google") return { status: 403 };
      return url.includes("/token?") ? { json: { access_token: "machine", expires_in: 900 } } : { body: jwt({}) };
    });
    const { send, secrets } = run({ env: { GCE_METADATA_HOST: new URL(metadata.url).host } });
    await send(api.url, google());
    await send(api.url, google({ token: "identity", audience: "a&b" }));
    expect(metadata.requests.map(({ url }) => url)).toEqual([
      "/computeMetadata/v1/instance/service-accounts/default/token?scopes=read%2Cwrite",
      "/computeMetadata/v1/instance/service-accounts/default/identity?audience=a%26b&format=full",
    ]);
    expect(bearers()).toEqual(["machine", jwt({})]);
    expect(secrets).toEqual(new Set(bearers()));
  });
});
