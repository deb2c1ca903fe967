import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { WsdlCache } from "../../../runtime/calls/soap/index.js";
import { parseXml } from "../../../runtime/rules/index.js";
import { folder } from "../../support/folder.js";
import { bodyOf, fixture, refused, request } from "./support.js";

const payroll = (args) => ({ wsdl: "payroll/service.wsdl", args });
const pay = async (args) => (await bodyOf(payroll(args))).replace(/^<jw1:Pay>|<\/jw1:Pay>$/g, "");
const styled = (operation, args) => ({ wsdl: "styles.wsdl", service: "Live", operation, args });

describe("the schema", () => {
  test("orders elements, also in nested and extended types", async () => {
    const employee = { deputy: { name: "Bo", id: "2" }, salary: "1.10", name: "Al", id: "9223372036854775807" };
    expect(await pay({ employee, run: "007" })).toBe(
      "<jw1:run>007</jw1:run><jw1:employee><id>9223372036854775807</id><name>Al</name><jw1:salary>1.10</jw1:salary>" +
        "<jw1:deputy><id>2</id><name>Bo</name></jw1:deputy></jw1:employee>",
    );
  });

  test("orders a choice by the branch that fits", async () => {
    expect(await pay({ holder: "Al", card: "4" })).toBe("<jw1:card>4</jw1:card><jw1:holder>Al</jw1:holder>");
  });

  test("gives each element and attribute its namespace", async () => {
    const { body } = await request(payroll({ employee: { "@source": "hr", name: "Al" } }));
    const employee = parseXml(body.text).getElementsByTagNameNS("urn:payroll", "employee")[0];
    expect(employee.getAttributeNS("urn:people", "source")).toBe("hr");
    expect(employee.firstChild.namespaceURI).toBeNull();
  });

  test("lets a substitute stand in for an element", async () => {
    expect(await pay({ letter: "x", run: "1" })).toBe("<jw1:run>1</jw1:run><jw1:letter>x</jw1:letter>");
  });

  test("lets xsi:type choose a derived type", async () => {
    expect(await pay({ employee: { bonus: "5", "@xsi:type": "Manager", id: "1" } })).toBe(
      '<jw1:employee xsi:type="jw1:Manager"><id>1</id><jw1:bonus>5</jw1:bonus></jw1:employee>',
    );
  });

  test("takes any name under xs:any", async () => {
    expect(await pay({ extra: { z: { "@xmlns": "urn:z", "@xsi_type": "t", _xml: "<b/>" }, first: "1" } })).toBe(
      '<jw1:extra><jw1:first>1</jw1:first><z xmlns="urn:z" xsi_type ="t"><_xml>&lt;b/&gt;</_xml></z></jw1:extra>',
    );
  });

  test.each([
    ['<xs:group ref="tns:G"/>', /defined by itself/],
    ['<xs:element name="text" type="tns:Lost"/>', /uses the type "Lost", but does not define it/],
  ])("is refused where it is broken: %s", async (particle, message) => {
    const wsdl = fixture("echo.wsdl")
      .replace('<xs:element name="text" type="xs:string"/>', particle)
      .replace("</xs:schema>", '<xs:group name="G"><xs:sequence><xs:group ref="tns:G"/></xs:sequence></xs:group>$&');
    const made = await request({ wsdl: "a.wsdl", args: { text: "x" } }, { folder: folder({ "a.wsdl": wsdl }) });
    expect(made).toEqual(refused(expect.stringMatching(message)));
  });
});

describe("a value", () => {
  test("repeats if it is a list, and is nil if it is null", async () => {
    expect(await pay({ employee: [{ id: "1" }, null, ""], letter: [] })).toBe(
      '<jw1:employee><id>1</id></jw1:employee><jw1:employee xsi:nil="true"></jw1:employee><jw1:employee></jw1:employee>',
    );
  });

  test("can have attributes beside its text", async () => {
    expect(await pay({ employee: { "@source": null, salary: { "#text": "5", "@currency": "EUR" } } })).toBe(
      '<jw1:employee><jw1:salary currency="EUR">5</jw1:salary></jw1:employee>',
    );
  });

  test("arrives as it was, whatever it holds", async () => {
    const wsdls = new WsdlCache();
    const markup = fc.constantFrom(..."<>&\"' \t\r\n\u0085\u2028", "<![CDATA[", "]]>", "&amp;", "</text>", "$&");
    const plain = fc.string({ unit: "grapheme", maxLength: 4 });
    const mixed = fc.array(fc.oneof(markup, plain)).map((pieces) => pieces.join(""));
    const anyText = fc.oneof(
      mixed,
      mixed.map((text) => `<![CDATA[${text}]]>`),
    );
    const property = fc.asyncProperty(anyText, anyText, async (text, tone) => {
      const { body } = await request({ wsdl: "echo.wsdl", args: { text, "@tone": tone } }, { wsdls });
      const say = parseXml(body.text).getElementsByTagNameNS("urn:echo", "Say")[0];
      expect([say.getAttribute("tone"), say.textContent]).toEqual([tone, text]);
      expect(say.getElementsByTagName("*")).toHaveLength(1);
    });
    await fc.assert(property, { numRuns: 300 });
  });

  test.each([
    [{ rnu: "1" }, 'the operation "Pay" has no argument "rnu". Did you mean "run"?'],
    [{ employee: [{}, { nme: "" }] }, 'args.employee[1] has no argument "nme". Did you mean "name"?'],
    [{ employee: { source: "" } }, 'args.employee has no argument "source". Did you mean "@source"?'],
    [{ run: { $xml: "<a/>" } }, 'args.run has no argument "$xml". Use #text.'],
    [{ extra: { $xml: "<a/>" } }, '"$xml" in args.extra is not a name that XML allows'],
    [{ extra: { a: { '@b="c" d': "" } } }, '"@b="c" d" in args.extra.a is not a name that XML allows'],
    [{ run: "1\u0000" }, "args.run: a value holds the character U+0000, which XML cannot carry"],
    [{ employee: "Al" }, "args.employee takes no text. Use id, name, salary or deputy."],
    [{ employee: { "#text": "", id: "1" } }, 'args.employee has both "#text" and elements'],
    [{ employee: { "@source": ["a"] } }, "args.employee.@source must be text"],
    [{ run: [["1"]] }, "args.run has a list directly inside a list"],
    [{ employee: { "@xsi:type": "Manger" } }, expect.stringMatching(/no type "Manger".*Did you mean "Manager"/)],
    [{ extra: { "q:a": "1" } }, expect.stringMatching(/^the request cannot be sent: .*prefix/s)],
  ])("is refused: %j", async (args, message) => {
    expect(await request(payroll(args))).toEqual(refused(message));
  });
});

describe("the style", () => {
  test("rpc wraps the parts in the operation's name", async () => {
    const { body } = await request(styled("Move", { to: "b", from: "a" }));
    expect(body.text).toContain('<jw1:Move xmlns:jw1="urn:rpc"><from>a</from><to>b</to></jw1:Move>');
  });

  test("rpc/encoded says each type, and makes a list an array", async () => {
    expect(await bodyOf(styled("Sum", { label: "x", numbers: ["1", "2"] }))).toBe(
      '<jw1:Sum soap:encodingStyle="http://schemas.xmlsoap.org/soap/encoding/"><label xsi:type="jw2:string">x</label>' +
        '<numbers xsi:type="jw3:Array" jw3:arrayType="jw2:long[2]">' +
        '<item xsi:type="jw2:long">1</item><item xsi:type="jw2:long">2</item></numbers></jw1:Sum>',
    );
  });

  test.each([{ "#text": "hi" }, { Ping: "hi" }])(
    "document leaves a header's part out of the Body: %j",
    async (args) => {
      expect(await bodyOf(styled("Ping", args))).toBe("<jw1:Ping>hi</jw1:Ping>");
    },
  );

  test("document takes several parts by their elements' names, and none", async () => {
    expect(await bodyOf(styled("Both", { Ping: "p", Session: "s" }))).toBe(
      "<jw1:Session>s</jw1:Session><jw1:Ping>p</jw1:Ping>",
    );
    expect(await bodyOf(styled("Idle"))).toBe("");
  });
});
