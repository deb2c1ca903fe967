import { expect, test } from "vitest";
import { cli, convert, field, rest, step } from "./build.js";

const login = (authenticationTypeName, more) =>
  rest("/", { restAuthentication: { authStatus: "enabled", authenticationTypeName, ...more } });
const oauth = (more) =>
  login("oauth2", { oauthAuthentication: { oauth2APIAuthorizationEndpoint: "http://api.test/token", ...more } });
const aws = (more) =>
  login("aws", { awsAuth: "accessKey", awsregion: "r", awsaccesskey: "{{pin}}", awssecretkey: "{{pin}}", ...more });

const PLACES = [
  ["oauth2ClientSecret", (value) => oauth({ oauth2ClientSecretCheck: true, oauth2ClientSecret: value })],
  ["oauth2UserPass", (value) => oauth({ grantType: "password", oauth2UserName: "u", oauth2UserPass: value })],
  ["oauthBody", (value) => oauth({ oauthBodyCheck: true, oauthBody: `scope=all&client_secret=${value}` })],
  ["oauthHeaders", (value) => oauth({ oauthHeadersCheck: true, oauthHeaders: `Authorization=Basic ${value}` })],
  ["awsaccesskey", (value) => aws({ awsaccesskey: value })],
  ["awssecretkey", (value) => aws({ awssecretkey: value })],
  ["gcpServiceAccountKey", (value) => login("gcp", { gcpServiceAccountKey: value })],
  ["headersPairs", (value) => rest("/", { headersPairs: [{ key: "authorization", value: `Bearer ${value}` }] })],
  ["headers", (value) => rest("/", { headers: `Accept=text/plain&X-Api-Key=${value}` })],
  ["cookies", (value) => rest("/", { setCookie: true, cookies: `sid=${value}` })],
  ["restEndpoint", (value) => rest("/", { restEndpoint: `http://me:${value}@api.test` })],
  ["URLParams", (value) => rest("/", { URLParams: `a=1&access_token=${value}` })],
  ["body", (value) => rest("/", { httpMethod: "POST", body: { password: value } })],
  ["body", (value) => rest("/", { httpMethod: "POST", body: `<a><Password>${value}</Password></a>` })],
  ["txt", (value) => cli(`fetch -H "Authorization: Bearer ${value}"`)],
];

const convertCall = (call) => convert({ params: [field("pin", { type: "password" })], ops: [step(call)] });
const aboutSecrets = ({ warnings }) => warnings.filter((warning) => warning.includes(" a secret, "));

test.each(PLACES)("a secret in %s is reported and not quoted, and a placeholder is none", async (key, call) => {
  const literal = await convertCall(call("plum4711"));
  expect(aboutSecrets(literal)).toEqual([expect.stringContaining(`"${key}"`)]);
  expect(JSON.stringify(literal.problems)).not.toContain("plum4711");
  expect(aboutSecrets(await convertCall(call("{{pin}}")))).toEqual([]);
});

test.each([
  oauth({ oauth2ClientSecret: "plum4711", oauthBody: "password=plum4711" }),
  cli('TOKEN=$(login)\necho "token: $TOKEN"\nread -p "Password: " PIN'),
  rest("/", { httpMethod: "POST", body: { nextToken: null, token_type: "short", password: "" } }),
])("what is switched off or holds no value is not reported: %j", async (call) => {
  const result = await convertCall(call);
  expect(aboutSecrets(result)).toEqual([]);
  expect(result.yaml).not.toContain("plum4711");
});

test("a password in the place of an attribute's name is neither copied nor quoted", async () => {
  const { yaml, warnings } = await convertCall(login("basic", { restUserName: "pin", restPassword: "plum4711" }));
  expect(warnings).toEqual(['step "Step 1": "restPassword" names no attribute, so the password is empty']);
  expect(yaml).not.toContain("plum4711");
});

test("the default of a text attribute that is named like a secret is reported", async () => {
  const params = ["dbPassword", "tokenUrl"].map((name) => field(name, { defaultValue: "plum4711" }));
  expect((await convert({ params })).warnings).toEqual([
    `attribute "dbPassword": "defaultValue" holds a secret, which is copied into the plug-in's file`,
  ]);
});
