import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compilePattern } from "../../runtime/rules/pattern.js";
import { filled, piecesOf, refusalOf } from "./json/pieces.js";

const LINEAR_CASES = [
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
];

const BACKTRACKING_CASES = [
  ["^(?!INFO)\\w+", "INFO x", undefined],
  ["^(?!INFO)\\w+", "WARN x", "WARN"],
  ["\\d+(?= rows)", "3 files, 42 rows", "42"],
  ["(?=(\\d+))\\w", "a12b", "12"],
  ["(?!(a)b)\\w", "ab", "b"],
  ["(?<=a(?=b).)c", "axc abc", "c"],
  ["^(?!.*done$)", "done\n", undefined],
  ["^(?!.*done\\Z)", "done\r\n", undefined],
  ["done(?=\\z)", "done\n", undefined],
  ["done(?=\\n)$", "done\n", "done"],
  ["(?!a$)\\s+", " \n", " \n"],
  ["(?:(?=(?:a*)*b)a)+", "aab", "aa"],
  ["\\b(\\w+) \\1\\b", "it is is so", "is"],
  ["(\\w+)-\\1", "ab-b", "b"],
  ["(?i)(?<word>é+) \\k<word>", "é É", "é"],
  ["(?P<q>['\"]).*(?P=q)", '\'a" "', '"'],
  ["(a)?b\\1", "b", undefined],
  ["^(a|b\\1)+$", "aba", "ba"],
  ["(\\w)-(?<=\\1\\1-)", "ab- cc-", "c"],
  ["a++a", "aaa", undefined],
  ["(?>a|ab)c", "abc", undefined],
  ["\\d{1,2}+$", "123\n", "23"],
  ["(?U)a+(?!b)", "aaa", "a"],
  [filled`a(?!${"."})`, "a. ab", "a"],
  [filled`(a)\1${"0"}`, "aa0", "a"],
  [filled`${"(?!a)\\1"}`, "(?!a)\\1", "(?!a)\\1"],
];

function outcome(source, text) {
  const pattern = compilePattern(piecesOf(source));
  return [pattern.extract(text), pattern.test(text)];
}

test.each([...LINEAR_CASES, ...BACKTRACKING_CASES])("case %#: %j", (source, text, expected) => {
  expect(outcome(source, text)).toEqual([expected, expected !== undefined]);
});

test.each(LINEAR_CASES.filter(([, text]) => text.length < 100))("case %# behind a look-ahead: %j", (source, text) => {
  expect(outcome(["(?=)", ...piecesOf(source)], text)).toEqual(outcome(source, text));
});

test.each([
  ["\\d+(?= rows)", `${"no rows here\n".repeat(200_000)}42 rows`, 2],
  ["(.*)(?= rows)", `${"x".repeat(100_000)}\n42 rows`, 2],
  ["(?s)^(?:(?!ERROR).)*$", "ab\n".repeat(20_000), 59_999],
  ["c(?<=^(?:a|b)*c)(?!d)", `${"ab".repeat(25_000)}c`, 1],
])("%s gets through a long text", (source, text, length) => {
  expect(compilePattern([source]).extract(text)).toHaveLength(length);
});

test.each([
  ["^(a+)+(?=b)", 40],
  ["(a*)*\\1b", 40],
  ["(?:a|a)*(?=b)", 100_000],
])("%s runs out of steps on %d characters", (source, length) => {
  const pattern = compilePattern([source]);
  expect(refusalOf(() => pattern.test("a".repeat(length))).explanation).toBe(
    `the pattern takes too many steps on a text of ${length} characters. ` +
      'Anchor it with "^", avoid a repeat inside a repeat, or apply it to each line. ' +
      "A pattern without look-ahead, back-references, atomic groups and possessive quantifiers has no limit.",
  );
  expect(pattern.test("ab")).toBe(true);
});

const NO_GROUP = "Groups count from 1, by their opening parentheses. Write two backslashes to match one.";

test.each([
  ["(a)\\2", "\\2", `the pattern has no group for \\2 to refer to. ${NO_GROUP}`],
  ["(?<a>.)\\k<b>", "\\k<b>", `the pattern has no group for \\k<b> to refer to. ${NO_GROUP}`],
  ["(?=\\J)", "\\J", "the pattern is not valid: invalid escape sequence. Write two backslashes to match one."],
  [`${"(?=".repeat(101)}${")".repeat(101)}`, undefined, "the pattern nests more than 100 levels deep"],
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
  const unit = fc.constantFrom(..."a1\\^$.|?*+()[]{}-<=!:QEZpu,", "(?", "(?<=", "(?=", "(?!", "(?>", "\\1");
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

describe("on random patterns and texts", () => {
  const RUNS = { seed: 20_261, numRuns: 1000 };
  const QUANTIFIERS = ["*", "+", "?", "{2}", "{0,2}", "{1,}"].flatMap((sign) => [sign, `${sign}?`]);
  const textOf = (characters) => fc.string({ unit: fc.constantFrom(...characters), maxLength: 8 });

  /** What is repeated takes text and captures nothing, because engines differ on empty and repeated groups. */
  function patterns({ characters, others, openers }) {
    const character = fc.constantFrom(...characters);
    const { pattern } = fc.letrec((tie) => ({
      pattern: fc.array(tie("sequence"), { minLength: 1, maxLength: 2 }).map((parts) => parts.join("|")),
      sequence: fc.array(tie("term"), { maxLength: 3 }).map((parts) => parts.join("")),
      term: fc.oneof(
        { maxDepth: 2 },
        character,
        fc.constantFrom(...others),
        fc.tuple(character, fc.constantFrom(...QUANTIFIERS)).map((parts) => parts.join("")),
        fc.tuple(fc.constantFrom(...openers), tie("pattern")).map(([opener, body]) => `${opener}${body})`),
        fc
          .tuple(character, tie("pattern"), fc.constantFrom(...QUANTIFIERS))
          .map(([first, rest, quantifier]) => `(?:${first}(?:${rest}))${quantifier}`),
      ),
    }));
    return pattern;
  }

  /** Left to itself, V8 also tries an empty match between the halves of a character. */
  function nativeMatch(source, flags, text) {
    const regex = new RegExp(source, `${flags}uy`);
    for (const at of [...Array.from(text.matchAll(/[^]/gu), ({ index }) => index), text.length]) {
      regex.lastIndex = at;
      const match = regex.exec(text);
      if (match?.index === at) return match;
    }
    return undefined;
  }

  test("backtracking agrees with JavaScript's RegExp", () => {
    const grammar = {
      characters: ["a", "b", "A", ".", "\\w", "\\s", "[^a]", "😀"],
      others: ["^", "\\b", "$"],
      openers: ["(?:", "(?=", "(?!", "(?<=", "(?<!"],
    };
    const plain = patterns(grammar);
    const referring = patterns({ ...grammar, others: ["\\1", "\\k<it>", "$"] });
    const source = fc.oneof(
      fc.tuple(plain, plain).map(([head, ahead]) => `${head}(?!${ahead}b)`),
      fc.tuple(plain, plain, referring).map(([head, group, tail]) => `(?:${head})(?<it>${group})(?=)(?:${tail})`),
    );
    // The two differ by design before a final line end.
    const text = textOf("aabA \n😀").filter((each) => !each.endsWith("\n"));
    fc.assert(
      fc.property(source, fc.constantFrom("", "i", "m", "s", "ims"), text, (source, flags, text) => {
        const match = nativeMatch(source, flags, text);
        expect(outcome(`(?${flags}:${source})`, text)).toEqual([match?.[1] ?? match?.[0], match !== undefined]);
      }),
      RUNS,
    );
  });

  test("a look-ahead that always holds changes nothing", () => {
    const source = patterns({
      characters: ["a", "É", ".", "\\s", "\\pL", "[[:upper:]]", "[^a]", "\\x{1F600}", "\\n", "\\012"],
      others: ["^", "$", "\\A", "\\z", "\\Z", "\\b", "\\B", "(?i)", "(?m)", "(?s)", "(?U)", "(?-i)", "(a*)+", "(|a)*"],
      openers: ["(", "(?:", "(?i:", "(?s-m:"],
    });
    const text = fc.tuple(textOf("aaAé \n😀"), fc.constantFrom("", "\n", "\r\n")).map((parts) => parts.join(""));
    fc.assert(
      fc.property(source, text, (source, text) => {
        expect(outcome(`${source}(?=)`, text)).toEqual(outcome(source, text));
      }),
      RUNS,
    );
  });
});
