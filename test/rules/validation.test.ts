import { expect, test } from "vitest";
import { problemsOf } from "../support/plugin.js";

const inStep = (call, rule) => problemsOf(`steps:\n  - ${call}\n    rules:\n      - ${rule}`);
const REST = "rest: { url: http://127.0.0.1 }";

test("a problem has its place and the nearest word", async () => {
  expect(await inStep(REST, "{ when: { staus: 200 }, then: fail }")).toEqual([
    '6:19 error: "staus" is not a selector (Did you mean "status"?)',
  ]);
});

test.each([
  ["{ when: { status: 200 } }", "error: this rule does nothing"],
  ["{ when: {}, then: fail }", "error: this test is empty"],
  ["{ when: { body: {} }, then: fail }", "error: this comparison is empty"],
  ["{ when: { exit: 0 }, then: fail }", 'A request has no exit code. Use "status".'],
  ["{ when: { status: 2xx }, then: fail }", '"2xx" is not an HTTP status'],
  ["{ when: { previous: failed }, then: fail }", '"previous" belongs in a step\'s "if"'],
  ["{ when: { $.a: { gt: many } }, then: fail }", '"many" is not a number'],
  ["{ when: { $.a: { between: [5, 1] } }, then: fail }", "this range is empty"],
  ["{ when: { $.a: { exists: false, gt: 1 } }, then: fail }", "leaves nothing to compare"],
  ["{ when: { $.a: null }, then: fail }", 'warning: this compares with the text "null"'],
  ["{ when: { body: { matches: '(a' } }, then: fail }", "the pattern is not valid"],
  ["{ keep: { a: '$.a[' } }", "error:"],
  ["{ keep: { a: '//a[' } }", "error:"],
  ["{ keep: { a: '@.id' } }", 'but "when" has no such path'],
  ["{ when: { ./id: 1, //job: x }, then: fail }", "but comes before that path"],
  ["{ keep: { a: { from: body, regex: x, column: 1 } } }", "regex and column cannot be combined"],
  ["{ keep: { a: { from: body, after: x, skipChars: 1 } } }", "after and skipChars cannot be combined"],
  ["{ keep: { a: { from: body, separator: x } } }", '"separator" needs "column"'],
  ["{ then: complete, message: Done }", 'warning: only "then: fail" shows a message'],
  ["{ print: '{{total}}' }", 'nothing defines "total"'],
  ["{ save: ../out.csv }", "leads out of the run's folder"],
])("%s", async (rule, message) => {
  expect(await inStep(REST, rule)).toEqual([expect.stringContaining(message)]);
});

test.each([
  ["{ when: { status: 200 }, then: fail }", 'A command has no HTTP status. Use "exit".'],
  ["{ keep: { a: header.etag } }", "A command has no headers."],
  ["{ when: { exit: success }, then: fail }", '"success" is not an exit code'],
  ["{ when: { exit: '1,2' }, then: fail }", '"1,2" is not an exit code'],
])("of a command: %s", async (rule, message) => {
  expect(await inStep("command: date", rule)).toEqual([expect.stringContaining(message)]);
});

test("a condition has no reply to read", async () => {
  const problems = await problemsOf("steps: [{ if: { body: x }, command: date }]");
  expect(problems).toEqual([expect.stringContaining("A condition has no reply to read")]);
});
