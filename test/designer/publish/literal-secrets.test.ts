import { expect, test } from "vitest";
import { literalSecretsIn } from "../../../designer/publish/literal-secrets.js";
import { YamlText } from "../../../designer/text/index.js";

const found = (yaml) => literalSecretsIn(YamlText.of(yaml).data).map((path) => path.join("."));

test.each([
  ["headers: { Authorization: Bearer abc, Accept: text/plain }", "headers.Authorization"],
  ["headers: { X-API-Key: [abc] }", "headers.X-API-Key.0"],
  ["auth: { type: basic, user: ann, password: abc }", "auth.password"],
  ["auth: { type: oauth2, tokenUrl: 'https://a.test/token', clientSecret: abc, keep: token }", "auth.clientSecret"],
  ["tls: { key: '-----BEGIN PRIVATE KEY-----' }", "tls.key"],
  ["url: 'https://ann:abc@a.test'", "url"],
  ["path: '/a?b={{b}}&access_token=abc'", "path"],
  ["json: { login: { password: abc } }", "json.login.password"],
])("a secret is found in %s", (yaml, path) => {
  expect(found(`presets: { api: { ${yaml} } }`)).toEqual([`presets.api.${path}`]);
});

test("the default of a password is a secret; templates, labels, files and rules are none", () => {
  expect(
    found(`
connection: { token: { label: Token, type: password, default: abc }, url: { default: here } }
show: { token: Token }
steps:
  - rest:
      url: "https://{{user}}:{{password}}@a.test:8443/?token={{token}}"
      headers: { Authorization: "Bearer {{token}}", Idempotency-Key: a }
      auth: { type: basic, password: "" }
      tls: { key: client.pem }
    rules: [{ keep: { token: $.token } }]`),
  ).toEqual(["connection.token.default"]);
});
