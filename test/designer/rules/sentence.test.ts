import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { OUTCOMES, sentenceOf } from "../../../designer/rules/sentence.js";

const said = (rule) =>
  sentenceOf(rule)
    .map((piece) => (typeof piece === "string" ? piece : piece.outcome ? OUTCOMES[piece.outcome] : `\`${piece.code}\``))
    .join("");

test.each([
  ["keep: { id: $.id }", "Always keep `$.id` as `id`."],
  [
    "{ when: { $.state: [failed, cancelled] }, then: fail, message: It ended }",
    "When the JSON value `$.state` is one of `failed`, `cancelled`, fail the step with `It ended`.",
  ],
  ["{ when: { status: Failure }, then: Proceed }", "When the HTTP status is a failure, ignore the failure."],
  [
    "{ when: { exit: { between: [1, 4], notEquals: 2 }, any: [{ line: '' }, { not: { '{{a}}': { exists: no } } }] } }",
    'When the exit code is between `1` and `4` and is not `2` and (a line is `""` or not (`{{a}}` is missing)), do nothing.',
  ],
  [
    "{ keep: { a: { from: header.sid, regex: x, secret: true }, b: { from: line, after: ':', words: 1, all: true } }, print: hi }",
    "Always keep the match of `x` in the header `sid` as the secret `a`, the part of a line after `:` for `1` word as the list `b` and print `hi`.",
  ],
  [
    "{ when: { //a: { cdata: /b } }, save: { file: f, keep: p } }",
    "When `/b` inside the XML value `//a` exists, save the reply to `f` (its path as `p`).",
  ],
])("%s", (rule, sentence) => expect(said(parse(rule, { schema: "failsafe" }))).toBe(sentence));

test("any data makes a sentence", () => {
  const key = fc.constantFrom(..."when keep then save any all not from equals between constructor status".split(" "));
  const data = fc.anything({ key, values: [key, fc.constant(null)], maxDepth: 5 });
  fc.assert(fc.property(data, (rule) => void expect(said(rule)).toMatch(/^(When|Always) .*\.$/)));
});
