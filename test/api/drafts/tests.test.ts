import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { DEFAULT_LIMITS } from "../../../runtime/definitions/index.js";
import { Checker, checkLimitsFor } from "../../../runtime/host/index.js";
import { testReportSchema } from "../../../runtime/protocol/index.js";
import { folder } from "../../support/folder.js";
import { plugin, pollingPlugin } from "../../support/host.js";
import { localHost } from "../../support/local-host.js";

const ECHO = plugin(`steps:
  - name: Echo
    command: echo {{env.HOST_ONLY}}.
    rules:
      - { when: { exit: 0 }, print: fine }
      - { when: { exit: 1 }, then: proceed }`);

async function tester() {
  const host = await localHost("sqlite", { env: { HOST_ONLY: "of the host" } });
  const run = async (text, files) =>
    testReportSchema.parse(await host.ok("POST", "/drafts/test", { draft: { text, files } }));
  return { host, run };
}

test("runs every test file against the draft, and tells what none reaches", async () => {
  const { host, run } = await tester();
  const { tests, problems, coverage } = await run(ECHO, {
    "a.test.yaml": 'plugin: example\ntests:\n  - { name: passes, calls: [{ command: "echo ." }] }\n  - { name: fails }',
    "more/b.test.yml": "tests:\n  - name: slip\n    cals: []",
    "notes.yaml": "no: test",
  });
  expect(tests).toMatchObject([{ file: "a.test.yaml", line: 3, name: "passes" }, { line: 4 }]);
  expect(tests.map(({ failure }) => failure)).toEqual([undefined, expect.stringContaining("one more than")]);
  expect(tests[1].difference).toMatchObject({ rows: [{ label: "command", actual: "echo .", same: false }], line: 4 });
  expect(problems).toMatchObject([{ file: "more/b.test.yml", line: 3, column: 5 }]);
  expect(coverage).toMatchObject({
    steps: { reached: 1 },
    rules: { reached: 1, total: 2 },
    missed: [{ at: { line: 8 } }],
  });

  const none = await run(ECHO);
  expect([none.tests, none.problems, none.coverage.missed.length]).toEqual([[], [], 3]);
  const broken = await host.call("POST", "/drafts/test", { draft: { text: `${ECHO}\nstepz: []` } });
  expect([broken.status, broken.json.problems[0].line]).toEqual([400, 9]);

  const shipped = (name) => readFileSync(join("plugins/example", name), "utf8");
  const example = await run(shipped("plugin.yaml"), { "plugin.test.yaml": shipped("plugin.test.yaml") });
  expect(new Set(example.tests.map(({ failure }) => failure))).toEqual(new Set([undefined]));
});

test("a test reads no file of the host", async () => {
  const { run } = await tester();
  const file = join(folder({ private: "of the host" }), "private");
  const text = plugin(`
attributes: { wsdl: {} }
steps:
  - { if: { "{{wsdl}}": { notEquals: "" } }, soap: { wsdl: "{{wsdl}}", operation: Ping } }
  - rest: { url: "https://a.test", auth: { type: aws, region: eu-west-1, service: s3 } }`);
  const env = `{ AWS_WEB_IDENTITY_TOKEN_FILE: "${file}", AWS_ROLE_ARN: "arn:aws:iam::123456789012:role/r" }`;
  const tests = `plugin: "${file}"
tests:
  - { name: wsdl, with: { wsdl: "${file}" }, expect: { reason: { contains: "outside the plug-in's folder" } } }
  - { name: credentials, env: ${env}, expect: { reason: { contains: can read no file } } }`;
  const report = await run(text, { "a.test.yaml": tests });
  expect([report.problems, report.tests.map(({ failure }) => failure)]).toEqual([[], [undefined, undefined]]);
});

test("tests that go on and on are ended by the time limit, or once nobody waits", async () => {
  const checker = new Checker(folder(), DEFAULT_LIMITS, { ...checkLimitsFor(DEFAULT_LIMITS), time: 700 });
  onTestFinished(() => checker.close());
  const calls = `[{ request: "POST https://a.test/work", reply: { json: { id: 7 } } },
    { request: "GET https://a.test/work/7", reply: { json: {} }, times: 100000000 }]`;
  const given = {
    text: pollingPlugin("https://a.test"),
    files: { "a.test.yaml": `tests: [{ name: long, calls: ${calls} }]` },
  };
  const run = (signal) => checker.run({ task: "test", given }, 0, {}, signal);
  await Promise.all([
    expect(run()).rejects.toThrow("Running these tests takes more time than the limit of 700ms."),
    expect(run(AbortSignal.timeout(20))).rejects.toThrow("given up"),
  ]);
});
