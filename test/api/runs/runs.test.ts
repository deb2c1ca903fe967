import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { commandJob, plugin } from "../../support/host.js";
import { localHost } from "../../support/local-host.js";
import { service } from "../../support/service.js";
import { DIALECTS } from "../../support/store.js";

const JSON_TYPE = { "content-type": "application/json" };

describe.each(DIALECTS)("on %s", (dialect) => {
  test("one idempotency key gives one run, also in a race and once the job is gone", async () => {
    const host = await localHost(dialect);
    await host.apply(plugin("attributes: { a: {}, b: {} }\nsteps: [{ command: 'true' }]"));
    const submit = (values) =>
      host.call("POST", "/runs", { plugin: "sample", with: values, hold: true }, { "idempotency-key": "k" });
    const replies = await Promise.all(Array.from({ length: 8 }, () => submit({ a: "1", b: "2" })));
    await host.ok("DELETE", "/plugins/sample");
    replies.push(await submit({ b: 2, a: "1" }));
    expect(
      new Set(replies.map(({ status, json, headers }) => `${status} ${json.id} ${headers.get("location")}`)).size,
    ).toBe(1);
    expect(replies.filter(({ headers }) => !headers.has("idempotent-replayed"))).toHaveLength(1);
    expect((await submit({ a: "other" })).status).toBe(422);
    expect((await host.ok("GET", "/runs")).items).toHaveLength(1);
  });

  test("runs are listed newest first, by job and status, in pages", async () => {
    const host = await localHost(dialect);
    await host.apply(commandJob("Ärger/a", "true"), commandJob("b", "true"));
    const ids = [];
    for (const job of ["Ärger/a", "b", "Ärger/a", "Ärger/a", "b"])
      ids.push((await host.submit({ job, hold: true })).id);
    await host.act(ids[2], "abort");
    const list = async (query) =>
      (await host.ok("GET", `/runs?${new URLSearchParams(query)}`)).items.map(({ id }) => ids.indexOf(id));
    expect([
      await list({ job: "Ärger/a" }),
      await list({ status: "aborted,ok" }),
      await list({ job: "", status: "", limit: "" }),
    ]).toEqual([[3, 2, 0], [2], [4, 3, 2, 1, 0]]);
    const { next } = await host.ok("GET", "/runs?limit=2");
    expect([await list({ after: next, limit: 2 }), (await host.ok("GET", `/runs?after=${next}`)).next]).toEqual([
      [2, 1],
      null,
    ]);
  });
});

test("values keep their digits, and lists and objects arrive whole", async () => {
  const api = await service(() => ({}));
  const host = await localHost();
  await host.apply(
    plugin(
      `attributes: { id: {}, on: { type: toggle }, list: { type: list }, data: {}, none: { default: kept } }\nsteps: [{ rest: { url: "${api.url}", method: POST, json: { all: "{{id}} {{on}} {{list}} {{data}} {{none}}" } } }]`,
    ),
  );
  const body =
    '{"plugin":"sample","with":{"id":1234567890123456789,"on":true,"list":["a",1.10],"data":{"n":1.10},"none":null}}';
  await host.ok("POST", "/runs?wait=20s", Buffer.from(`\uFEFF${body}`, "utf16le"), JSON_TYPE);
  expect(JSON.parse(api.requests[0].body).all).toBe('1234567890123456789 true a 1.10 {"n":1.10} kept');
});

test("bad input is refused with its place, and stores nothing", async () => {
  const host = await localHost("sqlite", { limits: { document: 4096 } });
  await host.apply(commandJob("export", "true"));
  const raw = (text, headers) => host.call("POST", "/runs", Buffer.from(text), { ...JSON_TYPE, ...headers });
  const cases = [
    [
      host.call("POST", "/runs", { jbo: "x", hold: "yes", with: [] }),
      400,
      /(?=.*"path":"jbo".*Did you mean \\"job)(?=.*"path":"hold")(?=.*"path":"with")/,
    ],
    [host.call("POST", "/runs"), 400, /needs \\"job\\", \\"folder\\" or \\"plugin/],
    [host.call("POST", "/runs", { job: "exprot" }), 400, /Did you mean \\"export/],
    [host.call("POST", "/runs", { job: "a\0b" }), 400, /"path":"job"/],
    [host.call("POST", "/runs", { job: "export", plugin: "x" }), 400, /"path":"plugin"/],
    [host.call("POST", "/runs?wait=soon", { job: "export" }), 400, /query.wait.*no duration/],
    [host.call("POST", "/runs", { job: "export" }, { "idempotency-key": "k".repeat(256) }), 400, /Idempotency-Key/],
    [raw('{"job": hunter2}'), 400, /^(?!.*hunter).*not valid JSON/],
    [raw("[".repeat(101)), 400, /limit of 100/],
    [raw(" ".repeat(5000)), 413, /document limit of 4 kB/],
    [raw(gzipSync(" ".repeat(1e6)), { "content-encoding": "gzip" }), 413, /document limit/],
    [raw("{}", { "content-encoding": "gzip" }), 400, /cannot be read/],
    [host.call("GET", "/runs?status=done&limit=0"), 400, /query.status.*query.limit/],
    [host.call("DELETE", "/jobs/export?dryRun=true"), 400, /query.dryRun/],
    [host.call("POST", "/apply", commandJob("export", "false"), { "if-match": '"1"' }), 400, /If-Match/],
    [host.call("GET", "/runs/%00"), 400, /NUL/],
    [host.call("GET", "/runs/%ZZ"), 400, /percent/],
    [host.call("GET", "/runs/absent?wait=20s"), 404, /no such run/],
    [host.call("POST", "/runs/absent/abort"), 404, /no such run/],
    [host.call("DELETE", "/runs"), 405, /POST, GET/],
    [host.call("GET", "/nothing"), 404, /no such route/],
    [host.call("GET", "/nothing", undefined, { authorization: "" }), 401, /token/],
  ];
  for (const [reply, status, text] of cases) {
    const { headers, ...got } = await reply;
    expect([got.status, headers.get("content-type"), got.text]).toEqual([
      status,
      "application/problem+json; charset=utf-8",
      expect.stringMatching(text),
    ]);
  }
  expect((await host.ok("GET", "/runs")).items).toEqual([]);
});

test("load operations and connection tests run at once, and a draft needs the right to change the connection", async () => {
  const api = await service(({ url }) => ({ json: { names: ["a", url] } }));
  const host = await localHost("sqlite", { env: { PATH: process.env.PATH, KEY: "from-outside" } });
  const body = (path) => `
connection: { key: { type: password } }
attributes: { area: {}, name: { type: lookup, required: true, load: { rest: { url: "${api.url}", path: "/{{area}}" }, values: "$.names[*]" } } }
connectionTest: { command: "echo ${path} {{key}}" }
steps: [{ command: "true" }]`;
  await host.apply(
    plugin(body("stored")),
    "{ kind: connection, name: own, plugin: sample, values: { key: hunter2 } }",
    "{ kind: connection, name: admins, plugin: sample, values: { key: { env: KEY } } }",
  );
  const [operator, author] = [await host.as("operator"), await host.as("author")];
  expect(
    await operator.ok("POST", "/plugins/sample/load/name", { connection: "own", with: { area: "north" } }),
  ).toMatchObject({ status: "ok", values: ["a", "/north"] });
  expect((await operator.ok("POST", "/connections/own/test")).output).toMatch(/^stored \*{6}$/m);
  const draft = { draft: plugin(body("draft")) };
  expect((await author.ok("POST", "/connections/own/test", draft)).output).toMatch(/^draft \*{6}$/m);
  const tries = [
    operator.call("POST", "/connections/own/test", draft),
    author.call("POST", "/connections/admins/test", draft),
    host.call("POST", "/connections/admins/test", draft),
    host.call("POST", "/plugins/sample/load/area"),
    host.call("POST", "/connections/absent/test"),
  ];
  expect((await Promise.all(tries)).map(({ status }) => status)).toEqual([403, 403, 200, 400, 404]);
  expect((await host.ok("GET", "/runs")).items).toEqual([]);
});
