import { expect, test } from "vitest";
import { EXPORT, runTest } from "../support/testkit.js";

const CALLS = `
calls:
  - request: POST https://api.test/exports
    reply: { json: { id: 7 } }
  - request: GET https://api.test/exports/7
    reply: { json: { state: done } }
`;

test("a wrong call shows side by side, with its lines in the test and in the plug-in", async () => {
  const text = CALLS.replace("    reply", "    json: { report: costs, rows: [1, 2.5], due: true }\n    reply");
  expect(await runTest(EXPORT, text)).toBe(`Call 1, from step "Export", is not the expected one.

             expected, a.test.yaml:4:9      actual, plugin.yaml:8:5
  request    POST https://api.test/exports  POST https://api.test/exports
≠ $.report   "costs"                        "sales"
  $.rows[0]  1                              1
  $.rows[1]  2.5                            2.50
≠ $.due      true                           (nothing)`);
});

test("a call that is not listed", async () => {
  expect(await runTest(EXPORT, CALLS.replace("done", "running")))
    .toBe(`Call 3, from verify of step "Export", is one more than the test lists.

           expected, a.test.yaml:6:9  actual, plugin.yaml:13:7
≠ request  (nothing)                  GET https://api.test/exports/7`);
});

test("a call that is never made, with the rule that ended the job", async () => {
  expect(await runTest(EXPORT, `${CALLS.replace("done", "failed")}    times: 2`)).toBe(`Call 3 was never made.

           expected, a.test.yaml:6:9       actual, plugin.yaml:16:11
≠ request  GET https://api.test/exports/7  (nothing)

The job ended failed. Step "Export" failed: verify rule 2: $.state is "failed"`);
});

test("every part of the result that differs", async () => {
  const outcome =
    'expect: { status: ok, elapsed: 90s, steps: { Exprot: ok }, parameters: { id: "7 " }, files: { a.csv: x } }';
  expect(await runTest(EXPORT, CALLS + outcome)).toBe(`The job did not end as expected.

                expected, a.test.yaml:8:36  actual, plugin.yaml:15:11
≠ elapsed       1m30s                       0s
≠ step Exprot   ok                          (nothing)
≠ parameter id  "7 "                        "7"
≠ file a.csv    x                           (nothing)

The job ended ok. Step "Export" succeeded: verify rule 1: $.state is "done"`);
});

test("a test without `expect` needs the job to end well", async () => {
  expect(await runTest(EXPORT, CALLS.replace("done", "failed"))).toMatch(/≠ status +ok +failed/);
});

test.each([
  ["expect: { parameters: {} }", /≠ status +ok +failed/],
  ["expect: { parameters: { key: { notEquals: sess-4711 } } }", /≠ parameter key .* \*{6}\n/],
  ["expect: { output: { cdata: /a } }", /≠ output/],
])("%s does not pass a job that it should not", async (outcome, failure) => {
  const plugin = "steps: [{ command: login, rules: [{ keep: { key: { from: body, secret: true } } }] }]";
  expect(
    await runTest(plugin, `calls: [{ command: login, reply: { exit: 1, stdout: sess-4711 } }]\n${outcome}`),
  ).toMatch(failure);
});

test("a command where a request is expected", async () => {
  expect(
    await runTest("steps: [{ command: GET https://api.test/ }]", "calls: [{ request: GET https://api.test/ }]"),
  ).toMatch(/is not the expected one/);
});

test("a long script shows from just before where it differs", async () => {
  const script = Array.from({ length: 40 }, (_, index) => `step ${index + 1}`).join("\n");
  const result = await runTest(
    `steps: [{ command: ${JSON.stringify(script)} }]`,
    `calls: [{ command: ${JSON.stringify(script.replace("step 20", "step twenty"))} }]`,
  );
  expect(result).toMatch(
    /≠ command +… +…\n +step 18 +step 18\n +step 19 +step 19\n +step twenty +step 20\n.*… \(11 more lines\)/s,
  );
});

test("secrets stay masked, and a difference within one is named", async () => {
  const plugin = "connection: { a: { type: password }, b: { type: password } }\nsteps: [{ command: 'login {{a}}' }]";
  const result = await runTest(
    plugin,
    "connection: { a: first-secret, b: second-secret }\ncalls: [{ command: login second-secret }]",
  );
  expect(result).toMatch(/≠ command +login \*{6} +login \*{6} \(another secret\)$/);
});
