import { expect, test } from "vitest";
import { plugin } from "../../support/host.js";
import { localHost } from "../../support/local-host.js";
import { service } from "../../support/service.js";
import { problemsOf, tried } from "./support.js";

const SECRET = "s3cret-4f9a1c77";
const MB = 1024 * 1024;
const draft = (attributes, rest = "", name = "sample") =>
  plugin(`connection: { url: {}, ${attributes} }\nsteps:\n  - rest: { url: "{{url}}", ${rest} }\n`, name);

test("a stored secret stays masked whatever the draft says, and its use is audited", async () => {
  const [host, api] = await Promise.all([
    localHost("sqlite", { env: { THE_TOKEN: SECRET } }),
    service(() => ({ json: { echo: SECRET }, headers: { "x-echo": SECRET } })),
  ]);
  const connection = (name, token) =>
    `kind: connection\nname: ${name}\nplugin: sample\nvalues: { url: "${api.url}", user: me, Token: ${token} }`;
  await host.apply(
    draft("user: {}, token: { type: password }"),
    connection("prod", SECRET),
    connection("env", "{ env: THE_TOKEN }"),
  );

  for (const text of [
    draft("token: {}", 'method: POST, query: { t: "{{token}}" }, json: { t: "{{token|base64}}" }'),
    draft("renamed: { type: password }"),
  ]) {
    const { seen, of, test } = await tried(host, { text, connection: "prod", record: "a.test.yaml" });
    expect(of("reply")[0].body.text).toBe('{"echo":"******"}');
    expect(test.replays).toBe(true);
    expect(JSON.stringify(seen)).not.toMatch(new RegExp(`${SECRET}|${btoa(SECRET)}`));
  }
  expect(api.requests[0].url).toBe(`/?t=${SECRET}`);
  for (const token of ["{ type: select, options: [a] }", "{ type: toggle }", "{ allow: numbers }"]) {
    const problems = await problemsOf(host, { text: draft(`token: ${token}`), connection: "prod" });
    expect(problems).toMatchObject([{ path: "connection" }]);
    expect(JSON.stringify(problems)).not.toMatch(/s3cret|\\"s\\"/);
  }
  expect(await problemsOf(host, { text: draft("", "", "other"), connection: "prod" })).toMatchObject([
    { path: "connection", message: 'the connection "prod" is for the plug-in "sample", not for "other"' },
  ]);

  const author = await host.as("author");
  const ask = async (name) =>
    (await author.call("POST", "/drafts/try", { draft: { text: draft("") }, connection: name })).status;
  expect([await ask("prod"), await ask("env")]).toEqual([200, 403]);
  const { items } = await host.ok("GET", "/events?subject=connection/prod");
  expect(items.filter(({ type }) => type === "connection.tried")).toHaveLength(3);
  expect(items.at(-1)).toMatchObject({ actor: expect.stringContaining("author"), data: { plugin: "sample" } });
});

test("a reply's own secret is masked in it, before it is cut, or the reply is left out", async () => {
  const replies = {
    "/login": { json: { session: SECRET }, headers: { "x-session": SECRET } },
    "/long": { body: `${"x".repeat(MB - 9)}${SECRET} and more` },
    "/broken": { body: `{"session": "an0ther-one"`, headers: { "x-session": "an0ther-one" } },
  };
  const [host, { url }] = await Promise.all([localHost(), service((request) => replies[request.url])]);
  const keep = "rules: [{ keep: { session: { from: $.session, secret: true } } }]";
  const text = plugin(`
connection: { password: { type: password } }
steps:
  - { rest: { url: "${url}/login", auth: { type: basic, user: me, password: "{{password}}" } }, ${keep} }
  - { rest: { url: "${url}/long", headers: { x-session: "{{session}}" } }, append: { response: false } }
  - { rest: { url: "${url}/broken" }, ${keep} }`);
  const { seen, of } = await tried(host, { text, connectionValues: { password: "pa55word" } });
  const [login, long, broken] = of("reply");
  expect(of("call").map(({ headers }) => headers)).toEqual([
    [["authorization", "Basic ******"]],
    [["x-session", "******"]],
    [],
  ]);
  expect(login).toMatchObject({ body: { text: '{"session":"******"}' }, parameters: { session: "******" } });
  expect([long.body.text.slice(-10), long.body.cut]).toEqual(["x****** an", true]);
  expect(broken.body).toBeUndefined();
  expect(JSON.stringify(seen).match(/s3cret|an0ther|pa55word/)).toBeNull();
});

test("a token is fetched anew for each try, and recorded without its value", async () => {
  const api = await service(({ url }) => ({
    json: url === "/token" ? { access_token: SECRET, expires_in: 3600 } : {},
  }));
  const host = await localHost();
  const auth = `auth: { type: oauth2, tokenUrl: "{{url}}/token", clientId: me, clientSecret: "{{key}}" }`;
  const request = {
    text: draft("key: { type: password }", `path: /a, ${auth}`),
    connectionValues: { url: api.url, key: "cl1ent-key" },
  };
  await tried(host, request);
  const { seen, of, test } = await tried(host, { ...request, record: "a.test.yaml" });
  expect(of("call")).toMatchObject([{ line: `GET ${api.url}/a`, headers: [["authorization", "Bearer ******"]] }]);
  expect(test).toMatchObject({ replays: true, yaml: expect.stringContaining("/token") });
  expect(JSON.stringify(seen)).not.toMatch(/s3cret|cl1ent/);
});
