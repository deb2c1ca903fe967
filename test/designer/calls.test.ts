import { expect, test } from "vitest";
import { docPlaceholders } from "../../designer/calls/doc-placeholders.js";
import { jsonBodyOf, jsonCellOf, withJsonFilter } from "../../designer/calls/json-text.js";
import { actionLike, saveAsPreset, summaryOf } from "../../designer/calls/shapes.js";
import { parseLines, printLines, writePairs } from "../../designer/fields/pairs-field-lines.js";
import { YamlText } from "../../designer/text/index.js";

test.each([
  ["a=1", "a", "1"],
  ["  a = b=c ", "a", "b=c"],
  ["a=", "a", ""],
  ["Content-Type: text/xml; charset=utf-8", "Content-Type", "text/xml; charset=utf-8"],
  ["Accept:text/csv", "Accept", "text/csv"],
  ["\uFEFFAccept:\u00a0text/csv\r\n\r\n", "Accept", "text/csv"],
  ["dc:title=Note: this", "dc:title", "Note: this"],
  ['{{a|default:"x=y"}}=1', '{{a|default:"x=y"}}', "1"],
  ["constructor=007", "constructor", "007"],
])("the line %j is one pair", (line, name, value) => {
  expect([...parseLines(line, false)]).toEqual([[name, [value]]]);
});

test("a line without a name, or a name that cannot repeat, is refused", () => {
  expect(() => parseLines("a=1\n\nb", false)).toThrow("line 3 needs the form name=value");
  expect(() => parseLines("=1", false)).toThrow("line 1");
  expect(() => parseLines("https://example.test", false)).toThrow("line 1");
  expect(() => parseLines("a=1\na=2", false)).toThrow('line 2 repeats "a"');
  expect([...parseLines("a=1\na=2", true)]).toEqual([["a", ["1", "2"]]]);
});

test.each(['{ a: "1\\n2" }', '{ a: " 1" }', '{ "a=b": c }', "{ a: [] }", "{ a: { b: c } }", "[a]", "a"])(
  "lines are not offered for %s",
  (yaml) => expect(printLines(YamlText.of(`q: ${yaml}`), ["q"], true)).toBeUndefined(),
);

test("lines change only the entries that differ", () => {
  const doc = YamlText.of("q:\n  a: '007' # kept\n  b: 2 # renamed\n  200: [x, y]\n  gone: 1\n");
  expect(printLines(doc, ["q"], true)).toBe("a=007\nb=2\n200=x\n200=y\ngone=1");
  const edited = writePairs(doc, ["q"], parseLines("a=007\nc=2\n200=x\n200=y", true));
  expect(edited.text).toBe("q:\n  a: '007' # kept\n  c: 2 # renamed\n  200: [x, y]\n");
  expect(printLines(writePairs(edited, ["q"], parseLines("new=\nc=3\na=007", true)), ["q"], true)).toBe(
    "new=\nc=3\na=007",
  );
});

test("JSON is never repaired", () => {
  expect(() => jsonBodyOf('{"a": "{{a}}", "n": {{count}}}')).toThrow("{{count}} needs quotes");
  for (const text of ["", '{"a": 1,}', "{'a': 1}", '{"a": 1, "a": 2}']) expect(() => jsonBodyOf(text)).toThrow();
  expect(jsonBodyOf('{"a": {"b": "\\" {{c}}"}}').json).toContain("{{c}}");
  expect(() => jsonCellOf("007")).toThrow("must be a number");
  expect(jsonCellOf(withJsonFilter("{{n}}", true))).toBe("{{n|json}}");
  expect(withJsonFilter("{{n|json}}", false)).toBe("{{n}}");
});

const REQUEST = `rest:
  url: "{{url}}"
  method: post
  path: /work
  headers: { X-Key: "{{key}}", content-type: text/csv }
  auth: { type: bearer, token: "{{token}}" }
  text: a,b
`;
const SHARED = { url: "{{url}}", headers: { "X-Key": "{{key}}" }, auth: { type: "bearer", token: "{{token}}" } };

test("a preset and a sub-step take what a service's calls share", () => {
  const doc = YamlText.of(REQUEST);
  expect(actionLike(doc.data, doc)).toEqual({ rest: SHARED });
  expect(actionLike({ command: { script: "ls", shell: "bash" } }, doc)).toEqual({
    command: { script: "", shell: "bash" },
  });
  const saved = saveAsPreset(doc, ["rest"], "api");
  expect(saved.data).toEqual({
    presets: { api: SHARED },
    rest: { preset: "api", method: "post", path: "/work", headers: { "content-type": "text/csv" }, text: "a,b" },
  });
  expect(actionLike(saved.data, saved)).toEqual({ rest: { preset: "api" } });
});

test.each([
  [{ rest: { method: "post", url: "http://a", path: "/b" } }, "POST /b"],
  [{ rest: { preset: "api" } }, "PUT http://api"],
  [{ rest: { preset: "constructor" } }, ""],
  [{ command: { script: "#!/bin/sh\n\n  make all\nls" } }, "make all"],
  [{ soap: { operation: "Add" } }, "Add"],
  [{ soap: { wsdl: "payroll.wsdl", args: { month: "7" } } }, "payroll.wsdl"],
  [{ soap: {} }, ""],
  [{ rest: ["odd"] }, ""],
  ["odd", ""],
])("%j is summed up", (action, summary) => {
  expect(summaryOf(action, YamlText.of("presets: { api: { method: PUT, url: 'http://api' } }"))).toBe(summary);
});

test.each([
  ["/jobs/{id}/logs/{log-id}", "/jobs/{{id}}/logs/{{log-id}}"],
  ["{{url}}/jobs/:id", "{{url}}/jobs/{{id}}"],
  ["https://a.test:8443/v1/jobs:run/${HOME}", undefined],
  ['/{{id|default:"{x}"}}/{{half}', undefined],
])("the URL %s is meant as %s", (url, meant) => expect(docPlaceholders(url)?.mended).toBe(meant));
