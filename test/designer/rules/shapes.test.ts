import { expect, test } from "vitest";
import { checkText } from "../../../designer/draft/check.js";
import { clausesOf, operandFor } from "../../../designer/rules/comparison.js";
import { newCondition, pointsAtKey } from "../../../designer/rules/conditions.js";
import { withUsesRenamed } from "../../../designer/rules/parameter.js";
import { questionOf } from "../../../designer/rules/sample.js";
import { KINDS_FOR, kindAsTyped, kindOf } from "../../../designer/rules/selector.js";
import { failureIfMissing, startersFor } from "../../../designer/rules/starters.js";
import { YamlText } from "../../../designer/text/index.js";
import { pluginText } from "../../support/plugin.js";
import { simulate } from "../../support/simulate.js";

const CALLS = { command: "echo", rest: { url: "https://a.test" }, soap: { wsdl: "a.wsdl" } };
const withStep = (step) => pluginText(`steps: [${JSON.stringify(step)}]`);

test.each(Object.keys(CALLS))("all that a %s call is offered is valid as it starts", (kind) => {
  const call = { [kind]: CALLS[kind] };
  const when = Object.fromEntries(KINDS_FOR[kind].map((each) => newCondition(each, kind)));
  const rules = [...startersFor(kind, "verify", "").map(({ rule }) => rule("id")), { when, then: "fail" }];
  const test = Object.fromEntries(KINDS_FOR.condition.map((each) => newCondition(each, "condition")));
  expect(checkText(withStep({ if: test, ...call, verify: { ...call, rules } }))).toEqual([]);
  expect(Object.keys(when).map(kindOf)).toEqual(KINDS_FOR[kind]);
});

test("half of a path is never taken for a word of the language", () => {
  expect(["status", "any", "not", "", "$x"].map((text) => kindAsTyped(text, "json"))).toEqual(Array(5).fill(undefined));
  expect([kindAsTyped("//a", "json"), kindAsTyped("{{env.A}}", "template")]).toEqual(["xml", "template"]);
});

test("another operator takes over the values", () => {
  const [list] = clausesOf(["1", "2", "3"]);
  expect(["gt", "between", "noneOf", "missing"].map((operator) => operandFor(operator, list))).toEqual([
    "1",
    ["1", "2"],
    ["1", "2", "3"],
    false,
  ]);
  expect(operandFor("equals", clausesOf("success", true)[0])).toBe("");
});

test.each([
  ["$.a[", "x", true],
  ["status", "status", false],
])("the problem of %s: %s is about its key: %s", (key, value, isKey) => {
  const [problem] = checkText(withStep({ rest: CALLS.rest, rules: [{ when: { [key]: value }, then: "fail" }] }));
  expect(pointsAtKey(problem, key)).toBe(isKey);
});

test("a preview heeds only the conditions that choose its line", () => {
  const when = { exit: "0", line: "a", any: [{ status: "200" }] };
  expect(questionOf({ from: "line", secret: "true" }, when, false, "")).toMatchObject({ when: { line: "a" } });
  expect(questionOf({ from: "header.a", regex: "x" }, when, false, "")).toEqual({
    extraction: { from: "body", regex: "x" },
    all: false,
    text: "",
  });
});

test("uses follow a parameter only from its one definition", () => {
  const renamed = (rules, to = "b") =>
    withUsesRenamed(YamlText.of(withStep({ command: "echo {{a}}", rules })), {}, "a", to)?.text;
  expect(renamed([{ keep: { a: "line" } }])).toContain("echo {{b}}");
  expect(renamed([{ keep: { a: "line" } }, { save: { file: "f", keep: "a" } }])).toBeUndefined();
});

test.each([
  ["rest", "$.id", { json: { id: 1 } }, { json: {} }, { status: 500 }],
  ["command", { from: "line", after: "id=" }, { stdout: "id=1" }, { stdout: "no" }, { exit: 1 }],
])("a %s step can fail because a keep found nothing", (kind, id, ...replies) => {
  const step = { [kind]: CALLS[kind], rules: [{ keep: { id } }, failureIfMissing("id", kind)] };
  const ends = replies.map((reply) => simulate(`steps: [${JSON.stringify(step)}]`, () => reply));
  expect(ends.map(({ status, reason }) => [status, reason.includes("Nothing was found for id")])).toEqual([
    ["ok", false],
    ["failed", true],
    ["failed", false],
  ]);
});
