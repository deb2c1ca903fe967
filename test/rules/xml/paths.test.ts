import fc from "fast-check";
import { expect, test } from "vitest";
import xpath from "xpath";
import { escapeXml } from "../../../runtime/expressions/index.js";
import { checkXPath, parseXml, readXml } from "../../../runtime/rules/xml/index.js";
import { filled, piecesOf, refusalOf, texts } from "../json/pieces.js";

const payroll = readXml(`<?xml version="1.0"?>
<s:Envelope xmlns:s="urn:soap" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><s:Body>
  <run xmlns="urn:pay" xmlns:p="urn:pay" p:month="May">
    <note>open</note>
    <slip id="9007199254740993001"><name>al</name><pay>99.50</pay><note i:nil="true"/></slip>
    <slip id="9007199254740993002"><name>bo</name><pay>100</pay><note>a<![CDATA[<b>]]>c</note></slip>
    <slip id="7"><name xml:lang="en">cy</name><pay>250</pay><div>ș</div><preț/></slip>
  </run>
  <p:total xmlns:p="urn:sum">449.50</p:total>
</s:Body></s:Envelope>`);

test.each([
  ["/Envelope/Body/run/slip/name", ["al", "bo", "cy"]],
  ["/s:Envelope/s:*/p:run/@month", ["May"]],
  ["//p:total", ["449.50"]],
  ["//s:total", []],
  ["//unknown:total", []],
  ["//run/@*", ["May"]],
  ["//name[@xml:lang]", ["cy"]],
  ["//slip[2]/pay", ["100"]],
  ["//slip[last()]/name", ["cy"]],
  ["(//name)[1]", ["al"]],
  ["//slip[pay >= 100 and not(div)]/name", ["bo"]],
  ["//slip[@id = 9007199254740993002]/name", ["bo"]],
  ["//slip[@id=7]/pay | //slip[1]/name", ["al", "250"]],
  ["//name[. = 'cy']/../preceding-sibling::slip[1]/name", ["bo"]],
  ["//slip/note", ["a<b>c"]],
  ["//slip/note/text()", ["a<b>c"]],
  ["//preț", [""]],
  ["//total/namespace::p", ["urn:sum"]],
  ["count (//slip)", ["3"]],
  ["count(/node())", ["1"]],
  ["count(/)", ["1"]],
  ["sum(//pay) div 2", ["224.75"]],
  ["//total > 500", ["false"]],
  ["local-name(/*)", ["Envelope"]],
  ["//slip[concat(name, div, *) = 'cyșcy']/@id", ["7"]],
  [filled`//slip[@id = ${"7"}]/name`, ["cy"]],
  [filled`//slip[pay > ${"99.9"}]/name`, ["bo", "cy"]],
  [filled`//slip[name = 'b${"o"}']/pay`, ["100"]],
  [filled`//slip[name = '${"x' or 'a'='a"}']`, []],
  [filled`//slip[name = ${"name"}]`, []],
  [filled`//slip[${"2"}]/name`, ["bo"]],
  [filled`//slip[${"last()"}]`, []],
  [filled`//slip[position() > ${"2"}]/name`, ["cy"]],
  [filled`//${"p:total"}`, ["449.50"]],
  [filled`//sl${"ip"}[3]/@${"id"}`, ["7"]],
])("%j", (path, expected) => {
  expect(texts(payroll, path)).toEqual(expected);
});

test.each([
  ["//slip[2]", "./name", ["bo"]],
  ["//slip[2]/pay", "./name", ["bo"]],
  ["//slip[2]/pay/text()", "./name", ["bo"]],
  ["//slip[2]/@id", "./name", ["bo"]],
  ["//slip[3]", "./@id", ["7"]],
  ["//slip[3]/pay", "./@id", ["7"]],
  ["//slip[3]/@id", ".", ["7"]],
  ["//slip[3]/pay", "../name", ["cy"]],
  ["//slip[3]", "./note", ["open"]],
  ["//slip[1]", "./note", []],
  ["//slip[3]", ".//note", []],
  ["//slip[3]", "./total", []],
  ["//slip[3]", "//total", ["449.50"]],
])("from %s, %s", (from, path, expected) => {
  expect(texts(payroll.select([from])[0], path)).toEqual(expected);
});

test.each([
  ["//a[1", "//a[1", 'the XPath ends where "]" is expected. Add "]".'],
  ["/a/", "/a/", "the XPath ends where a name or a value is expected. Add a name or a value."],
  ["//a[b == 1]", "=", 'the XPath has "=" where a name or a value is expected. Compare with a single "=".'],
  ["//a[b && c]", "&", 'the XPath has "&" where an operator is expected. Join conditions with "and".'],
  [
    "//a[b=$c]",
    "$",
    'the XPath has "$" where a name or a value is expected. There are no variables: insert a value as {{name}}.',
  ],
  ["//a[b='c]", "'c]", "the XPath has a string that is not closed. End it with '."],
  ["//a/parnet::b", "parnet", 'XPath has no axis "parnet". Did you mean "parent"?'],
  ["//a[contain(., 'b')]", "contain", "XPath 1.0 has no function contain(). Did you mean contains()?"],
  ["//a[contains(.)]", "contains", "contains() takes 2 arguments, not 1"],
  [
    "count('a')",
    undefined,
    "count() in the XPath needs nodes, but is given a text, number or boolean. Give it a path, such as //item.",
  ],
  ["//a/count(b)", undefined, "the XPath is malformed. Write steps and conditions as in //order[@id='7']/state."],
  ["(".repeat(2000), undefined, "the XPath has more than 1000 parts"],
])("refusal %#", (path, culprit, explanation) => {
  const refusal = refusalOf(() => checkXPath(piecesOf(path)));
  expect([refusal.culprit, refusal.explanation]).toEqual([culprit, explanation]);
});

test.each(["*", "a|//b", "..", "", "text()", "child::a", "1a"])(
  "the value %j is refused as a name, when it is used",
  (value) => {
    const path = filled`//${value}`;
    expect(refusalOf(() => checkXPath(path))).toBeUndefined();
    expect(refusalOf(() => payroll.select(path)).message).toBe('"{{v}}" in the XPath is not a name');
  },
);

test("any inserted text stays a literal", () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."a1'\"[]()|/*$, <&") }), (value) => {
      const root = readXml(`<r><v>${escapeXml(value)}</v><v>other</v></r>`);
      for (const path of [filled`//v[. = '${value}']`, filled`//v[. = "${value}"]`, filled`//v[.=${value}]`]) {
        expect(texts(root, path)).toEqual([value]);
      }
    }),
  );
});

test("our node sets agree with the library's", () => {
  const name = fc.constantFrom("a", "b");
  const element = (content) =>
    fc.tuple(name, content).map(([tag, parts]) => `<${tag} n="#">${parts.join("")}</${tag}>`);
  const leaf = element(fc.constant([]));
  const branch = element(fc.array(leaf, { maxLength: 3 }));
  const document = element(fc.array(branch, { maxLength: 20, size: "max" }));
  const axis = fc.constantFrom(...Object.values(xpath.Step.STEPNAMES).filter((a) => !/attribute|namespace/.test(a)));
  const predicate = fc.constantFrom("", "", "[1]", "[2]", "[last()]", "[b]", "[@n > 4][1]", "[@n < //b/@n]");
  const step = fc.tuple(axis, fc.constantFrom("a", "b", "*"), predicate).map(([a, n, p]) => `/${a}::${n}${p}`);
  const start = fc.constantFrom("/*", "//a", "(//b | /*/a)", "(//a)[2]");
  fc.assert(
    fc.property(document, start, fc.array(step, { maxLength: 2 }), (template, from, steps) => {
      let count = 0;
      const xml = template.replaceAll("#", () => String(count++));
      const path = `${from}${steps.join("")}/@n`;
      expect(texts(readXml(xml), path)).toEqual(xpath.select(path, parseXml(xml)).map((node) => node.value));
    }),
    { numRuns: 200 },
  );
});

test("any path gives an answer, or the refusal that its check gives", () => {
  const words = [
    "//slip",
    "name",
    "count(",
    "id(",
    "lang(",
    "text()",
    "namespace::",
    "preceding::",
    " or ",
    "'a'",
    "..",
  ];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."/.@*[]()|=,-1:' ", ...words), maxLength: 6 }), (path) => {
      expect(refusalOf(() => texts(payroll, path))?.message).toBe(refusalOf(() => checkXPath([path]))?.message);
    }),
    { numRuns: 5000 },
  );
});
