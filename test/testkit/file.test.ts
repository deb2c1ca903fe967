import fc from "fast-check";
import { expect, test } from "vitest";
import { EXPORT, runTest, runTests } from "../support/testkit.js";

const PLUGIN =
  "attributes: { a: { required: true }, b: {} }\nsteps: [{ command: 'x {{a}} {{b}} {{env.E}}', rules: [{ keep: { said: body } }] }]";
const REQUEST = "request: GET https://api.test";

test.each([
  ["expects: { status: ok }", '4:5 "expects" is not a key of item 1 of "tests" (Did you mean "expect"?)'],
  ["expect: { staus: ok }", '4:15 "staus" is not a key of "expect" (Did you mean "status"?)'],
  ["expect: { status: }", expect.stringContaining('"status" has no value')],
  ["expect: { status: okay }", expect.stringContaining('"status" cannot be "okay"')],
  ["expect: { output: { contain: x } }", '4:25 "contain" is not a key of "output" (Did you mean "contains"?)'],
  ["expect: { output: {} }", expect.stringContaining("this comparison is empty")],
  ["expect: { output: { matches: '(' } }", expect.stringMatching(/^4:\d+ .*pattern/)],
  ["expect: { output: [a, { contains: b }] }", expect.stringContaining("mixes texts and comparisons")],
  ["expect: { parameters: { sad: { exists: false } } }", '4:29 no rule keeps a parameter "sad" (Did you mean "said"?)'],
  ["expect: { elapsed: 15 }", expect.stringContaining('4:24 "15" is not a duration')],
  ["expect: { values: [a] }", '4:15 "values" goes with "load"'],
  ["calls: [{ command: x, reply: { stdot: y } }]", '4:36 "stdot" is not a key of "reply" (Did you mean "stdout"?)'],
  ["calls: [{ command: x, reply: { status: 500 } }]", '4:36 "status" does not go with the reply to a command'],
  ["calls: [{ command: x, json: {} }]", '4:27 "json" does not go with a command'],
  ["calls: [{ command: x, times: 0 }]", '4:34 "times" must be 1 or more'],
  ["calls: [{ reply: {} }]", '4:13 a call needs "request", "command" or "repeat"'],
  ["calls: [{ request: /exports }]", expect.stringContaining("a request is a method and a whole URL")],
  [`calls: [{ ${REQUEST}, reply: { json: 1, text: a } }]`, expect.stringContaining("a reply has one body")],
  [
    `calls: [{ ${REQUEST}, reply: { error: a, status: 500 } }]`,
    expect.stringContaining('"status" does not go with "error"'),
  ],
  [`calls: [{ ${REQUEST}, fields: { "$.a[": 1 } }]`, expect.stringMatching(/^4:\d+ /)],
  [`calls: [{ ${REQUEST}, headers: { A: 1, a: 2 } }]`, expect.stringContaining('"a" is listed twice')],
  ["connection: { b: 1 }", expect.stringContaining('4:19 "b" is a job attribute')],
  ["load: a", expect.stringContaining('2:5 sample has no lookup called "a"')],
  ["now: soon", expect.stringMatching(/^4:10 .*soon/)],
  ["zone: Mars/Base", expect.stringMatching(/^4:11 .*Mars/)],
])("%s is an error", async (line, problem) => {
  expect(await runTest(PLUGIN, `with: { a: 1 }\n${line}`)).toEqual(problem);
});

test("a missing value shows at its test, and a missing plug-in at its name", async () => {
  expect(await runTest(PLUGIN, "calls:")).toBe('2:5 "a" is required, but has no value');
  expect(await runTests(PLUGIN, "plugin: plugn.yaml\ntests: [{ name: it }]")).toEqual([
    expect.stringMatching(/^1:9 plugn.yaml: there is no such file.*plugin.yaml/),
  ]);
});

test("a test adds to the file's settings, and replaces those that it names", async () => {
  const tests = `
with: { a: 1, b: 2 }
env: { E: e }
tests:
  - { name: shared, calls: [{ command: x 1 2 e }] }
  - { name: own, with: { b: 007 }, env: { E: f }, calls: [{ command: x 1 007 f }] }`;
  expect(await runTests(PLUGIN, tests)).toEqual(["passed", "passed"]);
});

test("a test file saved on Windows gives the same result", async () => {
  const text =
    "tests:\r\n  - name: it\r\n    with: { a: Zoë }\r\n    calls:\r\n      - command: |\r\n          x Zoë\r\n";
  for (const bytes of [Buffer.from(`\uFEFF${text}`, "utf16le"), Buffer.from(text, "latin1")]) {
    expect(await runTests(PLUGIN, "", { "a.test.yaml": bytes })).toEqual(["passed"]);
  }
});

test("no slip in a key leaves a test passing", async () => {
  const tests = `plugin: plugin.yaml
tests:
  - name: it
    connection: { token: abc }
    with: { report: costs }
    abortAfter: 1h
    calls:
      - request: POST https://api.test/exports
        headers: { authorization: { startsWith: Bearer } }
        json: { report: costs, rows: [1, 2.5] }
        reply: { status: 201, json: { id: 7 }, delay: 1s }
      - { request: GET https://api.test/exports/7, reply: { json: { state: done } }, times: 1 }
    expect: { status: ok, parameters: { id: 7 }, steps: { Export: ok }, output: { contains: done }, elapsed: 1s }`;
  expect(await runTests(EXPORT, tests)).toEqual(["passed"]);
  const keys = [...tests.matchAll(/\w+(?=:\s)/g)];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...keys),
      fc.nat(),
      fc.constantFrom("", "z"),
      async ({ 0: key, index }, place, letter) => {
        const at = index + (place % key.length);
        expect(await runTests(EXPORT, tests.slice(0, at) + letter + tests.slice(at + 1))).not.toContain("passed");
      },
    ),
  );
});
