import { generateKeyPairSync } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { problemsOf, run } from "../support/plugin.js";
import { service } from "../support/service.js";
import { authority, tlsService } from "../support/tls.js";

/** Runs one request with the further `keys`. `{{url}}` is the service, which issues tokens at /token. */
async function send(keys, { x = "", answer = () => ({}), top = "", after = "", ...options } = {}) {
  const api = await service((request, count) =>
    request.url === "/token" ? { json: { access_token: "issued-token" } } : answer(request, count),
  );
  const rest = `{ ${/^preset/.test(keys) ? "" : 'url: "{{url}}", '}${keys} }`;
  const job = await run(`connection: { url: }\nattributes: { x: }\n${top}\nsteps:\n  - rest: ${rest}\n${after}`, {
    connection: { url: api.url },
    with: { x: typeof x === "function" ? x(api.url) : x },
    ...options,
  });
  return { job, requests: api.requests, ...api.requests.at(-1) };
}

const formOf = ({ bytes, headers }) => new Response(bytes, { headers }).formData();
const basic = (login) => `Basic ${Buffer.from(login).toString("base64")}`;

describe("the request line and headers", () => {
  test.each([
    ["", "", "GET /"],
    ["method: delete, path: 'jobs/{{x}}'", "a/b c", "DELETE /jobs/a%2Fb%20c"],
    ["method: '{{x}}'", "propfind", "PROPFIND /"],
    ["query: { a: '{{x|omitEmpty}}', b: ['{{x|omitEmpty}}', 1], c: '{{x|optional}}' }", "", "GET /?b=1&c="],
    ["query: { a: '{{x|omitEmpty}}' }", "0", "GET /?a=0"],
    [
      "path: '/a?b={{x}}', query: { c: [1, '{{x}}'], d: , e: [], f g: 50% }",
      "&",
      "GET /a?b=%26&c=1&c=%26&d=&f%20g=50%25",
    ],
  ])("%s", async (keys, x, expected) => {
    expect((await send(keys, { x })).line).toBe(expected);
  });

  test("a URL that a server supplied is sent as it is", async () => {
    const target = "/a/./b%2Fc?$filter=name%20eq%20'x'&sig=a+b%3D";
    const { url } = await send("preset: next", {
      top: "presets: { next: { url: '{{x}}' } }",
      x: (base) => base + target,
    });
    expect(url).toBe(target);
  });

  test("a header's name can be a template, and an empty one sends nothing", async () => {
    const keys = "headers: { '{{x}}': on, X-Count: 007 }";
    expect((await send(keys, { x: "X-Dry-Run" })).headers).toMatchObject({ "x-dry-run": "on", "x-count": "007" });
    expect(Object.values((await send(keys)).headers)).not.toContain("on");
  });

  test.each([
    ["cookie: '{{x}}'", "a=1; b=2", "a=1; b=2"],
    ["cookie: { a: '{{x}}', b: 2 }", "1", "a=1; b=2"],
    ["cookie: b=2, headers: { cookie: a=1 }", "", "a=1; b=2"],
    ["cookie: '{{x}}'", "", undefined],
  ])("%s", async (keys, x, expected) => {
    expect((await send(keys, { x })).headers.cookie).toBe(expected);
  });

  test.each([
    ["path: '/a/{{x}}'", "..", 'cannot make ".." a segment'],
    ["headers: { X-Id: '{{x}}' }", "1\nX-Admin: yes", "cannot hold a line break"],
    ["cookie: { a: '{{x}}' }", "1; admin=yes", "would start another cookie"],
    ["method: PUT, json: { a: '{{x|json}}' }", '1, "admin": true', "needs JSON"],
  ])("%s refuses %j and sends nothing", async (keys, x, cause) => {
    const { job, requests } = await send(keys, { x });
    expect([job.status, job.reason, requests]).toEqual(["failed", expect.stringContaining(cause), []]);
  });

  test.each([
    ["method: '{{x}}'", "GET /other", "cannot be an HTTP method"],
    ["timeout: '{{x}}'", "soon", '"soon" is not a duration'],
    ["tls: { verify: '{{x}}' }", "maybe", "must be true or false"],
  ])("%s with %j is bad input", async (keys, x, cause) => {
    await expect(send(keys, { x })).rejects.toMatchObject({
      name: "InvalidInput",
      message: expect.stringContaining(cause),
    });
  });

  test("text/javascript is escaped as JSON, and ~ in `json` is null", async () => {
    const text = `method: POST, headers: { content-type: text/javascript }, text: '{"a": "{{x}}"}'`;
    expect(JSON.parse((await send(text, { x: '", "b": "' })).requests[0].body)).toEqual({ a: '", "b": "' });
    expect((await send("method: POST, json: { a: ~, b: '~' }")).requests[0].body).toBe('{"a":null,"b":"~"}');
  });

  test("a text that looks like JSON but has no type is pointed out", async () => {
    const rest = `{ url: "http://api.test", method: POST, text: '{"a": "{{env.X}}"}' }`;
    expect(await problemsOf(`steps: [{ rest: ${rest} }]`)).toEqual([
      expect.stringContaining("warning: this body is sent as plain text"),
    ]);
  });

  test("timeout ends a call that gets no answer", async () => {
    const { job } = await send("timeout: '{{x}}ms'", { x: "50", answer: () => undefined });
    expect(job.reason).toContain("50ms");
  });

  test("tls names the authority to trust", async () => {
    const ca = authority();
    const { url } = await tlsService(ca.issue("127.0.0.1"));
    const step = (tls) => run(`steps: [{ rest: { url: "${url}", tls: ${tls} } }]`, { files: { "ca.pem": ca.cert } });
    const jobs = await Promise.all(["{ ca: ca.pem }", "{ verify: false }", "{}"].map(step));
    expect(jobs.map(({ status }) => status)).toEqual(["ok", "ok", "failed"]);
  });
});

describe("bodies", () => {
  const JSON_TYPE = "application/json";

  test.each([
    [
      "json: { b: 1.10, 2: 1234567890123456789, c: [true, null, '5', 007, no], d: }",
      "",
      JSON_TYPE,
      '{"b":1.10,"2":1234567890123456789,"c":[true,null,"5","007","no"],"d":null}',
    ],
    [
      "json: { a: '{{x}}', b: '{{x|json}}', c: 'n{{x|json}}', '{{x}}': [] }",
      "5.0",
      JSON_TYPE,
      '{"a":"5.0","b":5.0,"c":"n5.0","5.0":[]}',
    ],
    ["json: '{{x|json}}'", '{"id": 9007199254740993}', JSON_TYPE, '{"id": 9007199254740993}'],
    ["json: {}, headers: { content-type: application/merge-patch+json }", "", "application/merge-patch+json", "{}"],
    ["json: ['{{x}}'], headers: { Content-Type: '{{x}}' }", "", JSON_TYPE, '[""]'],
    ["form: { a: '{{x}}', b: [], c: [1, 2] }", "1+1 =2", "application/x-www-form-urlencoded", "a=1%2B1%20%3D2&c=1&c=2"],
    ["text: 'say {{x}}'", '"<é>"', "text/plain; charset=utf-8", 'say "<é>"'],
    [`text: '{"a": "{{x}}"}', headers: { Content-Type: ${JSON_TYPE} }`, '"\n', JSON_TYPE, '{"a": "\\"\\n"}'],
    ["text: '<a>{{x}}{{x|raw}}</a>', headers: { Content-Type: text/xml }", "<b/>", "text/xml", "<a>&lt;b/&gt;<b/></a>"],
    ["file: '{{x}}'", "pay.csv", "text/csv", "id\n7\n"],
  ])("%s", async (keys, x, type, body) => {
    const sent = await send(`method: POST, ${keys}`, { x, files: { "pay.csv": "id\n7\n" } });
    expect([sent.headers["content-type"], sent.body]).toEqual([type, body]);
  });

  test("multipart takes texts, files by path and URL, and leaves out an empty file", async () => {
    const sent = await send(
      `method: POST, multipart: {
        note: [one, '{{x}}'], 'n{{x|base64}}': { text: '{"q": "{{x}}"}', contentType: application/json },
        local: { file: pay.csv, filename: may.csv, contentType: application/yaml },
        remote: { file: '{{url}}/logo.png' }, optional: { file: '{{env.UNSET}}' } }`,
      { x: 'a"b', files: { "pay.csv": "id" }, answer: () => ({ body: "pixels" }) },
    );
    const form = await formOf(sent);
    const describeFile = async (file) => [file.name, file.type, await file.text()];
    expect([...form.keys()]).toEqual(["note", "note", "nYSJi", "local", "remote"]);
    expect([form.getAll("note"), form.get("nYSJi")]).toEqual([["one", 'a"b'], '{"q": "a\\"b"}']);
    expect(await describeFile(form.get("local"))).toEqual(["may.csv", "application/yaml", "id"]);
    expect(await describeFile(form.get("remote"))).toEqual(["logo.png", "image/png", "pixels"]);
  });

  test("any value arrives unchanged in every place", async () => {
    const unit = fc.constantFrom(..."\"'\\/%&+=?#<>$ é", "%41", "{{url}}", "${HOME}", "%%DATE");
    const post = (body) => `  - rest: { url: "{{url}}", method: POST, ${body} }\n`;
    const after = post("form: { f: '{{x}}' }") + post("multipart: { m: '{{x}}' }");
    const keys =
      "method: PUT, path: '/{{x}}', query: { q: '{{x}}' }, headers: { H: '{{x}}' }, cookie: { c: '{{x}}' }, json: ['{{x}}']";
    const property = fc.asyncProperty(fc.string({ unit }), async (inner) => {
      const x = `(${inner})`;
      const [first, form, multipart] = (await send(keys, { x, after })).requests;
      const { pathname, searchParams } = new URL(first.url, "http://api.test");
      const arrived = [
        decodeURIComponent(pathname.slice(1)),
        searchParams.get("q"),
        first.headers.h,
        first.headers.cookie.slice(2),
      ];
      arrived.push(JSON.parse(first.body)[0], (await formOf(form)).get("f"), (await formOf(multipart)).get("m"));
      expect(arrived).toEqual(Array(7).fill(x));
    });
    await fc.assert(property, { numRuns: 15 });
  });
});

describe("presets", () => {
  const top = `presets:
  api:
    url: "{{url}}/v1"
    path: /default
    method: POST
    query: { a: 1, b: 2 }
    headers: { X-A: 1, X-B: 2 }
    json: { from: preset }
    auth: { type: bearer, token: preset-token }`;

  test("give every key", async () => {
    expect(await send("preset: api", { top })).toMatchObject({
      line: "POST /v1/default?a=1&b=2",
      headers: { "x-a": "1", authorization: "Bearer preset-token" },
      body: '{"from":"preset"}',
    });
  });

  test("yield to the call: headers and query by name, the rest as a whole", async () => {
    const keys =
      "preset: api, path: /own, method: PUT, query: { a: [], c: 3 }, headers: { x-b: 3 }, form: { f: 1 }, auth: { type: none }";
    const { line, headers, body } = await send(keys, { top });
    expect([line, headers["x-a"], headers["x-b"], headers.authorization, body]).toEqual([
      "PUT /v1/own?b=2&c=3",
      "1",
      "3",
      undefined,
      "f=1",
    ]);
  });
});

describe("auth", () => {
  const fieldsOf = ({ body }) => Object.fromEntries(new URLSearchParams(body));

  test("basic, at once or on a challenge", async () => {
    const answer = ({ headers }) =>
      headers.authorization ? {} : { status: 401, headers: { "www-authenticate": "Basic" } };
    const logins = async (more) =>
      (await send(`auth: { type: basic, user: svc, password: '{{x}}'${more} }`, { x: "pw:é", answer })).requests.map(
        ({ headers }) => headers.authorization,
      );
    expect(await logins("")).toEqual([basic("svc:pw:é")]);
    expect(await logins(", preemptive: false")).toEqual([undefined, basic("svc:pw:é")]);
  });

  test("oauth2 with a client, extra fields and headers", async () => {
    const { requests } = await send(
      `auth: { type: oauth2, tokenUrl: '{{url}}/token', clientId: app, clientSecret: '{{x}}', scope: '{{env.UNSET}}',
        fields: { audience: '{{x}}' }, headers: { X-Tenant: north } }`,
      { x: "s&cret" },
    );
    expect(fieldsOf(requests[0])).toEqual({
      grant_type: "client_credentials",
      client_id: "app",
      client_secret: "s&cret",
      audience: "s&cret",
    });
    expect([requests[0].headers["x-tenant"], requests[1].headers.authorization]).toEqual([
      "north",
      "Bearer issued-token",
    ]);
  });

  test("oauth2 with a password, a login and JSON; its token as a parameter of this call and later ones", async () => {
    const { job, requests } = await send(
      `headers: { Authorization: 'Token {{session}}' }, auth: { type: oauth2, tokenUrl: '{{url}}/token', grant: password,
        user: ada, password: lovelace, basic: { user: gate, password: keeper }, contentType: application/json, keep: session }`,
      { after: "  - rest: { url: '{{url}}', query: { t: '{{session}}' } }" },
    );
    const [login, first, second] = requests;
    expect(JSON.parse(login.body)).toEqual({ grant_type: "password", username: "ada", password: "lovelace" });
    expect([login.headers.authorization, first.headers.authorization]).toEqual([
      basic("gate:keeper"),
      "Token issued-token",
    ]);
    expect([second.url, job.parameters]).toEqual(["/?t=issued-token", { session: "******" }]);
    expect(job.output).not.toContain("issued-token");
  });

  test("aws with keys, which do not fall back to the machine's when they are empty", async () => {
    const keys = "auth: { type: aws, region: eu-west-2, accessKey: '{{x}}', secretKey: '{{x}}' }";
    const env = { AWS_ACCESS_KEY_ID: "MACHINE", AWS_SECRET_ACCESS_KEY: "machine", AWS_EC2_METADATA_DISABLED: "true" };
    const { headers } = await send(keys, { x: "AKIDSAMPLE", env });
    expect(headers.authorization).toMatch(/Credential=AKIDSAMPLE\/\d{8}\/eu-west-2\/execute-api\//);
    const { job, requests } = await send(keys, { env });
    expect([job.status, requests]).toEqual(["failed", []]);
  });

  test("aws with the machine's role", async () => {
    const keys = {
      AccessKeyId: "ASIAROLE",
      SecretAccessKey: "role-secret",
      Token: "role-token",
      Expiration: "2999-01-01T00:00:00Z",
    };
    const metadata = await service(({ url }) => (url.endsWith("/payroll") ? { json: keys } : { body: "session" }));
    const { headers } = await send("auth: { type: aws, region: eu-west-2, service: glue, role: payroll }", {
      env: { AWS_EC2_METADATA_SERVICE_ENDPOINT: metadata.url },
    });
    expect(headers.authorization).toMatch(/Credential=ASIAROLE\/\d{8}\/eu-west-2\/glue\//);
  });

  test.each([
    ["access", { scope: "https://www.googleapis.com/auth/cloud-platform" }, "access-token"],
    ["identity, audience: payroll", { target_audience: "payroll" }, "identity-token"],
  ])("google, token: %s", async (token, claims, bearer) => {
    const key = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ type: "pkcs8", format: "pem" });
    const { requests } = await send(`auth: { type: google, key: '{{x}}', token: ${token} }`, {
      x: (url) =>
        JSON.stringify({
          type: "service_account",
          client_email: "a@b.test",
          private_key: key,
          token_uri: `${url}/google`,
        }),
      answer: () => ({ json: { access_token: "access-token", id_token: "identity-token" } }),
      env: { METADATA_SERVER_DETECTION: "none" },
    });
    expect(JSON.parse(Buffer.from(fieldsOf(requests[0]).assertion.split(".")[1], "base64url"))).toMatchObject(claims);
    expect(requests[1].headers.authorization).toBe(`Bearer ${bearer}`);
  });
});

test.each([
  ["path: /a", 'error: this request needs a "url", or a preset that has one'],
  ["preset: apo", 'error: there is no preset "apo" (Did you mean "api"?)'],
  ["url: api.test", "does not start with http:// or https://"],
  ["preset: api, method: PSOT", '"PSOT" is not an HTTP method (Did you mean "POST"?)'],
  ["preset: api, json: {}", "warning: this request has a body, but is a GET"],
  ["preset: api, method: PUT, json: {}, text: a", "a request has one body, but this has json and text"],
  [`preset: api, method: PUT, json: '{"a": 1}'`, "warning: this text is sent as one JSON string"],
  ["preset: api, method: PUT, multipart: { a: { filename: b } }", 'a part has either "text" or "file"'],
  ["preset: api, headers: { A: 1, a: 2 }", "the header a is set twice"],
  ["preset: api, headers: { a b: 1 }", `"a b" cannot be a header's name`],
  ['preset: api, headers: { A: "1\\n" }', "cannot hold a line break"],
  ["preset: api, cookie: { a=b: 1 }", `"a=b" cannot be a cookie's name`],
  ["preset: api, timeout: 30", '"30" is not a duration'],
  ["preset: api, auth: { type: aws, region: r, accessKey: a }", '"accessKey" and "secretKey" go together'],
  ["preset: api, auth: { type: oauth2, tokenUrl: u, grant: password, user: a }", 'the password grant needs "password"'],
])("validation of { %s }", async (keys, message) => {
  const problems = await problemsOf(`presets: { api: { url: "http://api.test" } }\nsteps: [{ rest: { ${keys} } }]`);
  expect(problems).toEqual([expect.stringContaining(message)]);
});
