import { expect, test } from "vitest";
import { requestsIn, saySame } from "../../../designer/soap/envelope.js";
import { plainEnvelope } from "../../../designer/soap/plain-envelope.js";
import { targetOf } from "../../../designer/soap/target.js";
import { envelope } from "../../calls/soap/support.js";

test("arguments survive the way through an envelope", () => {
  const args = {
    id: ["007", '{{id|default:"a"}}'],
    pay: { "@currency": 'a"<', "#text": "R&D" },
    none: null,
    blank: "",
  };
  const xml = plainEnvelope({ operation: "Pay", args, soapHeader: "<from>Al</from>" });
  expect(requestsIn(xml, [])).toEqual([{ args, soapHeader: "<from>Al</from>" }]);
});

test("a Body's own elements can be the arguments, and broken XML gives none", () => {
  expect(requestsIn(envelope("<a>1</a>"), ["a"])[0].args).toEqual({ a: "1" });
  expect(requestsIn(envelope("<a>1</a><constructor/>"), [])[0].args).toEqual({ a: "1", constructor: "" });
  expect(requestsIn(envelope("<a>"), [])).toEqual([]);
});

test.each([
  ['<p:a xmlns:p="urn:a">\n  <p:b>1</p:b>\n</p:a>', true],
  ['<a xmlns="urn:a"><b><![CDATA[1]]></b></a>', true],
  ['<a xmlns="urn:other"><b>1</b></a>', false],
  ['<a xmlns="urn:a"><b> 1</b></a>', false],
  ['<a xmlns="urn:a">text<b>1</b></a>', false],
  ['<a xmlns="urn:a"><!-- why --><b>1</b></a>', false],
])("%j says the same: %s", (body, isSame) => {
  expect(saySame(envelope(body), envelope('<a xmlns="urn:a"><b>1</b></a>'))).toBe(isSame);
});

test("a value that is pasted as XML cannot be an argument", () => {
  expect(saySame(envelope("<a>{{x|raw}}</a>"), envelope("<a>{{x|raw}}</a>"))).toBe(false);
});

test("an operation is certain only within one service", () => {
  const service = (name, ...operations) => ({
    name,
    ports: [
      {
        name: "P",
        address: `https://${name}.test`,
        operations: operations.map((each) => ({ name: each, fields: [] })),
      },
    ],
  });
  const outline = { name: "", services: [service("live", "Pay", "Ask"), service("trial", "Pay")] };
  const target = (names) => targetOf(outline, { service: "", port: "", operation: "", ...names });
  expect(target({ operation: "Pay" }).fields).toBeUndefined();
  expect(target({ operation: "Ask" })).toMatchObject({ service: "live", address: "https://live.test", fields: [] });
  expect(target({ service: "trial" })).toMatchObject({ operation: "Pay", choices: { operation: ["Pay"] } });
});
