import fc from "fast-check";
import { expect, test } from "vitest";
import { fillText, parseTemplate, shortened, withinBytes } from "../../../runtime/expressions/index.js";
import { problemsOf, run } from "../../support/plugin.js";
import { service } from "../../support/service.js";

const filled = (template, text) => fillText(parseTemplate(template), { pastes: false, lookup: () => ({ text }) });

test.each([
  ["{{a|line}}", " a\r\n\tb\0c ", "a b c"],
  ["{{a|entities}}", '<a> & "b"', '&lt;a&gt; &amp; "b"'],
  ["{{a|max:6}}", "abcdef", "abcdef"],
  ["{{a|max:6}}", "ab😀cdef", "ab..."],
  ["{{a|maxBytes:8}}", "€€€", "€..."],
  ['{{a|defuse:"[code"}}', "[[CODE] [c]", "[[\u200BCODE] [c]"],
  ['{{a|defuse:"."}}', "a.b", "a.\u200Bb"],
])("%s makes of %j %j", (template, text, expected) => expect(filled(template, text)).toBe(expected));

test("a text that is cut fits, and has no half character", () => {
  fc.assert(
    fc.property(fc.string({ unit: "grapheme" }), fc.nat(20), (text, most) => {
      expect(shortened(text, most).length).toBeLessThanOrEqual(most);
      expect(Buffer.byteLength(withinBytes(text, most))).toBeLessThanOrEqual(most);
      expect(shortened(text, most) + withinBytes(text, most)).not.toMatch(/\p{Surrogate}/u);
    }),
  );
});

test("|optional leaves out a member, an item, or what is around it", async () => {
  const { url, requests } = await service(() => ({ status: 204 }));
  const json = `{ a: "{{none|optional}}", b: ["{{none|optional}}", 1, "{{some|json|optional}}"], c: { id: "x{{none|optional:2}}" },
        d: "{{none|json|optional}}", g: "{{none|omitEmpty}}", e: "{{some|json|max:9}}", f: "{{none}}" }`;
  await run(
    `attributes: { none: {}, some: { default: 7 } }\nsteps:\n  - rest: { url: "${url}", method: POST, json: ${json} }`,
  );
  expect(requests[0].body).toBe('{"b":[1,7],"e":"7","f":""}');
});

test.each([
  ["{{a|max}}", "the max filter needs a number of 1 or more"],
  ["{{a|defuse:''}}", "the defuse filter needs a text in quotes"],
  ["{{a|optional:2}}", "would leave out the whole body"],
])("%s is refused", async (template, message) => {
  const problems = await problemsOf(
    `attributes: { a: {} }\nsteps: [{ rest: { url: "http://a.test", method: POST, json: { a: "${template}" } } }]`,
  );
  expect(problems).toEqual([expect.stringContaining(message)]);
});
