import { expect, test } from "vitest";
import { importCtmai } from "../../runtime/convert/index.js";
import { callsOf, convert, convertStep, exported, field, rest, step } from "./build.js";

async function request(settings, path = "/") {
  const result = await convert({ params: [field("a"), field("b")], ops: [step(rest(path, settings))] });
  const [call] = callsOf(result, { with: { a: "x y", b: "7" } });
  return { ...result, call, headers: Object.fromEntries(call.headers), written: result.plugin.steps[0].rest };
}
const base64 = (text) => Buffer.from(text).toString("base64");

test.each([
  ["http://api.test/v1/", "/runs", "", "/v1/runs"],
  ["http://api.test/v1", "runs//{{b}}/", "", "/v1/runs//7/"],
  ["http://api.test/v1/", "", "", "/v1/"],
  ["http://api.test", "/r?x=1", "q={{a}}&q=2&e=&f=a=b", "/r?x=1&q=x%20y&q=2&e=&f=a=b"],
  ["http://api.test", "/r", "q=1&flag&p=2&q=3", "/r?q=1&flag&p=2&q=3"],
])("%s with %j and %j", async (restEndpoint, path, URLParams, sent) => {
  const { call } = await request({ restEndpoint, URLParams, restURL: "http://stale.test" }, path);
  expect(call.url).toBe(`http://api.test${sent}`);
});

test.each([
  [{ headers: "A=1&B=x&y&C={{b}}=" }, { A: "1", B: "x&y", C: "7=" }],
  [
    {
      headers: "",
      headersPairs: [
        { key: "A", value: 1 },
        { key: "Content-Length", value: "0" },
      ],
    },
    { A: "1" },
  ],
  [{ headers: "Accept=a&accept=b" }, { Accept: "a, b" }],
  [{ body: "x" }, { "Content-Type": "text/javascript" }],
  [{ body: "x", headers: "content-type=text/csv", contentType: "a/b" }, { "Content-Type": "text/csv" }],
  [
    { body: "x", headers: "content-type=text/csv", contentType: "a/b", overrideContentType: true },
    { "Content-Type": "a/b" },
  ],
  [{ setCookie: true, cookies: "s={{b}}" }, { Cookie: "s=7" }],
  [{ setCookie: false, cookies: "s=1" }, {}],
])("the headers of %j", async (settings, expected) => {
  const { headers, warnings } = await request({ httpMethod: "POST", ...settings });
  expect(headers).toEqual(expected);
  expect(warnings).toEqual([]);
});

test("a header that only the older list has is reported", async () => {
  const { warnings } = await request({ headers: "A=1&B=2", headersPairs: [{ key: "A", value: "1" }] });
  expect(warnings).toEqual(['step "Step 1": the header B is not sent, because "headersPairs" lacks it']);
});

test.each([
  [
    { body: { n: 1, s: "1", t: "true", e: "", z: null, l: ["{{a}}"] } },
    "json",
    '{"n":1,"s":"1","t":"true","e":"","z":null,"l":["x y"]}',
  ],
  [{ body: {} }, "json", "{}"],
  [{ body: '{"n": {{b}}}' }, "text", '{"n": 7}'],
  [{ body: "stale", bodyBase64: base64('{ "n": 1 }') }, "text", '{ "n": 1 }'],
  [{ bodyBase64: base64('{"n":1.10,"2":0}') }, "text", '{"n":1.10,"2":0}'],
  [{ body: " a\r\n\tb\n\n" }, "text", " a\r\n\tb\n\n"],
])("the body %j is sent byte for byte", async (settings, key, sent) => {
  const { call, written } = await request({ httpMethod: "PUT", ...settings });
  expect(call).toMatchObject({ method: "PUT", body: { text: sent } });
  expect(written).toHaveProperty(key);
});

test("a number in a body that is stored as JSON keeps its digits", async () => {
  const json = JSON.stringify(exported({ ops: [step(rest("/", { httpMethod: "POST", body: { id: 0 } }))] }));
  const { yaml } = await importCtmai(json.replace('"id":0', '"id":1234567890123456789'), { file: "a" });
  expect(yaml).toContain(`text: '{"id":1234567890123456789}'`);
});

test("a time-out counts only with its switch", async () => {
  expect((await request({ overrideConnection: true, timeout: "{{b}}" })).call.timeout).toBe(7000);
  expect((await request({ overrideConnection: false, timeout: 7 })).written.timeout).toBeUndefined();
});

const aws = {
  authenticationTypeName: "aws",
  awsregion: "r",
  awsaccesskey: "{{a}}",
  awssecretkey: "{{b}}",
  awsiamrolename: "n",
};
const oauth = (more) => ({
  authenticationTypeName: "oauth2",
  oauthAuthentication: {
    oauth2APIAuthorizationEndpoint: "http://api.test/token",
    grantType: "clientCred",
    oauth2ClientId: "id",
    oauth2ClientIdCheck: true,
    oauth2ClientSecret: "{{b}}",
    oauthBody: "scope=all",
    oauthHeaders: "A=1",
    ...more,
  },
});
const token = { type: "oauth2", tokenUrl: "http://api.test/token", clientId: "id" };

test.each([
  [{ ...aws, authStatus: "disabled" }, undefined],
  [{ authenticationTypeName: "none" }, undefined],
  [
    { authenticationTypeName: "basic", restUserName: "a", restPassword: "b" },
    { type: "basic", user: "{{a}}", password: "{{b}}", preemptive: "false" },
  ],
  [
    { ...aws, awsAuth: "accessKey", aws: { awsAuth: "role" } },
    { type: "aws", region: "r", accessKey: "{{a}}", secretKey: "{{b}}" },
  ],
  [
    { ...aws, awsAuth: "role", awsservicename: "s3" },
    { type: "aws", region: "r", service: "s3", role: "n" },
  ],
  [oauth({ oauth2tokenParamName: "T" }), { ...token, keep: "T" }],
  [
    oauth({ oauth2ClientSecretCheck: true, oauthBodyCheck: true, oauthHeadersCheck: true }),
    { ...token, clientSecret: "{{b}}", fields: { scope: "all" }, headers: { A: "1" } },
  ],
  [
    oauth({
      basicAuth: true,
      restUserName: "a",
      restPassword: "b",
      oauthContentTypeCheck: true,
      oauthContentType: "application/json",
    }),
    { ...token, basic: { user: "{{a}}", password: "{{b}}" }, contentType: "application/json" },
  ],
])("the login %j", async (login, auth) => {
  const { written, warnings } = await request({ restAuthentication: { authStatus: "enabled", ...login } });
  expect(written.auth).toEqual(auth);
  expect(warnings).toEqual([]);
});

test.each([
  [
    oauth({ grantType: "password", oauth2UserName: "u", oauth2UserPass: "{{b}}" }),
    { grant: "password", user: "u", password: "{{b}}" },
  ],
  [
    { authenticationTypeName: "gcp", gcpAuthMethod: "access", gcpServiceAccountKey: "{{a}}" },
    { type: "google", key: "{{a}}" },
  ],
])("the login %j is a guess, and says so", async (login, auth) => {
  const { written, warnings } = await request({ restAuthentication: { authStatus: "enabled", ...login } });
  expect(written.auth).toMatchObject(auth);
  expect(warnings).toEqual([expect.stringContaining("is not known, and is taken to mean")]);
});

test("a request with a login that we lack is not sent", async () => {
  const { run } = await convertStep(
    rest("/", { restAuthentication: { authStatus: "enabled", authenticationTypeName: "oci" } }),
  );
  expect(run()).toMatchObject({ status: "failed", calls: ["0s exit 1"] });
});

test("presets change no request", async () => {
  const login = { restAuthentication: { authStatus: "enabled", ...aws } };
  const calls = [
    rest("/a", { headers: "K=1&T=x" }),
    rest("/b", { headers: "K=1&T=x&Own=1", httpMethod: "POST", body: { a: 1 } }),
    rest("/c", { headers: "K=1&T=y" }),
    rest("/d", login),
    rest("/e", login),
    rest("/f", { restEndpoint: "http://other.test" }),
  ];
  const together = await convert({ ops: calls.map((call) => step(call)) });
  expect(together.plugin.presets).toEqual({
    api: { url: "http://api.test", headers: { K: "1", T: "x" } },
    "api-role": { url: "http://api.test", auth: { type: "aws", region: "r", role: "n" } },
  });
  const alone = await Promise.all(calls.map((call) => convertStep(call)));
  expect(callsOf(together)).toEqual(alone.flatMap((each) => callsOf(each)));
});
