import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { folder } from "../support/folder.js";
import { EXPORT, WSDL, runTest } from "../support/testkit.js";

const SUBMIT = "{ request: POST https://api.test/exports, reply: { json: { id: 7 } } }";
const poll = (state, more = "") =>
  `{ request: GET https://api.test/exports/7, reply: { json: { state: ${state} } }, ${more} }`;
const calls = (...list) => `calls:\n${list.map((call) => `  - ${call}\n`).join("")}`;

describe("virtual time", () => {
  test("a wait of two hours runs to its time-out", async () => {
    const text = `${calls(SUBMIT, poll("running", "times: 240"))}expect: { status: failed, elapsed: 120m, reason: { contains: timed out } }`;
    expect(await runTest(EXPORT, text)).toBe("passed");
  });

  test.each([
    ["59s", `${poll("done")}`, "{ status: ok, elapsed: 59s }"],
    ["61s", undefined, "{ status: failed, elapsed: 1m, reason: { endsWith: timed out after 1m } }"],
  ])("a reply that takes %s", async (delay, next, outcome) => {
    const slow = SUBMIT.replace("json:", `delay: ${delay}, json:`);
    expect(await runTest(EXPORT, `${calls(slow, ...(next ? [next] : []))}expect: ${outcome}`)).toBe("passed");
  });

  test("an abort comes at its time, before a poll that is due then", async () => {
    const list = calls(SUBMIT, poll("running", "times: 2"), "request: DELETE https://api.test/exports/7");
    expect(await runTest(EXPORT, `abortAfter: 1m\n${list}expect: { status: aborted, elapsed: 1m }`)).toBe("passed");
  });

  test("an abort lets a slow submission answer first", async () => {
    const list = calls(SUBMIT.replace("json:", "delay: 3s, json:"), "request: DELETE https://api.test/exports/7");
    expect(await runTest(EXPORT, `abortAfter: 1s\n${list}expect: { status: aborted, elapsed: 3s }`)).toBe("passed");
  });

  test("capture runs beside a slow command, and an abort cuts both short", async () => {
    const plugin = `
steps:
  - command: work
    rules: [{ keep: { id: line } }]
    capture: { every: 10m, command: peek }
    abort: { command: "stop {{id}}" }`;
    const list = calls(
      "{ command: work, reply: { stdout: j-1, delay: 1h } }",
      "{ command: peek, times: 2 }",
      "command: stop j-1",
    );
    expect(await runTest(plugin, `abortAfter: 25m\n${list}expect: { status: aborted, elapsed: 25m }`)).toBe("passed");
  });

  test("`now`, `zone`, `env`, `variables`, `id` and `lastRun` are all that the job knows of the world", async () => {
    const plugin = `
attributes: { day: { default: '@now("MM-dd HH")' } }
steps: [{ if: { lastRun: failed }, command: "x {{day}} {{env.A}} [{{env.PATH}}] {{var.V}} {{run.id}}" }]`;
    const settings =
      "now: 2027-03-01 05:00\nzone: Asia/Tokyo\nenv: { A: a }\nvariables: { V: v }\nid: r\nlastRun: failed\n";
    expect(await runTest(plugin, settings + calls('command: "x 03-01 05 a [] v r"'))).toBe("passed");
  });
});

describe("network errors", () => {
  const plugin = 'steps: [{ rest: { url: "https://api.test", method: POST, retry: 1 } }]';
  test.each([
    ["error: connection refused", 2],
    ["error: ENOTFOUND", 2],
    ["error: ECONNRESET", 1],
    ["error: timeout", 1],
    ["error: no route, delivery: unsent", 2],
  ])("a POST with %s is made %i times", async (reply, times) => {
    const list = calls(`{ request: POST https://api.test, reply: { ${reply} }, times: ${times} }`);
    expect(await runTest(plugin, `${list}expect: { status: failed }`)).toBe("passed");
  });
});

describe("requests", () => {
  test("a token request and each redirect are calls, and each test starts with no token", async () => {
    const plugin = `
presets: { api: { url: "https://api.test", auth: { type: oauth2, tokenUrl: "https://login.test/token", clientId: me, clientSecret: a b&c } } }
steps: [{ rest: { preset: api, path: /a } }, { rest: { preset: api, path: /b } }]`;
    const text = calls(
      "{ request: POST https://login.test/token, fields: { client_secret: a b&c, scope: { exists: false } }, reply: { json: { access_token: tok-1 } } }",
      "{ request: GET https://api.test/a, headers: { Authorization: Bearer tok-1 } }",
      "{ request: GET https://api.test/b, reply: { status: 302, headers: { Location: https://cdn.test/b } } }",
      "{ request: GET https://cdn.test/b, headers: { authorization: { exists: false } } }",
    );
    expect([await runTest(plugin, text), await runTest(plugin, text)]).toEqual(["passed", "passed"]);
  });

  test("any word stands for a Google key, and an upload is signed for AWS without its file", async () => {
    const plugin = `
steps:
  - rest: { url: "https://g.test", auth: { type: google, key: any } }
  - rest:
      url: https://aws.test
      method: POST
      multipart: { note: hi, data: { file: none.csv } }
      auth: { type: aws, region: eu-west-1, accessKey: AKID, secretKey: secret-key }`;
    const text = calls(
      "{ request: POST https://oauth2.googleapis.com/token, reply: { json: { access_token: tok-1 } } }",
      "{ request: GET https://g.test, headers: { authorization: Bearer tok-1 } }",
      '{ request: POST https://aws.test, fields: { note: hi, data: "@none.csv" }, headers: { x-amz-date: 20250101T000000Z } }',
    );
    expect(await runTest(plugin, text)).toBe("passed");
  });

  test("a SOAP call is checked by XPath, and answered with content or a fault", async () => {
    const step = "soap: { wsdl: ledger.wsdl, operation: Close, args: { period: Q<4> } }";
    const text = calls(
      '{ request: POST https://ledger.test/soap, fields: { //Close/period: Q<4> }, reply: { soap: "<ticket>T-1</ticket>", delay: 1s } }',
      "{ request: POST https://ledger.test/soap, reply: { fault: Books & records are locked } }",
    );
    const outcome =
      "abortAfter: 1h\nexpect: { status: failed, parameters: { t: T-1 }, reason: { contains: Books & records } }";
    const plugin = `steps: [{ ${step}, rules: [{ keep: { t: //ticket } }] }, { ${step} }]`;
    expect(await runTest(plugin, text + outcome, { "ledger.wsdl": WSDL })).toBe("passed");
  });

  test.each([
    ["json: { rows: [1.0, 2.5], report: sales }", true],
    ["json: { rows: [2.5, 1], report: sales }", false],
    ['json: { rows: ["1", 2.5], report: sales }', false],
    ["json: { report: sales }", false],
    ["body: [{ contains: sales }, { contains: rows }]", true],
    ["body: [{ contains: sales }, { contains: costs }]", false],
    ['fields: { "$.rows[*]": { gt: 2 } }', true],
    ["fields: { $.report: [costs, payroll] }", false],
    ["headers: { user-agent: jobwright, host: api.test, content-length: 34 }", true],
    ["headers: { accept: { exists: false } }", false],
    ["headers: { x-other: anything }", false],
  ])("%s fits: %s", async (check, fits) => {
    const result = await runTest(EXPORT, calls(SUBMIT.replace("reply:", `${check}, reply:`), poll("done")));
    expect(result).toMatch(fits ? /^passed$/ : /^Call 1, from step "Export", is not the expected one/);
  });

  test("a long number keeps its digits in a reply", async () => {
    const list = calls(SUBMIT.replace("7", "9007199254740993123"), poll("done").replace("7", "9007199254740993123"));
    expect(await runTest(EXPORT, list)).toBe("passed");
  });
});

describe("commands", () => {
  test("none starts and no file is written, but both can be checked", async () => {
    const dir = folder();
    const plugin = `
connection: { home: { env: TOOL_HOME, default: /opt/tool } }
steps:
  - command: |
      touch ${dir}/made
    rules: [{ save: out.txt }]`;
    const list = calls(
      `{ command: touch ${dir}/made, env: { TOOL_HOME: /opt/tool }, reply: { stdout: saved, stderr: note } }`,
    );
    expect(await runTest(plugin, `${list}expect: { files: { out.txt: saved }, output: { contains: note } }`)).toBe(
      "passed",
    );
    expect(readdirSync(dir)).toEqual([]);
  });

  test("a slow one runs into its time-out", async () => {
    const text = `${calls("{ command: slow, reply: { delay: 1h } }")}expect: { status: failed, elapsed: 5m }`;
    expect(await runTest("steps: [{ command: { script: slow, timeout: 5m } }]", text)).toBe("passed");
  });

  test("`repeat` lists calls that come in turn", async () => {
    const plugin = "steps: [{ command: go, verify: { timeout: 6s, command: check }, capture: { command: peek } }]";
    const text = `${calls("command: go", "{ repeat: [{ command: check }, { command: peek }], times: 3 }")}expect: { status: failed }`;
    expect(await runTest(plugin, text)).toBe("passed");
  });
});

describe("other things to test", () => {
  const plugin = `
attributes:
  queue: { type: lookup, required: true, load: { pre: true, command: list, values: line } }
connectionTest: { command: ping }
pre: { command: login, rules: [{ keep: { key: { from: body, secret: true } } }] }
steps: [{ command: "work {{queue}}" }]`;
  const LOGIN = "{ command: login, reply: { stdout: sess-4711 } }";

  test.each([
    `load: queue\n${calls(LOGIN, '{ command: list, reply: { stdout: "a\\nb\\n" } }')}expect: { values: [a, b] }`,
    `connectionTest: true\n${calls("command: ping")}`,
    "expect: { refused: { contains: is required } }",
    `with: { queue: q }\n${calls(LOGIN, "command: work q")}expect: { parameters: { key: sess-4711 } }`,
    `with: { queue: q }\n${calls(LOGIN, "command: work q")}expect: { parameters: { key: "******" }, output: { notContains: sess } }`,
  ])("%s", async (text) => {
    expect(await runTest(plugin, text)).toBe("passed");
  });

  test("values that are accepted fail a test of `refused`", async () => {
    expect(await runTest(plugin, "with: { queue: q }\nexpect: { refused: { exists: true } }")).toMatch(
      /^The values were not refused/,
    );
  });
});
