import { DOMParser } from "@xmldom/xmldom";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  encodeBody,
  encodeCookie,
  encodeField,
  encodeHeader,
  encodePath,
  fill,
  joinUrl,
  parseTemplate,
} from "../../../runtime/expressions/index.js";

const pieces = (template, text) => fill(parseTemplate(template), { pastes: false, lookup: () => ({ text }) });
const unit = fc.constantFrom(..."\"'\\/%&+=?#;<>]-. \t\r\né😀a1", "]]>", "%41", "&amp;", "{{x}}", "-->");
const forAnyValue = (check) => fc.assert(fc.property(fc.string({ unit }), check), { numRuns: 300 });

describe("any value arrives unchanged", () => {
  test("as a segment of a path, or is refused", () => {
    forAnyValue((x) => {
      const encode = () => encodePath(pieces("/a/{{x}}/b?q=%{{x}}%", x));
      if (/^\.{0,2}$/.test(x)) return void expect(encode).toThrow("segment");
      const url = new URL(joinUrl("http://api.test", encode()));
      expect(url.pathname.split("/").map(decodeURIComponent)).toEqual(["", "a", x, "b"]);
      expect([...url.searchParams]).toEqual([["q", `%${x}%`]]);
    });
  });

  test("in a query or a form", () => {
    forAnyValue((x) => {
      const field = pieces("{{x}}k={{x}}", x);
      for (const text of [encodeField(field), encodeBody(field, "application/x-www-form-urlencoded")]) {
        expect([...new URLSearchParams(text)]).toEqual([[`${x}k`, x]]);
      }
    });
  });

  test("in JSON, inside a string and outside one", () => {
    forAnyValue((x) => {
      const json = JSON.parse(encodeBody(pieces('{"a\\"{{x}}": ["\\\\{{x}}", {{x}}]}', x), "application/ld+json"));
      expect(json).toEqual({ [`a"${x}`]: [`\\${x}`, /^-?1+(\.1+)?$/.test(x) ? Number(x) : x] });
    });
  });

  test("in XML: content, attributes, CDATA, and beside a comment", () => {
    const template = `<r a="{{x}}" b='>{{x}}'><!-- it's {{x}} --><t>{{x}}</t><c><![CDATA[]{{x}}]{{x}}>{{x}}]]></c></r>`;
    forAnyValue((x) => {
      const root = new DOMParser().parseFromString(
        encodeBody(pieces(template, x), "text/xml"),
        "text/xml",
      ).documentElement;
      const [, text, cdata, more] = root.childNodes;
      expect([root.getAttribute("a"), root.getAttribute("b"), text.textContent]).toEqual([x, `>${x}`, x]);
      expect([cdata.textContent, more]).toEqual([`]${x}]${x}>${x}`, undefined]);
    });
  });
});

test.each([
  ["/a/{{x}}.csv", "..", "/a/...csv"],
  ["/all{{x}}", "", "/all"],
  ["/a?q={{x}}&r=/{{x}}", "..", "/a?q=..&r=/.."],
  ["/a/{{x|raw}}", "../b c", "/a/../b%20c"],
  ["/a%20b/é/{{x}}", "%20", "/a%20b/%C3%A9/%2520"],
])("the path %s with %j is %s", (template, x, expected) => {
  expect(encodePath(pieces(template, x))).toBe(expected);
});

test.each([
  ["http://api.test", "", "http://api.test/"],
  ["http://api.test/v1/", "/jobs", "http://api.test/v1/jobs"],
  ["http://api.test/v1?key=1#top", "jobs?a=2", "http://api.test/v1/jobs?key=1&a=2"],
  [" HTTPS://Api.test:443/a/../%2e?f='x'|%2f\n", "", "https://Api.test:443/a/../%2e?f='x'|%2f"],
  ["http://bücher.test/a b?é", "", "http://xn--bcher-kva.test/a%20b?%C3%A9"],
  ["http://me:p@ss@[::1]:81", "", "http://me:p%40ss@[::1]:81/"],
])("%j joined with %j is %s", (base, path, expected) => {
  expect(joinUrl(base, path)).toBe(expected);
});

test.each([
  [() => joinUrl(" "), "the URL is empty"],
  [() => joinUrl("me:word@api.test"), 'the URL "api.test" does not start with http:// or https://'],
  [() => joinUrl("http://me:wo/rd@api.test"), '"http://api.test" is not a valid URL'],
  [() => joinUrl("http://api.test\\x"), "is not a valid URL"],
  [() => encodePath(pieces("/a/{{x}}{{x}}/b", ".")), 'cannot make ".." a segment'],
  [() => encodePath(pieces("/a/{{x}}?b", "")), "{{x}} is empty"],
  [() => encodeHeader("X-Id", pieces("{{x}}", "a\r\nB: c")), "the header X-Id cannot hold a line break"],
  [() => encodeHeader("X-Id", pieces("{{x}}", "a\0")), "cannot hold a control character"],
  [() => encodeCookie(pieces("a={{x}}", "1; b=2")), "would start another cookie"],
  [() => encodeBody(pieces('"\\{{x}}"', "a"), "application/json"), "would undo its escaping"],
  [() => encodeBody(pieces("<a {{x}}/>", 'b="1"'), "text/xml"), "must be an XML name"],
  [() => encodeBody(pieces("<a>{{x}}</a>", "\x01"), "text/xml"), "U+0001, which XML cannot carry"],
])("refusal %#", (encode, message) => {
  expect(encode).toThrow(message);
});
