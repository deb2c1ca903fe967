import fc from "fast-check";
import { expect, test } from "vitest";
import { isJson, jsonItems, jsonMembers, readJson } from "../../../runtime/rules/json/index.js";
import { refusalOf, texts } from "./pieces.js";

test.each([
  ["[1.10, 1e3, -0, 9007199254740993001]", "[1.10,1e3,-0,9007199254740993001]"],
  ['{"b": 1, "20": 2, "3": 3, "b": 4}', '{"b":4,"20":2,"3":3}'],
  ['{"a": [], "a": {}}', '{"a":{}}'],
  ['{"__proto__": {"toJSON": 1}}', '{"__proto__":{"toJSON":1}}'],
  ['\ufeff "\\u00e9\\n"\r\n', '"é\\n"'],
  ["null", "null"],
])("%s reads as %s", (text, json) => {
  expect(readJson(text).json).toBe(json);
});

test.each([
  [" \n", "it is empty"],
  ["<html>", "a value is expected at line 1, column 1"],
  ['{\n  "token": s3cret\n}', "a value is expected at line 2, column 12"],
  ['{"a": 1,}', "a name in double quotes is expected at line 1, column 9"],
  ['{"a" 1}', '":" is expected at line 1, column 6'],
  ['{"a": 01}', '"," or "}" is expected at line 1, column 8'],
  ["[1 2]", '"," or "]" is expected at line 1, column 4'],
  ['{"a": "cut', "it ends too early at line 1, column 11"],
  ['"a\nb"', "a string holds a line break or another control character at line 1, column 3"],
  ['"C:\\jobs"', "a string holds an unknown escape at line 1, column 4"],
  ["{}\n{}", "more text follows the value at line 2, column 1"],
  ["[".repeat(100_000), "it nests more than 500 levels deep at line 1, column 501"],
])("refusal %#", (text, cause) => {
  expect(refusalOf(() => readJson(text)).message).toBe(`the reply is not JSON: ${cause}`);
});

test("the deepest reply that is read can be searched and written", () => {
  const text = `${'{"a":'.repeat(500)}1${"}".repeat(500)}`;
  expect(readJson(text).text).toBe(text);
  expect(texts(readJson(text), "$..a..a..[?(@ == 1 && $ == $)]")).toEqual(["1"]);
});

test("members and items are text with their digits", () => {
  expect([...jsonMembers('{"s": "x", "2": 1.10, "o": {"a": [null]}, "n": null}')]).toEqual([
    ["s", "x"],
    ["2", "1.10"],
    ["o", '{"a":[null]}'],
    ["n", "null"],
  ]);
  expect(jsonItems('["x", 1e3, [true]]')).toEqual(["x", "1e3", "[true]"]);
  expect(["[]", "1", "null", "{"].map(jsonMembers)).toEqual([undefined, undefined, undefined, undefined]);
  expect(["{}", '"a"', "["].map(jsonItems)).toEqual([undefined, undefined, undefined]);
});

test("reads what JSON.parse reads", () => {
  fc.assert(
    fc.property(fc.json({ stringUnit: "binary" }), (text) => {
      expect(readJson(text).json).toBe(text);
    }),
  );
});

test("accepts just what JSON.parse accepts", () => {
  const unit = fc.constantFrom(...'{}[]",:\\ \n01-+.eu\ufeff', '"a"', "true", "null");
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 6 }), (text) => {
      const parse = expect(() => JSON.parse(text));
      (isJson(text) ? parse.not : parse).toThrow();
    }),
    { numRuns: 5000 },
  );
});
