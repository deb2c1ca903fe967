import { describe, expect, test } from "vitest";
import { Missed } from "../../designer/tests/coverage.js";
import { rowTitle, splitAtDifference } from "../../designer/tests/difference-text.js";
import { addTest, duplicateTest, namesIn, recordingFile, removeTest } from "../../designer/tests/test-files.js";
import { YamlText } from "../../designer/text/index.js";
import { parametersNeeded, secretsIn } from "../../designer/try/needs.js";
import { follow } from "../../designer/try/follow.js";
import { partAt } from "../../designer/try/places.js";
import { startTimeline, withEvent } from "../../designer/try/timeline.js";
import { reasonInFormWords } from "../../designer/try/words.js";

const doc = YamlText.of(`presets: { api: { headers: { x: "{{token}}" } } }
pre:
  command: login
  rules: [{ keep: { token: { from: body, secret: true } } }]
steps:
  - command: start
    rules: [{ keep: { id: body, seen: body } }]
  - name: Wait
    if: { "{{seen}}": yes }
    rest: { preset: api, path: "/{{id}}" }
    verify:
      command: poll {{state}}
      rules:
        - keep: { state: body }
        - when: { body: bad }
          then: fail
`);
const FAIL = ["steps", 1, "verify", "rules", 1];

describe("places", () => {
  test("a position gives its rule, or what holds its call", () => {
    expect(partAt(doc, { line: 15, column: 11 })).toEqual(FAIL);
    expect(partAt(doc, { line: 12, column: 7 })).toEqual(["steps", 1, "verify"]);
    expect(partAt(doc, { line: 4, column: 11 })).toEqual(["pre", "rules", 0]);
  });

  test("a rule is followed through edits, and never taken for another", () => {
    const after = (edited) => follow(FAIL, doc.data, edited.data);
    const rules = FAIL.slice(0, -1);
    expect(after(doc.move(["steps"], 1, 0).set(["steps", 0, "name"], "Other"))).toEqual(FAIL.with(1, 0));
    expect(after(doc.insert(rules, 0, { print: "x" }).set([...rules, 2, "then"], "complete"))).toEqual(FAIL.with(4, 2));
    expect(after(doc.set(FAIL, undefined))).toBeUndefined();
    expect(after(doc.set(["steps", 1], { name: "New", command: "x", verify: { rules: [{}, {}] } }))).toBeUndefined();
  });

  test("a mark moves with its rule, and goes when the rule changes", () => {
    const coverage = { missed: [{ at: { line: 15, column: 11 } }, { at: { line: 6, column: 5 } }] };
    const missed = new Missed(doc, { tests: [{}], coverage });
    const moved = doc.move(FAIL.slice(0, -1), 1, 0);
    expect([0, 1].map((index) => missed.has(FAIL.with(4, index), moved))).toEqual([true, false]);
    expect(missed.has(FAIL, doc.set([...FAIL, "when", "body"], "worse"))).toBe(false);
    expect([missed.has(["steps", 0], doc), missed.has(["steps", 0, "command"], doc)]).toEqual([true, true]);
    expect(new Missed(doc, { tests: [], coverage }).has(FAIL, doc)).toBe(false);
  });
});

test("a step alone needs what earlier steps keep for its calls and its preset", () => {
  expect(parametersNeeded(doc, ["steps", 1], false)).toEqual(["id", "token"]);
  expect(parametersNeeded(doc, ["steps", 1], true)).toEqual(["id"]);
  expect(secretsIn(doc.data)).toEqual(["token"]);
});

test.each([
  [
    'Step "A" failed: verify rule 2: $.a is "abort rule 1"',
    'Step "A" failed: “Wait until done” rule 2: $.a is "abort rule 1"',
  ],
  ['Step "pre" failed: verify timed out after 1s', 'Step "Before" failed: “Wait until done” timed out after 1s'],
  ['Call 2, from output of step "verify", is', 'Call 2, from “Follow the log” of step "verify", is'],
])("a reason is put in the words of the forms: %s", (reason, shown) => {
  expect(reasonInFormWords(reason)).toBe(shown);
});

test("a failed test names its rows, and marks the words that differ", () => {
  expect(["status", "step pre", "$.a.b", "x-id"].map(rowTitle)).toEqual([
    "Job status",
    "Step Before",
    "Body: a.b",
    "x-id",
  ]);
  expect(splitAtDifference("GET /sales/7", "GET /costs/7")).toEqual(["GET /", "sales", "/7"]);
  expect(splitAtDifference("a a", "a a a")).toEqual(["a a", "", ""]);
});

describe("the timeline", () => {
  let number = 0;
  const exchange = (slot, text, parameters = {}) => [
    { type: "call", call: ++number, step: "Work", slot, line: slot },
    { type: "reply", call: number, code: 200, body: { text }, matched: [], parameters },
  ];
  const wait = { type: "waiting", step: "Work", ms: 10, why: "for the next poll" };
  const stepAfter = (events) => events.flat().reduce(withEvent, startTimeline()).steps[0];

  test("equal polls fold, also with a log between them", () => {
    const polls = Array.from({ length: 3000 }, () => [...exchange("output", ""), ...exchange("verify", "busy"), wait]);
    const { rows } = stepAfter([...polls, exchange("verify", "done", { state: "done" })]);
    expect(rows.map(({ call, times, changed, waited }) => [call.slot, times, changed, waited?.ms])).toEqual([
      ["output", 3000, [], undefined],
      ["verify", 3000, [], 30_000],
      ["verify", 1, [["state", "done"]], undefined],
    ]);
  });

  test("of thousands that differ, the first and the last are kept", () => {
    const { rows, dropped } = stepAfter(Array.from({ length: 3000 }, (_, index) => exchange("verify", `${index}`)));
    expect([rows[0].reply.body.text, rows.at(-1).reply.body.text, rows.length + dropped]).toEqual(["0", "2999", 3000]);
    expect(rows.length).toBe(500);
  });
});

describe("test files", () => {
  const recorded = 'name: run\nwith: { n: "007" }\ncalls: []\n';

  test("a recording starts a file, or joins one and keeps its comments", () => {
    expect(recordingFile({ "b.test.yaml": "", "a.test.json": "", "a.wsdl": "" })).toBe("b.test.yaml");
    const first = addTest(undefined, recorded, "one");
    expect(first).toBe('plugin: plugin.yaml\n\ntests:\n  - name: one\n    with: { n: "007" }\n    calls: []\n');
    const second = addTest(`# Mine\n${first}`, recorded, "two: 2");
    expect([second.startsWith(`# Mine\n${first}`), namesIn(second)]).toEqual([true, ["one", "two: 2"]]);
    expect(() => addTest("tests: [", recorded, "one")).toThrow("cannot be read");
  });

  test("a copy gets a name of its own, and the last test takes its file with it", () => {
    const file = YamlText.of(addTest(undefined, recorded, "one"));
    const two = YamlText.of(duplicateTest(file, 0));
    expect(namesIn(two)).toEqual(["one", "one (2)"]);
    expect([namesIn(removeTest(two, 0)), removeTest(file, 0)]).toEqual([["one (2)"], undefined]);
  });
});
