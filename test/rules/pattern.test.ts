import fc from "fast-check";
import { expect, test } from "vitest";
import { compilePattern } from "../../runtime/rules/pattern.js";
import { filled, piecesOf, refusalOf } from "./json/pieces.js";

test.each([
  ["\\d+", "job 42 of 50", "42"],
  ["of (\\d+)", "job 42 of 50", "50"],
  ["id=(\\d*)", "id=", ""],
  ["(a)|b", "b", "b"],
  ["x", "abc", undefined],
  ["(?i)done", "DONE", "DONE"],
  ["(?<id>\\d+)!", "7!", "7"],
  ["(?<=id=)\\w+", "n=1 id=a7", "a7"],
  ["(?<!un)paid \\d", "unpaid 1, paid 2", "paid 2"],
  ["\\u00e9\\ud83d\\ude00", "é😀", "é😀"],
  ["[(?=]+\\Q(?!\\1\\E", "=(?!\\1", "=(?!\\1"],
  ["[][:digit:]]+", "a]1", "]1"],
  ["\\d+$", "1 2\n", "2"],
  ["^(.*)$", "done\r\n", "done"],
  ["(.*)$", "one\ntwo\n", "two"],
  ["done\\Z", "done\n", "done"],
  ["done\\z", "done\n", undefined],
  ["done$", "done\n\n", undefined],
  ["done\\n$", "done\n", "done\n"],
  ["one$", "one\ntwo\n", undefined],
  ["(?m)one$", "one\ntwo\n", "one"],
  ["^(a+)+$", `${"a".repeat(5000)}!`, undefined],
  [filled`^${"a.c"}$`, "abc", undefined],
  [filled`${"ab"}+`, "ababb", "abab"],
  [filled`x${""}*y`, "xxy", "xy"],
  [filled`[${"^a-c]"}]+`, "b^-]a", "^-]a"],
  [filled`[${""}^a]`, "b^", "^"],
  [filled`[${""}]`, "a", undefined],
  [filled`\Q.${"\\E.*"}\E`, ".\\E.*!", ".\\E.*"],
  [filled`${"(a)"}(b)`, "(a)b", "b"],
])("case %#: %j", (source, text, expected) => {
  const pattern = compilePattern(piecesOf(source));
  expect([pattern.extract(text), pattern.test(text)]).toEqual([expected, expected !== undefined]);
});

test.each([
  [
    "a(?!b)",
    "(?!",
    'a pattern cannot look ahead. Match what follows too and put the part that you want in a group, or exclude it with a "not" test.',
  ],
  [
    "(a)\\1",
    "\\1",
    "a pattern cannot refer back to a group. Keep the first part as a parameter, and use that in a second pattern.",
  ],
  ["(a", "(a", 'the pattern is not valid: missing closing ). Close the group, or write "\\(" to match a parenthesis.'],
  [
    "*.csv",
    "*",
    'the pattern is not valid: missing argument to repetition operator. Write ".*" for any text, or a backslash before the sign to match it.',
  ],
  ["C:\\Jobs", "\\J", "the pattern is not valid: invalid escape sequence. Write two backslashes to match one."],
  [
    ["a\\", ...filled`${"d"}`],
    "\\{{v}}",
    "the pattern has a backslash before {{v}}. Remove it, or write two to match a backslash.",
  ],
  [
    filled`[${"secret"}`,
    undefined,
    'the pattern is not valid: missing closing ]. Close the class, or write "\\[" to match a bracket.',
  ],
])("refuses %j", (source, culprit, explanation) => {
  const refusal = refusalOf(() => compilePattern(piecesOf(source)));
  expect([refusal.culprit, refusal.explanation]).toEqual([culprit, explanation]);
});

test("a value and the same text written by the author are different patterns", () => {
  expect([compilePattern(["."]).test("a"), compilePattern(filled`${"."}`).test("a")]).toEqual([true, false]);
});

test("any inserted text stays a literal", () => {
  const text = fc.string({ unit: fc.constantFrom(..."ab\\^$.|?*+()[]{}-E\n\0é😀"), maxLength: 5 });
  fc.assert(
    fc.property(text, text, (value, other) => {
      expect(compilePattern(filled`${value}`).test(other)).toBe(other.includes(value));
      expect(compilePattern(filled`[${value}]`).test(other)).toBe([...other].some((c) => value.includes(c)));
    }),
  );
});

test("any text is a pattern or is refused", () => {
  const unit = fc.constantFrom(..."a1\\^$.|?*+()[]{}-<=!:QEZpu,", "(?", "(?<=");
  fc.assert(
    fc.property(fc.string({ unit }), (source) => {
      refusalOf(() => {
        const pattern = compilePattern([source]);
        expect(pattern.test("a1\n")).toBe(pattern.extract("a1\n") !== undefined);
      });
    }),
    { numRuns: 2000 },
  );
});
