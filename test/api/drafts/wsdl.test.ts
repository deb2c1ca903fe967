import { expect, test } from "vitest";
import { wsdlOutlineSchema } from "../../../runtime/protocol/index.js";
import { plugin } from "../../support/host.js";
import { localHost } from "../../support/local-host.js";
import { service } from "../../support/service.js";
import { tried } from "./support.js";

const WSDL = `<definitions name="Shop" xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:t="urn:t" targetNamespace="urn:t">
<import location="types.xsd"/>
<message name="Order"><part name="p" element="t:Order"/></message><message name="Ping"><part name="p" element="t:Ping"/></message>
<portType name="P"><operation name="Order"><input message="t:Order"/></operation><operation name="Ping"><input message="t:Ping"/></operation></portType>
<binding name="B" type="t:P"><soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>
<operation name="Order"/><operation name="Ping"/></binding>
<service name="S"><port name="Main" binding="t:B"><soap:address location="https://a.example"/></port></service></definitions>`;
const schema = (content) =>
  `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t"><element name="Ping" type="string"/>${content}</schema>`;
const TYPES = schema(`
<simpleType name="Size"><restriction base="token"><enumeration value="S"/><enumeration value="L"/></restriction></simpleType>
<complexType name="Item"><sequence><element name="size" type="t:Size"/><element name="part" type="t:Item" minOccurs="0"/></sequence></complexType>
<element name="Order"><complexType><sequence>
  <element name="note" type="string" minOccurs="0"/>
  <element name="item" type="t:Item" maxOccurs="unbounded"/>
  <choice><element name="card" type="long"/><element name="price"><complexType><simpleContent><extension base="decimal">
    <attribute name="currency" use="required"/></extension></simpleContent></complexType></element></choice>
</sequence></complexType></element>`);
const FILES = { "api/shop.wsdl": WSDL, "api/types.xsd": TYPES };
const LOCAL = { wsdl: "api/shop.wsdl", files: FILES };
const field = (name, type, more) => ({ name, type, required: false, repeats: false, ...more });

test("outlines a WSDL among the files or at a URL, within bounds", async () => {
  const [host, { url }] = await Promise.all([
    localHost(),
    service((request) => {
      if (request.url === "/?wsdl") return { status: 302, headers: { location: "/api/shop.wsdl" } };
      return { status: request.url === "/gone" ? 404 : 200, body: FILES[request.url.slice(1)] ?? "<html/>" };
    }),
  ]);
  const outline = async (request) => wsdlOutlineSchema.parse(await host.ok("POST", "/drafts/wsdl", request));
  const item = [field("size", "token", { required: true, options: ["S", "L"] }), field("part", "Item")];
  const price = [field("#text", "string"), field("@currency", "string", { required: true })];
  const order = [
    field("note", "string"),
    field("item", "Item", { required: true, repeats: true, fields: item }),
    field("card", "long"),
    field("price", "complex", { fields: price }),
  ];
  const operations = [
    { name: "Order", fields: order },
    { name: "Ping", fields: [field("Ping", "string", { required: true })] },
  ];
  const expected = {
    name: "Shop",
    services: [{ name: "S", ports: [{ name: "Main", address: "https://a.example", operations }] }],
  };
  expect(await outline(LOCAL)).toEqual(expected);
  expect(await outline({ wsdl: `${url}/?wsdl` })).toEqual(expected);

  const levels = Array.from({ length: 40 }, (_, level) => {
    const elements = [..."abcdefghij"].map((name) => `<element name="${name}" type="t:T${level + 1}"/>`);
    return `<complexType name="T${level}"><sequence>${elements.join("")}</sequence></complexType>`;
  });
  const huge = {
    ...LOCAL,
    files: { ...FILES, "api/types.xsd": schema(`<element name="Order" type="t:T0"/>${levels.join("")}`) },
  };
  const { fields } = (await outline(huge)).services[0].ports[0].operations[0];
  expect(fields.at(-1).fields.at(-1).fields).toHaveLength(10);
  expect(JSON.stringify(fields).match(/"name"/g).length).toBeLessThanOrEqual(5000);

  for (const [request, cause] of [
    [{ wsdl: `${url}/gone` }, "status 404"],
    [{ wsdl: `${url}/page` }, "it is no WSDL 1.1"],
    [{ wsdl: "a.wsdl", files: { "a.wsdl": "<definitions" } }, "cannot read the WSDL a.wsdl"],
    [{ wsdl: "a.wsdl", files: { "a.wsdl": WSDL } }, "import types.xsd: there is no such file"],
    [{ wsdl: "../a.wsdl" }, "outside the plug-in's folder"],
    [{ wsdl: "{{url}}?wsdl" }, "only in a run"],
  ]) {
    const { status, json } = await host.call("POST", "/drafts/wsdl", request);
    expect([status, json.problems]).toMatchObject([400, [{ path: "wsdl", message: expect.stringContaining(cause) }]]);
  }
});

test("writes an envelope that sends what its arguments would", async () => {
  const [host, api] = await Promise.all([localHost(), service(() => ({ status: 202 }))]);
  const ask = (more) => host.call("POST", "/drafts/envelope", { ...LOCAL, operation: "Order", ...more });
  const args = { item: [{ size: '{{size|default:"L"}}' }], note: "a < {{size|literal}}\n& b", card: 12 };
  const soapHeader = '<h:who xmlns:h="urn:h">me <b>{{size}}</b></h:who>';
  const { envelope } = (await ask({ args, soapHeader })).json;
  expect(envelope).toContain(`
  <soap:Header>
    ${soapHeader}
  </soap:Header>
  <soap:Body>
    <jw1:Order xmlns:jw1="urn:t">
      <note>a &lt; {{size|literal}}
&amp; b</note>
      <item>
        <size>{{size|default:"L"}}</size>
      </item>
      <card>12</card>
    </jw1:Order>
  </soap:Body>
</soap:Envelope>`);
  const soap = { wsdl: LOCAL.wsdl, endpoint: api.url, operation: "Order" };
  const steps = [{ soap: { ...soap, args, soapHeader } }, { soap: { ...soap, envelope } }];
  const { of } = await tried(host, {
    text: plugin(`attributes: { size: {} }\nsteps: ${JSON.stringify(steps)}`),
    files: FILES,
  });
  const [fromArgs, fromXml] = api.requests.map(({ body }) => body.trim().replace(/>\n\s*</g, "><"));
  expect(fromXml).toBe(fromArgs);
  expect(of("call")[0]).toMatchObject({ kind: "soap", line: `POST ${api.url}/`, body: { text: fromArgs } });

  expect((await ask()).json.envelope.replace(/\s*\n\s*/g, "")).toContain(
    '<note></note><item><size></size><part></part></item><card></card><price currency=""></price>',
  );
  for (const [change, path] of [
    [{ operation: "Oder" }, "operation"],
    [{ args: { item: { sise: "S" } } }, "args.item.sise"],
    [{ args: { note: "{{a|nofilter}}" } }, "args"],
    [{ soapHeader: "<open>" }, "soapHeader"],
  ]) {
    expect((await ask(change)).json.problems).toMatchObject([{ path }]);
  }
});
