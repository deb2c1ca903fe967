import fc from "fast-check";
import { expect, test } from "vitest";
import { parseXml, readXml } from "../../../runtime/rules/xml/index.js";
import { refusalOf, texts } from "../json/pieces.js";

test.each([
  ['\ufeff\r\n <?xml version="1.0"?>\n<a>x</a>\n', "x"],
  ["<a> x <![CDATA[<b> & ]]><!-- & < --><b t='>'>y</b ></a>", " x <b> & y"],
  ["<a>&lt;&amp;&#233;&#x1F600;</a>", "<&é😀"],
  ["<a>1\r\n2\u20283\u0085\ufffd</a>", "1\n2\u20283\u0085\ufffd"],
  ['<!DOCTYPE a SYSTEM "a.dtd?x&y" [<!ENTITY e "<b>&f;"> <!-- it\'s -->]><a>x</a>', "x"],
])("%j has the text %j", (xml, text) => {
  expect(readXml(xml).text).toBe(text);
});

test("parseXml gives the document", () => {
  expect(parseXml('<s:a xmlns:s="urn:s"/>').documentElement.namespaceURI).toBe("urn:s");
});

test.each([
  ["\n", "it is empty"],
  ['{"token": "s3cret"}', "a tag is expected at line 1, column 1"],
  ["<a>\n  <b>s3cret</c>\n</a>", "an end tag does not match its start tag at line 2, column 12"],
  ["<a></a></a>", "an end tag does not match its start tag at line 1, column 8"],
  ["<a><b>cut", "an element is not closed at line 1, column 4"],
  ["<a>1 < 2</a>", "a tag is malformed at line 1, column 6"],
  [`<a ${"b".repeat(10_000_000)}`, "a tag is malformed at line 1, column 1"],
  ["<a>R & D</a>", 'an "&" is not written as "&amp;" at line 1, column 6'],
  ['<a b="&nbsp;"/>', "an entity other than XML's own five is used at line 1, column 7"],
  ['<!DOCTYPE a [<!ENTITY e "x">]>\n<a>&e;</a>', "an entity other than XML's own five is used at line 2, column 4"],
  ["<a>&#x110000;</a>", "a reference names no character at line 1, column 4"],
  ["\n\n <a b=1/>", "an attribute is malformed at line 3, column 2"],
  ['\n<a>\n<b c="1" c="2"/></a>', "an attribute is given twice at line 3, column 1"],
  ["<a><p:b/></a>", "a prefix is not declared at line 1, column 4"],
  ["<a/><b/>", "there is more than one root element at line 1, column 5"],
  ["<a/>s3cret", "there is text outside the root element at line 1, column 1"],
  ["<!-- -->", "it has no root element at line 1, column 1"],
  ['<a/><?xml version="1.0"?>', "the XML declaration is malformed or misplaced at line 1, column 5"],
  ["<a>".repeat(100_000), "it nests more than 500 levels deep at line 1, column 1501"],
])("refusal %#", (xml, cause) => {
  expect(refusalOf(() => readXml(xml)).message).toBe(`the reply is not XML: ${cause}`);
});

test("the deepest reply that is read can be searched", () => {
  expect(texts(readXml(`${"<a>".repeat(500)}x${"</a>".repeat(500)}`), "count(//a//a//a[. = 'x'])")).toEqual(["498"]);
});

test("any text is a document with one root, or is refused", () => {
  const unit = fc.constantFrom(..."<>/&;='\" a:!?[]", "<a>", "</a>", "<a/>", "<!--", "-->", "<![CDATA[", "<!DOCTYPE a");
  fc.assert(
    fc.property(fc.string({ unit }), (text) => {
      refusalOf(() => expect(texts(readXml(text), "count(/*)")).toEqual(["1"]));
    }),
    { numRuns: 3000 },
  );
});
