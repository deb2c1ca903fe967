import { expect, test } from "vitest";
import { evaluate } from "../../../designer/rules/evaluate.js";

const marked = ({ taken }) =>
  taken.map(({ hit, from, to }) => `${hit.slice(0, from)}«${hit.slice(from, to)}»${hit.slice(to)}`);

test.each([
  [{ regex: "id (\\d+)" }, "7 is id 7", "7", "7 is id «7»"],
  [{ regex: "(\\d)(?=!)" }, "7 😀 7!", "7", "7 😀 «7»!"],
  [{ regex: "(x)?b+" }, "abb", "bb", "a«bb»"],
  [{ after: "a:", words: "2" }, "b c a:  b c d", "b c", "b c a:  «b c» d"],
  [{ startAt: "a", through: "a" }, "xabax", "aba", "x«aba»x"],
  [{ after: "\x85\uffff" }, "a\x85\uffffb", "b", "a\x85\uffff«b»"],
  [{ lastChars: "2" }, "ab ab", "ab", "ab «ab»"],
  [{ skipWords: "1", chars: "1" }, "a a", "a", "a «a»"],
  [{ after: "=", trim: "true" }, "a=  b ", "b", "a=  «b» "],
  [{ column: "2" }, "a  a", "a", "a  «a»"],
  [{ column: "2", separator: "," }, 'a,"b,""c""",d', 'b,"c"', 'a,"«b,""c""»",d'],
])("the cut %j is marked where the engine takes it", (cut, text, value, shown) => {
  const answer = evaluate({ extraction: { from: "line", ...cut }, text });
  expect([answer.value, marked(answer)]).toEqual([value, [shown]]);
});

test("the first line that fits is kept, but the last of those that a rule runs for", () => {
  const question = { extraction: { from: "line", after: "n=" }, text: "start\r\nn=1\r\nn=2\r\n" };
  expect(marked(evaluate(question))).toEqual(["n=«1»"]);
  expect(marked(evaluate({ ...question, when: { line: { contains: "n" } } }))).toEqual(["n=«2»"]);
  expect(evaluate({ ...question, all: true }).value).toBe('["1","2"]');
});

test("paths, related paths and inner XML are read", () => {
  const text = '{"jobs":[{"id":9007199254740993,"ok":false},{"id":2,"ok":true}]}';
  expect(evaluate({ extraction: "$.jobs[*].id", all: true, text }).value).toBe("[9007199254740993,2]");
  expect(evaluate({ extraction: "@.id", when: { "$.jobs[*].ok": "true" }, text }).value).toBe("2");
  expect(evaluate({ extraction: { from: "//a", cdata: "/b" }, text: "<a>&lt;b>5&lt;/b></a>" }).value).toBe("5");
  expect(evaluate({ extraction: "$.none", text })).toEqual({ taken: [] });
});

test.each([
  [{ from: "body", regex: "(" }, /pattern is not valid/],
  [{ from: "body", column: "x" }, /column/],
  [{ from: "body", after: "{{name}}" }, /\{\{name\}\} gets its value only when the job runs/],
  ["$.a", /not JSON/],
  [["a"], /value/],
])("%j has no answer, and says why", (extraction, fault) => {
  expect(evaluate({ extraction, text: "words" }).fault).toMatch(fault);
});
